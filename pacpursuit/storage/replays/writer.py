"""Writes a replay as the game goes, so that a kill loses at most the tick in hand."""

import contextlib
import itertools
import os
import time
import uuid
from pathlib import Path

from pacpursuit.game.frame import Frame
from pacpursuit.game.game import Game
from pacpursuit.storage.replays.lines import Header, tick_line
from pacpursuit.storage.replays.shelf import SUFFIX, file_stem, replay_folder
from pacpursuit.support import Warn, plain, reason


def header_line(game: Game, title: str = "", hunted: bool = False) -> str:
    names = ("seed", "ghosts", "evader", "sees_all", "foresight", "truth", "scenario")
    facts = {name: getattr(game, name) for name in names}
    return Header(**facts, title=title, hunted=hunted).line()


def write_new(folder: Path, stem: str, text: str, share: bool = False) -> Path:
    """Make a file that appears whole or not at all, under a name that nothing has yet.

    With `share`, a file of such a name that holds this very text will do.
    """
    folder.mkdir(parents=True, exist_ok=True)
    draft = folder / f".{uuid.uuid4().hex}.part"
    try:
        draft.write_bytes(text.encode())
        for number in itertools.count(1):
            path = folder / f"{stem}{f'_{number}' if number > 1 else ''}{SUFFIX}"
            with contextlib.suppress(FileExistsError):
                _claim(draft, path)
                break
            if share and path.is_file() and path.read_bytes() == text.encode():
                break
        return path
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _claim(draft: Path, path: Path) -> None:
    try:
        os.link(draft, path)
    except FileExistsError:
        raise
    except OSError:  # a file system with no hard links
        path.touch(exist_ok=False)
        draft.replace(path)


def cannot_save(folder: Path, error: OSError) -> str:
    return f"cannot save the replay in {plain(folder)}: {reason(error)}"


class Recorder:
    """Saves a live game in the user's folder. If it cannot, it warns once and stops."""

    def __init__(self, game: Game, warn: Warn, hunted: bool = False) -> None:
        self.path: Path | None = None
        self._game, self._warn, self._hunted = game, warn, hunted
        self._last_tick, self._failed = -1, False

    def record(self, frame: Frame) -> None:
        if self._failed or frame.tick <= self._last_tick:
            return
        self._last_tick, game = frame.tick, self._game
        try:
            if self.path is None:
                stem = file_stem(time.strftime("%Y%m%d-%H%M%S"), game.scenario.name, game.seed)
                text = header_line(game, hunted=self._hunted) + tick_line(frame)
                self.path = write_new(replay_folder(), stem, text)
            else:
                with self.path.open("ab") as file:
                    file.write(tick_line(frame).encode())
        except OSError as error:
            self._failed = True
            self._warn(cannot_save(replay_folder(), error))

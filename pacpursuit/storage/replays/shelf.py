"""Where replays are kept, and a glance at each. Light enough for the menu."""

import io
import json
import re
import time
from pathlib import Path
from typing import Any, NamedTuple

from pacpursuit.game.choice import team_label
from pacpursuit.support import InputError, limits, plain
from pacpursuit.support.folders import home_folder, shipped_folder
from pacpursuit.support.text import decode

FORMAT_NAME = "pacpursuit-replay"
SUFFIX = ".jsonl"


class Glance(NamedTuple):
    """What a browser shows of a replay, without checking it."""

    path: Path
    when: str
    scenario: str = "?"
    ghosts: str = "?"
    evader: str = "?"
    result: str = "unreadable"
    score: str = ""
    title: str = ""
    finished_by_you: bool = False


def replay_folder() -> Path:
    return home_folder() / "replays"


def file_stem(*parts: object) -> str:
    """A name made of users' words that cannot leave its folder."""
    words = (re.sub(r"[^A-Za-z0-9]+", "-", str(part)).strip("-")[:40] for part in parts)
    return "_".join(word or "x" for word in words)


def samples() -> list[Path]:
    return sorted(shipped_folder("replays").glob(f"*{SUFFIX}"))


def saved() -> list[Path]:
    """The user's replays, newest first, as their names begin with the time."""
    try:
        paths = [path for path in replay_folder().iterdir() if path.suffix.lower() == SUFFIX]
    except OSError:
        return []
    return sorted(paths, reverse=True)


def find_replay(name: str) -> Path:
    """The file at this path, or else the sample or saved game of this name."""
    path = Path(name)
    if path.name != name or path.exists():
        return path
    known = (found for found in (*samples(), *saved()) if name in (found.name, found.stem))
    return next(known, path)


def glance(path: Path) -> Glance:
    when = "sample" if path.parent == shipped_folder("replays") else ""
    try:
        status = path.stat()
        when = when or time.strftime("%Y-%m-%d %H:%M", time.localtime(status.st_mtime))
        header, last = _ends(path, status.st_size)
        name, hunted = header["scenario"]["name"], header.get("hunted", False)
        team = team_label(header["ghosts"], header["sees_all"])
        ghosts = "you" if hunted else "the usual" if team == "tts" else team
        evader = "a bot" if header["evader"] else "you"
        score = "-" if hunted or not last["score"] else last["score"]
        words = name, ghosts, evader, _result(last["outcome"], hunted), score, header["title"]
        yours = header["evader"] is None or bool(hunted)
        found = Glance(path, when, *(plain(word)[:200] for word in words))  # type: ignore[arg-type]
        return found._replace(finished_by_you=yours and bool(last["outcome"]) and when != "sample")
    except (OSError, InputError, ValueError, LookupError, TypeError, RecursionError):
        return Glance(path, when, plain(path.stem))


def _result(outcome: str | None, hunted: bool) -> str:
    if outcome and hunted:
        return "you won" if outcome == "captured" else "you lost"
    return outcome or "unfinished"


def _ends(path: Path, size: int) -> tuple[Any, Any]:
    """The header and the last whole tick, however the file was saved."""
    with path.open("rb") as file:
        encoding = json.detect_encoding(start := file.read(64))
        file.seek(max(64, size - 16384) // 4 * 4)
        *_, before, last = decode(start + file.read(), encoding, path.name).rstrip().split("\n")
        file.seek(0)
        text = io.TextIOWrapper(file, encoding, "replace")
        lines = iter(lambda: text.readline(limits.REPLAY_LINE_BYTES).lstrip("\ufeff"), "")
        header = json.loads(next(filter(str.strip, lines), ""))
    try:
        return header, json.loads(last)
    except ValueError:  # it was cut short
        return header, json.loads(before)

"""Makes the arcade's ghosts forget. Light enough for the menu."""

from pathlib import Path

from pacpursuit.storage.replays.shelf import file_stem
from pacpursuit.support import InputError, plain, reason
from pacpursuit.support.folders import memory_folder
from pacpursuit.support.saving import lock_beside


def remembered(maze: str | None = None) -> list[Path]:
    """The memories of the maze with this name, or of all."""
    return sorted(memory_folder().glob(f"{file_stem(maze) if maze else '*'}_w{'?' * 15}.json"))


def wipe(maze: str | None = None) -> list[str]:
    """Returns the mazes that were forgotten."""
    for path in (paths := remembered(maze)):
        try:
            with lock_beside(path):
                path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"{plain(path)}: cannot delete it: {reason(error)}") from None
    return [*dict.fromkeys(path.stem.rpartition("_")[0] for path in paths)]

"""Keeps the current folder off the import path, where a stray `json.py` would be run.

`python -m`, `python -c` and notebooks put it there unasked. This module is imported before it is
taken off, so it uses only what Python has loaded already.
"""

import os
import sys
from importlib.util import find_spec

withheld: list[str] = []  # what this process, or the one that started it, took off the path


def split_path() -> tuple[list[str], list[str]]:
    """The import path less the current folder, and all that is withheld from it."""
    path = list(map(str, sys.path))
    here = [] if _is_wanted() else list(filter(_is_here, path))
    return [entry for entry in path if entry not in here], [*dict.fromkeys(withheld + here)]


def withhold() -> None:
    sys.path[:], withheld[:] = split_path()


def give_back() -> None:
    """For a player's file, which may import from there. It comes last, so that it hides nothing."""
    sys.path += [entry for entry in withheld if entry not in sys.path]


def _is_wanted() -> bool:
    """Whether the user named it in PYTHONPATH, or it is where the libraries are installed."""
    named = filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))
    numba = find_spec("numba")
    packages = (numba and numba.submodule_search_locations) or ()
    libraries = map(os.path.dirname, (os.__file__, *packages))
    return any(map(_is_here, (*named, *libraries)))


def _is_here(entry: str) -> bool:
    try:
        return not entry or os.path.samefile(entry, os.curdir)  # noqa: PTH121
    except OSError:
        return False

"""Where compiled code is kept, so that it cannot be stale."""

import contextlib
import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numba

from pacpursuit.support.folders import PACKAGE, cache_folder

COMPILED_LAYERS = ("support", "world", "evaders", "belief", "ghosts")


@cache
def compiled_folder() -> Path:
    """A folder named for every compiled source, since Numba only watches the caller's file."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version} {PACKAGE}".encode())
    for layer in COMPILED_LAYERS:
        for path in sorted((PACKAGE / layer).rglob("*.py")):
            digest.update(path.read_bytes())
    return cache_folder().absolute() / digest.hexdigest()[:16]


@contextlib.contextmanager
def caching_in(folder: Path) -> Iterator[None]:
    """Functions that are decorated inside the block keep their code here, and no others do."""
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        yield
    finally:
        numba.config.CACHE_DIR = theirs

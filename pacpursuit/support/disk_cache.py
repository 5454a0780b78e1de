"""Where compiled code is kept, so that it cannot be stale."""

import contextlib
import hashlib
import os
import re
import shutil
import sys
import time
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numba

from pacpursuit.support.folders import PACKAGE, cache_folder

COMPILED_LAYERS = ("support", "world", "evaders", "belief", "learner", "ghosts")
UNUSED_DAYS = 30  # after which another version's folder is removed


@cache
def compiled_folder() -> Path:
    """A folder named for every compiled source, since Numba only watches the caller's file."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version} {PACKAGE}".encode())
    for layer in COMPILED_LAYERS:
        for path in sorted((PACKAGE / layer).rglob("*.py")):
            digest.update(path.read_bytes())
    folder = cache_folder().absolute() / digest.hexdigest()[:16]
    with contextlib.suppress(OSError):
        os.utime(folder)  # which marks it as in use
    with contextlib.suppress(OSError):
        for other in folder.parent.iterdir():
            if _is_abandoned(other):
                shutil.rmtree(other, ignore_errors=True)
    return folder


def _is_abandoned(folder: Path) -> bool:
    """Whether it is one of ours, and long unused. The user may keep other things beside it."""
    since = time.time() - UNUSED_DAYS * 24 * 3600
    if not re.fullmatch("[0-9a-f]{16}", folder.name) or folder.stat().st_mtime > since:
        return False
    files = [path for path in folder.rglob("*") if path.is_file()]
    ours = all(re.search(r"\.(nbi|nbc|npz|npy|seal|lock)\b", path.name) for path in files)
    # Earlier releases leave no mark, but reading a file may.
    return ours and all(max(path.stat().st_atime, path.stat().st_mtime) < since for path in files)


@contextlib.contextmanager
def caching_in(folder: Path) -> Iterator[None]:
    """Functions that are decorated inside the block keep their code here, and no others do."""
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        yield
    finally:
        numba.config.CACHE_DIR = theirs

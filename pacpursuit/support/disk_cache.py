"""Where compiled code is kept, so that it can be neither stale nor damaged."""

import contextlib
import hashlib
import pickle
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys

from pacpursuit.support.folders import PACKAGE, cache_folder

COMPILED_LAYERS = ("support", "world", "evaders", "belief", "ghosts")


def keep_on_disk(function: Callable[..., Any], dispatcher: Any) -> Any:
    their_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(compiled_folder())
    try:
        found = _ForgivingCache(function)
        # Numba falls back on folders that are not keyed on all our sources.
        if Path(found.cache_path).is_relative_to(compiled_folder()):
            dispatcher._cache = found
    except (RuntimeError, OSError):
        pass  # Nowhere to write: compile in memory.
    finally:
        numba.config.CACHE_DIR = their_folder
    return dispatcher


@cache
def compiled_folder() -> Path:
    """A folder named for every compiled source, since Numba only watches the caller's file."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version} {PACKAGE}".encode())
    for layer in COMPILED_LAYERS:
        for path in sorted((PACKAGE / layer).rglob("*.py")):
            digest.update(path.read_bytes())
    return cache_folder().absolute() / digest.hexdigest()[:16]


class _SealedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Ends each pickle with its checksum, since damaged machine code would crash Python."""

    def _dump(self, stored: object) -> bytes:
        data: bytes = super()._dump(stored)
        return data + hashlib.sha256(data).digest()

    def _load_index(self) -> object:
        with contextlib.suppress(FileNotFoundError), Path(self._index_path).open("rb") as file:
            file.seek(len(pickle.dumps(self._version, protocol=-1)))
            _check_seal(file.read())
        return super()._load_index()

    def _load_data(self, name: str) -> object:
        return pickle.loads(_check_seal(Path(self._data_path(name)).read_bytes()))


def _check_seal(data: bytes) -> bytes:
    if hashlib.sha256(data[:-32]).digest() != data[-32:]:
        raise ValueError("damaged")
    return data


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """Treats a damaged or unwritable cache as an empty one."""

    def __init__(self, function: object) -> None:
        super().__init__(function)
        self._cache_file.__class__ = _SealedFiles

    def load_overload(self, signature: object, context: object) -> object:
        # Numba would first import its whole compiler. Machine code needs only the runtime.
        rtsys.initialize(context)
        try:
            return self._load_overload(signature, context)
        except Exception:  # Unpickling damaged bytes can raise anything.
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(signature, compiled)

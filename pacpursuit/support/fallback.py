"""Compiles through Numba's documented interface alone, for versions that were not tested.

Numba's own cache trusts its files. So each kernel gets a folder, which is sealed with a checksum
after a compilation, and emptied before use if the seal does not match.
"""

import contextlib
import hashlib
import shutil
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import event

from pacpursuit.support.disk_cache import caching_in, compiled_folder

SPARE_BYTES = 100_000_000  # with less room nothing is kept, since a failed write would raise

_folders: dict[object, Path] = {}  # by dispatcher


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    folder = compiled_folder() / f"{function.__module__}.{function.__name__}"
    # With nowhere to write, it is compiled in memory.
    with caching_in(folder), contextlib.suppress(Exception):
        _drop_unsealed(folder)
        dispatcher = helper(function, cache=True, **options)
        # Numba falls back on folders that are not keyed on all our sources.
        ours = Path(dispatcher.stats.cache_path).is_relative_to(folder)
        if ours and shutil.disk_usage(folder).free > SPARE_BYTES:
            _folders[dispatcher] = folder
            return dispatcher
    return helper(function, **options)


def helper(function: Callable[..., Any], **options: Any) -> Any:
    options.pop("forceinline", None)  # not among the documented options
    return numba.njit(**options)(function)


def direct(compiled: Any) -> Any:
    return compiled


def _drop_unsealed(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    if not _seal(folder).is_file() or _seal(folder).read_bytes() != _checksum(folder):
        for path in _files(folder):
            path.unlink(missing_ok=True)


def _seal(folder: Path) -> Path:
    return folder.with_name(f"{folder.name}.seal")


def _files(folder: Path) -> list[Path]:
    """All but those that another process is still writing."""
    return sorted(path for path in folder.rglob("*") if path.is_file() and ".tmp" not in path.name)


def _checksum(folder: Path) -> bytes:
    digest = hashlib.sha256()
    for path in _files(folder):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.digest()


class _Sealer(event.Listener, threading.local):  # type: ignore[misc]
    """Numba writes after a compilation ends, so seal once its outermost lock is released."""

    def __init__(self) -> None:
        self._depth, self._written = 0, set[Path]()

    def on_start(self, begun: Any) -> None:
        self._depth += 1
        if begun.kind == "numba:compile" and begun.data["dispatcher"] in _folders:
            self._written.add(_folders[begun.data["dispatcher"]])

    def on_end(self, _: object) -> None:
        self._depth -= 1
        while self._depth == 0 and self._written:
            with contextlib.suppress(OSError):
                folder = self._written.pop()
                _seal(folder).write_bytes(_checksum(folder))


_sealer = _Sealer()
event.register("numba:compile", _sealer)
event.register("numba:compiler_lock", _sealer)

"""Results that are slow to work out, kept in memory or in the cache folder, within bounds."""

import contextlib
import hashlib
import inspect
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from pacpursuit.support.compiled.cache import compiled_folder
from pacpursuit.support.saving import replacing

MEMORY_BYTES, DISK_BYTES = 300_000_000, 1_000_000_000  # past these, the oldest go
WORTH_SAVING_SECONDS = 0.05

Arrays = tuple[NDArray[Any], ...]

_in_memory: OrderedDict[str, Arrays] = OrderedDict()
_lock = threading.RLock()


def kept(solver: Callable[..., Arrays], *problem: Hashable) -> Arrays:
    """`solver(*problem)`. The key is made of those arguments, and they are all that it can read."""
    if inspect.ismethod(solver) or solver.__closure__:
        raise TypeError(f"{solver.__qualname__} could read what is not in its key")
    hash(problem)  # refuses arrays, whose `repr` leaves some out
    key = hashlib.sha256(repr((solver.__module__, solver.__name__, problem)).encode()).hexdigest()
    with _lock:
        arrays = _in_memory.pop(key, None) or _load(key)
        if arrays is None:
            began, arrays = time.monotonic(), solver(*problem)
            if time.monotonic() - began >= WORTH_SAVING_SECONDS:
                _save(key, arrays)
        _in_memory[key] = arrays
        held = sum(array.nbytes for one in _in_memory.values() for array in one)
        while len(_in_memory) > 1 and held > MEMORY_BYTES:
            held -= sum(array.nbytes for array in _in_memory.popitem(last=False)[1])
        return arrays


def _load(key: str) -> Arrays | None:
    try:
        with np.load(compiled_folder() / f"{key}.npz") as stored:
            return tuple(stored.values())
    except Exception:  # Missing or damaged: either way, work it out again.
        return None


def _save(key: str, arrays: Arrays) -> None:
    folder = compiled_folder()
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        with replacing(folder / f"{key}.npz") as file:
            np.savez(file, *arrays)
        used = 0
        for path in sorted(folder.glob("*.npz"), key=lambda path: -path.stat().st_mtime):
            used += path.stat().st_size
            if used > DISK_BYTES:
                path.unlink()


F = TypeVar("F", bound=Callable[..., Any])
MOST_KEPT = 16


def by_identity(function: F) -> F:
    """Keep the latest results, for that very first argument and equal others."""
    known: dict[Hashable, tuple[object, Any]] = {}

    @wraps(function)
    def cached(first: object, *rest: Hashable) -> Any:
        if (found := known.get(key := (id(first), rest))) is None:
            found = first, function(first, *rest)  # which keeps its id from being used again
            if len(known) >= MOST_KEPT:
                known.clear()
            known[key] = found
        return found[1]

    return cast(F, cached)

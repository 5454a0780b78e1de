"""Marks the functions that Numba compiles, and calls their machine code.

Compiled code here never allocates: callers pass in the arrays to fill. That lets it drop
reference counting, which otherwise costs more than the work when tuples of arrays are passed.
Numba itself is imported only when there is something to compile.
"""

import os
from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from pacpursuit.support import InputError
from pacpursuit.support.compiled.cache import IS_CHECKED
from pacpursuit.support.compiled.function import Compiled, kind_of

if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
    raise InputError(
        "NUMBA_DISABLE_JIT is set, and the engine runs only compiled: in plain Python its "
        "16-bit and unsigned arithmetic would overflow; unset it"
    )

Ints = NDArray[np.int32]
Cells = NDArray[np.uint32]  # unsigned, so that indexing by one needs no test for a negative
Shorts = NDArray[np.int16]
Bytes = NDArray[np.uint8]
Singles = NDArray[np.float32]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Records = NDArray[Any]

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile a function. Python may call it, and so may other compiled functions."""
    return cast(F, Compiled(function, inlined=False))


def inline(function: F) -> F:
    """As `kernel`, for one that is copied into the compiled functions that call it."""
    return cast(F, Compiled(function, inlined=True))


@inline
def wide(number: int) -> int:
    """As 64 bits. A callee is compiled again for each integer type that it is passed."""
    return np.int64(number)  # type: ignore[return-value]


def record(**fields: Any) -> np.dtype[Any]:
    return np.dtype([*fields.items()], align=True)


def direct(function: F) -> F:
    """A kernel that Python calls on every tick, always with the types of the first call.

    Looking up the types of our tuples takes longer than a small kernel runs. So an array of another
    type, or a strided one, would be misread without a word, and only checked mode looks.
    """
    compiled: Any = function if isinstance(function, Compiled) else kernel(function)
    entry: Any = None
    first: list[Hashable] = []

    def checked(*arguments: Any) -> Any:
        first[:] = first or [kind_of(arguments)]
        if kind_of(arguments) != first[0]:
            raise TypeError(f"{compiled.__name__} took {first[0]}, and now {kind_of(arguments)}")
        return compiled(*arguments)

    def call(*arguments: Any) -> Any:
        nonlocal entry
        if entry is None:
            entry = compiled.entry_for(arguments)
        return entry(*arguments)

    return cast(F, checked if IS_CHECKED else call)

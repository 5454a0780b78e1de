"""The one place that sets up Numba.

Compiled code here never allocates: callers pass in the arrays to fill. That lets it drop
reference counting, which otherwise costs more than the work when tuples of arrays are passed.
"""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event  # documented, unlike the rest of `core`
from numpy.typing import NDArray

from pacpursuit.support import shortcuts
from pacpursuit.support.errors import InputError
from pacpursuit.support.interrupts import Deferral

if numba.config.DISABLE_JIT:
    raise InputError(
        "NUMBA_DISABLE_JIT is set, and the engine runs only compiled: in plain Python its "
        "16-bit and unsigned arithmetic would overflow; unset it"
    )

Ints = NDArray[np.int32]
Cells = NDArray[np.uint32]  # unsigned, so that indexing by one needs no test for a negative
Shorts = NDArray[np.int16]
Bytes = NDArray[np.uint8]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Records = NDArray[Any]

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy"}


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep it on disk."""
    return cast(F, shortcuts.kernel(function, **_OPTIONS))


def small_kernel(function: F) -> F:
    """As `kernel`, for one that is also inlined into the hot loops of others."""
    return cast(F, shortcuts.kernel(function, forceinline=True, **_OPTIONS))


def inline(function: F) -> F:
    """Compile a function that only other compiled functions call."""
    return cast(F, shortcuts.helper(function, forceinline=True, **_OPTIONS))


def outline(function: F) -> F:
    """As `inline`, for a large function that is called from many places or seldom reached."""
    return cast(F, shortcuts.helper(function, **_OPTIONS))


def exported(helper: F) -> F:
    """A helper as a kernel, for Python to call. It costs nothing until it is called."""
    return kernel(cast(F, cast(Any, helper).py_func))


@inline
def wide(number: int) -> int:
    """As 64 bits. A callee is compiled again for each integer type that it is passed."""
    return np.int64(number)  # type: ignore[return-value]


def direct(compiled: F) -> F:
    """A kernel for a call made on every tick, always with the types of the first call.

    Numba takes ten times longer to look up the types of our tuples than a small kernel runs.
    """
    return cast(F, shortcuts.direct(compiled))


@contextlib.contextmanager
def when_compiling(notify: Callable[[], None]) -> Iterator[None]:
    """Call `notify` before the first compilation inside the block, if there is one."""

    class Listener(event.Listener):  # type: ignore[misc]
        told = False

        def on_start(self, _: object) -> None:
            if not self.told:
                self.told = True
                notify()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


class _BetweenPasses(event.Listener):  # type: ignore[misc]
    """LLVM calls back into Python, where an interrupt would be lost. So hold it till later."""

    def __init__(self) -> None:
        self._deferral = Deferral()

    def on_start(self, _: object) -> None:
        self._deferral.enter()

    def on_end(self, _: object) -> None:
        self._deferral.leave()


event.register("numba:compiler_lock", _BetweenPasses())

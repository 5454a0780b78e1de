"""The one place that sets up Numba.

Compiled code here never allocates: callers pass in the arrays to fill. That lets it drop
reference counting, which otherwise costs more than the work when tuples of arrays are passed.
"""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.compiler import Compiler
from numpy.typing import NDArray

from pacpursuit.support.disk_cache import keep_on_disk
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

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


class _Modest(Compiler):  # type: ignore[misc]
    """Optimises at level 2. Level 3 copies each loop for each flag in it, for no gain here."""

    def compile_extra(self, function: Any) -> Any:
        theirs = numba.config.OPT
        numba.config.OPT = type(theirs)(2)
        try:
            return super().compile_extra(function)
        finally:
            numba.config.OPT = theirs


_KERNEL = {"pipeline_class": _Modest, **_OPTIONS}


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep it on disk."""
    return cast(F, keep_on_disk(function, numba.njit(**_KERNEL)(function)))


def small_kernel(function: F) -> F:
    """As `kernel`, for one that is also inlined into the hot loops of others."""
    return cast(F, keep_on_disk(function, numba.njit(forceinline=True, **_KERNEL)(function)))


class _LinkOnly(_Modest):
    """Leaves a helper for the kernels that call it to optimise, and to turn into machine code.

    Numba would do both again at every level of calls, which doubles the first compilation.
    """

    def compile_extra(self, function: Any) -> Any:
        library = self.state.targetctx.codegen().create_library(function.__qualname__)

        def set_aside() -> None:
            library._shared_module = library._final_module.clone()
            for module, linkage in (
                (library._shared_module, "linkonce_odr"),
                (library._final_module, "available_externally"),
            ):
                for defined in module.functions:
                    if not defined.is_declaration:
                        defined.linkage = linkage

        # Marked before it is parsed, since older llvmlite would then mark the return value.
        def keep_apart(module: Any, add: Any = library.add_ir_module) -> None:
            for defined in module.functions:
                if not defined.is_declaration and function.__name__ in defined.name:
                    defined.attributes.add("noinline")
            add(module)

        if all(hasattr(library, name) for name in ("_shared_module", "_optimize_final_module")):
            library._optimize_final_module = set_aside
            if not self.state.flags.forceinline:
                library.add_ir_module = keep_apart
            library.enable_object_caching()
            self.state.library = library
        return super().compile_extra(function)


_HELPER = {"no_cpython_wrapper": True, "pipeline_class": _LinkOnly, **_OPTIONS}


def inline(function: F) -> F:
    """Compile a function that only other compiled functions call."""
    return cast(F, numba.njit(forceinline=True, **_HELPER)(function))


def outline(function: F) -> F:
    """As `inline`, for a large function that is called from many places or seldom reached."""
    return cast(F, numba.njit(**_HELPER)(function))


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
    entry: Any = None

    def call(*arguments: Any) -> Any:
        nonlocal entry
        if entry is None:
            entry = cast(Any, compiled).compile(tuple(map(numba.typeof, arguments)))
        return entry(*arguments)

    return cast(F, call)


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

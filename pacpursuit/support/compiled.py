"""The one place that sets up Numba: compile options, and a disk cache that cannot go stale.

Compiled code here never allocates: callers pass in the arrays to fill. That lets it drop
reference counting, which otherwise costs more than the work when tuples of arrays are passed.
"""

import contextlib
import hashlib
import sys
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.compiler import Compiler
from numpy.typing import NDArray

from pacpursuit.support.folders import PACKAGE, cache_folder

Ints = NDArray[np.int32]
Cells = NDArray[np.uint32]  # unsigned, so that indexing by one needs no test for a negative
Shorts = NDArray[np.int16]
Bytes = NDArray[np.uint8]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Records = NDArray[Any]

F = TypeVar("F", bound=Callable[..., Any])

COMPILED_LAYERS = ("support", "world", "evaders", "belief", "ghosts")
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep it on disk."""
    return _cached(function, numba.njit(**_OPTIONS)(function))


def small_kernel(function: F) -> F:
    """As `kernel`, for one that is also inlined into the hot loops of others."""
    return _cached(function, numba.njit(forceinline=True, **_OPTIONS)(function))


def _cached(function: F, dispatcher: Any) -> F:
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
    return cast(F, dispatcher)


class _LinkOnly(Compiler):  # type: ignore[misc]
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

        if all(hasattr(library, name) for name in ("_shared_module", "_optimize_final_module")):
            library._optimize_final_module = set_aside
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


@cache
def compiled_folder() -> Path:
    """A folder named for every compiled source, since Numba only watches the caller's file."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version} {PACKAGE}".encode())
    for layer in COMPILED_LAYERS:
        for path in sorted((PACKAGE / layer).rglob("*.py")):
            digest.update(path.read_bytes())
    return cache_folder().absolute() / digest.hexdigest()[:16]


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """Treats a damaged or unwritable cache as an empty one."""

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:  # Unpickling damaged bytes can raise anything.
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(signature, compiled)

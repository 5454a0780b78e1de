"""Compiles through Numba's private names. That is why pyproject.toml bounds its version."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba.core import event
from numba.core.compiler import Compiler
from numba.core.registry import cpu_target

from pacpursuit.support import COMPILING, report
from pacpursuit.support.compiled.cache import MachineCode
from pacpursuit.support.process.interrupts import Deferral

# `_nrt` is reference counting, which costs more than the work when tuples of arrays are passed.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}

Function = Callable[..., Any]
_met: set[Function] = set()  # the functions that have been compiled, or are being


def machine_code(function: Function, arguments: tuple[Any, ...], total: int) -> MachineCode:
    """For Python to call with arguments of these types. `total` counts all compiled functions."""

    class Counter(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            report(COMPILING, min(len(_met), total - 1), total)

        def on_end(self, _: object) -> None:
            pass

    _met.add(function)
    dispatcher = numba.njit(pipeline_class=_Whole, **_OPTIONS)(function)
    signature = tuple(map(numba.typeof, arguments))
    with event.install_listener("numba:compile", Counter()):
        dispatcher.compile(signature)
    found = dispatcher.overloads[signature]
    names = found.fndesc.llvm_cpython_wrapper_name, found.fndesc.env_name
    return MachineCode(*names, found.library._get_compiled_object())


@cache
def callee_type(function: Function, inlined: bool) -> Any:
    _met.add(function)
    linked = {"pipeline_class": _LinkOnly, "no_cpython_wrapper": True, "forceinline": inlined}
    _callees.append(numba.njit(**linked, **_OPTIONS)(function))
    return numba.typeof(_callees[-1])


_callees: list[Any] = []  # their types hold them only weakly


def provide_symbols() -> None:
    cpu_target.target_context.refresh()


class _Modest(Compiler):  # type: ignore[misc]
    """Optimises at level 2. Level 3 copies each loop for each flag in it, for no gain here."""

    def compile_extra(self, function: Any) -> Any:
        theirs = numba.config.OPT
        numba.config.OPT = type(theirs)(2)
        try:
            return super().compile_extra(function)
        finally:
            numba.config.OPT = theirs


class _Whole(_Modest):
    """Keeps the object file."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.state.targetctx.codegen().create_library(function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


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


class _BetweenPasses(event.Listener):  # type: ignore[misc]
    """LLVM calls back into Python, where an interrupt would be lost. So hold it till later."""

    def __init__(self) -> None:
        self._deferral = Deferral()

    def on_start(self, _: object) -> None:
        self._deferral.enter()

    def on_end(self, _: object) -> None:
        self._deferral.leave()


event.register("numba:compiler_lock", _BetweenPasses())

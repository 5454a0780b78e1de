"""Makes machine code callable, with LLVM's linker and Numba's C helpers, but without its compiler.

Importing that would double the time to start.
"""

import ctypes
import sys
import threading
from collections.abc import Callable
from functools import cache
from importlib import machinery, util
from pathlib import Path
from types import ModuleType
from typing import Any, cast

import llvmlite.binding as llvm

from pacpursuit.support.compiled.cache import MachineCode, package_folder

_linking = threading.Lock()


def loaded(code: MachineCode) -> Callable[..., Any]:
    with _linking:
        # Elsewhere, or with Intel's library of maths, Numba has more symbols to provide.
        if sys.platform != "linux" or b"__svml" in code.image:
            from pacpursuit.support.compiled.compiler import provide_symbols

            provide_symbols()
        functions = _prepare()
        target = llvm.Target.from_triple(llvm.get_process_triple())
        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target.create_target_machine())
        engine.add_object_file(llvm.ObjectFileRef.from_data(code.image))
        engine.finalize_object()
        environment = functions.Environment({})
        place = engine.get_global_value_address(code.environment)
        ctypes.c_void_p.from_address(place).value = id(environment)
        address, module = engine.get_function_address(code.entry), sys.modules[__name__]
        made = functions.make_function(module, code.entry, "", address, environment, (engine,))
        return cast(Callable[..., Any], made)


@cache
def _prepare() -> ModuleType:
    if llvm.llvm_version_info < (20,):
        llvm.initialize()
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    functions = _extension("_dynfunc")
    llvm.add_symbol("_Py_NoneStruct", id(None))
    for module, prefix in (
        (functions, ""),
        (_extension("_helperlib"), "numba_"),
        (_extension("core.runtime._nrt_python"), "NRT_"),
    ):
        for name, address in getattr(module, "c_helpers", {}).items():
            llvm.add_symbol(name if name.startswith("_") else prefix + name, address)
    return functions


def _extension(name: str) -> ModuleType:
    """One of Numba's C modules, without running the package above it."""
    if found := sys.modules.get(f"numba.{name}"):
        return found
    folder = Path(package_folder("numba"), *name.split(".")[:-1])
    spec = machinery.PathFinder.find_spec(f"numba.{name}", [str(folder)])
    assert spec is not None
    return util.module_from_spec(spec)

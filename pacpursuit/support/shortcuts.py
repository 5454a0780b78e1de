"""Compiles through Numba's private names. That is why pyproject.toml bounds its version."""

import contextlib
import hashlib
import pickle
import uuid
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, BinaryIO

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.compiler import Compiler
from numba.core.runtime import rtsys

from pacpursuit.support.disk_cache import caching_in, compiled_folder

# `_nrt` is reference counting, which costs more than the work when tuples of arrays are passed.
_LEAN = {"no_cfunc_wrapper": True, "_nrt": False}


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    dispatcher = numba.njit(pipeline_class=_Modest, **_LEAN, **options)(function)
    # With nowhere to write, it is compiled in memory.
    with caching_in(compiled_folder()), contextlib.suppress(RuntimeError, OSError):
        found = _ForgivingCache(function)
        # Numba falls back on folders that are not keyed on all our sources.
        if Path(found.cache_path).is_relative_to(compiled_folder()):
            dispatcher._cache = found
    return dispatcher


def helper(function: Callable[..., Any], **options: Any) -> Any:
    linked = {"pipeline_class": _LinkOnly, "no_cpython_wrapper": True}
    return numba.njit(**linked, **_LEAN, **options)(function)


def direct(compiled: Any) -> Any:
    entry: Any = None

    def call(*arguments: Any) -> Any:
        nonlocal entry
        if entry is None:
            entry = compiled.compile(tuple(map(numba.typeof, arguments)))
        return entry(*arguments)

    return call


class _Modest(Compiler):  # type: ignore[misc]
    """Optimises at level 2. Level 3 copies each loop for each flag in it, for no gain here."""

    def compile_extra(self, function: Any) -> Any:
        theirs = numba.config.OPT
        numba.config.OPT = type(theirs)(2)
        try:
            return super().compile_extra(function)
        finally:
            numba.config.OPT = theirs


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


class _SealedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Ends each pickle with its checksum, since damaged machine code would crash Python."""

    def _dump(self, stored: object) -> bytes:
        data: bytes = super()._dump(stored)
        return data + hashlib.sha256(data).digest()

    @contextlib.contextmanager
    def _open_for_write(self, path: str) -> Iterator[BinaryIO]:
        """As Numba's, which leaves its draft behind on Ctrl+C."""
        draft = Path(f"{path}.{uuid.uuid4().hex}.part")
        try:
            with draft.open("wb") as file:
                yield file
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)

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

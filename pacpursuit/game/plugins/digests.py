"""A digest of a user's function and of all that it can read, the same in every process.

A pickle would not do: it holds line numbers, the order of sets, and names in place of functions.
"""

import copyreg
import dis
import hashlib
import inspect
import io
import pickle
import sys
import sysconfig
import threading
import uuid
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from pacpursuit.support.folders import PACKAGE
from pacpursuit.support.validation import Model

_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes)
_STATELESS = (io.IOBase, type(threading.Lock()), type(threading.RLock()))


def digest_of(value: object) -> str:
    """If some part cannot be read, it is new each time, as nothing shows that part unchanged."""
    try:
        return _digest(value, {})
    except Exception:
        return uuid.uuid4().hex


def _is_library(path: str | None) -> bool:
    """Whether code from this file is installed, and so not the user's own."""
    if path is None or path.startswith("<frozen"):
        return True
    roots = (sysconfig.get_path("stdlib"), PACKAGE)
    return "-packages" in path or any(Path(path).is_relative_to(root) for root in roots)


def _digest(value: Any, met: dict[int, tuple[object, str]]) -> str:
    if type(value) in _PLAIN:
        return hashlib.sha256(value).hexdigest() if type(value) is bytes else ascii(value)
    if id(value) not in met:
        met[id(value)] = value, "itself"  # which also keeps its id from being used again
        parts = [_digest(part, met) for part in _parts(value)]
        parts = sorted(parts) if isinstance(value, set | frozenset) else parts
        met[id(value)] = value, hashlib.sha256(repr(parts).encode()).hexdigest()
    return met[id(value)][1]


def _parts(value: Any) -> Iterator[object]:
    yield type(value).__name__
    if type(value) in (list, tuple, set, frozenset):
        yield from value
    elif type(value) is dict:
        yield from value.items()
    elif isinstance(value, CodeType):
        yield from (value.co_code, value.co_names, value.co_consts)
    elif isinstance(value, FunctionType):
        yield from _read_by(value)
    elif isinstance(value, ModuleType | type):
        yield value.__name__
        if not _is_installed(value):
            yield getattr(value, "__bases__", ())
            yield from (pair for pair in vars(value).items() if _is_users(*pair))
    elif isinstance(value, Model):
        yield repr(value)  # and not what it has worked out since
    elif isinstance(value, property | cached_property):
        yield value.fget if isinstance(value, property) else value.func
    elif _is_installed(type(value)) and hasattr(value, "__wrapped__"):
        yield value.__wrapped__  # a cache or a compiler, whose own state changes no result
    elif not isinstance(value, _STATELESS):
        reduce = copyreg.dispatch_table.get(type(value))
        found = reduce(value) if reduce else value.__reduce_ex__(pickle.DEFAULT_PROTOCOL)
        for part in [found] if isinstance(found, str) else found:
            yield list(part) if isinstance(part, Iterator) else part


def _read_by(function: FunctionType) -> Iterator[object]:
    code = function.__code__
    yield [cell.cell_contents for cell in function.__closure__ or () if "empty>" not in repr(cell)]
    if _is_library(code.co_filename):
        yield function.__qualname__
    else:
        yield from (code, function.__defaults__, function.__kwdefaults__, vars(function))
        yield [function.__globals__.get(name) for name in _globals_in(code)]


def _globals_in(code: CodeType) -> Iterator[str]:
    steps = dis.get_instructions(code)
    yield from (one.argval for one in steps if one.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
    for inner in code.co_consts:
        yield from _globals_in(inner) if isinstance(inner, CodeType) else ()


def _is_installed(value: ModuleType | type) -> bool:
    module = value if isinstance(value, ModuleType) else sys.modules.get(value.__module__)
    spec = module and module.__name__ != "__main__" and getattr(module, "__spec__", None)
    return bool(spec and _is_library(vars(module).get("__file__")))


def _is_users(name: str, value: object) -> bool:
    """Whether an attribute of a module or a class is not Python's own bookkeeping."""
    is_slot = inspect.isgetsetdescriptor(value) or inspect.ismemberdescriptor(value)
    return not is_slot and (isinstance(value, FunctionType) or not name.startswith(("__", "_abc")))

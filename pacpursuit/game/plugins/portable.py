"""A user's function, or the value of an option, in a form that workers can be sent and compare.

Its digest is of all that it can read, and is the same in every process. A pickle would not do: it
holds line numbers, the order of sets, and names in place of functions.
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
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from pacpursuit.game.choice import Choice
from pacpursuit.support import InputError, plain
from pacpursuit.support.folders import PACKAGE
from pacpursuit.support.process import current_folder
from pacpursuit.support.validation import Model

_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes)
_STATELESS = (io.IOBase, type(threading.Lock()), type(threading.RLock()))


class Portable:
    def __init__(self, label: str, held: Any, is_packed: bool = False) -> None:
        self._label, self._held, self._is_packed = label, held, is_packed

    @cached_property
    def value(self) -> Any:
        if not self._is_packed:
            return self._held
        current_folder.give_back()
        try:
            return pickle.loads(self._held)
        except Exception as error:
            raise self._stuck(error) from None

    def digest(self) -> str:
        return digest_of(self.value)

    def packed(self) -> bytes:
        """Raises InputError if it cannot travel."""
        import cloudpickle

        if self._is_packed:
            return bytes(self._held)
        # By value, since a worker may not be able to import the user's own module.
        module = sys.modules.get(getattr(unwrapped(self._held), "__module__", None) or "")
        path = getattr(module, "__file__", None)
        own = path and "site-packages" not in path
        own = own and module and module.__name__ not in cloudpickle.list_registry_pickle_by_value()
        try:
            if own:
                cloudpickle.register_pickle_by_value(module)
            return bytes(cloudpickle.dumps(self._held))
        except Exception as error:
            raise self._stuck(error) from None
        finally:
            if own:
                cloudpickle.unregister_pickle_by_value(module)

    def __reduce__(self) -> tuple[Any, ...]:
        return Portable, (self._label, self.packed(), True)

    def _stuck(self, error: Exception) -> InputError:
        problem = f"it cannot travel to workers ({plain(error)[:200]})"
        return InputError(f"{self._label}: {problem}; give jobs=1, or put it in a file")


def function_choice(function: Callable[..., Any]) -> Choice:
    inner = unwrapped(function)
    name = plain(getattr(inner, "__name__", type(inner).__name__))
    name = name.strip("<>").replace(":", "")[:100]
    bound = function.keywords if isinstance(function, partial) else {}
    simple = {key: value for key, value in bound.items() if isinstance(value, int | float)}
    label = ":".join([name, *(f"{key}={value}" for key, value in simple.items())])
    return Choice(label, name, (), Portable(name, function))


def unwrapped(function: Any) -> Any:
    return unwrapped(function.func) if isinstance(function, partial) else function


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

"""A user's function as a player, in a form that can travel to workers."""

import hashlib
import inspect
import pickle
import sys
from collections.abc import Callable
from functools import cached_property, partial
from types import CodeType
from typing import Any

from pacpursuit.game.choice import Choice
from pacpursuit.support import current_folder
from pacpursuit.support.errors import InputError, plain


class Portable:
    def __init__(self, label: str, held: Callable[..., Any] | bytes) -> None:
        self._label, self._held = label, held

    @cached_property
    def function(self) -> Callable[..., Any]:
        if not isinstance(self._held, bytes):
            return self._held
        current_folder.give_back()
        try:
            loaded: Callable[..., Any] = pickle.loads(self._held)
        except Exception as error:
            raise self._stuck(error) from None
        return loaded

    def packed(self) -> bytes:
        """Raises InputError if it cannot travel."""
        import cloudpickle

        if isinstance(self._held, bytes):
            return self._held
        # By value, since a worker may not be able to import the user's own module.
        module = sys.modules.get(getattr(_inner(self._held), "__module__", None) or "")
        own = module and "site-packages" not in (
            getattr(module, "__file__", None) or "site-packages"
        )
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
        return Portable, (self._label, self.packed())

    def _stuck(self, error: Exception) -> InputError:
        return InputError(
            f"{self._label}: this function cannot travel to workers ({plain(error)[:200]}); "
            "give jobs=1, or put it in a file"
        )


def function_choice(function: Callable[..., Any]) -> Choice:
    inner = _inner(function)
    name = (
        plain(getattr(inner, "__name__", type(inner).__name__)).strip("<>").replace(":", "")[:100]
    )
    bound = function.keywords if isinstance(function, partial) else {}
    simple = {key: value for key, value in bound.items() if isinstance(value, int | float)}
    label = ":".join([name, *(f"{key}={value}" for key, value in simple.items())])
    code = getattr(inner, "__code__", None) or getattr(type(inner).__call__, "__code__", None)
    values = [*(getattr(inner, "__defaults__", None) or ()), *bound.values()]
    if inspect.isfunction(inner):
        values += inspect.getclosurevars(inner).nonlocals.values()
    known = _facts(code), [value for value in values if isinstance(value, int | float | str)]
    return Choice(
        label, hashlib.sha256(repr(known).encode()).hexdigest(), (), Portable(name, function)
    )


def _inner(function: Any) -> Any:
    return _inner(function.func) if isinstance(function, partial) else function


def _facts(code: object) -> object:
    """What a function does, less where it was written."""
    if not isinstance(code, CodeType):
        return sorted(map(repr, code)) if isinstance(code, frozenset) else code
    return code.co_code, code.co_names, [*map(_facts, code.co_consts)]

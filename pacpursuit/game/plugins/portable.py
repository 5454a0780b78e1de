"""A user's function, or the value of an option, in a form that can travel to workers."""

import pickle
import sys
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from pacpursuit.game.choice import Choice
from pacpursuit.game.plugins.digests import digest_of
from pacpursuit.support import InputError, plain
from pacpursuit.support.process import current_folder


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

"""A compiled function: its machine code for each set of argument types, found or made."""

import hashlib
from collections.abc import Callable, Hashable
from functools import update_wrapper
from typing import Any, ClassVar

import numpy as np

from pacpursuit.support.compiled import cache

_AS_NUMBA = {int: np.int64, float: np.float64, bool: np.bool_}


class Compiled:
    every: ClassVar[list["Compiled"]] = []

    def __init__(self, function: Callable[..., Any], inlined: bool) -> None:
        update_wrapper(self, function)
        self.function, self.inlined = function, inlined
        self.entries: dict[Hashable, Callable[..., Any]] = {}
        self.every.append(self)

    def __call__(self, *arguments: Any) -> Any:
        return self.entry_for(arguments)(*arguments)

    def entry_for(self, arguments: tuple[Any, ...]) -> Callable[..., Any]:
        if (kinds := kind_of(arguments)) not in self.entries:
            from pacpursuit.support.compiled.loader import loaded

            def compile_it() -> cache.MachineCode:
                from pacpursuit.support.compiled.compiler import machine_code

                return machine_code(self.function, arguments, len(self.every))

            digest = hashlib.sha256(repr((self.function.__module__, kinds)).encode()).hexdigest()
            code = cache.found_or_made(f"{self.function.__name__}-{digest[:16]}", compile_it)
            self.entries.setdefault(kinds, loaded(code))
        return self.entries[kinds]

    @property
    def _numba_type_(self) -> Any:
        """How Numba sees it, when another compiled function calls it."""
        from pacpursuit.support.compiled.compiler import callee_type

        return callee_type(self.function, self.inlined)


def kind_of(value: Any) -> Hashable:
    """All that Numba's own type for it depends on."""
    if isinstance(value, np.ndarray):
        flags = value.flags
        return value.dtype, value.ndim, flags.c_contiguous or -flags.f_contiguous, flags.writeable
    if isinstance(value, tuple):
        return type(value).__name__, *map(kind_of, value)
    return value.dtype if isinstance(value, np.generic) else np.dtype(_AS_NUMBA[type(value)])

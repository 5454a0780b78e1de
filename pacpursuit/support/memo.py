"""A cache for work that every game of a batch would repeat, on records that are slow to hash."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])
MOST_KEPT = 16


def by_identity(function: F) -> F:
    """Keep the latest results, for that very first argument and equal others."""
    known: dict[Hashable, tuple[object, Any]] = {}

    @wraps(function)
    def cached(first: object, *rest: Hashable) -> Any:
        if (found := known.get(key := (id(first), rest))) is None:
            found = first, function(first, *rest)  # which keeps its id from being used again
            if len(known) >= MOST_KEPT:
                known.clear()
            known[key] = found
        return found[1]

    return cast(F, cached)

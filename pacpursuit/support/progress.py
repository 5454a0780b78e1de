"""Long work reports how far it is, to whoever is showing that. Nothing is passed down for it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# What is being done, how much is done, and out of how much: 0 if that is not known.
Progress = Callable[[str, int, int], None]

COMPILING = "Compiling the engine, once only"

_shown_by: ContextVar[Progress | None] = ContextVar("progress", default=None)


@contextmanager
def showing(progress: Progress) -> Iterator[None]:
    token = _shown_by.set(progress)
    try:
        yield
    finally:
        _shown_by.reset(token)


def report(what: str, done: int, total: int) -> None:
    if progress := _shown_by.get():
        progress(what, done, total)

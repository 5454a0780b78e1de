"""How every layer speaks to the user: by errors, warnings and progress."""

import difflib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Warn = Callable[[str], None]  # tells the user of something that does not stop the work
MOST_LISTED = 80  # names in a message, which is room for every setting
# What is being done, how much is done, and out of how much: 0 if that is not known.
Progress = Callable[[str, int, int], None]
COMPILING = "Compiling the engine, once only"
_shown_by: ContextVar[Progress | None] = ContextVar("progress", default=None)


class PacpursuitError(Exception):
    """The base of our errors. The message is complete: show it without a traceback."""


class InputError(PacpursuitError):
    """A file, flag or setting is wrong. The message names the place and the mend."""


class ReplayError(InputError):
    """A tick of a replay is damaged, or is not what the rules give. The message names it."""


class PlayerError(PacpursuitError):
    """A user's ghost team or evader raised an exception, or made an illegal move."""


def plain(text: object) -> str:
    """Text with nothing in it that a terminal would obey."""
    words = str(text)
    if words.isprintable():
        return words
    return "".join(char if char.isprintable() else "?" for char in words)


def quoted(value: object) -> str:
    """A user's value as a message repeats it: plain and short."""
    text = plain(value)
    return f"'{text}'" if len(text) <= 40 else f"'{text[:37]}...'"


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """Say that a name is unknown, with the nearest known one or else all of them."""
    names = list(known)
    nearest = difflib.get_close_matches(str(name).lower()[:80], names, n=1)
    if nearest:
        return f"unknown {kind} {quoted(name)}; did you mean {quoted(nearest[0])}?"
    if not names:
        return f"unknown {kind} {quoted(name)}; there are none to choose from"
    more = f", and {len(names) - MOST_LISTED:,} more" * (len(names) > MOST_LISTED)
    return f"unknown {kind} {quoted(name)}; choose from {', '.join(names[:MOST_LISTED])}{more}"


def reason(error: OSError) -> str:
    """Why the system refused, without its error number."""
    return (error.strerror or str(error)).lower()


@contextmanager
def showing(progress: Progress) -> Iterator[None]:
    token = _shown_by.set(progress)
    try:
        yield
    finally:
        _shown_by.reset(token)


def report(what: str, done: int, total: int) -> None:
    """How far long work is, to whoever is showing that. Nothing is passed down for it."""
    if progress := _shown_by.get():
        progress(what, done, total)

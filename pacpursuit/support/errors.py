"""The errors that a user can act on, and the words for them."""

import difflib
from collections.abc import Callable, Iterable

Warn = Callable[[str], None]  # tells the user of something that does not stop the work
MOST_LISTED = 80  # names in a message, which is room for every setting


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

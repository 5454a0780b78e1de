"""Counts and seeds that users give, and seeds picked for them."""

import contextlib
import operator
import secrets

from pacpursuit.support import InputError, limits, quoted


def seed_or_new(seed: int | None) -> int:
    """A new seed is short enough to type."""
    return secrets.randbelow(1_000_000) if seed is None else whole("seed", seed, 0, limits.SEED)


def whole(name: str, value: int | str, least: int, most: int) -> int:
    try:
        number = int(value) if isinstance(value, str) else operator.index(value)
    except (TypeError, ValueError):
        number = least - 1
    if not least <= number <= most:
        wanted = f"a whole number from {least} to {most:,}"
        raise InputError(f"{name} should be {wanted}, not {quoted(value)}")
    return number


def seconds(name: str, value: float | str | None) -> float:
    """A time limit, of which 0 or None is none."""
    try:
        number = float(value or 0) if value != "" else -1.0
    except (TypeError, ValueError):
        number = -1.0
    if not number >= 0:
        raise InputError(f"{name} should be a number of seconds, not {quoted(value)}")
    return number or float("inf")


def effort_of(value: float | str) -> float:
    with contextlib.suppress(TypeError, ValueError):
        if 0 < float(value) <= limits.EFFORT:
            return float(value)
    raise InputError(f"effort should be above 0, and at most {limits.EFFORT}, not {quoted(value)}")


def literal(text: str) -> object:
    """A number, a truth value, None or a list as Python would read it; and else the text."""
    import ast

    text = text.strip()
    try:
        return ast.literal_eval({"true": "True", "false": "False"}.get(text.lower(), text))
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        return float(text) if text.lower() in ("inf", "-inf") else text

"""Counts and seeds that users give, and seeds picked for them."""

import operator
import secrets

from pacpursuit.support import limits
from pacpursuit.support.errors import InputError, quoted


def seed_or_new(seed: int | None) -> int:
    """A new seed is short enough to type."""
    return secrets.randbelow(1_000_000) if seed is None else whole("seed", seed, 0, limits.SEED)


def whole(name: str, value: int | str, least: int, most: int) -> int:
    try:
        number = int(value) if isinstance(value, str) else operator.index(value)
    except (TypeError, ValueError):
        number = least - 1
    if not least <= number <= most:
        raise InputError(
            f"{name} should be a whole number from {least} to {most:,}, not {quoted(value)}"
        )
    return number

"""A player as a user names it: `tts:d=0.5`, or a Python file. Light enough for any command."""

import re
from typing import Any, NamedTuple

from pacpursuit.support import InputError, quoted


class Choice(NamedTuple):
    """A built-in strategy with its options, the text of a user's file, or a user's function.

    Holding the text, not a path, lets a worker with no shared disk run it.
    """

    label: str
    source: str | None = None
    helpers: tuple[tuple[str, str], ...] = ()  # the path and text of modules that sit beside it
    function: Any = None  # a `Portable`; `source` is then only its name
    values: tuple[tuple[str, Any], ...] = ()  # a `Portable` for each option that text cannot hold

    def facts(self) -> tuple[object, ...]:
        """All that its play depends on, as it is now."""
        held = (self.function, *(value for _, value in self.values))
        return self.label, self.source, self.helpers, [one.digest() for one in held if one]

    @property
    def path(self) -> str:
        """Of a user's file: the label, less any options."""
        return split_options(self.label)[0]

    def with_option(self, key: str, text: str) -> "Choice":
        """In place of any that it has by that name."""
        own = self.source is not None
        name, *options = split_options(self.label) if own else self.label.split(":")
        others = [one for one in options if one.partition("=")[0].strip().lower() != key.lower()]
        return self._replace(label=":".join([name, *others, f"{key}={text}"]))

    @property
    def name(self) -> str:
        return self.label.split(":")[0].strip().lower()

    @property
    def options(self) -> dict[str, str]:
        options: dict[str, str] = {}
        own = self.source is not None
        for option in (split_options(self.label) if own else self.label.lower().split(":"))[1:]:
            key, equals, value = (part.strip() for part in option.partition("="))
            if not equals:
                raise InputError(f"{quoted(self.label)}: write {quoted(option)} as name=value")
            if key in options:
                raise InputError(f"{quoted(self.label)}: {quoted(key)} is given twice")
            options[key] = value
        return options


def split_options(label: str) -> list[str]:
    """A user's player, and then its options. A path may hold colons, and so may a value."""
    if label.lower().endswith(".py") and not re.search(r"\.py:\w+=", label, re.IGNORECASE):
        return [label]
    name, rest = re.fullmatch(r"(?is)(.*?\.py(?=:|$)|[^:]*)(.*)", label).groups()  # type: ignore[union-attr]
    return [name, *re.split(r"(?:^:|:(?=\s*\w+\s*=))", rest)[1:]]


def team_label(label: str, sees_all: bool) -> str:
    """A team's name for people to read, marked if it is told the evader's cell."""
    return f"{label} (sees all)" if sees_all else label


def evader_label(label: str, foresight: bool) -> str:
    """The same for an evader, marked if it is shown the ghosts' coming move."""
    return f"{label} (sees moves)" if foresight else label

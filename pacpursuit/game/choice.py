"""A player as a user names it: `tts:d=0.5`, or a Python file. Light enough for any command."""

from typing import NamedTuple

from pacpursuit.support.errors import InputError, quoted


class Choice(NamedTuple):
    """A built-in strategy with its options, or the text of a user's file.

    Holding the text, not a path, lets a worker with no shared disk run it.
    """

    label: str
    source: str | None = None
    helpers: tuple[tuple[str, str], ...] = ()  # the path and text of modules that sit beside it

    @property
    def name(self) -> str:
        return self.label.split(":")[0].strip().lower()

    @property
    def options(self) -> dict[str, str]:
        options: dict[str, str] = {}
        for option in self.label.lower().split(":")[1:]:
            key, equals, value = (part.strip() for part in option.partition("="))
            if not equals:
                raise InputError(f"{quoted(self.label)}: write {quoted(option)} as name=value")
            if key in options:
                raise InputError(f"{quoted(self.label)}: {quoted(key)} is given twice")
            options[key] = value
        return options


def team_label(label: str, sees_all: bool) -> str:
    """A team's name for people to read, marked if it is told the evader's cell."""
    return f"{label} (sees all)" if sees_all else label


def evader_label(label: str, foresight: bool) -> str:
    """The same for an evader, marked if it is shown the ghosts' coming move."""
    return f"{label} (sees moves)" if foresight else label

"""What the menu and `play` remember. Light enough for the menu."""

from typing import Any, NamedTuple

from pacpursuit.game.catalogue import DIFFICULTIES
from pacpursuit.storage.store import Store
from pacpursuit.support.folders import home_folder

PREFERENCES_FORMAT = 2


class Preferences(NamedTuple):
    """The defaults are a newcomer's."""

    difficulty: str = "easy"
    maze: str = ""
    ghosts: str = ""
    rules: str = ""
    pace: str = ""
    bot: str = ""
    lessons: int = 0  # how many have been won, from the first
    played: bool = False
    hunts: int = 0  # how many of the ladder's have been won, from the first
    last_daily: int = 0  # the ordinal of its date
    streak: int = 0  # daily games on days in a row, up to that one


def read_preferences() -> Preferences:
    return _store().read()


def remember(**choices: Any) -> None:
    """A folder that cannot be written is no error."""
    if (kept := read_preferences()) != kept._replace(**choices):
        _store().update(lambda stored: stored._replace(**choices))


def _store() -> Store[Preferences]:
    path, blank = home_folder() / "preferences.json", Preferences()
    return Store(path, "preferences", PREFERENCES_FORMAT, _parse, Preferences._asdict, blank)


def _parse(data: dict[str, Any], _: int) -> Preferences:
    """Whatever is missing or damaged is as for a newcomer."""
    usual = Preferences()._asdict()
    if str(data.get("difficulty")) not in DIFFICULTIES:
        data.pop("difficulty", None)
    sound = {key: data[key] for key in usual if type(data.get(key)) is type(usual[key])}
    return Preferences(**sound)

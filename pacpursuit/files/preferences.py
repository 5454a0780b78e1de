"""What the menu and `play` remember. Light enough for the menu."""

import contextlib
import json
from pathlib import Path
from typing import Any, NamedTuple

from pacpursuit.files.scenarios.catalogue import DIFFICULTIES
from pacpursuit.support.errors import InputError
from pacpursuit.support.folders import home_folder
from pacpursuit.support.saving import replacing
from pacpursuit.support.text import read_json_text

FORMAT_NAME, PREFERENCES_FORMAT = "pacpursuit-preferences", 1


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


def read_preferences() -> Preferences:
    """Whatever is missing or damaged is as for a newcomer."""
    stored, usual = _stored(), Preferences()._asdict()
    if not (isinstance(stored.get("difficulty"), str) and stored["difficulty"] in DIFFICULTIES):
        stored.pop("difficulty", None)
    fit = {key: stored[key] for key in usual if type(stored.get(key)) is type(usual[key])}
    return Preferences(**fit)


def remember(**choices: Any) -> None:
    """A file in a newer format is left alone, and a folder that cannot be written is no error."""
    stored = _stored()
    version = stored.get("version")
    if isinstance(version, int) and version > PREFERENCES_FORMAT:
        return
    data = {"format": FORMAT_NAME, "version": PREFERENCES_FORMAT}
    data |= read_preferences()._replace(**choices)._asdict()
    with contextlib.suppress(OSError):
        home_folder().mkdir(parents=True, exist_ok=True)
        with replacing(_path()) as file:
            file.write(json.dumps(data, indent=1).encode())


def _path() -> Path:
    return home_folder() / "preferences.json"


def _stored() -> dict[str, Any]:
    try:
        data = json.loads(read_json_text(_path()))
    except (InputError, ValueError, RecursionError):
        return {}
    return data if isinstance(data, dict) else {}

"""Loads the scenario that a command names, and says what was filled in."""

from argparse import Namespace

from pacpursuit.cli.arguments import flag_named, settings_of
from pacpursuit.cli.output import note, progress_bar
from pacpursuit.scenario.loading import Loaded, load


def load_with_flags(name: str, arguments: Namespace, difficulty: str | None = None) -> Loaded:
    loaded = load_showing_progress(name, arguments, difficulty)
    for change in loaded.notes:
        note(f"{loaded.scenario.name}: {change}")
    return loaded


def load_showing_progress(name: str, arguments: Namespace, difficulty: str | None = None) -> Loaded:
    with progress_bar():
        return load(name, settings_of(arguments), flag_named, difficulty)

"""`pacpursuit play` and `pacpursuit watch`."""

import argparse

from pacpursuit.cli.arguments import settings_of
from pacpursuit.cli.loading import load_with_flags
from pacpursuit.cli.output import COMPILING, note
from pacpursuit.cli.terminal import require_terminal, show
from pacpursuit.files.players import read_choice
from pacpursuit.files.preferences import read_preferences
from pacpursuit.files.scenarios.catalogue import MAZES
from pacpursuit.game.notes import player_notes
from pacpursuit.game.players import make_bot, make_team
from pacpursuit.support.compiled import when_compiling
from pacpursuit.support.errors import InputError
from pacpursuit.tui.match import Match


def run(arguments: argparse.Namespace) -> int:
    human = arguments.command == "play"
    usual = read_preferences().difficulty if human else None
    loaded = load_with_flags(arguments.scenario, arguments, usual)
    scenario = loaded.scenario
    ghosts, evader = read_choice(arguments.ghosts or scenario.ghosts), None
    if not human:
        evader = read_choice(arguments.evader or scenario.evader)
    elif arguments.evader:
        raise InputError("--evader: in `play` you are the evader; use `watch` to see a bot play")
    with when_compiling(lambda: note(COMPILING)):
        # Made here to refuse bad options before the screen opens.
        make_team(ghosts, scenario)
        if evader:
            make_bot(evader, scenario)
    for words in (unheeded := player_notes(scenario, ghosts, evader)):
        note(words)
    require_terminal()
    custom = bool(settings_of(arguments).keys() - {"difficulty", "rules", "levels"})
    custom |= scenario.name in MAZES and arguments.scenario.lower() != scenario.name  # a namesake
    notes = (*loaded.cautions, *unheeded)
    match = Match(scenario, ghosts, evader, arguments.seed, arguments.turns, custom, notes)
    return show(arguments, match)

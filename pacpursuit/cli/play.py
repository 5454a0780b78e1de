"""`pacpursuit play`, `watch` and `hunt`."""

import argparse

from pacpursuit.cli.arguments import settings_of
from pacpursuit.cli.loading import load_showing_progress, load_with_flags
from pacpursuit.cli.output import COMPILING, note
from pacpursuit.cli.terminal import require_terminal, show
from pacpursuit.files.players import read_choice
from pacpursuit.files.preferences import read_preferences
from pacpursuit.files.scenarios.catalogue import HUNTING_GROUND, MAZES
from pacpursuit.files.scenarios.idle import player_notes
from pacpursuit.game.players import make_bot, make_team
from pacpursuit.game.roster import FROM_PRIOR
from pacpursuit.support.compiled import when_compiling
from pacpursuit.support.errors import InputError
from pacpursuit.tui.hunting import as_hunt
from pacpursuit.tui.match import Match


def run(arguments: argparse.Namespace) -> int:
    human = arguments.command == "play"
    usual = read_preferences().difficulty if human else None
    name, settings = arguments.scenario or HUNTING_GROUND, settings_of(arguments)
    if hunt := arguments.command == "hunt":
        loaded = load_showing_progress(name, arguments)
        for words in loaded.reading:  # the other notes may name the evader's start and goal
            note(f"{loaded.scenario.name}: {words}")
    else:
        loaded = load_with_flags(name, arguments, usual)
    scenario = loaded.scenario
    ghosts, evader = read_choice(arguments.ghosts or scenario.ghosts), None
    if not human:
        told = arguments.scenario or settings.keys() & {"goal", "drift", "evader"}
        evader = read_choice(arguments.evader or (scenario.evader if told else FROM_PRIOR))
    elif arguments.evader:
        raise InputError("--evader: in `play` you are the evader; use `watch` to see a bot play")
    with when_compiling(lambda: note(COMPILING)):
        # Made here to refuse bad options before the screen opens.
        make_team(ghosts, scenario)
        if evader:
            make_bot(evader, scenario)
    for words in (unheeded := player_notes(scenario, ghosts, evader)):
        note(words)
    custom = bool(settings.keys() - {"difficulty", "rules", "levels"})
    custom |= scenario.name in MAZES and name.lower() != scenario.name  # a namesake
    notes = (*loaded.cautions, *unheeded)
    match = Match(scenario, ghosts, evader, arguments.seed, arguments.turns, custom, notes)
    if hunt:
        match = as_hunt(
            match._replace(custom=custom or bool(arguments.evader or arguments.ghosts)),
            "levels" not in settings,
        )
    require_terminal()
    return show(arguments, match)

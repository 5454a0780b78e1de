"""`pacpursuit play`, `watch` and `hunt`."""

import argparse
from pathlib import Path

from pacpursuit.cli.arguments import settings_of
from pacpursuit.cli.loading import load_showing_progress, load_with_flags
from pacpursuit.cli.output import note, progress_bar
from pacpursuit.cli.terminal import require_terminal, show
from pacpursuit.game.catalogue import FROM_PRIOR, MAZES
from pacpursuit.game.idle_options import player_notes
from pacpursuit.game.players import make_bot, make_team
from pacpursuit.game.plugins.reading import read_choice
from pacpursuit.storage.preferences import read_preferences
from pacpursuit.support import InputError
from pacpursuit.support.numbers import whole
from pacpursuit.tui.hunting import RUNGS, as_hunt, next_rung
from pacpursuit.tui.match import Match
from pacpursuit.tui.matches import daily_match, guided_scenario

HUNTING_GROUND = "grid-16"  # for a hunt with flags and no scenario


def play(arguments: argparse.Namespace) -> int:
    match = _set_game(arguments) or _match(arguments)
    require_terminal()
    return show(arguments, match)


def _set_game(arguments: argparse.Namespace) -> Match | None:
    """The daily game, or a hunt of the ladder. Flags would make it another game."""
    name = arguments.scenario
    changed = settings_of(arguments) or arguments.ghosts or arguments.evader
    if arguments.daily:
        if changed or name or arguments.seed is not None:
            why = "the date sets the maze, the rules and the seed"
            raise InputError(f"--daily: {why}; give no others")
        return daily_match(arguments.turns)
    on_the_ladder = name.isdecimal() and not Path(name).exists() if name else not changed
    if arguments.command != "hunt" or not on_the_ladder:
        return None
    if changed:
        raise InputError("a numbered hunt has its own rules; to change them, name a scenario")
    rung = RUNGS[whole("HUNT", name, 1, len(RUNGS)) - 1] if name else next_rung()
    return rung.match(arguments.seed)


def _match(arguments: argparse.Namespace) -> Match:
    human, hunt = arguments.command == "play", arguments.command == "hunt"
    usual = read_preferences().difficulty if human else None
    ground = HUNTING_GROUND if hunt else guided_scenario() if arguments.guided else "classic"
    name, settings = arguments.scenario or ground, settings_of(arguments)
    if arguments.guided and arguments.series:
        raise InputError("give --guided or --series, and not both")
    if hunt or arguments.guided:
        loaded = load_showing_progress(name, arguments)
        for words in loaded.reading:  # the other notes may name the evader's start and goal
            note(f"{loaded.scenario.name}: {words}")
    else:
        loaded = load_with_flags(name, arguments, usual)
    scenario = loaded.scenario
    ghosts, evader = read_choice(arguments.ghosts or scenario.ghosts), None
    if not human:
        told = "evader" in scenario.recipe.request.given
        told |= bool(settings.keys() & {"goal", "drift", "flee"})
        drawn = (arguments.guided or (hunt and not arguments.scenario)) and not told
        evader = read_choice(arguments.evader or (FROM_PRIOR if drawn else scenario.evader))
    elif arguments.evader:
        raise InputError("--evader: in `play` you are the evader; use `watch` to see a bot play")
    with progress_bar():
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
        custom |= bool(arguments.evader or arguments.ghosts)
        return as_hunt(match._replace(custom=custom), "levels" not in settings)
    remembers = human and not arguments.no_memory and arguments.seed is None
    return match._replace(remembers=remembers, series=arguments.series, guided=arguments.guided)

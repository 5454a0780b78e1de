"""An option of a built-in player gets a note if it changes no game, and only then."""

import warnings

import pytest

from pacpursuit import InputError, load_scenario, new_game, parallel_env, run_batch
from pacpursuit.evaders.kinds import BUILT_IN
from pacpursuit.game.catalogue import BOTS, TEAMS
from pacpursuit.game.choice import Choice
from pacpursuit.game.idle_options import player_notes
from pacpursuit.game.players import StrategyOptions
from tests.helpers import SMALL_ARCADE, drawn, plays_otherwise

WORLDS = {
    "grid": "maze: grid-6\nstart: r4c3",
    "search": "maze: grid-6\nstart: r4c4\ngoal: none\nhypotheses: coward\nvision: 1\nmax_ticks: 20",
    "dots": f"rules: paper\ncapture_range: 0\nmax_ticks: 20\nmaze: |{SMALL_ARCADE}",
}
OPTIONS = {name: entry.load().Options for name, entry in (TEAMS | BOTS).items()}
OPTIONS |= dict.fromkeys(BUILT_IN, StrategyOptions)
# Two values of each option, far apart. A new option fails the test until it is here.
VALUES = {
    "d": (0, 1),
    "trust": (0, 1),
    "doubt": (0, 0.9),
    "tables": ("no", "yes"),
    "switch": (0, 1),
    "particles": (1, 9),
    "horizon": (2, 9),
    "lookahead": (0, 1),
    "draws": ("once", "each"),
    "base": ("local-max", "global-max"),
    "location": ("belief", "likeliest"),
    "discount": (0.01, 0.99),
    "samples": (1, 5),
    "weight": (0, 1),
    "episodes": (1, 300),
    "explore": (0.1, 0.9),
    "seed": (0, 1),
    "lag": (0, 3),
    "depth": (1, 9),
    "drift": (0.1, 0.9),
    "flee": (3, 9),
    "goal": ("r5c3", "r4c1"),
    "slip": (0, 0.9),
    "lean": ("low", "high"),
    "foresight": ("no", "yes"),
}
# The other options that a player is tried with, where that is not just its defaults.
BESIDE = {
    **{name: ({}, {"slip": 1}, {"drift": 0}) for name in BUILT_IN},
    "tts": ({"trust": 1}, {"trust": 0}),
    "tts-paper": ({}, {"lookahead": 0}),
    "minimax-q": ({"episodes": 300},),
}


def note_on(option, scenario, ghosts, evader):
    notes = player_notes(scenario, Choice(ghosts), Choice(evader))
    return any(f": `{option}` " in note for note in notes)


def match(scenario, name, options):
    label = ":".join([name, *(f"{key}={value}" for key, value in options.items())])
    return (scenario, label, "coward") if name in TEAMS else (scenario, "chase", label)


@pytest.mark.parametrize("name", [name for name in OPTIONS if OPTIONS[name].model_fields])
def test_an_option_changes_a_game_or_else_gets_a_note(name):
    wrong, tried = [], 0
    for world, text in WORLDS.items():
        scenario = drawn(text)
        for beside in BESIDE.get(name, ({},)):
            for option in OPTIONS[name].model_fields:
                pair = [match(scenario, name, beside | {option: one}) for one in VALUES[option]]
                try:
                    noted = {note_on(option, *one) for one in pair} == {True}
                except InputError:  # a refusal is not silent
                    continue
                tried += 1
                if plays_otherwise(*pair, range(3 if noted else 40)) == noted:
                    wrong.append((world, beside, option, "noted" if noted else "silent"))
    assert tried and not wrong


@pytest.mark.parametrize(
    ("settings", "ghosts", "evader", "idle"),
    [
        ({}, "tts-paper:lookahead=2:horizon=2:base=local-max", "drift", "base"),
        ({}, "chase", "drift:flee=2", "flee"),
        ({"effort": 3}, "tts-paper:lookahead=0", "drift", "effort"),
        ({"drift": 0.1}, "chase", "forager", "drift"),
        ({"drift": 0.1}, "chase", "drift:drift=0.9", "drift"),
        ({"flee": 9}, "chase", "coward:flee=3", "flee"),
    ],
)
def test_an_option_or_setting_that_another_makes_idle_gets_a_note(settings, ghosts, evader, idle):
    scenario = load_scenario("grid-6", **settings)
    (note,) = player_notes(scenario, Choice(ghosts), Choice(evader))
    assert f"`{idle}` has no effect" in note
    without = (
        ":".join(part for part in label.split(":") if settings or f"{idle}=" not in part)
        for label in (ghosts, evader)
    )
    assert not plays_otherwise(
        (scenario, ghosts, evader), (load_scenario("grid-6"), *without), range(3)
    )


@pytest.mark.parametrize("command", ["sim --games 1", "watch"])
def test_commands_print_the_notes(cli, command):
    players = "--evader coward:drift=0.3 --ghosts tts-paper:lookahead=0:samples=3"
    notes = cli(*f"{command} grid-5 {players}".split())[2]
    assert "coward:drift=0.3: `drift` has no effect" in notes and "`samples` has no effect" in notes


@pytest.mark.parametrize(
    "call",
    [
        lambda evader: new_game("grid-5", ghosts="chase", evader=evader),
        lambda evader: run_batch("grid-5", ghosts="chase", evaders=evader, games=1),
        lambda evader: parallel_env("grid-5", evader=evader),
    ],
    ids=["new_game", "run_batch", "parallel_env"],
)
def test_the_api_warns(call):
    with pytest.warns(UserWarning, match="`drift` has no effect"):
        call("coward:drift=0.3")
    with warnings.catch_warnings(action="error", category=UserWarning):
        call("drift:drift=0.3")

"""No setting is accepted and then ignored without a note."""

import numpy as np
import pytest

from pacpursuit import InputError, load_scenario, new_game
from pacpursuit.game.choice import Choice
from pacpursuit.game.idle_options import player_notes
from pacpursuit.scenario.settings import Settings
from tests.helpers import SMALL_ARCADE, loaded, plays_otherwise

WORLDS = {
    "grid": "maze: grid-5",
    "graph": "edges: [0 1, 1 2, 2 3, 3 4, 4 5, 5 6, 6 0, 3 7]",
    "search": "maze: grid-5\ngoal: none",
    "arcade": SMALL_ARCADE,
}
# For settings that act only once something happens that the small maze has no room for.
ROOMIER = {
    ("arcade", "trick_points"): "maze: classic\nevader: trickster",
    ("arcade", "most_chain"): "maze: classic\nevader: trickster",
    ("arcade", "fruit_points"): "###########\n#o.G ..P..#\n#.#######.#\n#...   ..o#\n###########",
}
# By their nature these change no game; or for `habit_points`, none without a memory.
LABELS = ("version", "name", "description", "positions", "habit_points")
# The quickest first. Ghosts that wander let a game last until a late setting can act.
PLAYERS = (("random", "survivor"), ("global-max", "hider"), (None, None), ("tts-paper", None))
OTHER = {
    "legend": "o=dot",
    "maze": "grid-6",
    "edges": "a b, b c, c d, d e, e a",
    "wrap": None,
    "regions": [[2, 3], [4]],
    "rules": "paper",
    "difficulty": "easy",
    "ghosts": "chase",
    "evader": "hider",
    "pursuers": 3,
    "pursuer_starts": "5",
    "start": "4",
    "prior_start": "4,5",
    "goal": "2",
    "prior_goals": "1,4",
    "prior_drifts": "0.1",
    "hypotheses": "hider",
    "swap_captures": "no",
    "walk_home": None,
    "tip_truth": 0.7,
    "notice": 0.3,
    "dash_notice": 0.5,
    "zones": {"name": "all", "cells": "2,3,4,5,6,7", "price": 500},
    "effort": 0.01,
    "levels": 1,
    "most_chain": 1,
    "level_time_factor": 0.7,
    **dict.fromkeys(("drift", "slip", "switch", "tip_rate", "level_speed_gain"), 0.7),
    **dict.fromkeys(("ghost_speed", "frightened_speed"), 0.7),
}


@pytest.mark.parametrize("world", WORLDS)
def test_every_setting_changes_a_game_or_is_named_in_a_note_or_an_error(world):
    keys = sorted(Settings.model_fields.keys() - LABELS)
    assert not [key for key in keys if is_ignored(key, ROOMIER.get((world, key), WORLDS[world]))]


def is_ignored(key, text):
    before = loaded(text).scenario
    flipped = {"wrap": not before.mazes[0].wrap, "walk_home": not before.rules.walk_home}
    try:
        found = loaded(text, **{key: flipped.get(key, OTHER.get(key, 7))})
    except InputError as error:
        return key not in str(error)
    after = found.scenario
    notes = found.notes + player_notes(after, Choice(after.ghosts), Choice(after.evader))
    return not any(f"`{key}`" in note for note in notes) and not any(
        plays_otherwise((before, *two), (after, *two), [seed])
        for seed in range(30)
        for two in PLAYERS
    )


@pytest.mark.parametrize(
    ("world", "key"),
    [
        *(("grid", key) for key in Settings.model_fields if key.endswith("_points")),
        *(("grid", key) for key in ("pellet_ticks", "levels", "extra_life", "swap_captures")),
        *(("grid", key) for key in ("revive_ticks", "fruit_ticks", "level_speed_gain", "rules")),
        ("graph", "tip_truth"),
        ("search", "prior_drifts"),
        ("arcade", "regions"),
    ],
)
def test_a_setting_that_cannot_act_in_this_world_gets_a_note(world, key):
    notes = loaded(WORLDS[world], **{key: OTHER.get(key, 7)}).cautions
    assert sum(f"`{key}` has no effect" in note for note in notes) == 1
    assert not loaded(WORLDS[world]).cautions


def test_a_setting_that_the_players_ignore_gets_a_note(cli):
    flags = "--ghosts chase --evader survivor --drift 0.5 --set flee=2 --set effort=2 --games 1"
    notes = cli("sim", "grid-5", *flags.split())[2]
    assert all(f"`{key}` has no effect" in notes for key in ("drift", "flee", "effort"))


def test_a_maze_or_edges_can_be_given_as_a_setting(cli, tmp_path):
    (path := tmp_path / "mine.txt").write_text(SMALL_ARCADE)
    assert load_scenario(maze="grid-7").model_dump() == load_scenario("grid-7").model_dump()
    assert (
        load_scenario(maze=SMALL_ARCADE).world().size == load_scenario(maze=path).world().size < 40
    )
    assert load_scenario(edges=[(n, n + 1) for n in range(8)]).world().size == 9
    assert cli("sim", "--set", "maze=grid-4", "--games", 1)[1].startswith("grid-4")


def test_numpy_numbers_are_cells():
    cells = np.array([7, 70])
    settings = {"goal": cells[1], "prior_goals": cells, "start": {np.int32(98): np.float64(1)}}
    scenario = load_scenario("grid-10", pursuer_starts=list(cells - 1), vision=cells[0], **settings)
    frame = new_game(scenario, ghosts="random", seed=0).frame
    assert (scenario.goals, frame.evader, frame.ghosts) == ((70,), 98, (6, 69))

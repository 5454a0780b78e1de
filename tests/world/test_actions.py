"""Scans, dashes, unreliable senses and zones, from the rules to the batch."""

import csv
import json

import numpy as np
import pytest

from pacpursuit import (
    InputError,
    ReplayError,
    load_scenario,
    new_game,
    parallel_env,
    read_replay,
    run_batch,
)
from pacpursuit.ghosts.solver.chase import TICK
from pacpursuit.ghosts.tts.cost_to_go import costs_for
from pacpursuit.render.scene import Cast, Scene
from pacpursuit.world.rules import SCAN_ORDER
from tests.helpers import drawn, driven, record
from tests.render.test_painter import text

BOTH = {"scan_range": 3, "dash_notice": 0.5}
TOWN = [{"name": "town", "cells": "r3c3:r6c9", "price": 30}]
LANE = "############\n#G     Po..#\n############"


@pytest.mark.parametrize(
    ("settings", "cost"),
    [({}, 10.084), ({"scan_range": 3}, 9.359), ({"dash_notice": 0.5}, 6.636), (BOTH, 6.488)],
)
def test_the_solver_gives_the_exact_cost_for_one_pursuer(settings, cost):
    scenario = load_scenario("grid-10", pursuers=1, prior_goals=7, prior_drifts=0.75, **settings)
    table = costs_for(scenario.prior, scenario.world()).tables[0]
    assert table[0, 99] / TICK == pytest.approx(cost, abs=0.02)


def ordered(orders, moves=None, **settings):
    """The frames of one ghost's orders, down a lane to an evader six steps away."""
    game = driven(drawn(LANE, rules="paper", **settings), ghosts="random", seed=0)
    return [game.advance(move, (order,)) for order, move in zip(orders, moves or [6] * 9)]  # noqa: B905


def test_a_scan_stays_and_captures_at_its_range_whatever_the_roll():
    frames = ordered([1, 2, SCAN_ORDER, 3, SCAN_ORDER], scan_range=3, notice=0)
    assert [frame.ghosts[0] for frame in frames] == [1, 2, 2, 3, 3]
    assert [frame.outcome for frame in frames] == [None] * 4 + ["captured"]
    assert [frame.seen for frame in frames] == [False] * 4 + [True]


def test_a_dash_that_fails_to_notice_neither_sees_nor_captures():
    *_, last = ordered([2, 4, 6], dash_notice=0)
    assert (last.ghosts, last.seen, last.outcome) == ((6,), False, None)
    assert ordered([2, 4, 6], dash_notice=1)[-1].outcome == "captured"


def test_a_slow_ghost_dashes_only_when_it_moves_and_a_frightened_one_never():
    assert [frame.ghosts[0] for frame in ordered([2, 2, 4, 4], ghost_speed=0.5, **BOTH)] == [
        0,
        2,
        2,
        4,
    ]
    frames = ordered([0, 2, SCAN_ORDER, 1], [7] * 4, frightened_speed=1, **BOTH)
    assert [(frame.ghosts[0], *frame.actions) for frame in frames] == [(0, "step")] * 3 + [
        (1, "step")
    ]


def test_teams_meet_the_same_rolls_which_notice_as_often_as_they_should():
    scenario = load_scenario(
        "grid-20", notice=0.3, goal="none", vision=99, pursuers=1, ghost_speed=0, max_ticks=500
    )
    games = [list(new_game(scenario, ghosts=team, seed=1))[1:] for team in ("random", "chase")]
    assert [frame.rolls for frame in games[0][:50]] == [frame.rolls for frame in games[1][:50]]
    assert np.mean([frame.seen for frame in games[0]]) == pytest.approx(0.3, abs=0.07)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (
            {"zones": [*TOWN, {"name": "dock", "cells": [33], "price": 1}]},
            "'dock' overlaps 'town' at 33",
        ),
        (
            {"zones": "{name: a, cells: 3, price: -1}"},
            "price: should be greater than or equal to 0",
        ),
        ({"zones": [{"name": "a", "cells": "r0c0:r10c3", "price": 1}]}, "outside the drawing"),
        ({"dash_notice": 1.5}, "dash_notice: should be less than or equal to 1"),
    ],
)
def test_a_bad_setting_is_named(settings, cause):
    with pytest.raises(InputError, match=cause):
        load_scenario("grid-10", **settings)


def test_tts_gains_by_each_action_keeps_out_of_town_and_loses_nothing_by_useless_ones():
    def row(**settings):
        return run_batch(load_scenario("grid-10", **settings), games=60, seed=0, jobs=1)[0]

    plain, dashing, town = row(), row(dash_notice=0.5), row(zones=TOWN)
    assert dashing["capture_time"] < plain["capture_time"] - 2 and dashing["dashes"] > 5
    assert row(scan_range=3)["scans"] > 0.5 and town["captures_in_town"] <= 6
    assert row(scan_range=0)["capture_time"] < plain["capture_time"] + 0.3


def test_a_replay_keeps_actions_and_rolls_and_checks_them(tmp_path, restless):
    game = new_game(load_scenario("grid-6", notice=0.5, **BOTH), ghosts=restless, seed=3)
    frames = record(game, path := tmp_path / "game.jsonl")
    replay = read_replay(path, check=True)
    assert [(one.actions, one.rolls) for one in replay] == [
        (one.actions, one.rolls) for one in frames
    ]
    header, *ticks = map(json.loads, path.read_text().splitlines())
    lucky = [tick | {"rolls": [0.999] * 2} if "rolls" in tick else tick for tick in ticks]
    path.write_text("".join(json.dumps(line) + "\n" for line in (header, *lucky)))
    with pytest.raises(ReplayError):
        read_replay(path)


def test_a_batch_charges_the_price_and_resumes(tmp_path):
    scenario, out = load_scenario("grid-10", zones=TOWN, **BOTH), tmp_path / "games.csv"
    options = {"ghosts": "tts-paper:samples=1", "games": 12, "seed": 0, "jobs": 1, "out": out}
    (row,) = run_batch(scenario, **options)
    games = list(csv.DictReader(out.open()))
    assert sum(json.loads(game["zone_captures"])[0] for game in games) == row["captures_in_town"]
    assert row["cost"] == pytest.approx(row["mean_ticks"] + 99 * row["win_rate"] + row["price"])
    assert row["price"] == 30 * row["captures_in_town"] / 12 and row["dashes"] > 0
    out.write_text("".join(out.read_text().splitlines(keepends=True)[:7]))
    assert run_batch(scenario, resume=True, **options) == [row]


def test_a_team_that_uses_none_of_them_says_so():
    with pytest.warns(UserWarning, match="no use of `scan_range`"):
        new_game("smuggler", ghosts="chase")


def test_learners_get_further_actions_after_the_usual_ones():
    env = parallel_env(load_scenario("grid-10", **BOTH), evader="drift")
    observations, _ = env.reset(seed=0)
    assert observations["pursuer_0"]["action_mask"].tolist() == [
        1,
        0,
        0,
        1,
        1,
        1,
        0,
        0,
        0,
        0,
        1,
        0,
        1,
        1,
    ]
    env.step({"pursuer_0": 13, "pursuer_1": 5})
    assert (env._game.undecided.ghosts, env._game.undecided.actions) == ((20, 1), ("dash", "scan"))


def test_the_board_shows_a_pulse_a_trail_and_the_zone():
    replay = read_replay("smuggler")
    frames = (Scene.of_replay(Cast.of(replay), replay, tick) for tick in range(len(replay)))
    shown = "".join("".join(text(scene)) for scene in frames)
    assert "○" in shown and "≈≈" in shown and "town +30" in shown

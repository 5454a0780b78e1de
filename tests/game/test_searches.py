"""Games with no goal, drawn starts, swaps that pass, and an evader that sees the ghosts' move."""

import json
from collections import Counter

import pytest

from pacpursuit import InputError, load_scenario, new_game, read_replay
from tests.helpers import comparable, drawn, record

LINE = "edges: [a b, b c, c d]\nstart: b\npursuer_starts: c\ncapture_range: 0\ngoal: none"


def test_with_no_goal_a_game_ends_in_a_capture_or_at_the_limit():
    scenario = load_scenario("grid-6", goal="None", max_ticks=15)
    assert scenario.goals == () and not any(one.goals for one in scenario.prior.hypotheses)
    assert {"wanderer", "coward", "shrewd"} <= {one.name for one in scenario.prior.hypotheses}
    outcomes = {list(new_game(scenario, ghosts="random", seed=n))[-1].outcome for n in range(30)}
    assert outcomes == {"captured", "timeout"}
    assert load_scenario("classic", goal="none") == load_scenario("classic")


def test_a_node_called_none_is_still_a_goal():
    assert drawn("edges: [a b, b c, c none]\nstart: a\npursuer_starts: c\ngoal: none").goals == (3,)


@pytest.mark.parametrize(("swaps", "outcome"), [("yes", "captured"), ("no", None)])
def test_a_swap_captures_unless_it_is_turned_off(swaps, outcome):
    game = new_game(drawn(f"{LINE}\nswap_captures: {swaps}"), ghosts="chase", seed=0)
    frame = game.step(2)
    assert (frame.ghosts, frame.outcome) == ((1,), outcome)


def test_drawn_starts_are_uniform_apart_and_the_same_for_every_team():
    scenario, pairs = load_scenario("tag"), Counter()
    for seed in range(1160):
        frame = new_game(scenario, ghosts="random", seed=seed).frame
        pairs.update([("ghost", frame.ghosts[0]), ("evader", frame.evader)])
        assert frame.evader != frame.ghosts[0] and frame.heat[frame.ghosts[0]] == 0
    assert len(pairs) == 2 * 29 and 20 < min(pairs.values()) <= max(pairs.values()) < 65
    frames = [new_game("tag", ghosts=team, seed=4).frame for team in ("tts", "chase")]
    assert len({(frame.ghosts, frame.evader) for frame in frames}) == 1


@pytest.mark.parametrize("evader", ["dodger", "shrewd:foresight=yes"])
def test_such_games_replay(tmp_path, evader):
    scenario = load_scenario(
        "tag", pursuers=2, hypotheses=["dodger", {"kind": "shrewd", "foresight": "yes"}]
    )
    frames = record(new_game(scenario, evader=evader, seed=3), tmp_path / "game.jsonl")
    again = read_replay(tmp_path / "game.jsonl", check=True)
    assert [comparable(one)[:14] for one in again] == [comparable(one)[:14] for one in frames]
    assert again.foresight == ("foresight" in evader)


def test_tables_mark_an_evader_that_sees_the_ghosts_move(cli):
    flags = ("sim", "tag", "--evader", "shrewd,shrewd:foresight=yes", "--games", 2)
    flags += ("--set", "max_ticks=9", "--jobs", 1)
    assert cli(*flags)[1].count("(sees moves)") == 1
    rows = json.loads(cli(*flags, "--format", "json")[1])
    assert [row["foresight"] for row in rows] == [False, True]


def test_a_runner_takes_a_shortest_route_and_often_an_edge():
    scenario, routes = load_scenario("grid-10", ghost_speed=0), []
    for seed in range(150):
        routes.append(
            [f.evader for f in new_game(scenario, ghosts="random", evader="runner", seed=seed)]
        )
    assert {len(route) for route in routes} == {12}
    assert 0.15 < sum(19 in route for route in routes) / 150 < 0.4


@pytest.mark.parametrize(
    ("evader", "cause"),
    [("dodger", "which a graph lacks"), ("runner", "needs a goal"), ("coward:lean=low", "runner")],
)
def test_an_evader_that_cannot_play_is_refused(evader, cause):
    with pytest.raises(InputError, match=cause):
        new_game(drawn(LINE), evader=evader)

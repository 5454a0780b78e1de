"""Styles, tables and routes: as they are given, played, stored and refused."""

import json

import networkx
import numpy as np
import pytest
from scipy import sparse

from pacpursuit import InputError, load_scenario, new_game, new_tracker, read_replay, run_batch
from tests.helpers import SIX_KINDS, drawn, record

RING = "edges: [mill farm, farm pier, pier yard, yard kiln, kiln well, well mill]"
ACTORS = {
    "start": "mill",
    "pursuer_starts": "yard",
    "ghost_speed": 0,
    "vision": 0,
    "capture_range": 0,
}
CROSSING = [24, 23, 22, 17, 12, 13, 18, 17, 16, 15, 10]


def path(scenario, evader="prior", ghosts="random", seed=0):
    return [frame.evader for frame in new_game(scenario, ghosts=ghosts, evader=evader, seed=seed)]


def test_a_route_that_crosses_itself_is_walked_exactly_and_ends_on_its_goal():
    scenario = load_scenario(
        "grid-5", ghost_speed=0, hypotheses=[{"kind": "route", "route": CROSSING}]
    )
    assert path(scenario) == CROSSING
    assert all(one.heat[one.evader] == 1 for one in new_game(scenario, evader="prior", seed=0))


def test_off_its_route_it_heads_back_and_a_closed_one_is_a_patrol():
    patrol = {"kind": "route", "route": [18, 17, 12, 13, 18]}
    scenario = load_scenario("grid-5", ghost_speed=0, goal="none", max_ticks=8, hypotheses=[patrol])
    assert path(scenario)[2:] == [18, 17, 12, 13, 18, 17, 12]


def test_a_route_by_nodes_takes_in_the_cells_along_long_edges():
    graph = networkx.cycle_graph("abcdef")
    networkx.set_edge_attributes(graph, 2, "length")
    actors = {"start": "a", "goal": "c", "pursuer_starts": "e", "ghost_speed": 0}
    route = [{"kind": "route", "route": "a,b,c"}]
    scenario = load_scenario(graph, edge_length="length", step=1, hypotheses=route, **actors)
    world = scenario.world()
    names = [*map(world.name, path(scenario))]
    assert names == ["a", "a~b+1", "b", "b~c+1", "c"] and [*map(world.cell, names)] == path(
        scenario
    )


@pytest.mark.parametrize("ghosts", ["tts", "tts-paper"])
def test_planners_use_a_route_that_they_are_given(ghosts):
    route = [99, 98, 97, 96, 95, 94, 93, 83, 73, 63, 64, 65, 66, 67, 57, 47, 37, 27, 17, 7]
    scenario = load_scenario("grid-10", hypotheses=[{"kind": "route", "route": route}])
    (row,) = run_batch(scenario, ghosts=ghosts, evaders="prior", games=10, seed=0)
    assert row["capture_rate"] == 1 and row["cost"] < 11


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, sparse.coo_matrix, np.ndarray.tolist])
def test_a_table_forecasts_as_powers_of_its_matrix(form):
    steps = networkx.to_numpy_array(networkx.cycle_graph(6)) + np.eye(6)
    steps *= np.random.default_rng(0).random((6, 6))
    steps /= steps.sum(axis=1, keepdims=True)
    tracker = new_tracker(
        drawn(RING, goal="none", hypotheses=[{"kind": "table", "table": form(steps)}], **ACTORS)
    )
    tracker.observe([3])
    assert tracker.forecast(4) == pytest.approx(np.linalg.matrix_power(steps, 4)[0])


def test_a_file_of_hypotheses_is_found_beside_its_scenario_and_is_whole_in_a_replay(tmp_path, cli):
    table = {"mill": {"farm": 0.75, "mill": 0.25}, "farm": {"pier": 1}}
    listed = [
        {"kind": "table", "goal": "pier", "table": table},
        {"kind": "style", "weights": {"back": -2}},
    ]
    (tmp_path / "mine.json").write_text(json.dumps(listed), "utf-16")
    (tmp_path / "ring.yaml").write_text(f"{RING}\nstart: mill\ngoal: pier\nhypotheses: mine.json")
    scenario = load_scenario(tmp_path / "ring.yaml", **ACTORS)
    assert scenario.hypotheses == ("table to pier", "style")
    assert scenario.prior == drawn(RING, goal="pier", hypotheses=listed, **ACTORS).prior
    (tmp_path / "bare.yaml").write_text(f"{RING}\nstart: mill\nprior_goals: [well]")
    assert (
        cli("sim", tmp_path / "bare.yaml", "--hypotheses", tmp_path / "mine.json", "--games", 1)[0]
        == 0
    )
    record(new_game(scenario, evader="prior", seed=0), tmp_path / "game.jsonl")
    (tmp_path / "mine.json").unlink()
    assert read_replay(tmp_path / "game.jsonl", check=True).scenario.prior == scenario.prior


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"kind": "style", "weights": {"strait": 1}}, "unknown feature 'strait'.*straight"),
        ({"kind": "style", "weights": {"to_goal": 1}}, "needs a `goal`"),
        ({"kind": "style"}, "a style has `weights`"),
        ({"kind": "coward", "route": ["mill"]}, "a route has `route`"),
        ({"kind": "route", "route": ["mill", "pier"]}, "no edge leads from mill to pier"),
        ({"kind": "table", "table": {"mill": {"pier": 1}}}, "no edge leads from mill to pier"),
        ({"kind": "table", "table": {"mill": {"mill": 0.9}}}, "from mill add up to 0.9"),
        ({"kind": "table", "table": {"mill": {"farm": 1}}}, "can be on farm"),
        ({"kind": "table", "table": {"mill": {"farm": -1}}}, "from mill to farm is '-1'"),
        ({"kind": "table", "table": np.full((6, 6), np.nan)}, "from mill to mill is 'nan'"),
        ({"kind": "table", "table": np.eye(5)}, "5 by 5, and the world has 6"),
    ],
)
def test_a_refusal_names_the_cell_or_feature(keys, words):
    with pytest.raises(InputError, match=words):
        drawn(RING, goal="none", hypotheses=[keys], **ACTORS)


def test_a_fault_in_a_file_names_its_line(tmp_path):
    (file := tmp_path / "mine.yaml").write_text("- wanderer\n- kind: style\n  weights: {zig: 1}")
    with pytest.raises(InputError, match=r"mine.yaml, line 3.*unknown feature 'zig'"):
        load_scenario("classic", hypotheses=file)


def test_on_a_graph_straight_on_goes_by_positions():
    places = {"hub": (0, 0), "west": (-1, 0), "east": (1, 0.3), "north": (0, 1), "den": (0, 2)}
    style = {"kind": "style", "weights": {"straight": 50, "stay": -50}}
    edges = "edges: [west hub, hub east, hub north, north den]"
    actors = ACTORS | {"start": "west", "pursuer_starts": "den", "max_ticks": 2}
    scenario = drawn(edges, positions=places, goal="none", hypotheses=[style], **actors)
    assert {scenario.world().name(path(scenario, seed=seed)[-1]) for seed in range(9)} == {"east"}


def test_the_arcades_theories_follow_a_run_and_take_nobody_for_a_hunter_without_prey():
    game = new_game(load_scenario("classic", ghost_speed=0), ghosts="random", seed=0)
    assert game.scenario.hypotheses == (
        "wanderer",
        "coward",
        "forager",
        "rusher",
        "hunter",
        "hider",
    )
    frames = list(new_game(load_scenario("classic", pellet_ticks=0, levels=1), seed=0))
    assert all(frame.posterior[4] < frame.posterior[2] for frame in frames)
    corridor = "#" * 25 + "\n#P.." + " " * 17 + "..G#\n" + "#" * 25
    chances = []
    for listed in (SIX_KINDS, None):
        game = new_game(drawn(corridor, ghost_speed=0, hypotheses=listed), ghosts="random", seed=0)
        chances.append([game.step(cell) for cell in range(1, 13)][-1].heat[12])
    assert chances[1] > 0.5 and chances[1] > 2 * chances[0]

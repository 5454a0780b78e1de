"""Directed worlds, against NetworkX and an enumeration of the filter."""

import itertools
import json
import random
from collections import defaultdict

import networkx
import numpy as np
import pytest

from benchmarks import holes
from pacpursuit import (
    InputError,
    fit_prior,
    load_scenario,
    new_game,
    new_memory,
    parallel_env,
    read_replay,
    run_batch,
    solve,
)
from pacpursuit.game.catalogue import EVADERS, TEAMS
from pacpursuit.world import distances, world
from pacpursuit.world.state import FAR
from tests.helpers import drawn

pytestmark = pytest.mark.filterwarnings("ignore")
ACTORS = {
    "start": "in",
    "goal": "out",
    "pursuer_starts": ["n3", "n8"],
    "prior_goals": [["out"], ["n0"]],
}


def town(seed=0):
    """With a road in from off the map, and one out."""
    lattice = networkx.convert_node_labels_to_integers(networkx.grid_2d_graph(4, 4))
    streets = holes.with_one_ways(
        networkx.relabel_nodes(lattice, "n{}".format), random.Random(seed)
    )
    streets.add_edges_from([("in", "n15"), ("n1", "out")])
    return streets


@pytest.mark.parametrize("table_cells", [12_000, 4])
def test_moves_and_distances_are_networkxs(monkeypatch, table_cells):
    monkeypatch.setattr(distances, "TABLE_CELLS", table_cells)
    streets = town(table_cells)
    found = load_scenario(streets, **ACTORS).world()
    steps, gaps = (
        dict(networkx.shortest_path_length(one)) for one in (streets, streets.to_undirected())
    )
    for one, other in itertools.product(streets, repeat=2):
        cells = found.cell(one), found.cell(other)
        assert (
            found.distance(*cells)
            == found.distances_from(cells[0])[cells[1]]
            == steps[one].get(other, FAR)
        )
        assert found.distance_to(cells[1:])[cells[0]] == steps[one].get(other, FAR)
        assert found.gaps(cells[:1])[cells[1]] == gaps[one][other]
        assert (cells[1] in found.moves(cells[0])) == (one == other or streets.has_edge(one, other))
    world.world_for.cache_clear()


@pytest.mark.parametrize("directed", ["yes", "evader"])
def test_every_player_keeps_to_the_arrows(directed):
    streets = town()
    scenario = load_scenario(
        streets, directed=directed, vision=0, capture_range=0, effort=0.01, max_ticks=40, **ACTORS
    )
    name, against = scenario.world().name, 0
    pairs = [(team + ":episodes=300" * (team == "minimax-q"), "drift") for team in TEAMS]
    pairs += [("tts", bot) for bot in EVADERS if bot != "dodger"]
    for team, bot in pairs:
        for before, after in itertools.pairwise(
            new_game(scenario, ghosts=team, evader=bot, seed=1)
        ):
            moves = zip((before.evader, *before.ghosts), (after.evader, *after.ghosts), strict=True)
            wrong = [one != to and not streets.has_edge(name(one), name(to)) for one, to in moves]
            assert not wrong[0] and not (directed == "yes" and any(wrong)), (team, bot)
            against += any(wrong)
    assert bool(against) == (directed == "evader")


def test_the_filter_equals_an_enumeration_of_paths():
    streets, weights = town(), {"to_goal": 1.0, "back": -2.0, "stay": -0.5}
    hypotheses = [
        {"kind": "style", "goal": "out", "weights": weights},
        {"kind": "drift", "goal": "n0", "drift": 0.5},
    ]
    actors = {"start": "in", "goal": "out", "pursuer_starts": ["n3"], "hypotheses": hypotheses}
    scenario = load_scenario(streets, vision=1, capture_range=0, **actors)
    found, gaps = scenario.world(), dict(networkx.shortest_path_length(streets.to_undirected()))

    def chances(goal, before, cell):
        steps = networkx.shortest_path_length(streets, target=goal)
        moves = [cell, *streets[cell]]
        left = np.array([steps.get(at, FAR) for at in moves])
        if goal == "n0":
            return moves, 0.5 * (left == left.min()) / (left == left.min()).sum() + 0.5 / len(moves)
        odds = np.exp(
            (left[0] - left).clip(-1) + np.r_[-0.5, [-2.0 * (at == before) for at in moves[1:]]]
        )
        return moves, odds / odds.sum()

    for seed in range(4):
        paths = {(goal, "in", "in"): 0.5 for goal in ("out", "n0")}
        for last, frame in itertools.pairwise(
            new_game(scenario, ghosts="random", evader="prior", seed=seed)
        ):
            if frame.outcome:
                break
            was, ghost, onward = (
                found.name(last.ghosts[0]),
                found.name(frame.ghosts[0]),
                defaultdict(float),
            )
            for (goal, before, cell), weight in paths.items():
                for move, chance in zip(*chances(goal, before, cell), strict=True):
                    fits = move == found.name(frame.evader) if frame.seen else gaps[ghost][move] > 1
                    if fits and move not in (goal, ghost) and (cell, move) != (ghost, was):
                        onward[goal, cell, move] += weight * chance
            paths, heat = onward, np.zeros(found.size)
            np.add.at(heat, [found.cell(key[2]) for key in paths], [*paths.values()])
            assert frame.heat == pytest.approx(heat / heat.sum(), abs=1e-9)


def test_solving_fitting_memory_replays_and_the_environment_follow_them(tmp_path):
    scenario = load_scenario(
        town(), vision=1, capture_range=0, effort=0.02, **ACTORS | {"pursuer_starts": ["n3"]}
    )
    (row,) = run_batch(
        scenario, ghosts="solver", evaders="prior", games=300, seed=0, jobs=1, save_replays=tmp_path
    )
    assert abs(row["cost"] - solve(scenario).cost) < 3 * row["cost_se"]
    replays = sorted(tmp_path.iterdir())[:30]
    assert read_replay(replays[0], check=True).scenario.mazes[0].barred
    assert fit_prior(scenario, replays, styles=1).fitted_bits < 1.5
    memory = new_memory(scenario)
    for seed in range(3):
        assert not any(frame.restarted for frame in new_game(scenario, seed=seed, memory=memory))
    seen, _ = parallel_env(scenario, evader="drift").reset(seed=0)
    assert seen["pursuer_0"]["action_mask"].sum() == len(
        scenario.world().moves(scenario.mazes[0].homes[0])
    )


def test_a_goal_that_cannot_be_reached_is_named():
    with pytest.raises(InputError, match="no way from the start to 'in'"):
        load_scenario(town(), start="n5", goal="in", pursuer_starts="n3")


RING = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]


def csv(*marks):
    return "u,v,oneway\n" + "".join(
        f"{u},{v},{mark}\n" for (u, v), mark in zip(RING, marks, strict=True)
    )


def graphml(edges, default="directed", data=""):
    listed = "".join(f'<edge source="{u}" target="{v}">{data}</edge>' for u, v in edges)
    nodes = "".join(f'<node id="{node}"/>' for node in "abcd")
    key = '<key id="k" for="edge" attr.name="oneway"/>'
    return f'<graphml>{key}<graph edgedefault="{default}">{nodes}{listed}</graph></graphml>'


def geojson():
    corners = dict(zip("abcd", ([0, 0], [0, 1], [1, 1], [1, 0]), strict=True))
    shapes = [
        ({"type": "LineString", "coordinates": [corners[u], corners[v]]}, {"oneway": "yes"})
        for u, v in RING
    ]
    shapes += [
        ({"type": "Point", "coordinates": at}, {"name": name}) for name, at in corners.items()
    ]
    features = [{"type": "Feature", "geometry": shape, "properties": own} for shape, own in shapes]
    return json.dumps({"type": "FeatureCollection", "features": features})


@pytest.mark.parametrize(
    ("suffix", "text", "settings", "barred"),
    [
        ("csv", csv("True", "no", "-1", ""), {}, "ba cd"),
        ("csv", csv(1, 1, 1, 1), {"directed": False}, ""),
        ("csv", "source,target\na,b\nb,c\nc,d\nd,a\nb,a\n", {}, ""),
        ("csv", "source,target\na,b\nb,c\nc,d\nd,a\nb,a\n", {"directed": "yes"}, "ad cb dc"),
        ("graphml", graphml(RING), {}, ""),
        ("graphml", graphml([*RING, ("b", "a")]), {}, "ad cb dc"),
        ("graphml", graphml(RING, "undirected", '<data key="k">true</data>'), {}, "ad ba cb dc"),
        ("net", "*vertices 4\n1 a\n2 b\n3 c\n4 d\n*edges\n1 2\n2 3\n3 4\n*arcs\n4 1\n", {}, "ad"),
        ("geojson", geojson(), {}, "ad ba cb dc"),
    ],
)
def test_a_file_is_directed_only_where_it_really_says_so(tmp_path, suffix, text, settings, barred):
    (path := tmp_path / f"ring.{suffix}").write_text(text)
    layout = load_scenario(path, goal="none", **settings).mazes[0]
    assert sorted("".join(map(layout.label, step)) for step in layout.barred) == barred.split()


def test_a_drawn_gate_is_crossed_one_way():
    found = drawn("#######\n#P.>..#\n#.###.#\n#...G.#\n#######", rules="paper").world()
    before, gate, after = map(found.cell, ("r1c2", "r1c3", "r1c4"))
    assert found.moves(gate) == (gate, after) and gate not in found.moves(after)
    assert (found.distance(before, after), found.distance(after, before)) == (2, 10)
    with pytest.raises(InputError, match="gates cut off the dot on r1c5"):
        drawn("#######\n#PG.>.#\n#######")

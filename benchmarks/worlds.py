"""Graphs for the benchmarks, generated from a seed."""

import itertools
import random
import tempfile
from pathlib import Path

import networkx

from pacpursuit import load_scenario
from pacpursuit.world.layout import spread

_BLIND = {"vision": 0, "capture_range": 0, "tip_rate": 0, "max_ticks": 200, "evader": "prior"}
_SCRATCH = tempfile.TemporaryDirectory()


def building(seed, halls=16):
    """A loop of halls with a short cut, and rooms off them, some of which lead to another."""
    uniform = random.Random(seed).random
    edges = [(hall, hall % halls + 1) for hall in range(1, halls + 1)] + [(2, halls // 2 + 2)]
    rooms = halls
    for hall in range(1, halls + 1):
        for _ in range(1 + int(4 * uniform())):
            rooms += 1
            edges.append((hall, rooms))
            if uniform() < 0.25:
                rooms += 1
                edges.append((rooms - 1, rooms))
    return _saved(f"building-{seed}", edges)


def streets(seed, size=11):
    """A lattice with a quarter of its streets missing, and some that take two steps."""
    uniform = random.Random(seed).random
    corners = range(1, size * size + 1)
    edges = [(at, at + 1) for at in corners if at % size] + [
        (at, at + size) for at in corners[:-size]
    ]
    for edge in sorted(edges, key=lambda _: uniform())[: len(edges) // 4]:
        rest = [other for other in edges if other != edge]
        if len(_joined(rest)) == len(corners):
            edges = rest
    nodes, walked = len(corners), []
    for one, other in edges:
        if uniform() < 0.3:
            nodes += 1
            walked += [(one, nodes), (nodes, other)]
        else:
            walked.append((one, other))
    return _saved(f"streets-{seed}", walked)


def _path(*nodes):
    return [*itertools.pairwise(nodes)]


def fork(length=7):
    """A camera tells which of two ways the evader took, in time for a pursuer that has waited."""
    edges = _path("start", "a", "b", "c", "fork")
    for way in "LR":
        edges += _path("fork", *(f"{way}{at}" for at in range(length)), way)
        edges += _path("post", *(f"to {way}{at}" for at in range(length - 4)), f"{way}{length - 1}")
    runs = [{"kind": "drift", "drift": 1, "goal": way} for way in "LR"]
    camera = [{"name": "camera", "regions": [["L0"], ["R0"]]}]
    actors = {"start": "start", "goal": "L", "pursuer_starts": "post", "hypotheses": runs}
    return load_scenario(networkx.Graph(edges), sensors=camera, **actors, **_BLIND)


def river(detect=0.9, **part):
    """Tripwires on two bridges tell which way the evader has gone."""
    streets = networkx.grid_2d_graph(9, 11)
    streets.remove_edges_from([((5, y), (6, y)) for y in range(11) if y not in (1, 9)])
    wires = [
        {"name": y, "regions": [[(6, y)]], "detect": detect, "false_alarm": 0.02} for y in (1, 9)
    ]
    runs = [part | {"goal": (0, y)} for y in (0, 10)]
    town = {
        "start": (8, 5),
        "pursuer_starts": [(0, 5)],
        "capture_range": 0,
        "goal": (0, 0),
        "vision": 1,
        "evader": "prior",
    }
    return load_scenario(streets, hypotheses=runs, sensors=wires, **town)


def corners(size=25):
    """Someone lies still in a corner, and the searcher starts in the middle."""
    still = [{"kind": "style", "weights": {"stay": 25}}]
    actors = {"start": [0, size - 1, size * (size - 1), size**2 - 1], "hypotheses": still}
    return load_scenario(
        f"grid-{size}", goal="none", pursuer_starts=size**2 // 2, **actors, **_BLIND
    )


def patrol(size=60):
    """A known patrol circles a ring, with two pursuers on its heels."""
    route = [{"kind": "route", "route": [*range(4, size), *range(5)]}]
    actors = {"start": 4, "pursuer_starts": [0, 1], "hypotheses": route}
    return load_scenario(networkx.cycle_graph(size), goal="none", **actors, **_BLIND)


def loops():
    """A lone pursuer, and a coward that can run round a block for ever unless it is herded."""
    town = networkx.grid_2d_graph(7, 7)
    town.remove_nodes_from([(x, y) for x in (1, 2, 4, 5) for y in (1, 2, 4, 5)])
    town.add_edges_from(_path((0, 0), *range(4)) + _path((6, 3), *range(4, 8)))
    actors = {"start": (3, 3), "pursuer_starts": [(6, 6)], "hypotheses": "coward"}
    return load_scenario(town, goal="none", **actors, **_BLIND | {"vision": 2})


def _joined(edges):
    beside = {}
    for one, other in edges:
        beside.setdefault(one, []).append(other)
        beside.setdefault(other, []).append(one)
    return spread([1], lambda node: beside.get(node, ()))


def _saved(name, edges):
    path = Path(_SCRATCH.name) / f"{name}.yaml"
    path.write_text("edges:\n" + "".join(f"- {one} {other}\n" for one, other in edges))
    return path


# The arcade's six theories as built-in kinds, which have no heading and were not fitted.
SIX_KINDS = ["wanderer", "coward", {"kind": "forager", "drift": 0.8}, "rusher", "hunter", "hider"]

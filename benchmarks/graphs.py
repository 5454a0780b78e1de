"""Speed and travel times on generated streets, which are made to be like OSMnx's."""

import random
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from itertools import islice
from pathlib import Path

import networkx

from benchmarks.sections import run_sections
from pacpursuit import InputError, load_scenario, new_game, new_tracker

FIRST_MOVE = """
import resource, sys, time, warnings
began = time.perf_counter()
import pacpursuit
warnings.simplefilter("ignore")
settings = {"edge_length": "length"} if sys.argv[2] else {}
game = pacpursuit.new_game(pacpursuit.load_scenario(sys.argv[1], **settings), seed=0)
game.step()
peak = next(line.split()[1] for line in open("/proc/self/status") if "VmHWM" in line)
print(f"{game.world.size:,} cells, {time.perf_counter() - began:.1f} s, {int(peak) // 1024:,} MB")
"""


def streets(nodes):
    """A lattice with gaps. Each street is listed both ways, with OSMnx's usual attributes."""
    side, rng, graph = round(nodes**0.5), random.Random(0), networkx.MultiDiGraph()
    lattice = networkx.grid_2d_graph(side, side)
    names = {node: 10**9 + at for at, node in enumerate(lattice)}
    for (x, y), name in names.items():
        graph.add_node(name, x=13 + x / 1000, y=52 + y / 1000, street_count=3)
    for number, (one, other) in enumerate(lattice.edges):
        if rng.random() < 0.7:
            data = {"osmid": number, "highway": "residential", "name": f"Street {number // 9}"}
            data |= {"oneway": False, "length": round(rng.lognormvariate(4.5, 0.6), 3)}
            graph.add_edges_from([(names[one], names[other]), (names[other], names[one])], **data)
    return graph


def town(side, rng):
    """As on a real map, a crossing is several nodes close by, and many streets are one-way."""
    graph, corners = networkx.MultiDiGraph(), {}

    def join(one, other, seconds, one_way):
        ends = [(one, other), (other, one)][: 2 - one_way]
        graph.add_edges_from(ends, travel_time=seconds, oneway=one_way)

    lattice = networkx.grid_2d_graph(side, side)
    for x, y in lattice:
        own = corners[x, y] = [f"{x}.{y}.{at}" for at in range(rng.choice([1, 1, 2, 3, 4]))]
        for one, other in zip(own, own[1:] + own[:1], strict=True) if own[1:] else ():
            join(one, other, rng.uniform(0.3, 2.5), True)
    for one, other in lattice.edges:
        ends = [rng.choice(corners[end]) for end in rng.sample([one, other], 2)]
        join(*ends, rng.lognormvariate(2.6, 0.6), rng.random() < 0.5)
    return graph


def route_error(graph, world, step):
    """The mean size of a shortest route's error, as a share of the truth."""
    errors = [
        abs(world.distance(world.cell(start), world.cell(end)) * step - seconds) / seconds
        for start in random.Random(0).sample([*graph], 20)
        for end, seconds in networkx.shortest_path_length(
            graph, start, weight="travel_time"
        ).items()
        if seconds > step
    ]
    return sum(errors) / len(errors)


def times():
    """For each step: the cells, and the error; and the error with `true_times=no`."""
    graph = town(30, random.Random(0))
    for step in (3, 5, 10, 20):
        found = []
        for true_times in (True, False):
            try:
                world = load_scenario(
                    graph, edge_length="travel_time", goal="none", step=step, true_times=true_times
                ).world()
                found += [f"{world.size:,} cells, {route_error(graph, world, step):.1%}"]
            except InputError:
                found += ["refused"]
        print(f"| {step} | {' | '.join(found)} |", flush=True)


def advice():
    """Milliseconds a tick to observe and advise, for four units: the median, and the slowest."""
    for goal in ({}, {"goal": "none", "start": "anywhere"}):
        scenario = load_scenario(
            town(42, random.Random(0)), edge_length="travel_time", step=5, pursuers=4, **goal
        )
        tracker, spent = new_tracker(scenario, seed=0), []
        for frame in islice(new_game(scenario, seed=0), 100):
            began, seen = time.perf_counter(), frame.evader if frame.seen else None
            tracker.observe(
                [*map(tracker.world.name, frame.ghosts)], seen=seen and tracker.world.name(seen)
            )
            tracker.advise()
            spent.append(1000 * (time.perf_counter() - began))
        print(
            f"| {tracker.world.size:,} cells | {goal.get('goal', 'a goal')} | "
            f"{statistics.median(spent):.0f} | {max(spent[1:]):.0f} |"
        )


def sizes():
    """Cells, the wait for the first move, and memory: an edge a tick, and with lengths."""
    with tempfile.TemporaryDirectory() as folder:
        for nodes in (1000, 10_000, 100_000):
            networkx.write_graphml(streets(nodes), path := Path(folder, "streets.graphml"))
            runs = [
                subprocess.check_output([sys.executable, "-c", FIRST_MOVE, path, flag], text=True)
                for flag in ("", "lengths")
            ]
            size = f"{path.stat().st_size / 1e6:.1f} MB"
            print(f"| {nodes:,} | {size} | {' | '.join(map(str.strip, runs))} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    run_sections("graphs", __doc__, times, advice, sizes)

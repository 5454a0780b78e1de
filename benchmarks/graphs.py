"""Time to the first move, and memory, on street files like OSMnx's: python -m benchmarks.graphs"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

import networkx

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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for nodes in map(int, sys.argv[1:] or (1000, 10_000, 100_000)):
            networkx.write_graphml(streets(nodes), path := Path(folder, "streets.graphml"))
            runs = [
                subprocess.check_output([sys.executable, "-c", FIRST_MOVE, path, flag], text=True)
                for flag in ("", "lengths")
            ]
            size = f"{path.stat().st_size / 1e6:.1f} MB"
            print(f"| {nodes:,} | {size} | {' | '.join(map(str.strip, runs))} |", flush=True)

"""A whole study: a street graph, a prior fitted to tracks, sensors, a sweep and a plot.

python examples/study.py [GAMES [BANK]]    # it needs Matplotlib, and writes study.png
"""

import csv
import random
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import networkx

import pacpursuit

games, bank = [*map(int, sys.argv[1:]), *(200, 7)[len(sys.argv) - 1 :]]
rng = random.Random(0)

# 1. The streets. A river runs beside column `bank`. Yours may be GraphML from OSMnx.
streets = networkx.grid_2d_graph(9, 9)
streets.remove_edges_from([((bank - 1, y), (bank, y)) for y in range(9) if y not in (1, 7)])
streets = streets.to_directed()
streets.remove_edges_from([((2, y + 1), (2, y)) for y in range(8)])  # a one-way street
town = {"start": (8, 4), "pursuer_starts": [(1, 4)], "goal": (0, 0), "vision": 1}

# 2. Tracks. These are made up: a courier takes one of two bridges, and is seen on 4 ticks in 5.
with Path("tracks.csv").open("w", newline="") as file:
    (tracks := csv.writer(file)).writerow(["game", "tick", "evader"])
    for game in range(40):
        way = networkx.shortest_path(streets, (8, 4), rng.choice([(0, 0), (0, 0), (0, 8)]))
        tracks.writerows((game, tick, at) for tick, at in enumerate(way) if tick % 5 != 3)
stranger = pacpursuit.load_scenario(streets, prior_goals=[[(0, 0)], [(0, 8)]], **town)
fit = pacpursuit.fit_prior(stranger, "tracks.csv")
print(f"Bits a move: {fit.prior_bits:.2f} before the fit, and {fit.fitted_bits:.2f} after")

# 3. A tripwire on each bridge, and a sweep of how often they work.
wires = [{"name": f"bridge {y}", "regions": [[(bank, y)]], "false_alarm": 0.02} for y in (1, 7)]
scenario = pacpursuit.load_scenario(streets, hypotheses=fit, sensors=wires, **town)
sweep = {"sensors.detect": [0.02, 0.5, 0.9]}
rows = pacpursuit.run_batch(scenario, evaders="prior", games=games, seed=0, sweep=sweep)

# 4. The plot, with 95% intervals.
keys = ("sensors.detect", "capture_rate", "capture_rate_low", "capture_rate_high")
detect, rate, low, high = ([row[key] for row in rows] for key in keys)
plt.plot(detect, rate, "o-")
plt.fill_between(detect, low, high, alpha=0.2)
plt.gca().set(xlabel="chance that a tripwire works", ylabel="capture rate")
plt.savefig("study.png")
print("Capture rates:", *(f"{one:.2f}" for one in rate))

# 5. Live advice, in a search that is really happening: no news, and then a tripwire goes off.
tracker, unit = pacpursuit.new_tracker(scenario, seed=0), "1_4"
for tick in range(12 - bank + 1):
    tracker.observe([unit], readings={"bridge 7": 0} if tick == 11 - bank else {})
    unit, *later = map(tracker.world.name, tracker.advise().paths[0])
print("Send the unit to", unit, "and then", *later[:3])

"""Brackets the best cost of some worlds, and plays the solver and `tts` in them.

    python -m benchmarks.solver [SCENARIO...]

Evaders are drawn from the prior, with seeds from 0. Seconds are wall time, unless it was cached.
"""

import sys
import time
from pathlib import Path

import numpy as np

from benchmarks.strength import figure, line
from pacpursuit import load_scenario, run_batch, solve

TEAMS, GAMES = ["solver", "tts", "tts:trust=0:doubt=0"], 1000


def main(names):
    ratios = []
    for name in names:
        scenario, began = load_scenario(name), time.monotonic()
        found, seconds = solve(scenario), time.monotonic() - began
        rows = run_batch(scenario, ghosts=TEAMS, evaders="prior", games=GAMES, seed=0)
        ratios.append([row["cost"] / found.cost for row in rows])
        bracket = (f"{value:.2f}" for value in (found.all_seeing, found.bound, found.cost))
        line(Path(name).stem, f"{seconds:.0f}", *bracket, *(figure(row, "cost", 1) for row in rows))
    line("mean, over `cost`", *[""] * 4, *(f"{ratio:.2f}" for ratio in np.mean(ratios, axis=0)))


if __name__ == "__main__":
    main(sys.argv[1:] or ["grid-10", "tag"])

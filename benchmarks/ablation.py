"""Takes each mechanism of `tts` out in turn, and measures what is lost.

    python -m benchmarks.ablation [MECHANISM...]

Each is taken out of a copy of the package, by replacing a piece of its source. The games are those
of `benchmarks.strength`, but fewer, with seeds from 0. Each takes a core for a few minutes.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from multiprocessing.pool import ThreadPool
from pathlib import Path

ROOT = Path(__file__).parent.parent

# The file in ghosts/tts, a piece of it, and what takes its place.
MECHANISMS = {
    "runners": ("doubt.py", "= 0.75, 0.05", "= 1e-9, 0.05"),
    "nearby goals": ("doubt.py", "[: max(0, room - len(found))]", "[:0]"),
    "best play": ("doubt.py", "solvable = tables and", "solvable = False and"),
    "grouping": ("doubt.py", "grouped.append(given / given.sum())", "grouped.append(0 * given)"),
    "lasting draw": ("team.py", "kept, self._noise)", "kept, rng.gumbel(size=len(self._noise)))"),
    "tables": ("cost_to_go.py", "fits = QUICK_BYTES //", "fits = 0 //"),
    "race": ("cost_to_go.py", "if not trait.has_goal:", "if True:"),
    "spreading": ("cost_to_go.py", "spreads = not (", "spreads = False and not ("),
    "following": ("search.py", "(trait.followed and found)", "False"),
    "safe distance": (
        "cost_to_go.py",
        "ticks + safe + abs(beyond_reach(arena, gap) - safe)",
        "ticks + gap",
    ),
    "room to run": ("planner.py", "found * cornering", "0.0"),
    "sweep": ("search.py", "value += lost * (np.sqrt", "value += 0.0 * (np.sqrt"),
    "tie break": ("planner.py", "TIE_BREAK = 0.003", "TIE_BREAK = 0.0"),
    "last plan": ("search.py", "= LAST_PLAN + SCOUT *", "= SCOUT *"),
    "scout": ("search.py", "= LAST_PLAN + SCOUT *", "= LAST_PLAN + 0 *"),
    "bites": ("search.py", "if item != NOTHING:", "if False:"),
    "pellet cost": ("search.py", "if escaped or frightens(arena, wide(item)):", "if escaped:"),
    "even numbers": (
        "particles.py",
        "turns[one.cell] += GOLDEN",
        "turns[one.cell] += np.sin(one.number * 1e3 + tick) % 1e-3 * 1e3",
    ),
    "shallow search": ("planner.py", "SHALLOW if priced else deep", "deep"),
    "taking turns": ("planner.py", "len(free) if pressed else", "len(free) if True else"),
}


def measure():
    """Costs or ticks, and then the shares of games that the ghosts fail in."""
    import time

    import numpy as np

    from benchmarks import strength, worlds
    from benchmarks.strength import BLIND, RUNS, fixed_routes, grid, stopped
    from pacpursuit import load_scenario, run_batch

    def cost(scenario, games, evader=()):
        run_batch(scenario, evaders=evader, games=1, seed=0, jobs=1)
        began = time.process_time()
        (row,) = run_batch(scenario, evaders=evader, games=games, seed=0, jobs=1)
        spent.append(time.process_time() - began)
        return row["cost"]

    def search(world, **hypotheses):
        starts = {"start": "anywhere", "pursuer_starts": ["1", "1"]}
        return load_scenario(world, **starts, **hypotheses, **BLIND | {"max_ticks": 400})

    spent, streets, (guess, routes) = [], worlds.streets(17, 17), strength.guess_game(5)
    found = {
        "grid-10": cost(grid(*RUNS[1]), 500, "prior"),
        "grid-20": cost(grid(*RUNS[8]), 150),
        "grid-70": cost(grid(70, 49, "49,3430", ".25,.75", {}), 40),
        "search": cost(search(worlds.building(1), hypotheses="wanderer"), 300),
        "hiding": cost(search(worlds.building(1), hypotheses="coward"), 100, "coward"),
        "Tag": cost(load_scenario("tag"), 300),
        "Pac-Man": cost(load_scenario("classic", rules="paper"), 100),
        "rusher": cost(
            load_scenario("classic", rules="paper", hypotheses="rusher,forager"), 200, "rusher"
        ),
        "arcade": cost(load_scenario("classic", levels=1, lives=1), 60, "survivor:lag=2:depth=4"),
        "edge route": 1 - min(stopped(grid(*RUNS[1]), one) for one in fixed_routes(10, 7)[::54]),
        "guess": 1 - min(stopped(guess, route, games=200) for route in routes[:2]),
        "best play": 1
        - np.mean([strength.catches_best_play(streets, "tts", n) for n in range(40)]),
    }
    return found | {"CPU": sum(spent)}


def without(name):
    with tempfile.TemporaryDirectory() as folder:
        for part in ("pacpursuit", "benchmarks", "mazes"):
            shutil.copytree(ROOT / part, Path(folder, part))
        if name:
            file, piece, instead = MECHANISMS[name]
            path = Path(folder, "pacpursuit/ghosts/tts", file)
            source = path.read_text()
            assert piece in source, f"{name}: its source has changed"
            path.write_text(source.replace(piece, instead))
        code = "import json, benchmarks.ablation as it; print(json.dumps(it.measure()))"
        own = {"PACPURSUIT_CACHE": f"{folder}/cache", "OPENBLAS_NUM_THREADS": "1"}
        words = [sys.executable, "-W", "ignore", "-c", code]
        return json.loads(subprocess.check_output(words, cwd=folder, env=os.environ | own))


if __name__ == "__main__":
    names = sys.argv[1:] or [*MECHANISMS]
    results = ThreadPool().imap(without, [None, *names])
    whole = next(results)
    print("| Without |", " | ".join(whole), "|")
    print("| nothing |", " | ".join(f"{value:.2f}" for value in whole.values()), "|", flush=True)
    for name, result in zip(names, results, strict=True):
        changes = (
            f"{value / whole[key] - 1:+.0%}" if whole[key] > 1 else f"{value - whole[key]:+.2f}"
            for key, value in result.items()
        )
        print(f"| {name} |", " | ".join(changes), "|", flush=True)

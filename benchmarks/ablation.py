"""Takes each mechanism of `tts` out in turn, and measures what is lost where it acts.

    python -m benchmarks.ablation [MECHANISM...]

One function or constant is replaced, in a process that compiles afresh. Seeds are from 0.
"""

import os
import sys
import tempfile
import time
import warnings
from multiprocessing import get_context
from unittest import mock

import numpy as np

from benchmarks import draw, holes, worlds
from benchmarks.strength import BLIND, RUNS, catches_best_play, fixed_routes, grid, line, stopped
from pacpursuit import load_scenario, run_batch
from pacpursuit.belief.news import Sources
from pacpursuit.ghosts.tts.cost_to_go import _traits, ticks_to_walk
from pacpursuit.ghosts.tts.planner import outlook
from pacpursuit.support.compiled import inline


def cost(scenario, games, evader=()):
    (row,) = run_batch(scenario, evaders=evader, games=games, seed=0, jobs=1)
    return row["cost"], row["cost_se"]


def milliseconds(scenario, games):
    cost(scenario, 1)
    began = time.process_time()
    cost(scenario, games)
    return 1000 * (time.process_time() - began) / games, 0


def share(rate, games):
    return rate, (rate * (1 - rate) / games) ** 0.5


def blind(world, **settings):
    starts = {"start": "anywhere", "pursuer_starts": ["1", "1"], "hypotheses": "wanderer"}
    return load_scenario(world, **starts | BLIND | {"max_ticks": 400} | settings)


def pacman(**settings):
    return load_scenario("classic", rules="paper", **settings)


def stand_off():
    _, graph, settings = holes.world(112)
    return cost(load_scenario(graph, **settings), 2000)


def best_play(games=30):
    streets = worlds.streets(17, 17)
    return share(1 - np.mean([catches_best_play(streets, "tts", n) for n in range(games)]), games)


SETTINGS = {
    "grid-20": lambda: cost(grid(*RUNS[8]), 1000),
    "wrong goal": lambda: cost(grid(*RUNS[-1]), 2000),
    "edge route": lambda: share(
        1 - stopped(grid(*RUNS[1]), fixed_routes(10, 7)[54], games=300), 300
    ),
    "best play": best_play,
    "stand-off": stand_off,
    "lean": lambda: share(
        draw.leaning(
            "tts",
            lambda play, *fixed, games: np.array(
                [play(*fixed, seed) for seed in range(games)], float
            ),
        )[0],
        500,
    ),
    "river": lambda: cost(worlds.river(kind="drift", drift=0.9), 400),
    "corners": lambda: cost(worlds.corners(), 20),
    "patrol": lambda: cost(worlds.patrol(), 3),
    "search": lambda: cost(blind(worlds.building(1)), 4000),
    "street search": lambda: cost(blind(worlds.streets(7)), 1000),
    "Tag": lambda: cost(load_scenario("tag"), 400),
    "Pac-Man": lambda: cost(pacman(), 1000),
    "rusher": lambda: cost(pacman(hypotheses="rusher,forager"), 3000, "rusher"),
    "no tables": lambda: cost(grid(20, 14, "14,140", ".25,.75", {"ghosts": "tts:tables=no"}), 300),
    "coward": lambda: cost(worlds.loops(), 100),
    "ms a game": lambda: milliseconds(grid(*RUNS[6]), 200),
    "arcade": lambda: cost(
        load_scenario("classic", levels=1, lives=1), 50, "survivor:lag=2:depth=4"
    ),
}
NO_NEWS = Sources(np.zeros((0, 0), np.int32), np.zeros((0, 4)))
# What is replaced, inside `pacpursuit`; what takes its place; and the settings that it acts in.
MECHANISMS = {
    "runners": ("belief.doubts.RUNNERS", 1e-9, "edge route"),
    "nearby goals": ("belief.doubts.nearby_goals", lambda *_: [], "grid-20"),
    "best play": ("belief.doubts.slots_within", lambda *_: 0, "best play"),
    "depth": ("ghosts.tts.planner.DEPTH", 2, "wrong goal,search"),
    "news": ("ghosts.tts.planner.sources_in", lambda _: NO_NEWS, "river"),
    "tables": ("ghosts.tts.cost_to_go.tabled_rows", lambda *_: [], "grid-20"),
    "following": (
        "ghosts.tts.planner.outlook",
        lambda *it: (outlook(*it)[0], 0.0),
        "Pac-Man,arcade",
    ),
    "sweep": (
        "ghosts.tts.planner.outlook",
        lambda *it: (0.0, outlook(*it)[1]),
        "search,street search,Tag",
    ),
    "taking turns": ("ghosts.tts.planner.TURNS", 1, "grid-20,ms a game"),
    "herding": ("ghosts.tts.cost_to_go.MOST_REACTING", 0, "coward"),
    "impatience": (
        "ghosts.tts.cost_to_go._traits",
        lambda one: (*_traits(one)[:-1], False),
        "stand-off",
    ),
    "quarry": ("ghosts.tts.search._quarry", inline(lambda _, __: -1), "corners,patrol,search"),
    "race": (
        "ghosts.tts.prices.race",
        inline(lambda arena, _, __, ___, ____, gap: ticks_to_walk(arena, gap)),
        "no tables",
    ),
    "spreading": (
        "ghosts.tts.particles.spreads",
        inline(lambda _, __: False),
        "search,street search",
    ),
    "room to run": (
        "ghosts.tts.search.room_to_run",
        inline(lambda a, b, c, d: 0.0),
        "Pac-Man,arcade",
    ),
    "tie break": ("ghosts.tts.prices.TIE_BREAK", 0.0, "Pac-Man,rusher"),
    "readiness": ("ghosts.tts.prices.READINESS", 0.0, "lean"),
    "bites": ("ghosts.tts.particles._eat", inline(lambda a, b, c, d: -1), "Pac-Man"),
    "pellet cost": (
        "ghosts.tts.particles.frightens",
        inline(lambda _, __: False),
        "Pac-Man,rusher",
    ),
}


def measure(job):
    name, settings = job
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        if name:
            target, instead, _ = MECHANISMS[name]
            if not target.startswith(("belief", "ghosts.tts.planner", "ghosts.tts.cost_to_go")):
                os.environ["PACPURSUIT_CACHE"] = folder  # machine code is kept by its source
            mock.patch(f"pacpursuit.{target}", instead).start()
        return ["{:.2f} ± {:.2f}".format(*SETTINGS[one]()) for one in settings]


if __name__ == "__main__":
    jobs = [(name, MECHANISMS[name][2].split(",")) for name in sys.argv[1:] or MECHANISMS]
    used = sorted({one for _, settings in jobs for one in settings})
    with get_context("spawn").Pool(maxtasksperchild=1) as pool:
        whole = dict(zip(used, pool.map(measure, [(None, [one]) for one in used], 1), strict=True))
        for (name, settings), found in zip(jobs, pool.imap(measure, jobs), strict=True):
            for setting, without in zip(settings, found, strict=True):
                line(name, setting, *whole[setting], without)

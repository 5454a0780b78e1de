"""Measures what the ghosts' memory is worth, for the tables in docs/results.md.

Every figure uses seeds from 0. The learner was tuned on seeds from 1,000,000, and on other routes.
"""

import os
from multiprocessing import Pool
from pathlib import Path

import numpy as np

from benchmarks import worlds
from benchmarks.sections import run_sections
from benchmarks.strength import RUNS, figure, grid, line
from pacpursuit import load_scenario, new_game, new_memory, run_batch
from pacpursuit.batch.reports.tables import with_error
from pacpursuit.game.frame import cost_of

FIRST_SEED, SERIES = int(os.environ.get("FIRST_SEED", 0)), int(os.environ.get("SERIES", 40))
ROUTE = [*range(99, 92, -1), 83, 73, *range(63, 70), *range(59, 0, -10), 8, 7]
MIRROR = [cell % 10 * 10 + cell // 10 for cell in ROUTE]
ADAPTIVE = Path(__file__).parent.parent / "examples/adaptive_evader.py"


def mean(samples, digits=1):
    """Of a figure for each series."""
    return with_error(np.mean(samples), np.std(samples, ddof=1) / len(samples) ** 0.5, digits)


def walked(scenarios, routes, remember, series):
    """Each game's cost, for an evader that walks these routes in turn."""
    memory, costs = new_memory(scenarios[routes[0][-1]]) if remember else None, []
    for place, route in enumerate(routes):
        seed = FIRST_SEED + 1000 * series + place
        game = new_game(scenarios[route[-1]], seed=seed, memory=memory)
        for cell in route[1:]:
            if game.frame.outcome is None:
                game.step(cell)
        costs.append(cost_of(game.frame.tick, game.frame.outcome))
    return costs


def costs(scenarios, routes_of, remember=True, count=SERIES):
    with Pool() as pool:
        plays = [(scenarios, routes_of(series), remember, series) for series in range(count)]
        return np.array(pool.starmap(walked, plays))


def routes():
    """Cost over some of 20 games, for evaders with habits on grid-10."""
    scenarios = {goal: load_scenario("grid-10", goal=goal) for goal in (7, 70)}
    line(
        "the route, with no memory",
        "all",
        mean(costs(scenarios, lambda _: [ROUTE] * 5, False).mean(1)),
    )

    def tossed(series):
        return [
            (ROUTE, MIRROR)[side] for side in np.random.default_rng(series).integers(2, size=20)
        ]

    for name, routes_of, spans in (
        ("the route", lambda _: [ROUTE] * 20, ((1, 5), (6, 20))),
        ("the route or its mirror, by a coin", tossed, ((11, 20),)),
        ("each in turn", lambda _: [ROUTE, MIRROR] * 10, ((11, 20),)),
        (
            "the route, then its mirror from game 11",
            lambda _: [ROUTE] * 10 + [MIRROR] * 10,
            ((16, 20),),
        ),
    ):
        found = costs(scenarios, routes_of)
        for first, last in spans:
            line(name, f"{first} to {last}", mean(found[:, first - 1 : last].mean(axis=1)))
    for name, series in (("", 20), (", with no memory", None)):
        (row,) = run_batch(
            "grid-10", evaders="prior", games=20 * SERIES, seed=FIRST_SEED, series=series
        )
        line(f"a drifter of the prior{name}", "all", figure(row, "cost", 1))


def detour(world, start, goal, rng):
    """A route by way of two random cells."""
    route = [start]
    for stop in (*rng.integers(world.size, size=2).tolist(), goal):
        while route[-1] not in (stop, goal):
            moves = rng.permutation(world.evader_moves(route[-1])).tolist()
            route.append(min(moves, key=lambda cell: world.distance(cell, stop)))
    return route


def others():
    """Cost with no memory, and in games 6 to 10, for a random detour in each of 16 series."""
    for name in ("grid-14", "smuggler", worlds.streets(3, 8)):
        scenario = load_scenario(name)
        world, (goal,) = scenario.world(), scenario.goals
        start = new_game(scenario, evader="drift", seed=0).frame.evader
        found = [
            detour(world, start, goal, np.random.default_rng(FIRST_SEED + n)) for n in range(16)
        ]
        scenario = scenario.model_copy(update={"evader": "drift"})
        walks = [[route] * 10 for route in found].__getitem__
        each = [costs({goal: scenario}, walks, on, 16)[:, 5:].mean(1) for on in (False, True)]
        line(scenario.name, *map(mean, each))


def goals():
    """Capture rates on grid-13, with a goal that the prior lacks: in games 1 to 3, and 4 to 10."""
    for setting in RUNS[-2:]:
        (row,) = run_batch(grid(*setting), games=10 * SERIES, seed=FIRST_SEED, series=10)
        rates = [point["capture_rate"] for point in row["curve"]]
        line(setting[1], *(f"{rate:.2f}" for rate in rates[:3]), f"{np.mean(rates[3:]):.3f}")


def adaptive():
    """Capture rates of one ghost between two exits, against the evader that adapts; and if wary."""
    rules = {"pursuer_starts": 10, "start": 40, "vision": 99, "capture_range": 0, "tip_rate": 0}
    expected = [
        {"kind": "runner", "lean": "none", "goal": goal, "weight": weight}
        for goal, weight in ((4, 3), (36, 2))
    ]
    scenario = load_scenario("grid-9", goal=[4, 36], hypotheses=expected, **rules)
    teams = ["tts:d=0", "tts:trust=0", "tts", "tts:d=1", "tts:d=1:trust=1"]
    evaders = [ADAPTIVE, f"{ADAPTIVE}:wary=True"]
    batch = {"evaders": evaders, "games": 20 * SERIES, "seed": FIRST_SEED, "series": 20}
    for team in teams:
        rows = run_batch(scenario, ghosts=team, **batch)
        line(team, *(figure(row, "capture_rate", 2) for row in rows))


OPENING = 100  # ticks


def opening(game, seed):
    """A random route that keeps to uneaten dots where it can. It takes no notice of the ghosts."""
    rng, route = np.random.default_rng(seed), [game.frame.evader]
    while len(route) <= OPENING:
        onward = [at for at in game.world.evader_moves(route[-1]) if at not in route[-2:]]
        route.append(int(rng.choice([at for at in onward if at not in route] or onward)))
    return route[1:]


def lasted(repeats, remember, series):
    scenario = load_scenario("classic", levels=1, lives=1, difficulty="normal", max_ticks=OPENING)
    memory, ticks = new_memory(scenario) if remember else None, []
    for place in range(8):
        seed = FIRST_SEED + 1000 * series + place
        game = new_game(scenario, seed=seed, memory=memory)
        for cell in opening(game, seed - place * repeats):
            if game.frame.outcome is None:
                game.step(cell)
        ticks.append(game.frame.tick)
    return ticks


def openings():
    """On classic: ticks survived by a bot that walks an opening blindly, in games 1, 2, 4 and 8."""
    for name, *flags in (
        ("repeats its opening", True, True),
        ("varies it", False, True),
        ("repeats it, and they have no memory", True, False),
    ):
        with Pool() as pool:
            found = np.array(pool.starmap(lasted, [(*flags, one) for one in range(5 * SERIES)]))
        line(name, *(mean(found[:, place]) for place in (0, 1, 3, 7)))


if __name__ == "__main__":
    run_sections("memory", __doc__, routes, others, goals, adaptive, openings)

"""Measures how well `tts` plays, and prints the rows of the tables in docs/results.md.

Every figure uses seeds from 0. The planner was tuned on seeds from 1,000,000.
"""

import argparse
import csv
import itertools
import tempfile
import time
from functools import cache
from multiprocessing import Pool
from pathlib import Path
from unittest import mock

import numpy as np

from benchmarks import worlds
from pacpursuit import load_scenario, new_game, run_batch
from pacpursuit.batch.intervals import rate_error
from pacpursuit.batch.reports.tables import with_error
from pacpursuit.evaders.moves import motion_on, move_chances
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.world.solved import solved_games, ticks_left

# Grid, true goal, prior goals, prior drifts, other settings, and the paper's best capture rate.
RUNS = (
    (10, 7, "7", ".75", {}, "1.00"),
    (10, 7, "7,70", ".25,.75", {}, "0.95"),
    (10, 70, "7,70", ".25,.75", {}, ""),
    (10, 7, "8,80", ".2,.5", {}, "0.89"),
    (10, 7, "7,70", ".75", {"vision": 1}, "0.71"),
    (20, 14, "14", ".75", {}, "1.00"),
    (20, 14, "14,140", ".25,.75", {}, "0.92"),
    (20, 140, "14,140", ".25,.75", {}, ""),
    (20, 14, "12,120", ".5,.9", {}, "0.84"),
    (8, 40, "5,40", ".25,.75", {}, ""),
    (10, 5, "5,50,22", ".5,.9", {"drift": 0.9}, ""),
    (12, 8, "8,96", ".25,.75", {"pursuers": 1}, ""),
    (12, 96, "8,96", ".25,.75", {"pursuers": 3}, ""),
    (15, 150, "10,150", ".25,.75", {}, ""),
    (15, 11, "9,135", ".5,.9", {}, ""),
    (20, 280, "14,280", ".25,.75", {}, ""),
    (40, 28, "28,1120", ".25,.75", {}, ""),
    (13, 7, "9,117", ".25,.75", {}, ""),
    (13, 11, "9,117", ".25,.75", {}, ""),
)
BLIND = {"goal": "none", "tip_rate": 0, "vision": 0, "capture_range": 0, "max_ticks": 5000}
PERFECT = {"goal": "none", "tip_rate": 0, "vision": 2, "capture_range": 1, "max_ticks": 128}
# GraphChase's hard grids: pursuers, the evader, and the exits.
GUESSES = {5: ([6, 14, 21, 22], 12, [2, 10, 20, 24]), 7: ([8, 27, 43, 45], 24, [3, 21, 42, 48])}
TAG_PUBLISHED = {"POMCP": "-7.14", "AR-DESPOT": "-6.26 ± 0.28", "SARSOP": "-6.13"}
TAG_DISCOUNT, TAG_PRIZE, TAG_GAMES = 0.95, 10, 10_000


def line(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def figure(row, name, digits):
    return with_error(row[name], row[f"{name}_se"], digits)


def rate_and_time(row):
    return f"{figure(row, 'capture_rate', 3)}, {figure(row, 'capture_time', 2)}"


def rate(wins):
    return with_error(np.mean(wins), rate_error(np.mean(wins), len(wins)), 2)


def grid(size, goal, goals, drifts, others, _=""):
    return load_scenario(
        f"grid-{size}", goal=goal, prior_goals=goals, prior_drifts=drifts, **others
    )


def runs(_):
    """Capture rate and moves of tts and of chase, its cost, and the paper's rate."""
    for setting in RUNS:
        size, goal, goals, drifts, others, published = setting
        games = 2000 if size <= 10 else 1000 if size <= 20 else 300
        ours, chase = run_batch(grid(*setting), ghosts=["tts", "chase"], games=games, seed=0)
        name = ", ".join([str(size), *(f"{key} {value}" for key, value in others.items())])
        results = rate_and_time(ours), figure(ours, "cost", 1), figure(chase, "capture_rate", 2)
        line(name, goal, f"{goals} by {drifts}", *results, published)


def fixed_routes(size, goal):
    """Every shortest route on grid-10; on a larger grid, the two along the edges."""
    up, left = (size - 1 - place for place in divmod(goal, size))
    edges = [range(left), range(up, up + left)]
    lefts = itertools.combinations(range(up + left), left) if size == 10 else edges
    steps = [[-1 if at in one else -size for at in range(up + left)] for one in lefts]
    return (size * size - 1 + np.cumsum(steps, axis=1)).tolist()


def routes(_):
    """The worst and mean capture rates on fixed shortest routes, and then against other evaders."""
    for size, goals in ((10, (7, 70)), (20, (14, 140))):
        for goal in goals:
            scenario, found = grid(size, goal, list(goals), ".25,.75", {}), fixed_routes(size, goal)
            with Pool() as pool:
                rates = pool.starmap(stopped, [(scenario, route) for route in found])
            line(f"grid-{size}", goal, len(found), f"{min(rates):.2f}", f"{np.mean(rates):.3f}")
    for evader in ("runner", "survivor", "shrewd", "shrewd:foresight=yes"):
        rows = run_batch("grid-10", ghosts=["tts", "chase"], evaders=evader, games=200, seed=0)
        line(evader, *map(rate_and_time, rows))


def graphs(arguments):
    return [worlds.building(1), worlds.streets(7), *map(Path, arguments.graphs)]


def search(arguments):
    """Mean ticks of tts, blend and local-max to find a wanderer blind, from the first node."""
    for world in ["grid-10", *graphs(arguments)]:
        layout = load_scenario(world, goal="none").mazes[0]
        starts = {"pursuer_starts": [layout.label(0)] * 2, "start": "anywhere"}
        scenario = load_scenario(world, hypotheses=["wanderer"], **starts, **BLIND)
        rows = run_batch(scenario, ghosts=["tts"], games=1000, seed=0)
        rows += run_batch(scenario, ghosts=["blend", "local-max"], games=500, seed=0)
        line(scenario.name, layout.size, *(figure(row, "mean_ticks", 1) for row in rows))


def tag_return(team, chances, scenarios):
    """The mean and its error. The chance that is left is of a shared cell, which ends the game."""
    mean, variance = TAG_PRIZE * (1 - sum(chances)), 0
    for seed, (chance, scenario) in enumerate(zip(chances, scenarios, strict=True)):
        games = round(TAG_GAMES * chance / sum(chances))
        with tempfile.TemporaryDirectory() as folder:
            out = Path(folder) / "tag.csv"
            run_batch(scenario, ghosts=team, games=games, seed=seed, jobs=1, out=out)
            ticks = [int(row["ticks"]) for row in csv.DictReader(out.read_text().splitlines())]
        left = TAG_DISCOUNT ** np.array(ticks)
        returns = TAG_PRIZE * left - (1 - left) / (1 - TAG_DISCOUNT)
        mean += chance * returns.mean()
        variance += chance**2 * returns.var(ddof=1) / games
    return mean, variance**0.5


def after_a_blind_move(scenario):
    """The chance of each (robot, opponent) after a step east, from all pairs, shared ones too."""
    world = scenario.world()
    strategies, squares = tabulate(scenario.prior.hypotheses, 0.0, world), world.layout.squares
    motion = motion_on(world, board := world.new_board(0, 1), strategies)
    joint = np.zeros((world.size, world.size))
    for robot, opponent in itertools.product(range(world.size), repeat=2):
        row, column = squares[robot]
        east = squares.index((row, column + 1)) if (row, column + 1) in squares else robot
        board.ghosts["cell"] = robot
        count = move_chances(motion, 0, opponent, opponent)
        joint[east, list(world.evader_moves(opponent))] += motion.buffer[0, :count] / world.size**2
    return joint


def tag(_):
    """The discounted return where the robot knows its start, and where it does not."""
    known = load_scenario("tag")
    world, joint = known.world(), after_a_blind_move(known)
    np.fill_diagonal(joint, 0)
    # The robot now sees its own cell, and plays on from the exact posterior over the opponent's.
    label, robots, onward = world.layout.label, np.flatnonzero(joint.sum(axis=1)).tolist(), []
    for robot in robots:
        start = {label(cell): chance for cell, chance in enumerate(joint[robot]) if chance > 0}
        onward.append(load_scenario("tag", pursuer_starts=[label(robot)], start=start))
    for team in ("tts", "blend"):
        mean, error = tag_return(team, joint[robots].sum(axis=1), onward)
        unknown = with_error(TAG_DISCOUNT * mean - 1, TAG_DISCOUNT * error, 2)
        line(team, with_error(*tag_return(team, [1 - 1 / world.size], [known]), 2), unknown)
    line("solver", with_error(*tag_return("solver", [1 - 1 / world.size], [known]), 2), "")
    for solver, published in TAG_PUBLISHED.items():
        line(f"{solver}, published", "", published)


def random_starts(path, seed):
    world, rng = load_scenario(path, **PERFECT).world(), np.random.default_rng(seed)
    while True:
        evader, *pursuers = rng.integers(world.size, size=3).tolist()
        if min(world.distance(evader, cell) for cell in pursuers) > PERFECT["vision"]:
            break
    start, *homes = map(world.layout.label, (evader, *pursuers))
    return load_scenario(path, start=start, pursuer_starts=homes, **PERFECT)


def catches_best_play(path, team, seed):
    scenario = random_starts(path, seed)
    *_, last = new_game(scenario, ghosts=team, evader="shrewd:foresight=yes", seed=seed)
    return last.outcome == "captured"


def perfect(arguments):
    """Capture rates of tts and chase against best play."""
    for path in graphs(arguments):
        with Pool() as pool:
            caught = [
                pool.starmap(catches_best_play, [(path, team, seed) for seed in range(200)])
                for team in ("tts", "chase")
            ]
        line(path.stem, *map(rate, caught))


@cache
def evaders_table(path):
    """The whole table up to 840 nodes. Past that it is on a leash, within 600 MB."""
    with mock.patch("pacpursuit.world.solved.MOST_LEASHED", 10_000):  # which spares users the wait
        return solved_games(load_scenario(path, **PERFECT).world(), ((),), 6 * 10**8)


def outlasted(path, team, seed):
    """As `catches_best_play`, with an evader that is not held to the limit on tables."""
    game = new_game(random_starts(path, seed), ghosts=team, evader=None, seed=seed)
    ((table,), leash), world, rng = evaders_table(path), game.world, np.random.default_rng(seed)
    while game.frame.outcome is None:
        ghosts = game.frame.decision.moves
        moves = rng.permutation(world.evader_moves(game.frame.evader)).tolist()
        lasts = [ticks_left(table, leash, *ghosts, move) for move in moves]
        gaps = [min(world.distance(ghost, move) for ghost in ghosts) for move in moves]
        game.step(moves[max(range(len(moves)), key=lambda at: (lasts[at], gaps[at]))])
    return game.frame.outcome == "captured"


def sizes(_):
    """Nodes, seconds until the first move, and the same capture rates, as streets grow."""
    for size in (12, 17, 23, 38):
        path, began = worlds.streets(size, size), time.monotonic()
        first = new_game(random_starts(path, 0), evader=None, seed=0)
        seconds = f"{first.frame and time.monotonic() - began:.0f}"
        evaders_table(path)
        with Pool() as pool:
            caught = [
                pool.starmap(outlasted, [(path, team, seed) for seed in range(100)])
                for team in ("tts", "chase")
            ]
        evaders_table.cache_clear()
        line(first.world.size, seconds, *map(rate, caught))


def shortest_routes(world, cell, goal):
    onward = [
        at
        for at in world.evader_moves(cell)
        if world.distance(at, goal) < world.distance(cell, goal)
    ]
    return [[at, *rest] for at in onward for rest in shortest_routes(world, at, goal)] or [[]]


def stopped(scenario, route, ghosts="tts", games=100):
    """The share of games in which an evader that walks these cells does not escape."""
    escapes = 0
    for seed in range(games):
        game = new_game(scenario, ghosts=ghosts, seed=seed)
        for cell in route:
            if game.frame.outcome is None:
                game.step(cell)
        escapes += game.frame.outcome == "escaped"
    return 1 - escapes / games


def guess_game(size):
    pursuers, start, exits = GUESSES[size]
    actors = {"pursuer_starts": pursuers, "start": start, "goal": exits, "prior_goals": exits}
    rules = {"vision": 99, "capture_range": 0, "swap_captures": False, "tip_rate": 0}
    scenario = load_scenario(f"grid-{size}", max_ticks=size - 1, **actors, **rules)
    world = scenario.world()
    return scenario, [route for goal in exits for route in shortest_routes(world, start, goal)]


def guesses(_):
    """The pursuers' wins on the worst shortest route, in two games that are each worth a half."""
    for size in GUESSES:
        scenario, found = guess_game(size)
        with Pool() as pool:
            worst = min(pool.starmap(stopped, [(scenario, one, "tts", 500) for one in found]))
        line(f"grid-{size}", len(found), with_error(worst, rate_error(worst, 500), 2))


def pacman(arguments):
    """Mean ticks of tts and chase under the paper's rules, and their ratio."""
    for maze in ["classic", *arguments.mazes]:
        scenario = load_scenario(maze, rules="paper")
        rows = run_batch(scenario, ghosts=["tts", "chase"], games=200, seed=0)
        ratio = rows[0]["mean_ticks"] / rows[1]["mean_ticks"]
        line(Path(maze).stem, *(figure(row, "mean_ticks", 1) for row in rows), f"{ratio:.2f}")


SECTIONS = {
    section.__name__: section
    for section in (runs, routes, guesses, search, tag, perfect, sizes, pacman)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.strength", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"all, or any of: {', '.join(SECTIONS)}")
    parser.add_argument(
        "--graphs", nargs="+", default=[], help="edge lists, for search and perfect"
    )
    parser.add_argument("--mazes", nargs="+", default=[], help="more mazes, for pacman")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"there is no section {unknown.pop()}")
    for name in arguments.sections or SECTIONS:
        print(f"{name}: {SECTIONS[name].__doc__}")
        SECTIONS[name](arguments)

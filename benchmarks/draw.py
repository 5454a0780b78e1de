"""Measures what the draw of `tts` does, for the tables in docs/results.md.

Every figure uses seeds from 0. The plot needs the `bench` extra.
"""

import itertools
from multiprocessing import Pool
from pathlib import Path

import numpy as np

from benchmarks import strength
from benchmarks.sections import run_sections
from benchmarks.strength import RUNS, fixed_routes, grid, line, stopped
from pacpursuit import load_scenario, new_game, run_batch
from pacpursuit.batch.reports.tables import with_error
from pacpursuit.world.rules import ESCAPE_COST

PLOT = Path(__file__).parent.parent / "docs/draw.svg"
SWEEPS = {"trust": (0, 0.3, 0.6, 0.8, 0.9, 1), "d": (0, 0.5, 0.7, 0.9, 1)}
UNEVEN = [  # so that truncation has something to cut
    {"kind": "drift", "goal": goal, "drift": drift, "weight": weight}
    for goal, weight in ((7, 3), (70, 2))
    for drift in (0.25, 0.75)
]


def spread(play, *fixed, games):
    """`play(*fixed, seed)` for each seed, on all cores."""
    play(*fixed, 0)
    with Pool() as pool:
        return np.array(pool.starmap(play, [(*fixed, seed) for seed in range(games)]), float)


def held_still(ghosts, seed):
    """The ghosts' side over seven ticks with no news, the last goal drawn, and its changes."""
    game, side, goals = (
        new_game(load_scenario("grid-10", tip_rate=0), ghosts=ghosts, seed=seed),
        0,
        [],
    )
    for _ in range(7):
        goals += game.scenario.prior.hypotheses[game.frame.decision.draw].goals
        side += sum(cell % 10 - cell // 10 for cell in game.step(game.frame.evader).ghosts)
    return side, goals[-1], np.mean(np.diff(goals) != 0)


def leaning(ghosts, spread=spread):
    sides, goals, changes = spread(held_still, ghosts, games=500).T
    signs = np.sign(sides[goals == 7, None] - sides[goals == 70])
    return (1 + signs.mean()) / 2, changes.mean()


def lean():
    """By trust: the lean towards the drawn goal, and the ticks on which that goal changes."""
    for trust in SWEEPS["trust"]:
        towards, changes = leaning(f"tts:trust={trust}")
        line(trust, f"{towards:.2f}", f"{changes:.1%}")


def ending(scenario, ghosts, seed):
    *_, last = new_game(scenario, ghosts=ghosts, seed=seed)
    return last.tick + ESCAPE_COST * (last.outcome == "escaped"), last.outcome == "captured"


def worst_route(scenarios, ghosts):
    """Of every sixth shortest route to each goal, which takes in those along the edges."""
    runs = [
        (one, route, ghosts, 40)
        for one in scenarios
        for route in fixed_routes(10, one.goals[0])[::6]
    ]
    with Pool() as pool:
        return min(pool.starmap(stopped, runs))


def sweeps():
    """Cost and the worst route against trust, and against d at two trusts, with a plot."""
    from matplotlib import pyplot

    even = [grid(*RUNS[1]), grid(*RUNS[2])]
    uneven = [load_scenario("grid-10", goal=goal, hypotheses=UNEVEN) for goal in (7, 70)]
    figure, axes = pyplot.subplots(2, 2, figsize=(7.5, 4.8), sharex="col", layout="constrained")
    for option, beside, scenarios in (
        ("trust", "d=0.9", even),
        ("d", "trust=1", uneven),
        ("d", "trust=0.6", uneven),
    ):
        points, shares = [], np.array([0.5, 0.5] if scenarios is even else [0.6, 0.4])
        for value in SWEEPS[option]:
            ghosts = f"tts:{option}={value}:{beside}"
            costs = np.array([spread(ending, one, ghosts, games=400)[:, 0] for one in scenarios])
            error = np.sqrt(shares**2 @ costs.var(axis=1, ddof=1) / costs.shape[1])
            points.append((shares @ costs.mean(axis=1), error, worst_route(scenarios, ghosts)))
            line(ghosts, with_error(*points[-1][:2], 1), f"{points[-1][2]:.2f}")
        (above, below), (cost, error, worst) = axes[:, int(option == "d")], np.array(points).T
        above.errorbar(SWEEPS[option], cost, error, marker="o", label=beside)
        below.plot(SWEEPS[option], worst, marker="o")
        above.set(ylabel="cost")
        above.legend()
        below.set(xlabel=option, ylabel="captures on the worst route", ylim=(-0.05, 1.05))
    with pyplot.rc_context({"svg.fonttype": "none", "svg.hashsalt": "draw"}):
        figure.savefig(PLOT, metadata={"Date": None, "Creator": None})


def moves_of_a_game(ghosts, seed):
    return [frame.ghosts for frame in new_game("grid-10", ghosts=ghosts, seed=seed)]


def truncation():
    """By d: grid-10 games that are the same as at d=1, and wins on a guess game's worst route."""
    scenario, routes = strength.guess_game(5)
    plain = [moves_of_a_game("tts:d=1", seed) for seed in range(200)]
    for d in SWEEPS["d"]:
        same = [moves_of_a_game(f"tts:d={d}", seed) == one for seed, one in enumerate(plain)]
        with Pool() as pool:
            wins = pool.starmap(stopped, [(scenario, one, f"tts:d={d}", 200) for one in routes])
        line(d, f"{np.mean(same):.0%}", f"{min(wins):.2f}")


def exits():
    """One ghost between two exits that it expects 3 to 2: its captures on the way to each."""
    expected = [
        {"kind": "runner", "lean": "none", "goal": goal, "weight": weight}
        for goal, weight in ((4, 3), (36, 2))
    ]
    rules = {"pursuer_starts": 10, "start": 40, "vision": 99, "capture_range": 0, "tip_rate": 0}
    games = [load_scenario("grid-9", goal=goal, hypotheses=expected, **rules) for goal in (4, 36)]
    for ghosts in ("tts", "tts:d=0", "tts:trust=0"):
        rows = run_batch(games, ghosts=ghosts, evaders="runner", games=1000, seed=0)
        line(ghosts, *(strength.figure(row, "capture_rate", 2) for row in rows))


def doubt():
    """With and without doubts, on grid-13: captures where the goal is beside a likely one."""
    for ghosts in ("tts", "tts:doubt=0"):
        rows = run_batch([grid(*one) for one in RUNS[-2:]], ghosts=ghosts, games=1000, seed=0)
        line(ghosts, *(strength.figure(row, "capture_rate", 2) for row in rows))


def hedge():
    """Cost on grid-10, to either goal, of tts, of tts with no draw, and of the paper's planner."""
    teams = ["tts", "tts:trust=0", "tts-paper:lookahead=2"]
    for row in run_batch("grid-10", ghosts=teams, evaders="prior", games=1000, seed=0):
        line(
            row["ghosts"], strength.figure(row, "capture_rate", 3), strength.figure(row, "cost", 1)
        )


def odds_of_a_game(scenario, seed):
    """Each tick's `catch_chance`, and whether a capture followed. The evader is of the prior."""
    prior, rng = scenario.prior, np.random.default_rng(seed)
    name = prior.hypotheses[rng.choice(len(prior.weights), p=prior.weights)].name
    frames = list(new_game(scenario, evader=name, seed=seed))
    pairs = itertools.pairwise(frames)
    return [(one.decision.catch_chance, "caught" in to.events) for one, to in pairs if one.decision]


def odds():
    """In each fifth of the range of `catch_chance`: its mean, the captures, and the ticks."""
    habits = [{"name": f"a {kind}", "kind": kind, "drift": 0.7} for kind in ("forager", "hider")]
    for name, scenario, games in (
        ("grid-10", load_scenario("grid-10"), 2000),
        ("one pursuer", load_scenario("grid-10", pursuers=1), 2000),
        ("classic", load_scenario("classic", rules="paper", hypotheses=habits), 1000),
    ):
        with Pool() as pool:
            played = pool.starmap(odds_of_a_game, [(scenario, seed) for seed in range(games)])
        said, caught = np.concatenate(played).T
        fifths = [np.minimum(said * 5 // 1, 4) == fifth for fifth in range(5)]
        line(
            name, *(f"{said[at].mean():.2f}, {caught[at].mean():.2f} ({at.sum()})" for at in fifths)
        )


if __name__ == "__main__":
    run_sections("draw", __doc__, hedge, exits, doubt, lean, sweeps, truncation, odds)

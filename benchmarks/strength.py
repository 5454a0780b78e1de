"""Measures how well `tts` plays: python -m benchmarks.strength [SECTION...]

Every figure uses seed 0. MAZES in the environment names more mazes for the Pac-Man rows.
"""

import os
import sys
from pathlib import Path

from pacpursuit import load_scenario, run_batch
from pacpursuit.batch.reports.tables import with_error
from pacpursuit.files.scenarios.catalogue import DIFFICULTIES

# Grid, true goal, prior goals, prior drifts, other settings, and the capture rate and time wanted.
TARGETS = (
    (10, 7, "7", ".75", {}, ".995, 9.5"),
    (10, 7, "7,70", ".25,.75", {}, ".985, 10.1"),
    (10, 70, "7,70", ".25,.75", {}, ".985, 10.1"),
    (10, 7, "8,80", ".2,.5", {}, ".97, 10.3"),
    (10, 7, "7,70", ".75", {"vision": 1}, ".98, 10.9"),
    (20, 14, "14", ".75", {}, ".995, 21.4"),
    (20, 14, "14,140", ".25,.75", {}, ".98, 22.2"),
    (20, 140, "14,140", ".25,.75", {}, ".98, 24.0"),
    (20, 14, "12,120", ".5,.9", {}, ".88, 24.0"),
)
ELSEWHERE = (
    (8, 40, "5,40", ".25,.75", {}),
    (10, 5, "5,50,22", ".5,.9", {"drift": 0.9}),
    (12, 8, "8,96", ".25,.75", {"pursuers": 1}),
    (12, 96, "8,96", ".25,.75", {"pursuers": 3}),
    (15, 150, "10,150", ".25,.75", {}),
    (15, 11, "9,135", ".5,.9", {}),
    (20, 280, "14,280", ".25,.75", {}),
)


def line(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def figure(row, name, digits):
    return with_error(row[name], row[f"{name}_se"], digits)


def on_grid(setting, teams, games):
    """The cells that describe a setting, and each team's capture rate and time."""
    size, goal, goals, drifts, others = setting[:5]
    scenario = load_scenario(
        f"grid-{size}", goal=goal, prior_goals=goals, prior_drifts=drifts, **others
    )
    name = ", ".join([str(size), *(f"{key} {value}" for key, value in others.items())])
    rows = run_batch(scenario, ghosts=teams, games=games, seed=0)
    results = [
        f"{figure(row, 'capture_rate', 3)}, {figure(row, 'capture_time', 2)}" for row in rows
    ]
    return [name, goal, f"{goals} by {drifts}"], results


def targets():
    for setting in TARGETS:
        words, results = on_grid(setting, ["tts"], 2000 if setting[0] == 10 else 1000)
        line(*words, *results, setting[5])


def elsewhere():
    for setting in ELSEWHERE:
        words, results = on_grid(setting, ["tts", "chase"], 300)
        line(*words, *results)


def hedging():
    for hedge in ("inf", "10", "1", "0.02", "0"):
        line(hedge, *(on_grid(TARGETS[at], [f"tts:hedge={hedge}"], 500)[1][0] for at in (1, 2)))


def pacman():
    for maze in ["classic", *os.environ.get("MAZES", "").split()]:
        scenario = load_scenario(maze, rules="paper")
        rows = run_batch(scenario, ghosts=["tts", "chase"], games=200, seed=0)
        ratio = rows[0]["mean_ticks"] / rows[1]["mean_ticks"]
        line(Path(maze).stem, *(figure(row, "mean_ticks", 1) for row in rows), f"{ratio:.2f}")


def difficulty():
    for name in DIFFICULTIES:
        scenario = load_scenario("classic", difficulty=name, levels=1)
        (row,) = run_batch(scenario, evaders="survivor:lag=2", games=200, seed=0)
        line(name, figure(row, "win_rate", 3))


if __name__ == "__main__":
    for section in (targets, elsewhere, hedging, pacman, difficulty):
        if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
            print(section.__name__)
            section()

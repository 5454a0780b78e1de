"""Fits the arcade's six theories to people's games, and scores them on players left out.

    python -m benchmarks.people MAZE TRACKS.csv

The tracks need a `who` column. It prints the rows of the table in docs/results.md, and then the
weights of a fit to all the players, for pacpursuit/evaders/people.py.
"""

import csv
import itertools
import sys
from multiprocessing import Pool
from pathlib import Path

import numpy as np

from benchmarks.strength import line
from benchmarks.worlds import SIX_KINDS
from pacpursuit import load_scenario, new_tracker
from pacpursuit.evaders.kinds import FEATURES
from pacpursuit.evaders.people import SLIP
from pacpursuit.fitting.mixtures import RIDGE, Fitter, track_of
from pacpursuit.fitting.tracks import read_tracks

# What each name means: weights that are fixed, or None for one that it has to itself. It shares
# the rest with the others. So with no ghost to eat, nothing tells a hunter from a forager.
NO_APPETITE = {"eat": 0, "to_dot": 0, "to_pellet": 0, "to_prey": 0}
NAMES = {
    "wanderer": NO_APPETITE | {"from_ghost": 0, "straight": None},
    "coward": NO_APPETITE | {"from_ghost": 3, "back": None},
    "forager": {"to_prey": 0},
    "rusher": {"to_prey": 0, "to_pellet": 4},
    "hunter": {"to_prey": 4},
    "hider": NO_APPETITE
    | {"eat": -3, "from_ghost": 1, "stay": -2, "stay_again": None, "stay_at_wall": None},
}
LEAST_SHARE = 0.04
RULES = {"fruit_ticks": 0, "levels": 1}  # as in the games that were recorded


def fit(tracks, switch):
    """Expectation maximisation, with weights = fixed + links @ free."""
    own = [(name, key) for name, keys in NAMES.items() for key in keys if keys[key] is None]
    free = [(None, key) for key in FEATURES] + own
    fixed = np.array([[keys.get(key) or 0 for key in FEATURES] for keys in NAMES.values()], float)
    links = np.array(
        [
            [[one == (name if key in keys else None, key) for one in free] for key in FEATURES]
            for name, keys in NAMES.items()
        ],
        float,
    )
    fitter, values = Fitter(tracks, [()], switch), np.zeros(len(free))
    shares = np.full(len(NAMES), 1 / len(NAMES))
    for _ in range(60):
        styles = fixed + links @ values
        flows, shares, _ = fitter.expected(fitter.chances(styles), shares)
        shares = np.maximum(shares, LEAST_SHARE) / np.maximum(shares, LEAST_SHARE).sum()
        gradient, curvature = -RIDGE * values, RIDGE * np.eye(len(free))
        for style, link, taken in zip(styles, links, flows.T, strict=True):
            slope, bend = fitter.slopes(style, taken[None])
            gradient, curvature = gradient + link.T @ slope, curvature + link.T @ bend @ link
        step = np.linalg.solve(curvature, gradient)
        values += step / max(1, abs(step).max())
    rounded = (fixed + links @ values).round(2).tolist()
    return [
        {"name": name, "kind": "style", "weight": round(share, 2), "slip": SLIP}
        | {"weights": {key: value for key, value in zip(FEATURES, style, strict=True) if value}}
        for name, style, share in zip(NAMES, rounded, shares.tolist(), strict=True)
    ]


def sums(maze, games, settings):
    """Totals and counts: bits, the true cell's chance when hidden, and its chance five ticks on."""
    seeing, blind = (load_scenario(maze, vision=far, **RULES, **settings) for far in (99, 2))
    world, found = seeing.world(), np.zeros((3, 2))
    for rows in games:
        told, guessing = new_tracker(seeing), new_tracker(blind)
        path, eaten = [world.cell(row["evader"]) for row in rows], set()
        food = {cell for cell, tile in enumerate(world.layout.tiles) if tile in ".o"}
        for tick, (row, cell) in enumerate(zip(rows, path, strict=True)):
            ghosts = [world.cell(row[key]) for key in row if key.startswith("ghost_")]
            flags = [row[key] == "1" for key in row if key.startswith("frightened_")]
            heard = cell if cell in food - eaten else None
            eaten.add(cell)
            told.observe(ghosts, frightened=flags, seen=cell, heard=heard)
            seen = cell if min(world.distance(cell, at) for at in ghosts) <= 2 else None
            belief = guessing.observe(ghosts, frightened=flags, seen=seen, heard=heard)
            if tick and seen is None and heard is None:
                found[1] += belief.heat[cell], 1
            if tick + 5 < len(path):
                found[2] += told.forecast(5)[path[tick + 5]], 1
        found[0] += -told.log_evidence / np.log(2), len(path) - 1
    return found


if __name__ == "__main__":
    maze, file = map(Path, sys.argv[1:])
    with file.open() as text:
        by_game = itertools.groupby(csv.DictReader(text), lambda row: row["game"])
        games = [list(rows) for _, rows in by_game]
    scenario, players = load_scenario(maze, **RULES), [rows[0]["who"] for rows in games]
    recorded = zip(players, read_tracks(scenario, [file], 1, print), strict=True)
    tracks = [(who, track_of(0, *game.lives(None))) for who, game in recorded]
    runs = {"built in": [], "fitted": []}
    for player in sorted(set(players)):
        theirs = [rows for rows in games if rows[0]["who"] == player]
        others = fit([track for who, track in tracks if who != player], scenario.prior.switch)
        runs["built in"].append((maze, theirs, {"hypotheses": SIX_KINDS}))
        runs["fitted"].append((maze, theirs, {"hypotheses": others}))
    for name, each in runs.items():
        with Pool() as pool:
            totals, counts = np.sum(pool.starmap(sums, each), axis=0).T
        line(name, *(f"{value:.3f}" for value in totals / counts))
    print(*fit([track for _, track in tracks], scenario.prior.switch), sep="\n")

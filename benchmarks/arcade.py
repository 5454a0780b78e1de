"""Measures the arcade game with bots, and prints the rows of its tables in docs/results.md.

Every figure is for one level, with seeds from 0. The game was tuned on seeds from 1,000,000.
"""

import os
from multiprocessing import Pool

import numpy as np

from benchmarks.sections import run_sections
from benchmarks.strength import figure, line
from benchmarks.worlds import SIX_KINDS
from pacpursuit import load_scenario, new_game, run_batch
from pacpursuit.game.catalogue import DIFFICULTIES, MAZES

SURVIVOR, TRICKSTER = "survivor:lag=2", "trickster:lag=2"
GAMES = int(os.environ.get("GAMES", 50))


def wins(evaders, ghosts="tts", **settings):
    scenario = load_scenario("classic", levels=1, **settings)
    rows = run_batch(scenario, ghosts=ghosts, evaders=evaders, games=GAMES, seed=0)
    return [figure(row, "win_rate", 2) for row in rows]


def ladder():
    """How often forager, person and survivor:lag=2 clear classic."""
    for name in DIFFICULTIES:
        line(name, *wins(["forager", "person", SURVIVOR], difficulty=name))


def priors():
    """On normal, with built-in and fitted theories: person's wins and score; the survivor's."""
    today = load_scenario("classic", levels=1, difficulty="normal")
    for name, prior in (
        ("built in", load_scenario("classic", hypotheses=SIX_KINDS).prior),
        ("fitted", None),
    ):
        scenario = today.model_copy(update={"prior": prior or today.prior})
        rows = run_batch(scenario, evaders=["person", SURVIVOR], games=100, seed=0)
        line(name, *(figure(row, *one) for row in rows for one in (("win_rate", 2), ("score", 0))))


def tricks():
    """On hard: the wins and score of survivor:lag=2, and then of trickster:lag=2."""
    for maze in ("classic", "warren", "orchard", "highway", "rings", "random-1"):
        scenario = load_scenario(maze, levels=1, difficulty="hard")
        rows = run_batch(scenario, evaders=[SURVIVOR, TRICKSTER], games=GAMES, seed=0)
        line(maze, *(figure(row, *one) for row in rows for one in (("win_rate", 2), ("score", 0))))


def totals(maze, difficulty, seed):
    """Ticks; those unseen and unheard; the steps from the likeliest cell; and the tricks."""
    scenario = load_scenario(maze, levels=1, difficulty=difficulty)
    game, found = new_game(scenario, evader=SURVIVOR, seed=seed), np.zeros(4)
    for frame in game:
        error = game.world.distance(frame.evader, frame.heat.argmax())
        found += 1, not (frame.seen or frame.heard), error, "fooled" in frame.events
    return found


def hiding():
    """On easy and on normal: ticks unseen and unheard, the guess's error, and tricks a game."""
    for maze in (*MAZES, "random-1"):
        cells = []
        for difficulty in ("easy", "normal"):
            with Pool() as pool:
                games = pool.starmap(totals, [(maze, difficulty, seed) for seed in range(15)])
            ticks, hidden, error, fooled = np.mean(games, axis=0)
            cells += f"{hidden / ticks:.0%}", f"{error / ticks:.1f}", f"{fooled:.1f}"
        line(maze, *cells)


if __name__ == "__main__":
    run_sections("arcade", __doc__, ladder, priors, tricks, hiding)

"""A resume never mixes two experiments, and goes on with one that has only grown."""

import csv
import functools
import subprocess
import sys
import threading

import numpy as np
import pytest

from pacpursuit import InputError, load_scenario, run_batch

PICKS = {"ghost": 0}


def by_global(observation, belief, rng):
    return [_pick(observation.world, cell) for cell in observation.ghosts]


def _pick(world, cell):
    return world.moves(cell)[PICKS["ghost"]]


def by_closure(weights):
    return lambda seen, *_: [seen.world.moves(at)[weights.argmax()] for at in seen.ghosts]


def by_keyword(observation, belief, rng, weights=None):
    return by_closure(weights)(observation)


class Walker:
    usual = 0

    def __init__(self):
        self.weights, self.lock, self.tags = np.zeros(2), threading.Lock(), {"a", "b"}
        self.itself = self

    def __call__(self, observation, belief, rng):
        return by_closure(self.weights + self.usual)(observation)


def players(monkeypatch):
    """Each with a way to change it."""
    weights, walker = np.zeros(2), Walker()
    return {
        "global": (by_global, lambda: monkeypatch.setitem(PICKS, "ghost", 1)),
        "closure": (by_closure(weights), lambda: weights.put(1, 1)),
        "partial": (functools.partial(by_keyword, weights=weights), lambda: weights.put(1, 1)),
        "attribute": (walker, lambda: walker.weights.put(1, 1)),
        "method": (walker.__call__, lambda: walker.weights.put(1, 1)),
        "class": (walker, lambda: monkeypatch.setattr(Walker, "usual", 1)),
    }


@pytest.mark.parametrize("how", ["global", "closure", "partial", "attribute", "method", "class"])
def test_a_function_that_reads_something_new_is_another_player(tmp_path, monkeypatch, how):
    player, change = players(monkeypatch)[how]
    batch = {"ghosts": player, "games": 2, "seed": 0, "out": tmp_path / "out.csv", "resume": True}
    assert run_batch("grid-5", **batch) == run_batch("grid-5", **batch)
    change()
    with pytest.raises(InputError, match="player that has changed"):
        run_batch("grid-5", **batch)


def test_one_whose_state_cannot_be_read_is_not_trusted(tmp_path):
    picks = (0 for _ in iter(int, 1))

    def move(observation, belief, rng):
        return [observation.world.moves(cell)[next(picks)] for cell in observation.ghosts]

    run_batch("grid-5", ghosts=move, games=1, out=tmp_path / "out.csv")
    with pytest.raises(InputError, match="cannot be compared"):
        run_batch("grid-5", ghosts=move, games=1, out=tmp_path / "out.csv", resume=True)


SCRIPT = """
import dataclasses, enum, functools, logging, re, sys, numpy as np, pacpursuit
WORDS, LOG, WORD = {"a", "b", "c", "d"}, logging.getLogger("mine"), re.compile("a")
SCENARIO = pacpursuit.load_scenario("grid-5")
Side = enum.Enum("Side", "LEFT RIGHT")
@dataclasses.dataclass
class Policy:
    table: np.ndarray
    side: Side = Side.LEFT
POLICY = Policy(np.arange(3))
@functools.cache
def size(): return len(WORDS) + SCENARIO.world().size
@pacpursuit.once_per_worker
def model(): return POLICY
def move(observation, belief, rng):
    LOG.debug("%s %s %s", size(), model(), WORD)
    return observation.ghosts
for games in sys.argv[2:]:
    batch = {"games": int(games), "jobs": 1, "out": sys.argv[1], "resume": True}
    pacpursuit.run_batch(SCENARIO, ghosts=move, **batch)
"""


def test_an_unchanged_function_resumes_in_another_process(tmp_path, monkeypatch):
    for hash_seed, games in (("1", "12"), ("2", "3")):
        monkeypatch.setenv("PYTHONHASHSEED", hash_seed)
        moved = "\n" * int(hash_seed) + SCRIPT
        subprocess.run([sys.executable, "-c", moved, tmp_path / "out.csv", *games], check=True)
    assert (tmp_path / "out.csv").read_text().count("\n") == 4


@pytest.mark.parametrize("series", [None, 3])
def test_a_batch_that_has_only_grown_carries_on(tmp_path, series):
    scenario, out = load_scenario("grid-5"), tmp_path / "out.csv"
    batch = {"ghosts": ["global-max", "chase"], "seed": 2, "series": series}
    for games in (4, 5, 5, 9):
        rows = run_batch(scenario, games=games, out=out, resume=True, **batch)
        assert rows == run_batch(scenario, games=games, **batch)
        lines = [(one["row"], one["game"]) for one in csv.DictReader(out.open())]
        assert len(lines) == len(set(lines)) == 2 * games


def test_a_game_that_is_there_twice_is_refused(tmp_path):
    batch = {"ghosts": "chase", "games": 3, "out": (out := tmp_path / "out.csv"), "resume": True}
    run_batch("grid-5", **batch)
    heading, first, *_ = out.read_text().splitlines(keepends=True)
    out.write_text(heading + first + first)
    with pytest.raises(InputError, match="line 3: it is damaged or repeated"):
        run_batch("grid-5", **batch)

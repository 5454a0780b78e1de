import itertools
import random

import numpy as np
import pytest

from pacpursuit import InputError, load_scenario, new_game
from pacpursuit.support import caches, showing
from pacpursuit.world import solved
from pacpursuit.world.solved import NEVER, SLOT, WALK, _solve_each, solved_games
from tests import plain
from tests.helpers import drawn

ticks_left = solved.ticks_left


@pytest.mark.parametrize("seed", range(24))
def test_the_table_equals_backward_induction(seed):
    rng = random.Random(seed)
    edges = [[node, rng.randrange(node)] for node in range(1, 9)]
    edges += [rng.sample(range(9), 2) for _ in range(seed % 4)]
    settings = {
        "pursuers": 1 + seed % 2,
        "capture_range": seed % 16 // 12,
        "swap_captures": seed % 3 > 0 and seed < 16,
        "scan_range": 2 if seed >= 16 else None,
    }
    world, goals = drawn(f"edges: {edges}", goal="none", **settings).world(), (4,) * (seed % 5 > 2)
    ((game,), leash), expected = solved_games(world, (goals,), 10**6), plain.solved(world, goals)
    for *ghosts, cell in itertools.product(range(9), repeat=settings["pursuers"] + 1):
        ticks = expected.get((tuple(ghosts), cell), NEVER)
        if cell not in goals and plain.contact(world, ghosts, ghosts, cell, cell):
            ticks = 0
        assert ticks_left(game, leash, ghosts[0], ghosts[-1], cell) == ticks


@pytest.mark.parametrize("capture_range", [0, 1])
def test_on_a_leash_the_table_promises_no_more_than_the_whole_and_nears_it(capture_range):
    world = load_scenario("grid-6", goal="none", capture_range=capture_range).world()
    ((whole,), _), exact = solved_games(world, ((),), 36**3), []
    for slots in (13, 24):
        (game,), leash = solved_games(world, ((),), 36 * 36 * slots)
        assert game.shape == (36, slots, 36)
        held = list(zip(*np.nonzero(leash[..., WALK] == 0), strict=True))
        found = np.array([game[cell, leash[cell, ghost, SLOT]] for cell, ghost in held])
        truth = np.array([whole[cell, ghost] for cell, ghost in held])
        assert (found >= truth).all()
        exact.append((found == truth).mean())
    assert 0.5 < exact[0] <= exact[1]


def test_one_pursuer_never_catches_best_play_on_a_ring_and_two_always_do():
    ring = f"edges: {[[node, (node + 1) % 12] for node in range(12)]}"
    for pursuers, outcome in ((1, "timeout"), (2, "captured")):
        scenario = drawn(ring, goal="none", pursuers=pursuers, max_ticks=40, vision=12)
        for evader in ("shrewd", "shrewd:foresight=yes"):
            assert list(new_game(scenario, evader=evader, seed=0))[-1].outcome == outcome


def test_a_world_too_large_to_solve_is_refused_by_name():
    with pytest.raises(InputError, match=r"900 cells takes 729 MB"):
        new_game("grid-30", evader="shrewd")


def test_solving_shows_progress_and_is_kept_within_bounds(tmp_path, monkeypatch):
    monkeypatch.setattr(caches, "compiled_folder", lambda: tmp_path)
    monkeypatch.setattr(caches, "WORTH_SAVING_SECONDS", 0)
    monkeypatch.setattr(caches, "MEMORY_BYTES", 0)
    monkeypatch.setattr(caches, "DISK_BYTES", 40_000)  # room for two
    world = load_scenario("grid-5", capture_range=2).world()

    def solve(goal):
        shown = []
        with showing(lambda *step: shown.append(step)):
            return solved_games(world, ((goal,),), 10**6).games, shown

    first, shown = solve(1)
    assert shown[-1][1] == shown[-1][2] > shown[0][1]
    solve(2)
    again, shown = solve(1)
    assert (again == first).all() and not shown
    solve(3)
    assert (len(caches._in_memory), len(list(tmp_path.iterdir()))) == (1, 2)


def test_the_table_is_the_same_on_any_number_of_cores(monkeypatch):
    world, tables = load_scenario("grid-6", capture_range=0).world().unpeopled, []
    monkeypatch.setattr("pacpursuit.world.solved.BATCH_BYTES", 1)
    for cores in (1, 5):
        monkeypatch.setattr(
            "pacpursuit.support.process.cores.core_count", lambda cores=cores: cores
        )
        tables.append(_solve_each(world, (20, 36), ((),))[0])
    assert (tables[0] == tables[1]).all() and len(set(tables[0].flat)) > 3

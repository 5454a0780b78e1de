import numpy as np
import pytest
from scipy.optimize import linprog

from pacpursuit import InputError, new_game, run_batch
from pacpursuit.ghosts.minimax_q.matrix_game import solve, solver_buffers
from pacpursuit.support import caches, showing
from tests.helpers import drawn

# The evader is a step from a guarded gate on either side, so both players must mix.
PENNIES = """
edges: [[e, a], [e, b], [a, x], [b, y], [g, a], [g, b]]
start: e
goal: [x, y]
pursuer_starts: [g]
capture_range: 0
"""


def test_the_solver_agrees_with_linear_programming():
    rng = np.random.default_rng(0)
    for trial in range(150):
        rows, columns = rng.integers(1, 26), rng.integers(1, 6)
        shape = (rows, columns)
        game = rng.integers(-2, 2, shape) if trial % 2 else rng.uniform(-100, 0, shape)  # with ties
        game = game + (trial % 4 == 1) * rng.uniform(0, 1e-6, shape)  # and near ties
        table, labels = solver_buffers(rows, columns)
        table[:rows, :columns], row_mix, column_mix = game, np.zeros(rows), np.zeros(columns)
        value = solve(table, rows, columns, labels, row_mix, column_mix)
        best = linprog(
            [0] * rows + [-1],
            np.c_[-game.T, np.ones(columns)],
            np.zeros(columns),
            [[1] * rows + [0]],
            [1],
            [(0, None)] * rows + [(None, None)],
        )
        assert value == pytest.approx(-best.fun, abs=1e-5)
        assert (row_mix.sum(), column_mix.sum()) == pytest.approx((1, 1))
        assert ((row_mix @ game).min(), (game @ column_mix).max()) == pytest.approx(
            (value,) * 2, abs=1e-5
        )


def test_it_learns_a_mixed_strategy_that_guards_both_sides_alike():
    scenario = drawn(PENNIES)
    games = (new_game(scenario, ghosts="minimax-q:episodes=3000", seed=seed) for seed in range(400))
    moves = [scenario.mazes[0].label(game.frame.decision.moves[0]) for game in games]
    assert min(map(moves.count, "abg")) > 20
    assert moves.count("a") == pytest.approx(moves.count("b"), abs=30)


def test_more_training_captures_more():
    teams = ["minimax-q:episodes=1", "minimax-q:episodes=30000"]
    untrained, trained = run_batch("grid-5", ghosts=teams, games=100, seed=0, jobs=1)
    assert trained["capture_rate"] > max(0.9, untrained["capture_rate"] + 0.2)


def test_training_shows_progress_and_is_cached(tmp_path, monkeypatch):
    monkeypatch.setattr(caches, "compiled_folder", lambda: tmp_path)
    monkeypatch.setattr(caches, "WORTH_SAVING_SECONDS", 0)

    def progress_shown():
        shown = []
        caches._in_memory.clear()
        with showing(lambda _, done, total: shown.append((done, total))):
            new_game("grid-4", ghosts="minimax-q:episodes=2500").step()
        return [step for step in shown if step[1]]

    assert progress_shown() == [(0, 2500), (1000, 2500), (2000, 2500), (2500, 2500)]
    assert progress_shown() == []
    next(tmp_path.glob("*.npz")).write_bytes(b"damaged")
    assert progress_shown()


@pytest.mark.parametrize(("world", "cause"), [("classic", "no dots"), ("grid-40", "too many")])
def test_a_world_that_it_cannot_learn_is_refused(world, cause):
    with pytest.raises(InputError, match=cause):
        new_game(world, ghosts="minimax-q")

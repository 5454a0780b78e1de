from collections import Counter

import numpy as np
import pytest

from pacpursuit import load_scenario, new_game
from pacpursuit.evaders.moves import motion_on, move_chances, sample_move
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.world.rules import step
from tests import plain
from tests.helpers import SIX_KINDS


@pytest.mark.parametrize(
    ("name", "listed"), [("classic", SIX_KINDS), ("classic", None), ("grid-6", None)]
)
def test_every_strategy_matches_its_plain_definition(name, listed):
    scenario = load_scenario(name, slip=0.1, hypotheses=listed)
    hypotheses, rng = scenario.prior.hypotheses, np.random.default_rng(0)
    game = new_game(
        scenario, ghosts="random", evader="hunter" if name == "classic" else None, seed=3
    )
    world = game.world
    tables = tabulate(hypotheses, 0.1, world)
    outside = [cell for cell in range(world.size) if not world.layout.in_house(cell)]
    for frame in game:
        observation = game._referee.observation
        if frame.tick > 120:
            break
        for index, strategy in enumerate(hypotheses):
            cell = int(rng.choice(outside))
            previous = int(rng.choice(world.evader_moves(cell)))
            motion = motion_on(world, observation.board, tables)
            count = move_chances(motion, index, cell, previous)
            ours = dict(zip(world.evader_moves(cell), motion.buffer[0, :count], strict=True))
            assert ours == pytest.approx(
                plain.move_chances(strategy, 0.1, observation, cell, previous=previous)
            )


def test_a_rollout_with_a_stale_table_of_nearest_dots_gets_the_same_moves():
    game = new_game(load_scenario("classic", rules="paper"), ghosts="random", seed=0)
    world, board, cell = game.world, game._referee.observation.board.copy(), game.frame.evader
    stale = motion_on(world, board, tabulate(game.scenario.prior.hypotheses, 0, world))
    for uniform in np.random.default_rng(0).random(300):
        fresh = sample_move(stale._replace(board=world.with_nearest(board)), 2, cell, cell, uniform)
        assert sample_move(stale, 2, cell, cell, uniform) == fresh
        step(world.arena, board, cell, fresh, False, world.arena.homes, np.zeros(0))
        cell = fresh
    assert board.status["score"][0] > 500


def test_sampling_follows_the_chances():
    game = new_game("grid-10", ghosts="random", seed=0)
    world, board = game.world, game._referee.observation.board
    motion = motion_on(world, board, tabulate(game.scenario.prior.hypotheses, 0, world))
    marks = (np.arange(1000) + 0.5) / 1000
    counts = Counter(sample_move(motion, 1, 59, 59, at) for at in marks)
    # Drift 0.75 to cell 7, shared by up and left; the rest is uniform over four choices.
    assert counts == pytest.approx({49: 437.5, 58: 437.5, 59: 62.5, 69: 62.5}, abs=1)

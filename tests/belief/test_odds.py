"""`catch_chance`, against every move that the evader might make, played through the rules."""

from itertools import islice

import numpy as np
import pytest

from pacpursuit import load_scenario, new_game
from pacpursuit.world.rules import CAUGHT, step
from tests import plain
from tests.helpers import SMALL_ARCADE, drawn


def enumerated(game):
    observation, belief = game._referee.observation, game._referee.belief
    orders, total = np.array(game.frame.decision.moves, np.int32), 0.0
    coming = tuple(game.world.foreseen(observation.board, orders).coming["cell"].tolist())
    world, headed = game.world, belief.strategies.headed
    for index, state in zip(*np.nonzero(belief.states[: len(belief.posterior)]), strict=True):
        one, mass = (
            belief.prior.hypotheses[index],
            belief.posterior[index] * belief.states[index, state],
        )
        cell, previous = (
            (world.origins[state], world.arena.moves[state]) if headed else (state, state)
        )
        moves = plain.move_chances(
            one, belief.prior.slip, observation, int(cell), coming, int(previous)
        )
        for move, chance in moves.items():
            board = observation.board.copy()
            events = step(
                game.world.arena, board, int(cell), move, move in one.goals, orders, np.zeros(0)
            )
            total += mass * chance * bool(events & CAUGHT)
    return total


@pytest.mark.parametrize(
    "scenario",
    [
        lambda: load_scenario("grid-5", vision=1, pursuers=1),
        lambda: load_scenario("grid-4", goal="none", vision=0, capture_range=0),
        lambda: drawn(f"maze: |{SMALL_ARCADE}", switch=0, lives=1, ghost_speed=0.7, vision=1),
    ],
    ids=["goal", "search", "arcade"],
)
def test_it_is_the_exact_chance_of_a_capture_on_the_coming_tick(scenario):
    chances = []
    for seed in range(6):
        game = new_game(scenario(), seed=seed)
        for frame in islice(game, 40):
            if frame.decision:
                chances.append(frame.decision.catch_chance)
                assert chances[-1] == pytest.approx(enumerated(game), abs=1e-9)
    assert any(0 < chance < 1 for chance in chances)


def test_against_evaders_of_the_prior_it_says_what_then_happens():
    scenario, said, caught = load_scenario("grid-6", pursuers=1, vision=1), [], []
    for seed in range(400):
        evader = scenario.prior.hypotheses[seed % 4].name
        frames = list(new_game(scenario, evader=evader, seed=seed))
        said += [frame.decision.catch_chance for frame in frames[:-1]]
        caught += ["caught" in frame.events for frame in frames[1:]]
    said, caught = np.array(said), np.array(caught)
    for part in (said < 0.2, (said >= 0.2) & (said < 0.6), said >= 0.6):
        assert caught[part].mean() == pytest.approx(said[part].mean(), abs=0.1)

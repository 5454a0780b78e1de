import numpy as np
import pytest

from pacpursuit import load_scenario, new_game, run_batch
from pacpursuit.evaders.moves import move_buffer, sample_move
from pacpursuit.ghosts.tts.doubt import widen
from pacpursuit.ghosts.tts.rollouts import STRAGGLER_COST
from pacpursuit.ghosts.tts.search import Search, sample_particles
from pacpursuit.world.rules import CAUGHT, GOAL, step
from tests.helpers import drawn

FORK = "#" * 23 + "\n#X      G             #\n" + "#" * 23


def test_it_captures_on_the_papers_grid_but_no_faster_than_is_possible():
    (row,) = run_batch("grid-10", ghosts="tts", games=200, seed=0)
    assert row["capture_rate"] >= 0.95
    assert 9.245 - 3 * row["capture_time_se"] < row["capture_time"] < 10.6


def test_it_ends_a_pac_man_game_in_a_fraction_of_the_time_of_chase():
    scenario = load_scenario("classic", rules="paper")
    (ours,) = run_batch(scenario, ghosts="tts", games=20, seed=0)
    (chase,) = run_batch(scenario, ghosts="chase", games=200, seed=0)  # its games vary widely
    assert ours["mean_ticks"] < 0.3 * chase["mean_ticks"]


def first_moves(hedge):
    """For each goal drawn, the moves of a ghost on a ring that has a goal on either side of it."""
    ring = f"edges: {[[node, (node + 1) % 20] for node in range(20)]}"
    scenario = drawn(ring, start=0, pursuer_starts=10, goal=7, prior_goals="7,13", prior_drifts=1)
    moves = {0: set(), 1: set()}
    for seed in range(20):
        decision = new_game(scenario, ghosts=f"tts:hedge={hedge}:doubt=0", seed=seed).frame.decision
        moves[decision.draw].add(decision.moves[0])
    return moves


def test_with_a_wide_hedge_different_draws_give_different_moves():
    assert first_moves("inf") == {0: {9}, 1: {11}}
    hedged = first_moves(0)
    assert hedged[0] == hedged[1]


def test_d_of_zero_draws_the_mode_and_d_of_one_draws_from_everything():
    for d, team in [(0, "tts"), (1, "tts"), (0, "tts-paper"), (1, "tts-paper")]:
        frames = [
            f for seed in range(4) for f in new_game("grid-10", ghosts=f"{team}:d={d}", seed=seed)
        ]
        drawn_mode = [
            frame.posterior[frame.decision.draw] > max(frame.posterior) - 1e-9
            for frame in frames
            if frame.decision
        ]
        assert all(drawn_mode) == (d == 0)


def test_weighted_particles_reproduce_the_belief():
    game = new_game("grid-10", seed=1)
    for _ in range(5):
        game.step()
    belief, drawn_one = game._referee.belief, np.arange(4) == 1
    particles, weights = sample_particles(belief, drawn_one, 20_000, 1, np.random.default_rng(0))
    assert np.bincount(particles.cell, weights[0], 100) == pytest.approx(belief.heat, abs=0.003)
    assert np.bincount(particles.cell, weights[1], 100) == pytest.approx(
        belief.location[1], abs=0.003
    )


def test_rollouts_score_a_chase_as_stepping_through_it_does():
    scenario = drawn(FORK, start=20, prior_drifts="0.3,0.6", vision=99)
    game, rng = new_game(scenario, seed=0), np.random.default_rng(0)
    observation, belief, world = game._referee.observation, game._referee.belief, game.world
    particles, weights = sample = sample_particles(belief, np.arange(2) == 0, 40, 60, rng)
    costs = []
    for strategy, cell, luck in zip(*particles, strict=True):
        board, events, ticks, cell = observation.board.copy(), 0, 0, int(cell)
        while not events & (CAUGHT | GOAL):
            tables, buffer = belief.strategies, move_buffer(world)
            move = sample_move(world.arena, board, tables, int(strategy), cell, buffer, luck[ticks])
            orders = np.array([board.ghosts["cell"][0] + 1], np.int32)
            events, cell, ticks = (
                step(world.arena, board, cell, move, False, orders),
                move,
                ticks + 1,
            )
        costs.append(ticks + STRAGGLER_COST * world.distance(cell, board.ghosts["cell"][0]))
    scores = Search(observation, belief, sample, rng)._score(np.array([[[8, -1]]], np.int32))
    assert scores[0] == pytest.approx([*(weights @ costs), 1.0])


def test_doubt_keeps_each_hypothesis_weight_and_adds_goals_near_its_own():
    scenario = load_scenario("grid-20")
    world, prior = scenario.world(), scenario.prior
    wider, parents = widen(prior, world, 0.3)
    assert np.bincount(parents, wider.weights) == pytest.approx(prior.weights)
    pairs = zip(wider.hypotheses, parents, strict=True)
    gaps = {world.distance(h.goals[0], prior.hypotheses[at].goals[0]) for h, at in pairs}
    assert 0 in gaps and 0 < max(gaps) <= 5


def test_its_reasons_are_given_for_every_ghost():
    frames = list(new_game(load_scenario("classic", rules="paper"), seed=1))
    decisions = [frame.decision for frame in frames[:-1]]
    assert all(len(found.targets) == len(found.roles) == 4 for found in decisions)
    assert {role for found in decisions for role in found.roles} >= {"chase", "cut off"}
    assert decisions[-1].catch_chance > 0.9

import itertools

import numpy as np
import pytest

from pacpursuit import load_scenario, new_game, run_batch
from pacpursuit.evaders.moves import move_buffer
from pacpursuit.ghosts.tts import weights
from pacpursuit.ghosts.tts.closing import _risk
from pacpursuit.ghosts.tts.doubt import widen
from pacpursuit.ghosts.tts.pincers import Pincers, sample_particles
from pacpursuit.ghosts.tts.prospects import CERTAIN, TICK, prospects_for
from pacpursuit.ghosts.tts.states import sample_states
from pacpursuit.world.rules import CAUGHT, GOAL, step
from tests import plain
from tests.helpers import drawn, sample_move

FORK = "#" * 23 + "\n#X      G             #\n" + "#" * 23


def test_it_captures_on_the_papers_grid_but_no_faster_than_is_possible():
    (row,) = run_batch("grid-10", ghosts="tts", games=200, seed=0)
    assert row["capture_rate"] >= 0.95
    assert 9.245 - 3 * row["capture_time_se"] < row["capture_time"] < 10.6


def test_it_ends_a_pac_man_game_in_a_fraction_of_the_time_of_chase():
    scenario = load_scenario("classic", rules="paper")
    (ours,) = run_batch(scenario, ghosts="tts", games=12, seed=0)
    (chase,) = run_batch(scenario, ghosts="chase", games=60, seed=0)  # its games vary widely
    assert ours["mean_ticks"] < 0.3 * chase["mean_ticks"]


def first_moves(hedge):
    """For each goal drawn, the moves of a ghost on a ring that has a goal on either side of it."""
    ring = f"edges: {[[node, (node + 1) % 22] for node in range(22)]}"
    runs = [{"kind": "drift", "drift": 1, "goal": goal, "weight": goal} for goal in (8, 14)]
    scenario = drawn(ring, start=0, pursuer_starts=11, goal=8, hypotheses=runs)
    moves = {0: set(), 1: set()}
    for seed in range(20):
        decision = new_game(scenario, ghosts=f"tts:hedge={hedge}:doubt=0", seed=seed).frame.decision
        moves[decision.draw].add(decision.moves[0])
    return moves


def test_with_a_wide_hedge_different_draws_give_different_moves():
    assert first_moves("inf") == {0: {10}, 1: {12}}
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


def question_after(game, ticks, drawn_one):
    for _ in range(ticks):
        game.step()
    referee = game._referee
    question = game._team._ask(
        referee.observation, referee.belief, drawn_one, np.random.default_rng(0)
    )
    return question._replace(belief=referee.belief)


def test_weighted_particles_and_states_reproduce_the_belief():
    question = question_after(new_game("grid-10", seed=1), 5, 1)
    belief, board = question.belief, question.observation.board
    particles, weight = sample_particles(question, 200_000, 1)
    assert np.bincount(particles.cell, weight[0], 100) == pytest.approx(belief.heat, abs=0.003)
    assert np.bincount(particles.cell, weight[1], 100) == pytest.approx(
        belief.location[1], abs=0.003
    )
    samples = [
        sample_states(belief, board, question.gap, 1, 20, at / 500).listed for at in range(500)
    ]
    assert max(map(len, samples)) <= 40
    heat = np.mean([np.bincount(one["cell"], one["mass"], 100) for one in samples], axis=0)
    assert heat == pytest.approx(belief.heat, abs=0.003)


def test_rollouts_score_a_chase_as_stepping_through_it_does(monkeypatch):
    monkeypatch.setattr(weights, "TERRITORY", 0.0)
    game = new_game(drawn(FORK, start=20, prior_drifts="0.3,0.6", vision=99), seed=0)
    question, world = question_after(game, 0, 0), game.world
    pincers, costs = Pincers(question, 40, 60), []
    for strategy, cell, luck in zip(*pincers._trial.particles, strict=True):
        board, events, ticks, cell = question.observation.board.copy(), 0, 0, int(cell)
        while not events & (CAUGHT | GOAL):
            tables, buffer = question.belief.strategies, move_buffer(world)
            move = sample_move(world.arena, board, tables, int(strategy), cell, buffer, luck[ticks])
            orders = np.array([board.ghosts["cell"][0] + 1], np.int32)
            events = step(world.arena, board, cell, move, False, orders)
            cell, ticks = move, ticks + 1
        costs.append(ticks + weights.STRAGGLER * world.distance(cell, board.ghosts["cell"][0]))
    scores = pincers._score(np.array([[[8, -1]]], np.int32))
    assert scores[0] == pytest.approx([*(pincers._trial.weights @ costs), 1.0])


def test_a_hypothesis_table_equals_plain_value_iteration():
    scenario = load_scenario("grid-4", prior_goals=2, prior_drifts=0.6, capture_range=0)
    world, (hypothesis,) = scenario.world(), scenario.prior.hypotheses
    observation = new_game(scenario, ghosts="random")._referee.observation
    chances, cost = np.zeros((16, 16)), np.zeros((16, 16))  # the second by ghost and evader
    for cell in range(16):
        for move, chance in plain.move_chances(hypothesis, 0, observation, cell).items():
            chances[cell, move] = chance
    for _ in range(200):
        after = 1 + cost @ chances.T
        cost = np.array([after[list(world.moves(ghost))].min(axis=0) for ghost in range(16)])
        cost[np.diag_indices(16)], cost[:, 2] = 0, 99
    (table,) = prospects_for(scenario.prior, world).tables
    assert table[:, :, 0] / TICK + 99.0 * table[:, :, 1] / CERTAIN == pytest.approx(cost, abs=0.1)


def test_the_risk_is_the_mean_chance_of_escaping_the_best_placed_ghost():
    scenario = load_scenario("grid-6", pursuer_starts=[20, 22], vision=0, capture_range=0)
    game = new_game(scenario, ghosts="tts:doubt=0", seed=0)
    question, prospects = question_after(game, 2, 0), game._team._prospects
    belief, board = question.belief, question.observation.board
    states = sample_states(belief, board, question.gap, 1, 2000, 0.5)
    least = prospects.tables[..., 1][:, board.ghosts["cell"]].min(axis=1) / CERTAIN
    expected = belief.posterior @ (belief.location * least).sum(axis=1)
    assert expected > 0
    risk = _risk(game.world.arena, board, belief.strategies, prospects, states)
    assert risk == pytest.approx(expected)


def test_doubt_adds_runners_best_play_and_goals_near_those_of_the_prior():
    scenario = load_scenario("grid-12")
    world, prior = scenario.world(), scenario.prior
    wider = widen(prior, world, 0.3)
    assert wider.weights[:4] == pytest.approx(0.7 * prior.weights)
    added = wider.hypotheses[4:]
    assert {one.behaviours[0].kind for one in added} == {"runner", "shrewd", "drift"}
    assert 0 < max(min(world.distance(one.goals[0], at) for at in (8, 96)) for one in added) <= 4
    assert len(widen(prior, world, 0).hypotheses) == 4


@pytest.mark.parametrize(("size", "goal"), [(10, 7), (10, 70), (13, 9), (30, 21), (30, 630)])
def test_a_run_along_either_edge_is_stopped_with_a_table_or_without(size, goal):
    up, left = (size - 1 - place for place in divmod(goal, size))
    caught = []
    for seed, way in itertools.product(range(8), (1, -1)):
        game = new_game(load_scenario(f"grid-{size}", goal=goal), seed=seed)
        for offset in ([-size] * up + [-1] * left)[::way]:
            if game.frame.outcome is None:
                game.step(game.frame.evader + offset)
        caught.append(game.frame.outcome == "captured")
    assert np.mean(caught) > 0.8


@pytest.mark.parametrize("evader", ["survivor", "shrewd", "runner"])
def test_evaders_that_the_prior_leaves_out_are_caught(evader):
    (row,) = run_batch("grid-10", evaders=evader, games=40, seed=0, jobs=1)
    assert row["capture_rate"] >= 0.9


def test_a_blind_search_is_quicker_than_a_greedy_one():
    blind = {"vision": 0, "capture_range": 0, "tip_rate": 0, "start": "anywhere"}
    scenario = load_scenario("grid-7", goal="none", hypotheses=["wanderer"], **blind)
    tag = load_scenario("tag", max_ticks=150)  # where the greedy search can go on for ever
    rows = run_batch([scenario, tag], ghosts=["tts", "global-max"], games=60, seed=0, jobs=1)
    for ours, greedy in (rows[:2], rows[2:]):
        assert ours["capture_rate"] == 1 and ours["mean_ticks"] < 0.9 * greedy["mean_ticks"]


@pytest.mark.parametrize("size", [8, 25])
def test_an_evader_that_stands_still_is_found_in_the_end(size):
    scenario = load_scenario(f"grid-{size}", goal="none", tip_rate=0, start="anywhere")
    for seed in range(4):
        game = new_game(scenario, seed=seed)
        while game.frame.outcome is None:
            game.step(game.frame.evader)
        assert game.frame.outcome == "captured"


def test_options_that_do_not_apply_are_accepted_with_a_note(cli):
    status, _, notes = cli("sim", "grid-5", "--ghosts", "tts:particles=9:horizon=5", "--games", 1)
    assert status == 0 and "`particles` applies only" in notes and "`horizon` applies" in notes


def test_its_reasons_are_given_for_every_ghost():
    frames = list(new_game(load_scenario("classic", rules="paper"), seed=1))
    decisions = [frame.decision for frame in frames[:-1]]
    assert all(len(found.targets) == len(found.roles) == 4 for found in decisions)
    assert {role for found in decisions for role in found.roles} >= {"chase", "cut off"}
    assert decisions[-1].catch_chance > 0.9

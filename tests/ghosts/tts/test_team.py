import itertools
import pydoc

import numpy as np
import pytest

from benchmarks.ablation import MECHANISMS, SETTINGS
from pacpursuit import load_scenario, new_game, run_batch
from pacpursuit.belief.doubts import widen
from pacpursuit.belief.draw import truncate
from pacpursuit.support import limits, showing
from tests.helpers import drawn


def test_it_captures_on_the_papers_grid_but_no_faster_than_is_possible():
    (row,) = run_batch("grid-10", ghosts="tts", games=200, seed=0)
    assert row["capture_rate"] >= 0.95
    assert 9.245 - 3 * row["capture_time_se"] < row["capture_time"] < 10.6


def test_it_ends_a_pac_man_game_in_a_fraction_of_the_time_of_chase():
    scenario = load_scenario("classic", rules="paper")
    (ours,) = run_batch(scenario, ghosts="tts", games=12, seed=0)
    (chase,) = run_batch(scenario, ghosts="chase", games=60, seed=0)  # its games vary widely
    assert ours["mean_ticks"] < 0.3 * chase["mean_ticks"]


def first_moves(trust):
    """For each goal drawn, the moves of a ghost on a ring that has a goal on either side of it."""
    ring = f"edges: {[[node, (node + 1) % 22] for node in range(22)]}"
    runs = [{"kind": "drift", "drift": 1, "goal": goal, "weight": goal} for goal in (8, 14)]
    scenario = drawn(ring, start=0, pursuer_starts=11, goal=8, hypotheses=runs)
    moves = {0: set(), 1: set()}
    for seed in range(20):
        decision = new_game(scenario, ghosts=f"tts:trust={trust}:doubt=0", seed=seed).frame.decision
        moves[decision.draw].add(decision.moves[0])
    return moves


def test_with_full_trust_different_draws_give_different_moves():
    assert first_moves(1) == {0: {10}, 1: {12}}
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


def test_with_no_news_the_draw_lasts_and_the_ghosts_lean_to_its_goal():
    sides = {7: [], 70: []}
    for seed in range(30):
        game, goals, side = new_game(load_scenario("grid-10", tip_rate=0), seed=seed), set(), 0
        for _ in range(5):
            goals.add(game.scenario.prior.hypotheses[game.frame.decision.draw].goals[0])
            side += sum(cell % 10 - cell // 10 for cell in game.step(game.frame.evader).ghosts)
        (goal,) = goals
        sides[goal].append(side)
    assert np.mean(sides[7]) > np.mean(sides[70])


def test_a_draw_that_the_evidence_refutes_is_given_up():
    changes = 0
    for seed in range(20):
        frames = list(new_game("grid-10", seed=seed))[:-1]
        for before, after in itertools.pairwise(frames):
            assert after.decision.kept == truncate(np.array(after.posterior), 0.9)
            assert after.decision.draw in after.decision.kept
            if before.decision.draw != after.decision.draw:
                changes += 1
                assert before.posterior != after.posterior
    assert changes


def test_where_it_must_guess_no_route_is_safe():
    rules = {"vision": 99, "capture_range": 0, "swap_captures": False, "tip_rate": 0}
    actors = {"pursuer_starts": [6], "start": 12, "goal": [2, 10], "prior_goals": [2, 10]}
    scenario = load_scenario("grid-5", max_ticks=2, **actors, **rules)
    for route in ([7, 2], [11, 10]):
        games = [new_game(scenario, seed=seed) for seed in range(60)]
        assert 15 < sum(game.step(route[0]).outcome == "captured" for game in games) < 45


def test_best_play_is_caught_with_a_table_on_a_leash(monkeypatch):
    ring = [[node, (node + 1) % 40] for node in range(40)]
    scenario = drawn(f"edges: {ring}", goal="none", hypotheses="coward", vision=3, max_ticks=60)
    monkeypatch.setattr(limits, "SOLVED_BYTES", 40 * 40 * 15)
    for seed in range(3):
        game = new_game(scenario, evader="survivor", seed=seed)
        assert list(game)[-1].outcome == "captured"
        assert game._referee.belief.strategies.games.shape == (1, 40, 15, 40)


def test_doubt_adds_runners_best_play_and_goals_near_those_of_the_prior():
    scenario = load_scenario("grid-12")
    world, prior = scenario.world(), scenario.prior
    wider, grouped, *_ = widen(prior, world, 0.3)
    weights, added = wider.row_weights / wider.row_weights.sum(), wider.doubts
    assert weights[:4] == pytest.approx(0.7 * prior.weights)
    assert {one.behaviours[0].kind for one in added} == {"runner", "shrewd", "drift"}
    assert {min(world.distance(one.goals[0], at) for at in (8, 96)) for one in added} == {
        0,
        1,
        2,
        4,
    }
    assert grouped @ weights == pytest.approx(prior.weights)
    assert not widen(prior, world, 0)[0].doubts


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


@pytest.mark.parametrize("size", [8, 19])
def test_an_evader_that_stands_still_is_found_in_the_end(size):
    scenario = load_scenario(f"grid-{size}", goal="none", tip_rate=0, start="anywhere")
    for seed in range(4):
        game = new_game(scenario, seed=seed)
        while game.frame.outcome is None:
            game.step(game.frame.evader)
        assert game.frame.outcome == "captured"


def test_the_options_of_earlier_releases_are_accepted_with_a_note_where_idle(cli):
    ghosts = "tts:particles=9:horizon=5:doubt=0.1:trust=0:d=0.5"
    status, _, notes = cli("sim", "grid-5", "--ghosts", ghosts, "--games", 1)
    assert status == 0 and "`d` has no effect" in notes and notes.count("no effect") == 1


def test_its_reasons_are_given_for_every_ghost():
    frames = list(new_game(load_scenario("classic", rules="paper"), seed=1))
    decisions = [frame.decision for frame in frames[:-1]]
    assert all(len(found.targets) == len(found.roles) == 4 for found in decisions)
    assert {role for found in decisions for role in found.roles} >= {"chase", "cut off"}
    runs = [one.decision for seed in range(5) for one in list(new_game("grid-10", seed=seed))[:-1]]
    assert "guard" in {role for found in runs for role in found.roles}
    assert {found.hedged for found in runs} == {True, False}


@pytest.mark.parametrize(("name", "ghosts"), [("grid-56", "tts"), ("grid-20", "tts:tables=no")])
def test_no_table_is_solved_where_it_cannot_help_or_is_declined(name, ghosts):
    reports = []
    with showing(lambda what, *_: reports.append(what)):
        for goal in ("none", None):
            new_game(load_scenario(name, goal=goal), ghosts=ghosts, seed=0).step()
    assert reports and not any("Solving" in what for what in reports)


def test_each_mechanism_of_the_ablation_can_be_replaced():
    for target, instead, settings in MECHANISMS.values():
        assert callable(pydoc.locate(f"pacpursuit.{target}")) == callable(instead)
        assert pydoc.locate(f"pacpursuit.{target}") and set(settings.split(",")) <= set(SETTINGS)

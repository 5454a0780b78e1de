from itertools import pairwise

import pytest

from pacpursuit import load_scenario, new_game, read_replay
from pacpursuit.game.tricks import CLOSE, CONVICTION, LEAST_STEPS, MOST_STEPS
from tests import plain
from tests.helpers import drawn, record

LOOP = """
    #########################
    #.      P....         ..#
    # ##################### #
    # ##################### #
    #                G      #
    #########################
"""
FEINT = [1] * 4 + [-1] * 8 + [0] * 30  # eat the row, go back, and wait


def feint(ghosts="tts", steps=FEINT, **settings):
    hypotheses = [{"kind": "forager", "drift": 0.9, "flee": 0}]
    scenario = drawn(LOOP, **{"levels": 1, "fruit_ticks": 0, "hypotheses": hypotheses} | settings)
    game = new_game(scenario, ghosts=ghosts, seed=0)
    frames = [game.frame]
    for step in steps:
        frames.append(game.step(game.frame.evader + step))
        if "fooled" in frames[-1].events or frames[-1].between_lives:
            break
    return game, frames


def test_every_trick_fits_the_definition_and_is_paid_once(tmp_path):
    for seed in range(20):  # until a game has one
        scenario = load_scenario("classic", levels=1, decoys=0, most_chain=1)
        game = new_game(scenario, evader="trickster:lag=2", seed=seed)
        frames, steps = record(game, tmp_path / "game.jsonl"), plain.distances(game.world.layout)
        if any(frame.trick for frame in frames):
            break
    tricks, found_since = 0, False
    for before, frame in pairwise(frames):
        found_since |= frame.seen or frame.heard
        if "fooled" not in frame.events:
            continue
        assert found_since and not (frame.seen or frame.heard)
        near = steps[list(frame.ghosts)].min(axis=0) <= game.world.rules.vision + CLOSE
        assert frame.heat[near & (steps[frame.evader] >= LEAST_STEPS)].sum() >= CONVICTION
        paid = 20 * min(MOST_STEPS, steps[frame.evader, frame.trick.cell])
        assert frame.score - before.score == paid == frame.trick.points
        tricks, found_since = tricks + 1, False
    assert tricks
    replay = read_replay(tmp_path / "game.jsonl", check=True)
    assert [frame.trick for frame in replay] == [frame.trick for frame in frames]


def test_the_ghosts_are_not_told_of_it():
    game, frames = feint()
    assert frames[-1].score > 40 == game._referee.observation.board.status["score"][0]
    _, unpaid = feint(steps=FEINT[: len(frames) - 1], trick_points=0)
    assert [frame.decision for frame in unpaid] == [frame.decision for frame in frames]


@pytest.mark.parametrize("ghosts", ["chase", "random"])
def test_ghosts_that_have_no_belief_are_not_fooled(ghosts):
    assert feint(ghosts)[0].scenario.rules.trick_points == 0


def test_its_points_earn_the_extra_life_at_the_next_bite():
    game, frames = feint(extra_life=100)
    assert frames[-1].score >= 100 and frames[-1].lives == 3
    while not game.frame.heard:
        game.step(game.frame.evader - 1)
    assert game.frame.lives == 4 and "extra_life" in game.frame.events

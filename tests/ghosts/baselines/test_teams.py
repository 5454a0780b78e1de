import math

import pytest

from pacpursuit import load_scenario, new_game, run_batch
from pacpursuit.game.catalogue import TEAMS
from tests.helpers import drawn


@pytest.mark.parametrize(
    ("goal", "rate", "moves", "spread"), [(7, 0.7737, 10.181, 1.73), (70, 0.6682, 10.709, 1.90)]
)
def test_chase_matches_the_values_from_dynamic_programming(goal, rate, moves, spread):
    games = 2500
    (row,) = run_batch(load_scenario("grid-10", goal=goal), ghosts="chase", games=games, seed=0)
    assert abs(row["capture_rate"] - rate) < 3.3 * math.sqrt(rate * (1 - rate) / games)
    assert abs(row["capture_time"] - moves) < 3.3 * spread / math.sqrt(games * rate)
    assert row["sees_all"]


def test_chase_flees_while_frightened():
    game = new_game(drawn("#" * 12 + "\n#.oP    G  #\n" + "#" * 12, rules="paper"), ghosts="chase")
    near = game.step(1).ghosts[0]
    assert [game.step(1) for _ in range(4)][-1].ghosts[0] == near + 2


def test_classic_ghosts_scatter_then_chase_and_do_not_turn_back():
    scenario = load_scenario("classic", levels=1, difficulty="nightmare")
    frames = list(new_game(scenario, ghosts="classic", evader="survivor", seed=0))[:200]
    calm = [frame for frame in frames if frame.decision and set(frame.modes) == {"hunting"}]
    assert {frame.decision.roles[0] for frame in calm if frame.tick < 50} == {"scatter"}
    assert {role for frame in calm for role in frame.decision.roles} >= {"chase", "cut off"}
    assert len({frames[20].decision.targets[ghost] for ghost in range(4)}) == 4
    path = [frame.ghosts[0] for frame in frames[6:] if frame.tick < 30 and frame in calm[:30]]
    assert all(one != other for one, other in zip(path, path[2:], strict=False))


def test_the_roster_finds_every_team_and_marks_those_that_see_all():
    assert all(("(sees all)" in team.summary) == team.load().sees_all for team in TEAMS.values())


def test_blend_runs_from_local_max_to_global_max():
    corridor = "#" * 13 + "\n#     G     #\n" + "#" * 13
    still = [{"kind": "drift", "goal": 10, "drift": 0}]
    starts = {"prior_start": {1: 5, 7: 2}, "start": 1, "vision": 0, "goal": 10, "hypotheses": still}
    scenario = drawn(corridor, **starts)
    teams = ("blend:weight=0", "local-max", "blend:weight=1", "global-max")
    moves = [new_game(scenario, ghosts=team, seed=0).frame.decision.moves[0] for team in teams]
    assert moves == [6, 6, 4, 4]

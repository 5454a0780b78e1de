import pytest

from pacpursuit import load_scenario, new_game
from tests.helpers import ROOT, comparable, drawn

HONEST = ["tts", "tts-paper", "tts-paper:lookahead=0", "local-max", "global-max", "random"]
HIDEOUT = """
    #################
    #G      .o      #
    # ############# #
    #G#############.#
    # ############# #
    #       #       #
    ####### # #######
    #######   #######
    ######## ########
    ######   P   ####
    ###### ##### ####
    ######       ####
    #################
"""


@pytest.mark.parametrize("ghosts", [*HONEST, ROOT / "examples/ghost_team.py"])
@pytest.mark.parametrize("world", ["grid", "maze"])
def test_different_hidden_paths_goals_and_starts_get_the_same_ghost_moves(ghosts, world):
    if world == "grid":
        hidden = [{"goal": 10, "start": 224}, {"goal": 150, "start": 208}]
        scenarios = [load_scenario("grid-15", prior_start="224,208", **h) for h in hidden]
    else:
        scenarios = [drawn(HIDEOUT, vision=1)] * 2
    games = [new_game(scenario, ghosts=ghosts, seed=5) for scenario in scenarios]
    for _ in range(5):
        one, other = (
            game.step(game.world.evader_moves(game.frame.evader)[way])
            for game, way in zip(games, (1, -1), strict=True)
        )
        assert not (one.seen or other.seen or one.heard or other.heard)
        assert comparable(one._replace(evader=0)) == comparable(other._replace(evader=0))
    assert one.evader != other.evader


def test_an_observation_holds_nothing_of_a_hidden_evader():
    observation = new_game("grid-10", seed=0)._referee.observation
    assert (observation.seen, observation.heard) == (None, None)
    assert not {"goals", "start", "evader", "scenario"} & set(vars(observation.world))
    assert not {"goals", "start", "evader"} & set(type(observation.world.layout).model_fields)


def test_every_team_meets_the_same_luck():
    games = [new_game("grid-20", ghosts=ghosts, seed=9) for ghosts in ("chase", "global-max")]
    for one, other in zip(*games, strict=False):
        assert (one.evader, one.tip) == (other.evader, other.tip)

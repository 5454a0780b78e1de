import itertools

import pytest

from pacpursuit import load_scenario, new_game


def route(evader, ghosts="global-max", **settings):
    game = new_game(load_scenario("classic", **settings), ghosts=ghosts, evader=evader, seed=0)
    return [frame.evader for frame in itertools.islice(game, 150)]


@pytest.mark.parametrize("exposed", [{"ghosts": "chase"}, {"vision": 99}])
def test_it_is_the_survivor_against_ghosts_that_see_all(exposed):
    assert route("trickster:lag=2", **exposed) == route("survivor:lag=2", **exposed)


def test_out_of_sight_it_plays_its_own_game():
    assert route("trickster:lag=2") != route("survivor:lag=2")

from itertools import pairwise

import pytest

from pacpursuit import load_scenario, new_game, new_memory
from pacpursuit.explain.portrait import caught_by_habit, clear_leader, portrait
from pacpursuit.render.scene import Cast, Scene
from tests.memory.test_memory import ROUTE, walk


def test_nothing_is_claimed_after_one_game_and_a_route_is_drawn_after_several():
    scenario, memory = load_scenario("grid-8"), new_memory("grid-8")
    walk(ROUTE, memory, 0, vision=99)
    assert portrait(memory.knowledge, scenario).sentences[1:] == ["Nothing stands out yet."]
    for seed in range(6):
        walk(ROUTE, memory, seed, vision=99)
    sentences, exhibit = portrait(memory.knowledge, scenario)
    assert "7 of your games" in sentences[0] and "better" in sentences[-1]
    assert len(exhibit.arrows) >= 4 and set(exhibit.arrows) <= set(pairwise(ROUTE))


def test_an_evader_that_the_prior_already_fits_is_given_no_gain():
    scenario = load_scenario("grid-6", goal="none", hypotheses="wanderer", vision=99, max_ticks=30)
    memory = new_memory(scenario)
    for seed in range(15):
        list(new_game(scenario, ghosts="random", seed=seed, memory=memory))
    assert "better" not in " ".join(portrait(memory.knowledge, scenario).sentences)


@pytest.mark.parametrize("style", ["forager", "wanderer", "hider"])
def test_the_style_that_is_named_is_the_players_own_though_a_habit_explains_its_games(style):
    scenario = load_scenario("classic", lives=1, levels=1, max_ticks=80)
    drawn = (new_game(scenario, ghosts="random", evader="prior", seed=at) for at in range(999))
    seed, memory = next(one.seed for one in drawn if one.hypothesis == style), new_memory(scenario)
    for _ in range(6):  # the same game each time
        list(new_game(scenario, ghosts="random", evader="prior", seed=seed, memory=memory))
    assert memory.knowledge.habits[()].explained > 2
    assert f"take you for a {style}" in " ".join(portrait(memory.knowledge, scenario).sentences)


def test_a_narrow_lead_names_no_style():
    assert clear_leader([0.22, 0.2, 0.2, 0.19, 0.19]) is None and clear_leader([0.2, 0.7, 0.1]) == 1


def test_a_habit_is_blamed_for_a_catch_only_once_it_is_known():
    memory, blamed = new_memory("grid-8"), []
    for seed in range(8):
        known = memory.knowledge
        game = new_game(load_scenario("grid-8", vision=99), seed=seed, memory=memory)
        frames = [game.frame, *(game.step(cell) for cell in ROUTE[1:] if not game.frame.outcome)]
        blamed.append(caught_by_habit(Scene(Cast.of(game), frames[-1], frames), known))
    assert not blamed[0] and blamed[-1]

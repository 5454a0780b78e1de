import numpy as np
import pytest

from pacpursuit import load_scenario, new_game
from pacpursuit.explain.narration import ending, exposure
from pacpursuit.render.naming import names_for
from tests.render.test_painter import scenes


def test_goals_get_letters_and_only_default_names_are_reworded():
    hypotheses = [
        {"kind": "drift", "goal": [1, 2], "drift": 0.2},
        {"kind": "drift", "goal": [1, 2], "drift": 0.3},
        {"kind": "runner", "goal": [2, 20], "lean": "low"},
        {"kind": "drift", "goal": 20, "name": "to the shops at 9"},
        "wanderer",
    ]
    scenario = load_scenario("grid-6", hypotheses=hypotheses)
    letters, names, meanings = names_for(scenario)
    assert letters == {1: "A", 2: "B", 20: "C"}
    assert names[:3] == ["to A/B, dawdling 1", "to A/B, dawdling 2", "to B/C, sprinting"]
    assert names[3:] == ["to the shops at 9", "wanderer"]
    assert meanings[3:] == ["75% of steps aim for C", "moves at random"]
    assert scenario.prior.hypotheses[0].name == "to 1/2 at 0.2"


@pytest.mark.parametrize(
    ("chance", "badge", "words"),
    [(1, "TRACKED", "its start"), (0.3, "SUSPECTED", "cell 30%"), (0.001, "HIDDEN", "cell <1%")],
)
def test_the_badge_says_how_sure_they_are(chance, badge, words):
    scene = next(scenes(new_game("grid-6", ghosts="random", seed=0)))
    heat = np.zeros(36)
    heat[[scene.frame.evader, 20]] = chance, 1 - chance
    found = exposure(scene._replace(frame=scene.frame._replace(heat=heat)))
    assert found.badge == badge and words in found.why


@pytest.mark.parametrize(
    ("settings", "who", "how"),
    [
        ({"drift": 0}, "THE GHOSTS WIN", "it on tick"),
        ({"ghost_speed": 0}, "THE EVADER WINS", "It reached the goal"),
        ({"max_ticks": 1}, "TIME UP", "Nobody won"),
    ],
)
def test_a_watched_game_says_who_won_and_how(settings, who, how):
    *_, last = scenes(new_game(load_scenario("grid-8", **settings), ghosts="chase", seed=0))
    assert ending(last)[0] == who and how in ending(last)[1]

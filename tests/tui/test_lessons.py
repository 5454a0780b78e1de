"""Each lesson is won by a short script of keys, whatever the ghosts draw, and not by idling."""

import pytest

from pacpursuit.game.catalogue import LESSON_COUNT
from pacpursuit.game.game import Game
from pacpursuit.render.look import DOWN, LEFT, RIGHT, UP
from pacpursuit.tui.lessons import LESSONS, Attempt
from pacpursuit.tui.screens.lesson import LESSON_SPEED
from pacpursuit.tui.steering import Steering

WAYS = {"u": UP, "d": DOWN, "l": LEFT, "r": RIGHT}
# A key, and the ticks until the next.
SCRIPTS = {
    "sight": "d7 r10 u7",
    "noise": "r22 d6 l8",
    "heat": "l4 d3 r8 u3 r14",
    "feint": "r4 l11 d6",
    "habits": "r8 d3 l8 x40",
    "bet": "l7 r13 u6 r2",
    "decoy": "l5 f1 l5 x40",
}
PLAYED = [lesson for lesson in LESSONS if lesson.name in SCRIPTS]


def attempt(lesson, script, seed):
    """How it went, and the seconds that it took."""
    match = lesson.match()
    game, steering = Game(match.scenario, seed, match.ghosts, None), Steering()
    found = Attempt(lesson, game.world)
    found.observe(game.frame)
    for key, *ticks in script.split():
        if key == "x":
            steering.stop()
        elif key != "f":
            steering.press(WAYS[key], game.world, game.frame.evader)
        for _ in range(int("".join(ticks))):
            if not found.is_over:
                found.observe(game.step(steering.move(game.world, game.frame.evader), key == "f"))
    return found, game.frame.tick / LESSON_SPEED


@pytest.mark.parametrize("lesson", PLAYED, ids=SCRIPTS)
def test_a_lesson_is_won_in_under_a_minute(lesson):
    for seed in range(5):
        found, seconds = attempt(lesson, SCRIPTS[lesson.name], seed)
        assert found.won and seconds < 60, (seed, found.failure, found.progress)


@pytest.mark.parametrize("lesson", PLAYED, ids=SCRIPTS)
def test_standing_still_wins_none(lesson):
    assert not attempt(lesson, "x150", 0)[0].won


def test_missing_the_point_fails():
    assert attempt(LESSONS[0], "r10", 0)[0].failure == "A ghost saw you."
    assert attempt(LESSONS[3], "r15", 0)[0].failure
    assert attempt(LESSONS[5], "r6 u6 r2", 0)[0].failure == "A ghost caught you."


def test_the_command_line_knows_how_many_there_are():
    assert [lesson.number for lesson in LESSONS] == list(range(1, LESSON_COUNT + 1))

from pacpursuit.render.look import DOWN, LEFT, RIGHT, UP
from pacpursuit.tui.steering import Steering
from tests.helpers import drawn

WORLD = drawn("""
    ########
    #......#
    ####.#.#
    #P.....#
    #G######
    ########
""").world()


def route(*ticks):
    """Each tick is the keys pressed before it. Returns the row and column after each."""
    steering, cell, found = Steering(), WORLD.layout.find("r3c1"), []
    for keys in ticks:
        for key in keys:
            steering.press(key, WORLD, cell)
        cell = steering.move(WORLD, cell)
        found.append("{}{}".format(*WORLD.position(cell)))
    return " ".join(found)


def test_a_key_acts_on_the_next_tick_and_the_heading_is_kept():
    assert route([], [RIGHT], [], [LEFT]) == "31 32 33 32"


def test_a_turn_pressed_early_is_taken_at_the_next_opening():
    assert route([RIGHT], [UP], [], [], [], []) == "32 33 34 24 14 14"


def test_a_quick_double_turn_is_not_lost():
    assert route([RIGHT], [], [], [UP, LEFT], [], []) == "32 33 34 24 14 13"
    assert route([RIGHT], [], [UP, LEFT], [], [], []) == "32 33 34 24 14 13"


def test_a_wish_that_is_far_off_or_reversed_is_replaced():
    assert route([RIGHT], [DOWN], [LEFT]) == "32 33 32"
    assert route([RIGHT], [], [], [UP, DOWN]) == "32 33 34 35"


def test_a_held_key_does_not_delay_a_turn():
    assert route([RIGHT] * 3, [RIGHT] * 3, [RIGHT] * 3, [RIGHT, RIGHT, UP]) == "32 33 34 24"

import numpy as np
import pytest

from pacpursuit import load_scenario
from pacpursuit.game.referee import Luck, Referee
from tests import plain
from tests.helpers import drawn


class Corridor:
    """A game on one row, with every move scripted: `<`, `>` or `.` for each actor."""

    def __init__(self, row, **settings):
        walls = "#" * (len(row) + 2)
        plain_rules = {"ghost_speed": 1, "release_ticks": 0, "levels": 1}
        self.scenario = drawn(f"{walls}\n#{row}#\n{walls}", **plain_rules | settings)
        self.referee = Referee(self.scenario, row.index("P"), self.scenario.prior)

    def play(self, *ticks):
        for tick in ticks:
            frame = self.referee.frame
            cells = zip((frame.evader, *frame.ghosts), tick, strict=True)
            move, *orders = (cell + "<.>".index(way) - 1 for cell, way in cells)
            self.referee.advance(move, orders, Luck(), False)
        return self.referee.frame


def test_the_goal_wins_even_beside_a_pursuer():
    assert Corridor("PX G").play("><").outcome == "escaped"


def test_the_grids_rules_capture_at_distance_one():
    assert Corridor("P  GX").play(">.").outcome is None
    assert Corridor("P  GX").play("><").outcome == "captured"


def test_arcade_rules_need_the_same_cell_or_a_swap():
    assert "caught" not in Corridor("P G.").play(">.").events
    assert "caught" in Corridor("P G.").play("><").events
    assert "caught" in Corridor("PG .").play("><").events


def test_a_pellet_is_eaten_before_the_contact():
    frame = Corridor("PoG .").play("><")
    assert (frame.events, frame.score) == (("pellet", "ghost"), 250)


def test_the_last_dot_does_not_save_an_evader_that_is_caught_on_it():
    frame = Corridor("P.G", lives=1).play("><")
    assert (frame.outcome, frame.score) == ("captured", 10)
    assert Corridor("P. G").play("><").outcome == "cleared"


@pytest.mark.parametrize("order", [1, -1])
def test_a_lethal_ghost_beats_an_edible_one(order):
    game = Corridor("P GG.", frightened_speed=1)
    ghosts = game.referee.observation.board.ghosts
    ghosts["cell"], ghosts["mode"] = 2, [0, 1][::order]
    game.referee.observation.board.status["fright"] = 9
    game.referee.advance(1, (1, 1), Luck(), False)
    frame = game.referee.frame
    assert (frame.events, frame.score, frame.lives) == (("caught",), 0, 2)


def test_ghost_points_double_up_to_1600():
    game = Corridor("PoGGGGG .", ghost_speed=0, frightened_speed=0, revive_ticks=99)
    game.referee.observation.board.ghosts["cell"] = [2, 3, 4, 5, 6]
    scores = [game.play(">.....").score for _ in range(6)]
    assert np.diff(scores).tolist() == [200, 400, 800, 1600, 1600]


def test_paper_rules_frighten_for_30_ticks_at_half_speed():
    game = Corridor(".oP" + " " * 30 + "G", rules="paper")
    start = game.play("<.").ghosts[0]
    frames = [game.play(".<") for _ in range(30)]
    assert start - frames[-1].ghosts[0] == 15
    assert [frame.modes[0] for frame in frames] == ["frightened"] * 29 + ["hunting"]


def test_an_eaten_ghost_is_sent_home_or_walks_there():
    script = ("..", ".<", ".<", ".<", "><", ">.")
    paper = Corridor(".Po    G", rules="paper", capture_range=0).play(*script)
    assert (paper.ghosts, paper.modes) == ((7,), ("hunting",))
    arcade = Corridor(".Po    G", revive_ticks=2)
    assert arcade.play(*script).modes == ("eaten",)
    walk = [arcade.play(".<").ghosts[0] for _ in range(7)]
    assert walk == [4, 5, 6, 7, 7, 7, 6]


def test_ghosts_leave_one_by_one():
    game = Corridor("P.       GGG", release_ticks=2)
    assert game.play(*[".<<<"] * 5).ghosts == (9 - 5, 10 - 3, 11 - 1)


def test_fruit_comes_after_a_third_of_the_dots_and_goes_again():
    def after_two_dots():
        game = Corridor("P...... G", fruit_ticks=3)
        assert game.play(">.", ">.").items[0] == 3
        return game

    assert after_two_dots().play("<.", "<.").score == 120
    assert after_two_dots().play("..", "..", "..").items[0] == 0


def test_there_is_one_extra_life():
    game = Corridor("P...... G", extra_life=20)
    assert [game.play(">.").lives for _ in range(4)] == [3, 4, 4, 4]


def test_levels_move_through_the_mazes_and_get_harder():
    scenario = load_scenario("rings")
    worlds = [scenario.world(level) for level in (1, 2, 3)]
    assert [world.layout.name for world in worlds] == ["rings", "warren", "classic"]
    assert np.diff([world.arena.rules.ghost_speed for world in worlds]).min() > 0
    assert np.diff([world.arena.rules.pellet_ticks for world in worlds]).max() < 0


@pytest.mark.parametrize("name", ["crossroads", "random-3", "grid-7"])
def test_distances_match_scipy(name):
    world = load_scenario(name).world()
    assert (world.arena.distance == plain.distances(world.layout)).all()


def test_a_tunnel_joins_the_edges_and_the_house_is_for_ghosts():
    world = load_scenario("classic").world()
    find = world.layout.find
    assert world.distance(find("r9c0"), find("r9c26")) == 1
    assert find("r8c13") in world.moves(find("r7c13"))
    assert find("r8c13") not in world.evader_moves(find("r7c13"))

import pytest

from pacpursuit import load_scenario
from pacpursuit.game.catalogue import MAZES
from tests import plain
from tests.helpers import drawn, loaded


@pytest.mark.parametrize("name", [*MAZES, *(f"random-{seed}" for seed in range(12))])
def test_it_is_symmetric_connected_free_of_dead_ends_and_fits_the_screen(name):
    layout = load_scenario(name, levels=1).mazes[0]
    assert all(row == row[::-1] for row in layout.rows)
    assert plain.distances(layout).max() < layout.size
    for cell, neighbours in enumerate(layout.neighbours):
        assert layout.in_house(cell) or sum(not layout.in_house(at) for at in neighbours) >= 2
    assert (layout.tiles.count("o"), layout.tiles.count("-"), len(layout.homes)) == (4, 1, 4)
    assert all(map(layout.in_house, layout.homes))
    assert 2 * layout.width <= 54 and layout.height <= 21


def test_they_all_differ_and_a_seed_keeps_its_maze():
    names = [*MAZES, "random-1", "random-2", "random-1"]
    assert len({load_scenario(name, levels=1).mazes[0].rows for name in names}) == len(names) - 1


@pytest.mark.parametrize("name", [*MAZES, "random-1"])
def test_the_arcade_keeps_every_square_of_the_plain_maze_and_has_fewer_dots(name):
    arcade, paper = (load_scenario(name, rules=rules).mazes[0] for rules in ("arcade", "paper"))
    assert set(arcade.squares) >= set(paper.squares)
    assert 40 < arcade.tiles.count(".") < paper.tiles.count(".") / 2
    assert drawn(f"maze: {name}\nedition: 1").mazes[0].rows == paper.rows


def test_a_number_means_todays_maze_but_in_a_file_of_format_1():
    today = load_scenario("classic").mazes[0]
    cell = today.find("r15c13")
    for scenario in (
        load_scenario("classic", start=cell),
        drawn(f"version: 2\nmaze: classic\nstart: {cell}"),
    ):
        assert (scenario.mazes[0].rows, scenario.starts) == (today.rows, {cell})
    old = loaded("maze: classic\nstart: 30")
    assert old.scenario.mazes[0].rows == load_scenario("classic", rules="paper").mazes[0].rows
    assert "`version: 2` means today's" in " ".join(old.notes)

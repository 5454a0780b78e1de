import pytest

from pacpursuit import load_scenario
from pacpursuit.files.scenarios.catalogue import MAZES
from pacpursuit.files.scenarios.loading import load
from tests import plain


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
    assert load_scenario(name, edition=1).mazes[0].rows == paper.rows


def test_a_cell_named_by_number_stays_where_it_was():
    old, new = load("classic", {"start": 30}), load_scenario("classic", start="r3c1")
    assert old.scenario.mazes[0].rows == load_scenario("classic", rules="paper").mazes[0].rows
    assert "edition 1" in old.notes[0] and new.edition == 3

import pytest

from pacpursuit import load_scenario
from pacpursuit.files.scenarios.catalogue import MAZES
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

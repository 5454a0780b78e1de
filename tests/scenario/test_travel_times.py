"""Routes in ticks, against NetworkX's Dijkstra."""

import random

import networkx
import numpy as np
import pytest

from benchmarks.graphs import route_error, town
from pacpursuit import InputError, load_scenario

pytestmark = pytest.mark.filterwarnings("ignore")


def loaded(streets, **settings):
    return load_scenario(streets, edge_length="travel_time", goal="none", **settings)


@pytest.mark.parametrize(("step", "most"), [(None, 0.03), (5, 0.1), (10, 0.1)])
def test_routes_take_their_true_time_and_each_name_finds_its_cell(step, most):
    streets = town(14, random.Random(1))
    with pytest.warns(UserWarning) as notes:
        world = loaded(streets, step=step).world()
    said = " ".join(str(note.message) for note in notes)
    error = route_error(streets, world, step or float(said.split("a step of ")[1].split(",")[0]))
    assert error < most
    assert float(said.split("off by ")[1].split("%")[0]) / 100 == pytest.approx(error, abs=0.01)
    assert world.layout.aliases


def test_a_step_that_is_too_coarse_is_refused_unless_true_times_are_waived():
    streets = town(8, random.Random(2))
    with pytest.raises(InputError, match=r"off by .* give a shorter step"):
        loaded(streets, step=90)
    assert loaded(streets, step=90, true_times=False).world().size == len(streets)


def test_a_loop_and_a_longer_road_are_places_to_hide():
    roads = [
        ("a", "b", 2),
        ("b", "a", 2),
        ("a", "b", 6),
        ("b", "c", 1),
        ("c", "a", 1),
        ("c", "c", 5),
    ]
    streets = networkx.MultiDiGraph((*ends, {"travel_time": time}) for *ends, time in roads)
    world = loaded(streets, step=1).world()
    assert world.size == 3 + 1 + 5 + 4
    assert all(world.cell(world.name(cell)) == cell for cell in range(world.size))
    from_a = np.bincount([world.distance(world.cell("a"), cell) for cell in range(world.size)])
    assert from_a.tolist() == [1, 2, 2, 2, 2, 2, 1, 1]
    assert loaded(streets, step=1, true_times=False).world().size == 4

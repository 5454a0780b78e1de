import networkx
import pytest

from pacpursuit import InputError, load_scenario, new_game, read_replay
from pacpursuit.files.scenarios.loading import load
from tests.helpers import loaded, record


def test_graphml_keeps_names_and_positions_and_says_what_it_ignores(tmp_path):
    graph = networkx.DiGraph()
    graph.add_nodes_from(
        (name, {"x": at, "y": at % 2}) for at, name in enumerate(["Mühle", *"bcde"])
    )
    networkx.add_cycle(graph, list(graph), weight=2.0)
    networkx.write_graphml(graph, path := tmp_path / "town.graphml")
    found = load(path)
    record(new_game(found.scenario, ghosts="random", seed=0), tmp_path / "game.jsonl")
    layout = read_replay(tmp_path / "game.jsonl").scenario.mazes[0]
    assert dict(zip(layout.nodes, layout.positions, strict=True))["Mühle"] == (0, 0)
    assert "directions" in found.notes[0] and "weight" in found.notes[1]


def test_a_networkx_graph_has_its_own_distances():
    graph = networkx.grid_2d_graph(4, 5)
    world = load_scenario(graph, goal="none", start="3_4").world()
    for (row, column), steps in networkx.shortest_path_length(graph, (0, 0)).items():
        assert (
            world.distance(world.layout.find("0_0"), world.layout.find(f"{row}_{column}")) == steps
        )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE g [<!ENTITY a "aaaa">]><graphml>&a;</graphml>', "DOCTYPE"),
        ("<graphml><graph><node", "not valid GraphML"),
    ],
)
def test_graphml_that_is_damaged_or_could_expand_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        loaded(text)

"""A name means one node."""

import json
from itertools import pairwise

import networkx
import numpy as np
import pandas as pd
import pytest

from pacpursuit import InputError, load_scenario, new_game, new_tracker
from tests.helpers import drawn

pytestmark = pytest.mark.filterwarnings("ignore")
ONE_TO_TEN = networkx.path_graph(range(1, 11))
OSM = networkx.path_graph(range(4299683051, 4299683059))
GATE = [{"name": "gate", "regions": [[12]], "detect": 0.5}]


def start_of(graph, start, **settings):
    (name,) = load_scenario(graph, start=start, goal="none", **settings).settings["start"]
    return name


def seen_at(graph, seen, **options):
    tracker = new_tracker(load_scenario(graph, start="anywhere", goal="none"), **options)
    return tracker.world.name(tracker.observe([tracker.world.name(0)], seen=seen).heat.argmax())


@pytest.mark.parametrize("meant", [start_of, seen_at])
def test_an_integer_means_the_one_node_that_it_can_or_is_refused(meant):
    with pytest.raises(InputError, match="'5' by name or '6' by number; say which with cells_by"):
        meant(ONE_TO_TEN, 5)
    assert meant(ONE_TO_TEN, "5") == meant(ONE_TO_TEN, 5, cells_by="name") == "5"
    assert meant(ONE_TO_TEN, np.int64(5), cells_by="number") == "6"
    assert meant(ONE_TO_TEN, 10) == "10" and meant(networkx.path_graph(9), 5) == "5"
    assert meant(OSM, 4299683056) == meant(OSM, 4299683056.0) == meant(OSM, 5) == "4299683056"
    for wrong in ("5", 99, True, np.False_, 5.5):
        with pytest.raises(InputError):
            meant(OSM, wrong)


def test_a_graphml_label_that_is_another_nodes_id_is_refused(tmp_path):
    graph = networkx.path_graph(6)
    networkx.set_node_attributes(graph, {node: str(node + 1) for node in graph}, "label")
    networkx.write_graphml(graph, path := tmp_path / "town.graphml")
    with pytest.raises(InputError, match="cells_by=name or cells_by=id"):
        start_of(path, "2")
    for by, cell in (("name", 1), ("id", 2)):
        assert load_scenario(path, start="2", goal="none", cells_by=by).starts == {cell}


def test_flags_are_refused_and_missing_values_are_silence():
    scenario = load_scenario("grid-6", sensors=GATE, vision=9)

    def heat(**given):
        (tracker := new_tracker(scenario)).observe([0, 1])
        return tracker.observe([0, 1.0], **given).heat.tolist()

    for given in ({"seen": True}, {"tip": False}, {"readings": {"gate": False}}):
        with pytest.raises(InputError, match="is a flag"):
            heat(**given)
    for gap in (None, float("nan"), np.float32("nan"), pd.NA):
        assert heat(seen=gap, tip=gap, readings={"gate": gap}) == heat()
    assert heat(seen=35.0, tip=3.0) == heat(seen=35, tip=3)
    with pytest.raises(InputError, match="cannot move"):
        new_game(load_scenario("grid-6", start=2, pursuer_starts=35), seed=0).step(True)


@pytest.mark.parametrize(
    ("text", "start", "size"),
    [
        ('"a","b"\n99999,100000\n1e+05,100001\n100001,99999\n', "100000", 3),
        ("u,v\n123.0,124.0\n124.0,125.0\n125.0,126.0\n", 123, 4),
        ("u,v\n1e5,12E3\n12E3,100000\n100000,12000\n", "1e5", 4),
        ("source,target,modes\n1,2,walk;bike\n2,3,walk;bike\n3,4,walk;bike\n", "1", 4),
        ("1,2,walk;bike\n2,3,walk;bike\n3,4,walk;bike\n", "1", 4),
        ("Mill,farm\nfarm,Gate 2\nGATE 2,mill\nmill,pier\n", "MILL", 4),
        ('u,v\nmill,farm\n"#7 pier",mill\nfarm,gate\n', "#7 pier", 4),
    ],
)
def test_a_table_has_a_node_for_each_name(text, start, size):
    assert drawn(text, start=start, goal="none").world().size == size


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("u,v\na,b\nb,c\nc,d\nd,B\n", "'b' and 'B' may be one node or two"),
        ("edges: [[xa7, c], [c, d], [d, XA7]]", "match_case=yes"),
        ("u,v\nmill,farm\n#7 pier,mill\nfarm,gate\n#7 pier,gate\n", "line 3 may be a comment"),
        ('u,v,note\na,b,"open\nb,c,\nc,d,\n', "line 2 opens a double quote"),
    ],
)
def test_a_table_that_could_be_two_graphs_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        drawn(text)


def test_names_that_differ_in_case_stay_apart_where_the_file_or_the_user_says_so(tmp_path):
    graph = networkx.path_graph(["a", "b", "c", "B", "Mill", "mill"])
    sources = [graph]
    for form in ("graphml", "gml", "gexf", "pajek"):
        getattr(networkx, f"write_{form}")(graph, path := tmp_path / f"town.{form}")
        sources.append(path)
    networkx.to_pandas_adjacency(graph).to_csv(tmp_path / "matrix.csv")
    places = {name: [at, 0] for at, name in enumerate(graph)}
    written = {"edges": [*graph.edges], "match_case": True, "positions": places}
    (tmp_path / "town.yaml").write_text(json.dumps(written))
    for source in (*sources, tmp_path / "matrix.csv", tmp_path / "town.yaml"):
        world = load_scenario(source, start="B", goal="b").world()
        assert world.size == 6 and world.distance(world.cell("b"), world.cell("B")) == 2
        with pytest.raises(InputError, match="write it exactly"):
            world.cell("MILL")
    assert [x for x, _ in world.layout.positions] == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["人民广场", "火车站", "南京路", "外滩"]),
        ("cp1251", ["Вокзал", "Площадь", "Мост", "Рынок"]),
        ("cp1252", ["café", "Straße", "forêt", "église"]),
    ],
)
def test_names_survive_a_code_page(tmp_path, encoding, names):
    lines = ["source,target", *map(",".join, pairwise(names))]
    (path := tmp_path / "town.csv").write_text("\n".join(lines), encoding)
    assert list(load_scenario(path).mazes[0].nodes) == names


def test_geojson_uses_its_own_lengths_in_any_case_and_passes_over_an_empty_point():
    shapes = [("LineString", [[at, 0], [at + 1, 0]]) for at in range(3)] + [("Point", [])]
    features = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": at}}
        | {"properties": {"LENGTH": 20}}
        for kind, at in shapes
    ]
    text = json.dumps({"type": "FeatureCollection", "features": features})
    for name in ("LENGTH", "length"):
        assert drawn(text, edge_length=name, step=10).world().size == 7


def test_a_goal_may_lie_along_an_edge():
    text = "u,v,km\nn0,n7,3\nn7,n2,1\nn2,n3,1\n"
    scenario = drawn(text, edge_length="km", step=1, goal="n0~n7+1", start="n3")
    assert scenario.settings["goal"] == ["n0~n7+1"]


def test_a_scenario_file_loads_the_file_that_is_its_maze(tmp_path):
    (tmp_path / "maps").mkdir()
    (tmp_path / "maps/streets.csv").write_text("x,p,q,km\n0,a,b,2\n0,b,c,1\n0,c,d,1\n")
    (tmp_path / "room.txt").write_text("#####\n#P.G#\n#####\n")
    path = tmp_path / "town.yaml"
    path.write_text("maze: maps/streets.csv\ncolumns: p,q\nedge_length: km\nstep: 1\ngoal: c")
    assert load_scenario(path).world().size == 5
    path.write_text("maze: room.txt")
    assert load_scenario(path).world().size == 3
    for name, cause in (("town.yaml", "is a scenario"), ("lost.csv", "lost.csv: cannot read it")):
        path.write_text(f"maze: {name}")
        with pytest.raises(InputError, match=cause):
            load_scenario(path)

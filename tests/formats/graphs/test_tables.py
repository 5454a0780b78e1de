"""One graph, a ring of five with a tail, in the many ways that people keep it."""

import json

import networkx
import numpy as np
import pytest

from pacpursuit import InputError, load_scenario, new_game, read_replay
from pacpursuit.scenario.loading import load
from tests.helpers import loaded, record
from tests.render.test_painter import scenes, text

NAMES = ["dock", "mill", "well", "gate", "barn", "pond"]
PAIRS = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (4, 5)]
LENGTHS = [100, 100, 300, 100, 200, 100]
TOWN = networkx.Graph(PAIRS)
BITS = networkx.to_numpy_array(TOWN, dtype=int)


def rows(form, header="", names=NAMES):
    lines = [
        form.format(names[one], names[other], at=at, length=LENGTHS[at])
        for at, (one, other) in enumerate(PAIRS)
    ]
    return "\n".join([header] * bool(header) + lines) + "\n"


def square(matrix=BITS, between=",", top=None, side=(), form="{}"):
    lines = [[*side[at : at + 1], *map(form.format, row)] for at, row in enumerate(matrix)]
    return "\n".join(between.join(map(str, line)) for line in [top] * bool(top) + lines)


def is_the_town(found):
    return networkx.is_isomorphic(networkx.Graph(found.scenario.mazes[0].edges), TOWN)


DIGITS = range(6)
SPACED = [f"old {name}" for name in NAMES]
FORMS = [
    *(rows(f"{{}}{mark}{{}}") for mark in (" ", ",", ";", "\t", "|", " -> ", " -- ", " - ", ", ")),
    *(
        rows("{},{}", header)
        for header in ("from_node,to_node", "u,v", "Start Node,End Node", "Here,There", "a,b")
    ),
    rows("{} {}", names="abcdef"),
    rows("{},{}", names="ABCDEF"),
    rows("{at},{},{},1.0", ",source,target,weight"),
    rows("{at},{},{}", ",0,1", DIGITS),
    rows("{at},{},{}", "id,source,target", DIGITS),
    rows("{at},{},{}"),
    rows("road,{},{}", "kind,here,there"),
    rows("{1},{length},{0}", "target,length,source"),
    rows("{},{}", "Roads of the town, 2024\n\n,\nsource,target"),
    rows("{} {}", "Roads of the town", DIGITS),
    rows("{},{}", "Title: roads\nsource,target") + "Total: 6\n",
    rows("{};{};1,5\n;;", "sep=;\nvon;nach;km"),
    rows("{} {} 1,5"),
    rows("{}\t{}", "# FromNodeId\tToNodeId", DIGITS),
    rows("{} {}", "6 6", DIGITS),
    rows("{} {}", "6\n6", DIGITS),
    rows("{} {} 1", "%%MatrixMarket matrix coordinate\n6 6 6", range(1, 7)),
    rows("e {} {}", "c a town\np edge 6 6", range(1, 7)),
    rows("| {} | {} |", "| from | to |\n| --- | --- |"),
    rows('"{}","{}"', names=[f"{name}, old" for name in NAMES]),
    rows('"{}" "{}"', names=SPACED),
    rows("{:12}{}", names=SPACED),
    rows("{},{},"),
    rows(",{},{}", ",source,target"),
    rows("({}, {})", names=DIGITS),
    rows("{} {} {{'weight': {length}}}", names=[(0, at) for at in DIGITS]),
    rows("{:.18e} {:.18e}", names=DIGITS),
    rows("{},{}", names=["Dock & Quay", "मिल", "Well #2", "门", "=1+1", "O'Hare"]),
    json.dumps(PAIRS),
    str(PAIRS),
    json.dumps([{"source": NAMES[one], "target": NAMES[other]} for one, other in PAIRS]),
    "\n".join(networkx.generate_adjlist(TOWN)),
    "\n".join(networkx.generate_multiline_adjlist(TOWN)),
    "\n".join(" ".join(map(str, [node, *TOWN[node]])) for node in TOWN),
    "\n".join(networkx.generate_gml(TOWN)),
    "\n".join(networkx.generate_gexf(TOWN)),
    "\n".join(networkx.generate_pajek(TOWN)),
    json.dumps(networkx.adjacency_data(TOWN)),
    *(
        json.dumps(
            {
                "nodes": [{"id": node} for node in TOWN],
                key: [{"source": one, "target": other} for one, other in PAIRS],
            }
        )
        for key in ("links", "edges")
    ),
    *(square(between=mark) for mark in ("", " ", ",", ";", "\t")),
    square(np.triu(BITS)),
    square(BITS * 7),
    square(BITS + np.eye(6, dtype=int)),
    square(networkx.to_numpy_array(networkx.DiGraph(PAIRS))),
    square(BITS.astype(bool)),
    square(form="{:.18e}", between=" "),
    square(between=";", form="{},0"),
    square(top=NAMES),
    square(top=[*DIGITS]),
    square(side=NAMES),
    square(top=["", *NAMES], side=NAMES),
    square(top=["", *DIGITS], side=DIGITS),
    square(top=["node", *NAMES], side=NAMES).replace("0", ""),
    square(top=NAMES, side=NAMES, between=" "),
    "Who is next to whom\n" + square(top=["", *NAMES], side=NAMES),
    str(BITS),
    repr(BITS.astype(float)),
    json.dumps(BITS.tolist()),
]


@pytest.mark.parametrize("saved", FORMS, ids=range(len(FORMS)))
def test_every_form_is_the_same_graph(saved):
    assert is_the_town(loaded(saved))


def test_a_numpy_file_is_read(tmp_path):
    np.save(path := tmp_path / "town.npy", BITS)
    assert is_the_town(load(path))


def test_settings_settle_what_a_table_leaves_open():
    assert is_the_town(loaded(rows("{at},{length},{},{}", "p,q,r,s"), columns=["r", "s"]))
    assert is_the_town(loaded(rows("{at} {} {}", names=DIGITS), columns=["2", "3"]))
    assert loaded("0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0", read_as="matrix").scenario.world().size == 4


def test_the_part_that_is_named_is_kept_or_else_the_largest():
    saved = rows("{},{}", "source,target\nx,y\ny,z\nz,w")
    assert is_the_town(found := loaded(saved)) and "dropped 4" in " ".join(found.notes)
    assert loaded(saved, goal="y").scenario.world().size == 4


@pytest.mark.parametrize("name", ["Dock & Quay", "मिल", "(0, 1)", "Smith, John", "Well #2", "门"])
def test_any_text_is_a_name_in_settings_and_on_screen(name):
    saved = rows('"{}","{}"', "u,v", [*NAMES[:2], name, *NAMES[3:]])
    scenario = loaded(saved, goal=name, start="dock", pursuer_starts="pond,pond").scenario
    assert scenario.mazes[0].label(scenario.goals[0]) == name
    assert name[:8] in "".join(text(next(scenes(new_game(scenario, ghosts="random", seed=0)))))


def test_lengths_give_the_distances_of_dijkstra_and_survive_a_replay(tmp_path):
    graph = networkx.connected_watts_strogatz_graph(30, 4, 0.3, seed=1)
    for at, edge in enumerate(graph.edges):
        graph.edges[edge].update(metres=7 * at % 43, steps=max(1, (7 * at % 43 + 5) // 10))
    scenario = load_scenario(graph, edge_length="metres", step=10, true_times=False)
    record(new_game(scenario, ghosts="chase", seed=0), tmp_path / "game.jsonl")
    world = read_replay(tmp_path / "game.jsonl", check=True).scenario.world()
    for one, reached in networkx.shortest_path_length(graph, weight="steps"):
        assert all(world.distance(one, other) == steps for other, steps in reached.items())


def test_without_a_step_one_is_chosen_and_without_a_length_the_setting_is_named():
    saved = rows("{},{},{length}", "source,target,length")
    assert "edge_length=length" in " ".join(loaded(saved).notes)
    found = loaded(saved, edge_length="length")
    assert found.scenario.world().size == 9 and "a step of 100" in " ".join(found.notes)
    assert loaded(rows("{};{};0,{length}"), edge_length="weight").scenario.world().size == 9


@pytest.mark.parametrize(
    ("saved", "settings", "cause"),
    [
        (
            rows("{},{},-{length}", "u,v,km"),
            {"edge_length": "km"},
            "'mill' has km '-100'",
        ),
        (rows("{},{},1", "u,v,km\nmill,gate,"), {"edge_length": "km"}, "'gate' has no km"),
        (rows("{},{},1", "u,v,length"), {"edge_length": "lenght"}, "did you mean 'length'"),
        (rows("{},{},1", "u,v,km"), {"edge_length": "km", "step": 1e-9}, "a longer step"),
        (rows("{},{}", "u,v\nmill,"), {}, "taken for a table of edges: line 2 lacks an end"),
        (rows("{},{}", "u,v"), {"columns": ["u", "w"]}, "unknown column 'w'"),
        ('<!DOCTYPE g [<!ENTITY a "a">]><gexf>&a;</gexf>', {}, "DOCTYPE"),
        ("graph [ node [", {}, "not valid GML"),
    ],
)
def test_a_refusal_gives_the_true_cause(saved, settings, cause):
    with pytest.raises(InputError, match=cause):
        loaded(saved, **settings)


def test_geojson_lines_join_where_they_share_a_point():
    lines = [[[0, 0], [0.001, 0], [0.002, 0], [0.003, 0]], [[0.001, 0], [0.001, 0.001]]]
    features = [
        {"type": "Feature", "geometry": {"type": "LineString", "coordinates": line}}
        for line in lines
    ]
    saved = json.dumps({"type": "FeatureCollection", "features": features})
    layout = loaded(saved).scenario.mazes[0]
    assert sorted(layout.positions) == [(0, 0), (0.001, 0), (0.001, 0.001), (0.003, 0)]
    world = loaded(saved, edge_length="length", step=37).scenario.world()  # 111 m to 0.001 degrees
    assert world.distance(world.layout.find("0_0"), world.layout.find("0.003_0")) == 9


ONES = range(1, 7)
LATER = "0 1 4\n1 2\n2 3\n3 4\n4 5\n"
NAMED = square(top=["", *NAMES], side=NAMES).split("\n")
TOTALS = np.pad(BITS, (0, 1))
TOTALS[-1], TOTALS[:, -1] = TOTALS.sum(axis=0), [*BITS.sum(axis=1), BITS.sum()]


@pytest.mark.parametrize(
    ("saved", "note"),
    [
        (rows("{},{}", "source,target", [*NAMES[:4], "#7 barn", "pond"]), "for the ends"),
        (rows("{},{}", "source,target\n#dock,well"), "line 2, '#dock,well'"),
        ("0 1 4 5\n1 2\n2 3\n3 4\n4\n5\n", "a node and its neighbours"),
        ("dock mill barn\nmill well\nwell gate\ngate barn\nbarn pond", "a node and its neighbours"),
        ("6 6\n2 5 6\n1 3\n2 4\n3 5\n1 4\n1\n", "a node and its neighbours"),
        ("\n".join([NAMED[0] + ",Remarks", *(row + ",seen" for row in NAMED[1:])]), "'Remarks'"),
        (square(TOTALS, top=["", *NAMES, "All"], side=[*NAMES, "All"]), "row 'All'"),
        ('"from" "to"\n"1" 1 2\n"2" 1 5\n"3" 1 6\n"4" 2 3\n"5" 3 4\n"6" 5 4', "names of the rows"),
        (rows("{}\tpp\t{}"), "columns 1 and 3"),
        (rows("{at} {} {}", names=DIGITS), "columns 2 and 3"),
        (rows("{},{},{length}", "from,to", ONES), "other values"),
        ("".join(f"{at} {at * 9} 7\n" for at in DIGITS) + rows("{} {}", names=DIGITS), "6 line"),
        (rows("{},{}", "source,target\ndock,mill"), "ignored 1 edge"),
        (square(BITS * 3, side=DIGITS), "adjacency matrix"),
        (square(side=[10, 20, 30, 40, 50, 60]), "adjacency matrix"),
        ("# 0\n0 1\n0 4\n# 1\n1 2\n# 2\n2 3\n# 4\n4 3\n4 5\n", "4 comment"),
    ],
)
def test_a_guess_accounts_for_every_row_and_column(saved, note):
    assert is_the_town(found := loaded(saved)) and note in " ".join(found.notes)


@pytest.mark.parametrize(
    ("saved", "cause"),
    [
        (LATER.replace("0 1 4", "0 1 6"), "read_as=edges or --set read_as=neighbours"),
        ("dock mill well\nmill well gate\nwell gate dock\ndock gate mill", "columns 1,2 or"),
        ("".join(f"{at} {NAMES[at]}\n" for at in DIGITS) + rows("{} {}", "#", DIGITS), "of nodes"),
        ("\n".join(" ".join(map(str, [at, len(TOWN[at]), *TOWN[at]])) for at in TOWN), "a count"),
        ("0 1 2 3 4 4\n1 2 3 4 0 5", "edges in columns"),
        ("x1,y1,x2,y2\n0,0,0,1\n0,1,2,3\n2,3,5,5\n5,5,3,2\n3,2,0,0", "coordinates"),
        ("source,target\n", "a heading, and no edges"),
        ("/* by igraph */\ngraph {\n  0 -- 1;\n  1 -- 2;\n  2 -- 0;\n}", "Graphviz DOT"),
        ("# 0\n1 5\n2 5\n3 2\n# 1\n3 5\n# 2\n4 1\n", "with its neighbours below"),
        ("# 1\n2\n3\n4\n# 2\n3\n4\n# 3\n4\n", "with its neighbours below"),
        ('[["", "a"], ["a", "b"], ["b", "c"]]', "the name in column 1 is empty"),
        ('edges: [["", a], [a, b]]', "a name is empty"),
        ('{"mill": ["farm"]}', "each node's neighbours"),
        ('{\n // roads\n "edges": [["a", "b"], ["b", "c"]]}', "a comment"),
        ('[["a", "b"], /* old */ ["b", "c"]]', "a comment"),
        ("o---o---o\n|       |\no   o---o\n|       |\no---o---o", "--legend 'o=wall'"),
        ("#DIV/0!,1,1,1,1\n1,0,0,0,1\n1,0,1,0,1\n1,0,0,0,1\n1,1,1,1,1", "line 1 has '#DIV/0!'"),
    ],
)
def test_what_has_no_one_reading_is_refused_for_what_it_looks_like(saved, cause):
    with pytest.raises(InputError, match=cause):
        loaded(saved)


def test_a_dense_matrix_or_a_star_is_not_taken_for_a_walled_maze():
    assert len(loaded(square(1 - np.eye(5, dtype=int))).scenario.mazes[0].edges) == 10
    star = "".join(f"{leaf} 1 1\n" for leaf in range(2, 10))
    market = f"%%MatrixMarket matrix coordinate integer symmetric\n%\n9 9 8\n{star}"
    assert len(loaded(market).scenario.mazes[0].edges) == 8


def test_an_extension_settles_a_tie(tmp_path):
    for name, size in (("town.adjlist", 7), ("town.edgelist", 6)):
        (tmp_path / name).write_text(LATER.replace("0 1 4", "0 1 6"))
        assert load(tmp_path / name).scenario.world().size == size


def test_too_many_records_are_refused_before_they_are_parsed(monkeypatch):
    monkeypatch.setattr("pacpursuit.support.limits.EDGES", 6)
    assert is_the_town(loaded(json.dumps([[[0, one], [0, other]] for one, other in PAIRS])))
    with pytest.raises(InputError, match="limit of 6 edges"):
        loaded(json.dumps([*PAIRS, (0, 2)]) + "and what no parser would take")

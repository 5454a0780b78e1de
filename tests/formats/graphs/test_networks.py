import networkx
import pytest

from pacpursuit import InputError, load_scenario, new_game, read_replay
from pacpursuit.scenario.loading import load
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
    assert "weight" in found.notes[0] and "one-way" not in found.notes[0]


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
        ('<graphml><graph><edge target="a"/></graph></graphml>', "edge 1 has no `source`"),
        ('{"nodes": [{"id": 1}], "links": [{"target": 1}]}', "edge 1 has no `source`"),
        ("<graphml><graph/><graph/></graphml>", "holds 2 graphs"),
        ("*Vertices 3\n*Edges\n1 2\n2 9", "line 4 names '9'"),
    ],
)
def test_a_document_that_is_damaged_or_could_expand_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        loaded(text)


NAMES = ["dock", "mill", "well", "gate", "barn"]
PAIRS = [(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)]


def each(form, first=0):
    return "".join(form.format(at + first, name, 10 * at) for at, name in enumerate(NAMES))


def links(form, first=0):
    return "".join(form.format(one + first, other + first) for one, other in PAIRS)


def graphml(keys, node, first_edge=""):
    edges = links('<edge source="n{}" target="n{}"/>').replace("<edge ", f"<edge {first_edge} ", 1)
    keys += '<key id="w" for="all" attr.name="weight"><default>1</default></key>'
    body = f'<graph edgedefault="undirected">{each(node)}{edges}</graph>'
    return f'<graphml xmlns="urn:graphml" xmlns:y="urn:y">{keys}{body}</graphml>'


KEYS = "".join(f'<key id="v_{key}" for="node" attr.name="{key}"/>' for key in ("name", "x", "y"))
IGRAPH = (
    '<node id="n{0}"><data key="v_name">{1}</data>'
    '<data key="v_x">{0}</data><data key="v_y">{2}</data></node>'
)
YED = (
    '<node id="n{0}"><data key="g"><y:GenericNode><y:Geometry x="{0}" y="{2}"/>'
    "<y:NodeLabel>{1}</y:NodeLabel></y:GenericNode></data></node>"
)
GEXF = (
    '<gexf xmlns="urn:gexf" xmlns:viz="urn:viz"><graph><nodes>'
    + each('<node id="{0}" label="{1}"><viz:position x="{0}" y="{2}"/></node>')
    + f"""</nodes><edges>{links('<edge source="{}" target="{}"/>')}</edges></graph></gexf>"""
)
PAJEK = "% the port\n*Vertices 5\n" + "".join(
    f'{at + 1} "{name}" {at} {10 * at}\n' for at, name in enumerate(NAMES)
)
NODES = each('{{"id": "{1}", "x": {0}, "y": {2}}},')[:-1]
DOCUMENTS = [
    graphml(KEYS, IGRAPH),
    graphml(KEYS.replace('"name"', '"label"'), IGRAPH, 'directed="true"'),
    graphml('<key id="g" for="node" yfiles.type="nodegraphics"/>', YED),
    GEXF,
    PAJEK + "*Edgeslist\n1 2 4\n% a remark\n3 2 4\n4 5\n",
    PAJEK + "*Arcs\n1 2 1 c Blue\n*Edges\n2 3\n3 4\n4 1\n4 5\n*Partition kinds\n*Vertices 5\n1\n",
    PAJEK + "*Matrix\n0 1 0 1 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 1\n0 0 0 0 0\n",
    'Creator\t"x"\ngraph\n[\n'
    + each('\tnode\n\t[\n\tid\t{0}\n\tname\t"{1}"\n\tgraphics [ x {0} y {2} ]\n]\n')
    + links("\tedge [ source\t{} target\t{} weight 1 ]\n")
    + "]",
    f"""{{"nodes": [{NODES}], "links": ["""
    + links('{{"source": {}, "target": {}, "weight": 1}},')[:-1]
    + "]}",
]


@pytest.mark.parametrize("text", DOCUMENTS, ids=range(len(DOCUMENTS)))
def test_documents_keep_names_positions_and_default_weights(text):
    layout = loaded(text, edge_length="weight").scenario.mazes[0]
    edges = {frozenset(layout.nodes[end] for end in edge) for edge in layout.edges}
    assert edges == {frozenset(NAMES[end] for end in pair) for pair in PAIRS} and layout.size == 5
    assert layout.positions[layout.find("gate")] == (3, 30)


def test_pajek_vertices_without_a_label_of_their_own_stay_apart():
    text = '*Vertices 5\n1 "farm"\n3 "farm"\n4 "old gate"\n*Edges\n' + links("{} {}\n", 1)
    assert set(loaded(text).scenario.mazes[0].nodes) == {"farm", "2", "farm_3", "old gate", "5"}

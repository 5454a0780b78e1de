"""A NetworkX graph, which each document of nodes and edges becomes; and GML and node-link JSON."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from pacpursuit.formats.graphs.graph import Graph, check_edge_count
from pacpursuit.support import plain, quoted

_POSITION_KEYS = (("x", "y"), ("lon", "lat"), ("longitude", "latitude"), ("lng", "lat"))

Attributes = dict[str, Any]
Link = tuple[Any, Any, Attributes]
Nodes = Sequence[tuple[str | None, Attributes]]
Labels = Sequence[str]  # attributes that may name the nodes


def is_network(thing: object) -> bool:
    """Told by its methods, so that NetworkX is imported only where it is used."""
    return all(hasattr(thing, name) for name in ("nodes", "edges", "is_directed"))


def read_gml(text: str) -> Graph:
    import networkx

    check_edge_count(len(re.findall(r"\bedge\s*\[", text)))
    if not re.search(r"^\s*multigraph\s", text, re.MULTILINE):  # or a repeated edge is an error
        text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    try:
        network = networkx.parse_gml(text, label="id")
    except MemoryError:
        raise
    except Exception as error:  # It raises anything at all for a damaged file.
        raise ValueError(f"this is not valid GML: {plain(error)[:200]}") from None
    graph = from_network(network, ("label", "name"))
    return graph._replace(directed=graph.directed and None)


def read_lists(rows: Iterable[Sequence[str]], counted: bool = False) -> Graph:
    """Each node and its neighbours; or if `counted`, a node and a count, then a row for each."""
    import networkx

    parse = networkx.parse_multiline_adjlist if counted else networkx.parse_adjlist
    try:
        network = parse(("\0".join(filter(None, row)) for row in rows), "\n", "\0")
    except TypeError as error:
        raise ValueError(str(error)) from None
    note = "took each row for a node and its neighbours; --set read_as=edges can change that"
    graph = from_network(network)
    return graph._replace(notes=(note, *graph.notes), declares_nodes=False)


def read_node_link(data: dict[str, Any]) -> Graph:
    """As NetworkX and D3 write it. A link gives each end's id, or its place among the nodes."""
    nodes, links = data["nodes"], data.get("links", data.get("edges"))
    if isinstance(nodes, list):
        nodes = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    nodes = _records(nodes, "nodes")
    ids = [_name(node.get("id", at)) for at, node in enumerate(nodes)]
    if isinstance(data.get("adjacency"), list):
        place, links = {name: at for at, name in enumerate(ids)}, []
        for one, others in zip(ids, data["adjacency"], strict=False):
            for other in _records(others, "adjacency"):
                onward = place.get(_name(other.get("id")), len(ids)) >= place[one]
                if onward or data.get("directed"):  # or else it is listed from both ends
                    links.append(other | {"source": one, "target": other.get("id")})
    check_edge_count(len(links := _records(links, "links")))
    ends: list[Any] = [link.get(side) for link in links for side in ("source", "target")]
    ends = [end.get("id", end.get("index")) if isinstance(end, dict) else end for end in ends]
    names = [None if end is None else _name(end) for end in ends]
    has_ids = all("id" in node for node in nodes)
    given = {_name(node.get("name")): name for name, node in zip(ids, nodes, strict=True)}
    if not set(names) <= set(ids):
        if all(type(end) is int and 0 <= end < len(ids) for end in ends):
            names = [ids[end] for end in ends]
        elif set(names) <= given.keys():
            names = [given[name or ""] for name in names]
    structure = ("source", "target", "key")
    values = [{key: link[key] for key in link if key not in structure} for link in links]
    listed = [*zip(names[::2], names[1::2], values, strict=True)]
    labels = () if has_ids else ("name", "label")
    return assemble([*zip(ids, nodes, strict=True)], listed, labels, bool(data.get("directed")))


def assemble(
    nodes: Nodes, links: list[Link], labels: Labels, directed: bool, ids_are_names: bool = False
) -> Graph:
    """The edges come in NetworkX's order, which the cells' numbers follow. Raises ValueError."""
    described: dict[Any, Attributes] = {}
    for number, (node, found) in enumerate(nodes, 1):
        if node is None or node in described:
            fault = "no id" if node is None else f"the id {quoted(node)}, as an earlier one does"
            raise ValueError(f"node {number} has {fault}")
        described[node] = found
    place, firsts, ranked = {node: at for at, node in enumerate(described)}, dict[Any, int](), []
    for number, (one, other, found) in enumerate(links, 1):
        if one is None or other is None:
            raise ValueError(f"edge {number} has no `{'source' if one is None else 'target'}`")
        start, end = place.setdefault(one, len(place)), place.setdefault(other, len(place))
        if flipped := end < start and not directed:
            one, other, start = other, one, end
        first = firsts.setdefault((one, other), number)
        ranked.append((start, first, number, flipped, (one, other, found)))
    ranked.sort()
    described = {node: described.get(node, {}) for node in place}
    graph = _graph_of(described, [row[-1] for row in ranked], labels, ids_are_names)
    added = len(place) - len(nodes)
    notes = [f"added {added} node(s) that only edges name"] * bool(nodes and added)
    turned = {at for at, row in enumerate(ranked) if row[3]}
    return graph._replace(notes=(*graph.notes, *notes), directed=directed and None, flipped=turned)


def mark_arcs(links: Sequence[Link], arcs: Sequence[bool]) -> None:
    """Where a file has edges of both kinds, it means the difference."""
    for (*_, found), is_arc in zip(links, arcs, strict=True) if len({*arcs}) > 1 else ():
        found.setdefault("oneway", is_arc)


def from_network(network: Any, labels: Sequence[str] = ()) -> Graph:
    check_edge_count(network.number_of_edges())
    listed, directed = [*network.edges(data=True)], network.is_directed()
    # OSMnx's undirected graphs keep each street's own ends.
    flipped = {at for at, edge in enumerate(listed) if edge[2].get("from") == edge[1]}
    graph = _graph_of(dict(network.nodes(data=True)), listed, labels, False)
    return graph._replace(directed=directed, flipped=() if directed else flipped)


def _graph_of(nodes: dict[Any, Any], listed: list[Link], labels: Labels, own_ids: bool) -> Graph:
    """Nodes are named by the first of these attributes that tells them all apart."""
    if not listed:
        raise ValueError("it has no edges")
    names, notes = {node: _name(node) for node in nodes}, list[str]()
    described = dict.fromkeys(chain(*nodes.values()))
    for label in labels:
        keys = [key for key in described if key.lower() == label]
        given = {at: str(data[key]) for at, data in nodes.items() for key in keys if key in data}
        given = {node: name for node, name in given.items() if name.strip()}
        if len(set(given.values())) == len(names):
            names, notes = given, []
            break
        if given:
            notes = [f"named the nodes by their ids, since not each has a {label} of its own"]
    ((commonest, count),) = Counter(names.values()).most_common(1)
    if count > 1:
        raise ValueError(f"two nodes are both called {quoted(commonest)}; rename one")
    edges = [(names[one], names[other]) for one, other, _ in listed]
    each, used = [data for _, _, data in listed], {*chain(*edges)}
    columns = sorted({*chain(*each)} - {"id", "networkx_key"}, key=str)
    values = {str(key): [data.get(key) for data in each] for key in columns}
    if alone := len(names) - len(used):
        notes.append(f"dropped {alone} node(s) with no edge")
    places = {names[node]: _position(data) for node, data in nodes.items()}
    positions = {name: place for name, place in places.items() if place}
    if positions and not used <= positions.keys():
        positions, notes = {}, [*notes, "ignored the positions, since some nodes have none"]
    ids = {_name(node): name for node, name in names.items() if name != _name(node)}
    # In most formats a label is the name, and an id only links the file's parts.
    ids = ids if own_ids or ids.keys().isdisjoint(names.values()) else {}
    return Graph(edges, values, positions, tuple(notes), ids=ids, declares_nodes=True)


def _name(node: object) -> str:
    """(2, 3) is named 2_3, which needs no quotes in a shell."""
    return "_".join(map(str, node)) if isinstance(node, tuple | list) else str(node)


def _records(items: object, key: str) -> list[Attributes]:
    if key == "links" and isinstance(items, list):
        pair = ("source", "target", "weight")
        items = [dict(zip(pair, one, strict=False)) if type(one) is list else one for one in items]
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise ValueError(f"it needs `{key}`, as a list of objects")
    return items


def _position(data: dict[Any, Any]) -> tuple[float, float] | None:
    try:
        data = data.get("viz", {}).get("position") or data.get("graphics") or data
        data = {str(key).lower(): value for key, value in data.items()}
        pairs = ((data[x], data[y]) for x, y in _POSITION_KEYS if x in data and y in data)
        x, y = next(pairs, None) or data["pos"][:2]
        return (float(x), float(y)) if abs(float(x)) + abs(float(y)) <= 1e15 else None
    except (LookupError, TypeError, ValueError, AttributeError):
        return None

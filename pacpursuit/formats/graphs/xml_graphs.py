"""GraphML and GEXF, of any version and namespace."""

import re
from collections.abc import Iterable, Iterator
from sys import intern
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from pacpursuit.formats.graphs.graph import Graph, check_edge_count
from pacpursuit.formats.graphs.networks import Attributes, assemble, mark_arcs
from pacpursuit.support import plain, quoted, report

CHUNK = 1_000_000  # characters
_DATA = " data"  # what no attribute can be called


def read_graphml(text: str) -> Graph:
    root = _parse(text, "GraphML")
    graph = _only_graph(root)
    if root.find(".//hyperedge") is not None:
        raise ValueError("it has a hyperedge, and an edge here has two ends")
    keys, titles = root.findall("key"), _titles(root)

    def described(kind: str) -> Iterator[tuple[Element, Attributes]]:
        own = (key for key in keys if key.get("for", "all") in (kind, "all"))
        usual = {titles[key.get("id")]: key.findtext("default") for key in own}
        defaults = {title: value for title, value in usual.items() if value is not None}
        for item in graph.iter(kind):
            found: Any = item.get(_DATA) or _data_of(item.findall("data"), titles)
            yield item, defaults | found if defaults else found

    edges = [(edge.get("source"), edge.get("target"), found) for edge, found in described("edge")]
    ends = {end for edge in edges for end in edge[:2]}
    # A node that holds a graph is a group in a drawing.
    each = ((node.get("id"), found, node.find("graph")) for node, found in described("node"))
    nodes = [(name, found) for name, found, inside in each if inside is None or name in ends]
    # Programs count their ids off, and keep the names apart. Other ids are names already.
    counted = len({re.sub(r"\d+(::n\d+)*$", "#", name or "") for name, _ in nodes}) == 1
    directed = graph.get("edgedefault") == "directed"
    usual = "01"[directed]
    mark_arcs(edges, [edge.get("directed", usual) in ("true", "1") for edge in graph.iter("edge")])
    return assemble(nodes, edges, ("name", "label") * counted, directed, True)


def read_gexf(text: str) -> Graph:
    graph = _only_graph(_parse(text, "GEXF"))

    def described(kind: str) -> Iterator[tuple[Element, Attributes]]:
        keys = graph.findall(f"attributes[@class='{kind}']/attribute")
        titles = {key.get("id"): key.get("title") or key.get("id", "") for key in keys}
        defaults = {titles[key.get("id")]: key.findtext("default") for key in keys}
        for item in graph.iter(kind):
            found: Attributes = {"weight": "1"} if kind == "edge" else {}
            found |= {title: value for title, value in defaults.items() if value is not None}
            for value in item.findall("attvalues/attvalue"):
                key = value.get("for", value.get("id", ""))
                found[titles.get(key, key)] = value.get("value")
            found |= {key: item.get(key) for key in ("label", "weight") if key in item.attrib}
            if (position := item.find("position")) is not None:
                found |= position.attrib
            yield item, found

    nodes = [(node.get("id"), found) for node, found in described("node")]
    edges = [(edge.get("source"), edge.get("target"), found) for edge, found in described("edge")]
    directed = graph.get("defaultedgetype") == "directed"
    usual = "directed" * directed
    mark_arcs(edges, [edge.get("type", usual) == "directed" for edge in graph.iter("edge")])
    return assemble(nodes, edges, ("label", "name"), directed)


def _drawn(data: Element) -> dict[str, Any]:
    """The label and place that yEd gives a shape."""
    labels = (item.text for item in data.iter() if re.fullmatch("(Node|Edge)Label", item.tag))
    label = next(filter(None, ((text or "").strip() for text in labels)), None)
    found = {"label": label} if label else {}
    place = data.find(".//Geometry")
    return found if place is None else found | {key: place.get(key, "") for key in "xy"}


def _only_graph(root: Element) -> Element:
    graphs = root.findall("graph")
    if len(graphs) != 1:
        raise ValueError(f"it holds {len(graphs)} graphs; save one in a file")
    return graphs[0]


def _parse(text: str, form: str) -> Element:
    if re.search(r"<!\s*(DOCTYPE|ENTITY)", text, re.IGNORECASE):
        raise ValueError("a DOCTYPE could fetch or expand without bound; remove it")
    check_edge_count(text.count("<edge "))
    # It has been decoded, whatever its declaration says.
    builder, folded = TreeBuilder(), 0
    top, parser = builder.start("top", {}), XMLParser(target=builder)  # to see the tree as it grows
    declared = re.match(r"\s*(<\?xml.*?\?>)?", text)
    try:
        for start in range(declared.end() if declared else 0, len(text), CHUNK):
            report("Reading", start, len(text))
            folded = _fold(top, folded) if form == "GraphML" else 0
            parser.feed(text[start : start + CHUNK])
        parser.close()
    except ParseError as error:
        raise ValueError(f"this is not valid {form}: {plain(error)}") from None
    for item in (root := top[0]).iter():
        item.tag = intern(item.tag.rpartition("}")[2])
    if root.tag != form.lower():
        raise ValueError(f"this is not valid {form}: it begins with {quoted(root.tag)}")
    return root


def _fold(top: Element, done: int) -> int:
    """Turn finished items' plain data into dictionaries, which take a fraction of the memory."""
    items: list[Any] = [] if (graph := top.find("*/{*}graph")) is None else graph[done:-1]
    titles = _titles(top[0]) if items else {}
    for item in items:
        if not any(map(len, item)):
            item.attrib[_DATA], item[:] = _data_of(item, titles), ()
    return done + len(items)


def _titles(root: Element) -> dict[Any, str]:
    keys = root.findall("{*}key")
    return {key.get("id"): key.get("attr.name") or key.get("id", "") for key in keys}


def _data_of(listed: Iterable[Element], titles: dict[Any, str]) -> Attributes:
    found: Attributes = {}
    for data in listed:
        if len(data):
            found |= _drawn(data)
        elif data.text and (text := data.text.strip()):
            found[titles.get(key := data.get("key", ""), key)] = intern(text)
    return found

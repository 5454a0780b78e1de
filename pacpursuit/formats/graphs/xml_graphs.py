"""GraphML and GEXF, of any version and namespace."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLParser

from pacpursuit.formats.graphs.graph import Graph, check_edge_count
from pacpursuit.formats.graphs.networks import Attributes, assemble
from pacpursuit.support.errors import plain, quoted
from pacpursuit.support.progress import report

CHUNK = 1_000_000  # characters


def read_graphml(text: str) -> Graph:
    root = _parse(text, "GraphML")
    graph = _only_graph(root)
    if root.find(".//hyperedge") is not None:
        raise ValueError("it has a hyperedge, and an edge here has two ends")
    keys = root.findall("key")
    titles = {key.get("id"): key.get("attr.name") or key.get("id", "") for key in keys}

    def described(kind: str) -> Iterator[tuple[Element, Attributes]]:
        own = (key for key in keys if key.get("for", "all") in (kind, "all"))
        defaults = {titles[key.get("id")]: key.findtext("default") for key in own}
        for item in graph.iter(kind):
            found = {title: value for title, value in defaults.items() if value is not None}
            for data in item.findall("data"):
                if len(data):
                    found |= _drawn(data)
                elif data.text and data.text.strip():
                    found[titles.get(data.get("key"), data.get("key", ""))] = data.text.strip()
            yield item, found

    edges = [(edge.get("source"), edge.get("target"), found) for edge, found in described("edge")]
    ends = {end for edge in edges for end in edge[:2]}
    # A node that holds a graph is a group in a drawing.
    nodes = [
        (node.get("id"), found)
        for node, found in described("node")
        if node.find("graph") is None or node.get("id") in ends
    ]
    # Programs count their ids off, and keep the names apart. Other ids are names already.
    counted = len({re.sub(r"\d+(::n\d+)*$", "#", name or "") for name, _ in nodes}) == 1
    directed = graph.get("edgedefault") == "directed"
    any_directed = any(edge.get("directed") in ("true", "1") for edge in graph.iter("edge"))
    return assemble(nodes, edges, ("name", "label") * counted, directed, any_directed, True)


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
    any_directed = any(edge.get("type") == "directed" for edge in graph.iter("edge"))
    return assemble(nodes, edges, ("label", "name"), directed, any_directed)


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
    text, parser = re.sub(r"^\s*(<\?xml.*?\?>)?", "", text, count=1), XMLParser()
    try:
        for start in range(0, len(text), CHUNK):
            report("Reading", start, len(text))
            parser.feed(text[start : start + CHUNK])
        root: Element = parser.close()
    except ParseError as error:
        raise ValueError(f"this is not valid {form}: {plain(error)}") from None
    for item in root.iter():
        item.tag = item.tag.rpartition("}")[2]
    if root.tag != form.lower():
        raise ValueError(f"this is not valid {form}: it begins with {quoted(root.tag)}")
    return root

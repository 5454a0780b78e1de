"""A NetworkX graph, and the documents that NetworkX reads."""

import io
import re
import warnings
from collections import Counter
from collections.abc import Callable
from typing import Any

from pacpursuit.files.graphs.graph import BOTH_WAYS, Graph, check_edge_count
from pacpursuit.support.errors import plain, quoted
from pacpursuit.support.progress import report

_POSITION_KEYS = (("x", "y"), ("lon", "lat"), ("longitude", "latitude"))


def is_network(thing: object) -> bool:
    """Told by its methods, so that NetworkX is imported only where it is used."""
    return all(hasattr(thing, name) for name in ("nodes", "edges", "is_directed"))


def read_graphml(text: str) -> Graph:
    return _read("GraphML", lambda networkx: networkx.read_graphml(_xml(text)))


def read_gexf(text: str) -> Graph:
    # What later versions added is nothing that a game needs.
    text = re.sub(r"http://(www\.)?gexf\.net/1\.3", "http://www.gexf.net/1.2draft", text)
    return _read("GEXF", lambda networkx: networkx.read_gexf(_xml(text)), "label")


def read_gml(text: str) -> Graph:
    if not re.search(r"^\s*multigraph\s", text, re.MULTILINE):  # or a repeated edge is an error
        text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    return _read("GML", lambda networkx: networkx.parse_gml(text, label=None), "label")


def read_pajek(text: str) -> Graph:
    return _read("Pajek", lambda networkx: networkx.parse_pajek(text))


def read_node_link(data: dict[str, Any]) -> Graph:
    def read(networkx: Any) -> Any:
        if "adjacency" in data:
            return networkx.adjacency_graph(data)
        links = data.get("links", data.get("edges"))  # NetworkX has expected each in its time
        return networkx.node_link_graph(data | {"links": links, "edges": links})

    nodes = data["nodes"] if isinstance(data["nodes"], list) else []
    has_ids = all(isinstance(node, dict) and "id" in node for node in nodes)
    return _read("node-link JSON", read, "" if has_ids else "name")


def from_network(network: Any, label: str = "") -> Graph:
    """Nodes are named by their `label` attribute if each has its own. Raises ValueError."""
    check_edge_count(network.number_of_edges())
    if not network.number_of_edges():
        raise ValueError("it has no edges")
    # (2, 3) is named 2_3, which needs no quotes in a shell.
    names = {
        node: "_".join(map(str, node)) if isinstance(node, tuple) else str(node) for node in network
    }
    labels = {node: str(data[label]) for node, data in network.nodes(data=True) if data.get(label)}
    if len(set(labels.values())) == len(names):
        names = labels
    ((commonest, count),) = Counter(names.values()).most_common(1)
    if count > 1:
        raise ValueError(f"two nodes are both called {quoted(commonest)}; rename one")
    listed = list(network.edges(data=True))
    edges = [(names[one], names[other]) for one, other, _ in listed]
    keys = {key for *_, data in listed for key in data} - {"id", "networkx_key"}
    values = {str(key): [data.get(key) for *_, data in listed] for key in sorted(keys, key=str)}
    notes = [BOTH_WAYS] * network.is_directed()
    if alone := len(names) - len({name for edge in edges for name in edge}):
        notes.append(f"dropped {alone} node(s) with no edge")
    try:
        positions = {names[node]: _position(data) for node, data in network.nodes(data=True)}
    except (LookupError, TypeError, ValueError, AttributeError):
        positions = {}
    return Graph(edges, values, positions, tuple(notes))


def _read(form: str, parse: Callable[[Any], Any], label: str = "") -> Graph:
    import networkx

    try:
        with warnings.catch_warnings(action="ignore"):
            network = parse(networkx)
    except (_RefusedError, MemoryError):
        raise
    except Exception as error:  # The readers raise anything at all for a damaged file.
        raise ValueError(f"this is not valid {form}: {plain(error)[:200]}") from None
    return from_network(network, label)


class _RefusedError(ValueError):
    pass


class _Reporting(io.BytesIO):
    def read(self, size: int | None = -1) -> bytes:
        report("Reading", self.tell(), self.getbuffer().nbytes)
        return super().read(size)


def _xml(text: str) -> io.BytesIO:
    if re.search(r"<!\s*(DOCTYPE|ENTITY)", text, re.IGNORECASE):
        raise _RefusedError("a DOCTYPE could fetch or expand without bound; remove it")
    try:
        check_edge_count(text.count("<edge "))
    except ValueError as error:
        raise _RefusedError(error) from None
    # It has been decoded, whatever its declaration says.
    return _Reporting(re.sub(r"^\s*(<\?xml.*?\?>)?\s*", "", text, count=1).encode())


def _position(data: dict[str, Any]) -> tuple[float, float]:
    data = data.get("viz", {}).get("position") or data.get("graphics") or data
    pair = next(((data[x], data[y]) for x, y in _POSITION_KEYS if {x, y} <= data.keys()), None)
    x, y = pair or data["pos"][:2]
    return float(x), float(y)

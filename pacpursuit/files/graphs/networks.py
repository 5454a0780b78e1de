"""A NetworkX graph, and GraphML, which NetworkX reads."""

import re
import warnings
from collections import Counter
from typing import Any

from pacpursuit.files.graphs.edge_lists import EdgeList
from pacpursuit.support import limits
from pacpursuit.support.errors import InputError, plain, quoted

_POSITION_KEYS = (("x", "y"), ("lon", "lat"), ("longitude", "latitude"))


def is_network(thing: object) -> bool:
    """Told by its methods, so that NetworkX is imported only where it is used."""
    return all(hasattr(thing, name) for name in ("nodes", "edges", "is_directed"))


def read_graphml(text: str, place: str) -> EdgeList | None:
    if not (text.lstrip().startswith("<") and "<graphml" in text):
        return None
    if re.search(r"<!\s*(DOCTYPE|ENTITY)", text, re.IGNORECASE):
        raise InputError(f"{place}: a DOCTYPE could fetch or expand without bound; remove it")
    import networkx

    try:
        with warnings.catch_warnings(action="ignore"):
            # It has been decoded, whatever its declaration says.
            graph = networkx.parse_graphml(re.sub(r"^\s*<\?xml.*?\?>", "", text))
    except Exception as error:  # The reader raises anything at all for a damaged file.
        raise InputError(f"{place}: this is not valid GraphML: {plain(error)[:200]}") from None
    return from_network(graph, place)


def from_network(graph: Any, place: str) -> EdgeList:
    if not 0 < graph.number_of_edges() <= limits.EDGES:
        count = graph.number_of_edges()
        raise InputError(f"{place}: a graph has from 1 to {limits.EDGES:,} edges, not {count:,}")
    # A comma would part a name in a setting, so (2, 3) is named 2_3.
    names = {
        node: "_".join(map(str, node)) if isinstance(node, tuple) else str(node) for node in graph
    }
    ((commonest, count),) = Counter(names.values()).most_common(1)
    if count > 1:
        raise InputError(f"{place}: two nodes are both called {quoted(commonest)}; rename one")
    edges = [(names[one], names[other]) for one, other in graph.edges()]
    notes = ["ignored directions: every edge goes both ways"] * graph.is_directed()
    if keys := sorted(
        {plain(key)[:20] for *_, data in graph.edges(data=True) for key in data} - {"id"}
    ):
        notes.append(f"ignored the edges' weights or kinds ({', '.join(keys[:5])})")
    if alone := len(names) - len({name for edge in edges for name in edge}):
        notes.append(f"dropped {alone} node(s) with no edge")
    try:
        positions = {names[node]: _position(data) for node, data in graph.nodes(data=True)}
    except (LookupError, TypeError, ValueError):
        return EdgeList(edges, notes)
    return EdgeList(edges, notes, positions)


def _position(data: dict[str, Any]) -> tuple[float, float]:
    pair = next(((data[x], data[y]) for x, y in _POSITION_KEYS if {x, y} <= data.keys()), None)
    x, y = pair or data["pos"][:2]
    return float(x), float(y)

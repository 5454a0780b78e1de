"""Which of a graph's edges are one-way. Only a source that really says so has any."""

import re
from collections.abc import Sequence

from pacpursuit.formats.graphs.graph import Graph, is_oneway, number_in
from pacpursuit.support import quoted
from pacpursuit.world.layout import Steps

_WORDS = {
    **dict.fromkeys(("yes", "true", "y", "forward", "ft"), 1),
    **dict.fromkeys(("reverse", "backward", "tf"), -1),
    **dict.fromkeys(("no", "false", "n", "both", "b", "reversible", "alternating"), 0),
    **dict.fromkeys(("", "none", "nan", "na", "null")),
}
_ADVICE = "so every edge goes both ways; --set directed=yes makes them one-way"


def directions(graph: Graph, setting: str | None, notes: list[str]) -> list[int]:
    """For each edge: 1 if it goes only as listed, -1 if only back, and else 0."""
    if setting == "no":
        return [0] * len(graph.edges)
    marks = next((values for name, values in graph.values.items() if is_oneway(name)), ())
    ways = [*map({mark: _way(mark) for mark in {*map(str, marks)}}.get, map(str, marks))]
    arcs = {edge for edge in graph.edges if edge[0] != edge[1]}
    returning = sum((other, one) in arcs for one, other in arcs)
    said = any(way is not None for way in ways)
    really_directed = graph.directed or (graph.directed is None and returning)
    as_listed = bool(really_directed or (setting and not said))
    if not (as_listed or said) and graph.directed is None:
        notes.append(f"it is marked as directed, but no edge has its reverse, {_ADVICE}")
    elif not (as_listed or said) and 0 < returning < len(arcs) and not graph.declares_nodes:
        notes.append(f"only some edges are also listed in reverse, and none is `oneway`, {_ADVICE}")
    found = (int(as_listed) if way is None else way for way in ways or [None] * len(graph.edges))
    return [-way if at in graph.flipped else way for at, way in enumerate(found)]


def against_traffic(steps: Sequence[tuple[int, int, int]]) -> Steps:
    """Of these pairs of cells, each with its direction: the steps that none of them allows."""
    arcs = {(one, to) for one, to, way in steps if way >= 0}
    arcs |= {(to, one) for one, to, way in steps if way <= 0}
    return tuple(sorted({(to, one) for one, to in arcs} - arcs))


def _way(mark: str) -> int | None:
    if (word := mark.strip().lower()) in _WORDS:
        return _WORDS[word]
    if re.fullmatch(r"\[.*\]", word):  # OSMnx's list, for pieces that it joined
        return None
    if (number := number_in(word)) is None:
        advice = "write yes, no or -1, or give directed=no"
        raise ValueError(f"`oneway` is {quoted(mark)} on an edge; {advice}")
    return (number > 0) - (number < 0)

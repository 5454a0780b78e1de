"""The connected world that a request is played on, before anyone is placed in it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

from pacpursuit.formats.graphs.graph import Graph, lengths_of, unused_values
from pacpursuit.formats.mazes import playable
from pacpursuit.formats.mazes.playable import Site
from pacpursuit.scenario.request import Request
from pacpursuit.scenario.settings import NO_GOAL
from pacpursuit.scenario.sources import find_source
from pacpursuit.scenario.streets.cells import laid_out
from pacpursuit.scenario.streets.directions import against_traffic, directions
from pacpursuit.scenario.streets.travel_times import Street
from pacpursuit.support import plain, quoted
from pacpursuit.world import Layout
from pacpursuit.world.layout import Position, check_size, spread
from pacpursuit.world.names import folded, name_key, plain_number

_CELL_KEYS = {
    *("start", "prior_start", "pursuer_starts", "goal"),
    *("regions", "zones", "sensors", "hypotheses", "wrap"),
}


def build_site(request: Request) -> Site:
    drawing, settings = request.source.drawing, request.settings
    if drawing and settings.wrap is not None:
        drawing = replace(drawing, wrap=settings.wrap)
    with request.at():
        name = request.source.name
        site = playable.from_drawing(drawing, name) if drawing else graph_site(request)
    if site.layout.barred and settings.directed in ("no", "evader"):
        change = {"barred": ()} if settings.directed == "no" else {"contraflow": True}
        fields = {key: getattr(site.layout, key) for key in Layout.model_fields}
        site.layout = Layout.model_construct(**fields | change)  # a copy would keep what is cached
    if stranded := len(site.layout.stranded):
        site.reading += [f"one-way streets leave {stranded:,} cell(s) with no way there and back"]
    return site


def later_sites(request: Request) -> list[Site]:
    """The mazes of later levels. Settings that name cells fit only the first, which repeats."""
    if request.given.keys() & _CELL_KEYS - ({"goal"} if request.says("goal", NO_GOAL) else set()):
        return []
    names = request.source.followed_by[: request.settings.levels - 1]
    drawings = {name: request.drawing_of(find_source(name)) for name in names}
    return [playable.from_drawing(drawing, name) for name, drawing in drawings.items() if drawing]


_MUST_JOIN = {
    "pursuer_starts": "so that ghost can never reach the evader",
    "start": "so the ghosts cannot reach both",
    "goal": "so the evader can never reach it",
}


def graph_site(request: Request) -> Site:
    graph, settings, name = request.source.graph, request.settings, request.source.name
    assert graph is not None
    notes = [*graph.notes, *(() if settings.edge_length else unused_values(graph))]
    spellings = _usual_spellings(graph, settings.match_case)
    edges = [(spellings[one], spellings[other]) for one, other in graph.edges]
    whole, _ = _numbered(edges, name)
    spare = len(graph.edges) - len({edge for edge in whole.edges if edge[0] != edge[1]})
    if spare and not (settings.edge_length and settings.true_times):
        notes.append(f"ignored {spare} edge(s) that repeat another or join a node to itself")
    with request.at("directed"):
        ways = directions(graph._replace(edges=edges), settings.directed, notes)
    joined = _main_part(request, whole)
    if len(joined) < 3:
        raise ValueError("there is no room to play: a graph needs at least 3 joined nodes")
    if dropped := whole.size - len(joined):
        notes.append(f"dropped {dropped} node(s) that cannot be reached")
    if merged := len(spellings) - whole.size:
        notes.append(f"merged {merged} node name(s) that differ only in letter case or form")
    kept = [at for at, (one, _) in enumerate(whole.edges) if one in joined]
    with request.at("edge_length"):
        lengths = lengths_of(graph, settings.edge_length) if settings.edge_length else []
    every = kept
    if lengths:  # the shortest between each two nodes decide how those are numbered
        kept = sorted((at for at in kept if len(set(whole.edges[at])) > 1), key=lengths.__getitem__)
        kept = sorted({frozenset(whole.edges[at]): at for at in reversed(kept)}.values())
    elif graph.is_table:
        kept = [*{frozenset(graph.edges[at]): at for at in reversed(kept)}.values()][::-1]
    layout, cell = _numbered([edges[at] for at in kept], name)
    steps = ((cell[edges[at][0]], cell[edges[at][1]], ways[at]) for at in every)
    barred = against_traffic([*steps]) if any(ways) else ()
    update = {"positions": _positions(request, graph, layout), "barred": barred}
    layout = layout.model_copy(update=update)
    if lengths:
        streets, closed = [], {*barred}
        for at in every if settings.true_times else kept:
            ends, way = (cell[edges[at][0]], cell[edges[at][1]]), ways[at]
            way = way if settings.true_times else (ends[::-1] in closed) - (ends in closed)
            streets.append(Street(*(ends[::-1] if way < 0 else ends), lengths[at], bool(way)))
        layout = laid_out(request, layout, streets, notes)
    if layout.barred:
        notes.append("some streets are one-way; --set directed=no makes them all go both ways")
    return Site(layout, reading=notes)


def _usual_spellings(graph: Graph, match_case: bool | None) -> dict[str, str]:
    """For each name as it was typed, the node's own: the last way that it was written."""
    written = [*chain(*graph.edges)]
    if graph.declares_nodes:
        return {node: node for node in written}
    keys = {node: plain_number(node.strip()) if match_case else folded(node) for node in written}
    usual = {keys[node]: node for node in written}
    for node, key in keys.items() if match_case is None else ():
        other = usual[key]
        differ = [one.isupper() for one in node.strip()] != [one.isupper() for one in other.strip()]
        if differ and not key.isdecimal() and not (_is_word(node) and _is_word(other)):
            advice = "give match_case=yes for two, or match_case=no for one"
            raise ValueError(f"{quoted(node)} and {quoted(other)} may be one node or two; {advice}")
    return {node: usual[key] for node, key in keys.items()}


def _is_word(name: str) -> bool:
    """As `Mill` and `GATE 2` are, and the codes `b`, `xkq`, `aBc` and `Tab7` are not."""
    words = re.findall(r"[^\W_]*[^\W\d_][^\W_]*", name)
    cased = (one.isalpha() and one in (one.lower(), one.upper(), one.title()) for one in words)
    spoken = (len(one) > 2 and re.search("(?i)[aeiouy]|[^a-z]", one) for one in words)
    return all(cased) and any(spoken)


def _numbered(edges: Sequence[tuple[str, str]], name: str) -> tuple[Layout, dict[str, int]]:
    """The graph as listed, perhaps in parts, and each name's cell. Numbers keep their order."""
    nodes = [*dict.fromkeys(chain(*edges))]
    if not all(map(str.strip, nodes)):
        raise ValueError("a node's name is empty; give it one")
    if long := next((node for node in nodes if len(node) > 200), None):
        raise ValueError(f"the name {quoted(long)} is over the limit of 200 characters")
    check_size(0, len(nodes))
    if all(node.isascii() and node.isdigit() for node in nodes):
        nodes.sort(key=int)
    number = {node: cell for cell, node in enumerate(nodes)}
    pairs = tuple((number[one], number[other]) for one, other in edges)
    return playable.bare_layout(name=name, nodes=tuple(map(plain, nodes)), edges=pairs), number


def _main_part(request: Request, whole: Layout) -> set[int]:
    """The part that holds whatever is named, or else the largest."""
    ids = request.source.graph.ids if request.source.graph else {}

    def nodes(key: str) -> dict[str, int]:
        """A cell's number, or a cell along an edge, has no meaning until the part is chosen."""
        with request.at(key):
            labels = (one for one in request.labels(key) if request.settings.cells_by != "number")
            found = {one: _node(whole, one, ids) for one in labels}
        return {label: cell for label, cell in found.items() if cell is not None}

    keys = ("prior_start", "start", "goal", "pursuer_starts")
    if (origin := next((cell for key in keys for cell in nodes(key).values()), None)) is not None:
        joined = set(spread([origin], whole.neighbours.__getitem__))
        for key, problem in _MUST_JOIN.items():
            if apart := [at for at, cell in nodes(key).items() if cell not in joined]:
                gap = f"no path joins {quoted(apart[0])} to {quoted(whole.nodes[origin])}"
                request.refuse(key, f"{gap}, {problem}; add an edge between their parts")
        return joined
    parts = playable.joined_parts(range(whole.size), whole.neighbours.__getitem__)
    return max(parts, key=len, default=set())


def _node(whole: Layout, label: str, ids: Mapping[str, str]) -> int | None:
    """By its name or id; or for a cell along an edge, one of its ends."""
    names = (label, ids.get(label, label), label.partition("~")[0])
    return next((cell for cell in map(whole.names.named, names) if cell is not None), None)


def _positions(request: Request, graph: Graph, layout: Layout) -> tuple[Position, ...]:
    given = request.settings.positions or graph.positions
    with request.at("positions"):
        exact = {plain(node): position for node, position in given.items()}
        unplaced = not exact.keys() >= {*layout.nodes}
        alike = {name_key(node): at for node, at in exact.items()} if unplaced else {}
        placed = {node: exact.get(node) or alike.get(name_key(node)) for node in layout.nodes}
        if given and (missing := [node for node in placed if placed[node] is None]):
            raise ValueError(f"{quoted(missing[0])} has none; give every node's, or none at all")
    return tuple(filter(None, placed.values()))

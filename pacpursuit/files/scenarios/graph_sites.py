"""The part of a graph that is played on, with its lengths and positions."""

from collections.abc import Sequence

from pacpursuit.files.graphs.graph import Graph, in_steps, lengths_of, suitable_step, unused_values
from pacpursuit.files.mazes.playable import Site
from pacpursuit.files.scenarios.request import Request
from pacpursuit.support import limits
from pacpursuit.support.errors import plain, quoted
from pacpursuit.world.layout import Layout, Position, check_size, folded, spread

_MUST_JOIN = {
    "pursuer_starts": "so that ghost can never reach the evader",
    "start": "so the ghosts cannot reach both",
    "goal": "so the evader can never reach it",
}


def graph_site(request: Request) -> Site:
    graph, settings, name = request.source.graph, request.settings, request.source.name
    assert graph is not None
    notes = [*graph.notes, *(() if settings.edge_length else unused_values(graph))]
    whole = _numbered(graph.edges, name)
    if spare := len(graph.edges) - len({edge for edge in whole.edges if edge[0] != edge[1]}):
        notes.append(f"ignored {spare} edge(s) that repeat another or join a node to itself")
    joined = _main_part(request, whole)
    if len(joined) < 3:
        raise ValueError("there is no room to play: a graph needs at least 3 joined nodes")
    if dropped := whole.size - len(joined):
        notes.append(f"dropped {dropped} node(s) that cannot be reached")
    if merged := len({node for edge in graph.edges for node in edge}) - whole.size:
        notes.append(f"merged {merged} node name(s) that differ only in letter case or form")
    kept = [at for at, (one, _) in enumerate(whole.edges) if one in joined]
    with request.at("edge_length"):
        lengths = lengths_of(graph, settings.edge_length) if settings.edge_length else []
    if lengths:  # a loop is no way, and of the edges between two nodes only the shortest is
        kept = sorted((at for at in kept if len(set(whole.edges[at])) > 1), key=lengths.__getitem__)
        kept = sorted({frozenset(whole.edges[at]): at for at in reversed(kept)}.values())
    elif graph.is_table:
        kept = [*{frozenset(graph.edges[at]): at for at in reversed(kept)}.values()][::-1]
    layout = _numbered([graph.edges[at] for at in kept], name)
    steps = _steps(request, [lengths[at] for at in kept], layout, notes) if lengths else ()
    made = {key: getattr(layout, key) for key in ("name", "nodes", "edges", "homes", "start_prior")}
    positions = _positions(request, graph, layout)
    return Site(Layout.model_construct(**made, lengths=steps, positions=positions), reading=notes)


def _numbered(edges: Sequence[tuple[str, str]], name: str) -> Layout:
    """The graph as listed, perhaps in several parts. Whole-number names keep their order."""
    written = [node for edge in edges for node in edge]
    keys = {node: folded(node) for node in set(written)}
    nodes = list({keys[node]: node for node in written}.values())
    if "" in keys.values():
        raise ValueError("a node's name is empty; give it one")
    if long := next((node for node in nodes if len(node) > 200), None):
        raise ValueError(f"the name {quoted(long)} is over the limit of 200 characters")
    check_size(0, len(nodes))
    if all(node.isascii() and node.isdigit() for node in nodes):
        nodes.sort(key=int)
    number = {keys[node]: cell for cell, node in enumerate(nodes)}
    pairs = tuple((number[keys[one]], number[keys[other]]) for one, other in edges)
    names = tuple(map(plain, nodes))
    return Layout.model_construct(name=name, nodes=names, edges=pairs, homes=(), start_prior=())


def _main_part(request: Request, whole: Layout) -> set[int]:
    """The part that holds whatever is named, or else the largest."""
    keys = ("prior_start", "start", "goal", "pursuer_starts")
    if key := next(filter(request.labels, keys), None):
        with request.at(key):
            origin = whole.find(request.labels(key)[0])
        joined = set(spread([origin], whole.neighbours.__getitem__))
        for key, problem in _MUST_JOIN.items():
            with request.at(key):
                if apart := [at for at in request.labels(key) if whole.find(at) not in joined]:
                    raise ValueError(
                        f"no path joins {quoted(apart[0])} to {quoted(whole.nodes[origin])}, "
                        f"{problem}; add an edge between their parts"
                    )
        return joined
    seen: set[int] = set()
    largest: set[int] = set()
    for cell in range(whole.size):
        if cell not in seen:
            part = set(spread([cell], whole.neighbours.__getitem__))
            seen |= part
            largest = max(largest, part, key=len)
    return largest


def _positions(request: Request, graph: Graph, layout: Layout) -> tuple[Position, ...]:
    given = request.settings.positions or graph.positions
    placed = {folded(plain(node)): position for node, position in given.items()}
    with request.at("positions"):
        if missing := [node for node in layout.nodes if placed and folded(node) not in placed]:
            raise ValueError(f"{quoted(missing[0])} has none; give every node's, or none at all")
    return tuple(placed[folded(node)] for node in layout.nodes if placed)


def _steps(
    request: Request, lengths: list[float], layout: Layout, notes: list[str]
) -> tuple[int, ...]:
    step = request.settings.step or suitable_step(lengths, limits.CELLS - layout.size)
    steps = in_steps(lengths, step)
    cells = layout.size + sum(steps) - len(steps)
    with request.at("step"):
        if cells > limits.CELLS:
            raise ValueError(
                f"it makes {cells:,} cells, over the limit of {limits.CELLS:,}; give a longer step"
            )
    if request.settings.step is None:
        notes.append(f"chose a step of {step:g}, which makes {cells:,} cells; `step` can change it")
    return tuple(steps)

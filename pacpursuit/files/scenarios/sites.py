"""The connected world that a request is played on, before anyone is placed in it."""

from dataclasses import replace

from pacpursuit.files.mazes import playable
from pacpursuit.files.mazes.playable import Site
from pacpursuit.files.scenarios.request import Request
from pacpursuit.files.scenarios.settings import NO_GOAL
from pacpursuit.files.scenarios.sources import find_source
from pacpursuit.support.errors import quoted
from pacpursuit.world.layout import spread

_CELL_KEYS = {"start", "prior_start", "pursuer_starts", "goal", "regions", "hypotheses", "wrap"}


def build_site(request: Request) -> Site:
    drawing, wrap = request.source.drawing, request.settings.wrap
    with request.at():
        if drawing is None:
            return _graph(request)
        if wrap is not None:
            drawing = replace(drawing, wrap=wrap)
        return playable.from_drawing(drawing, request.source.name)


def later_sites(request: Request) -> list[Site]:
    """The mazes of later levels. Settings that name cells fit only the first, which repeats."""
    if request.given.keys() & _CELL_KEYS - ({"goal"} if request.says("goal", NO_GOAL) else set()):
        return []
    names = request.source.followed_by[: request.settings.levels - 1]
    drawings = {name: request.drawing_of(find_source(name)) for name in names}
    return [playable.from_drawing(drawing, name) for name, drawing in drawings.items() if drawing]


def _graph(request: Request) -> Site:
    """The part of the graph that the evader starts in. Everything named must be in it."""
    settings, name = request.settings, request.source.name
    whole, starts = playable.from_edges(settings.edges, name), request.labels("start")
    key = "prior_start" if request.labels("prior_start") else "start"
    with request.at(key):
        origin = whole.find(request.labels(key)[0]) if request.labels(key) else 0
    joined = spread([origin], whole.neighbours.__getitem__)
    for key, labels, problem in (
        (
            "pursuer_starts",
            request.labels("pursuer_starts"),
            "so that ghost can never reach the evader",
        ),
        ("start", starts, "so the ghosts cannot reach both"),
        ("goal", request.labels("goal"), "so the evader can never reach it"),
    ):
        with request.at(key):
            for label in labels:
                if whole.find(label) not in joined:
                    raise ValueError(
                        f"no path joins {quoted(label)} to {quoted(whole.nodes[origin])}, "
                        f"{problem}; add an edge between their parts"
                    )
    if len(joined) < 3:
        raise ValueError("there is no room to play: a graph needs at least 3 joined nodes")
    edges = [edge for edge in settings.edges if whole.find(edge[0]) in joined]
    dropped = whole.size - len(joined)
    notes = [f"dropped {dropped} node(s) that cannot be reached"] if dropped else []
    notes[:0] = request.source.notes
    if merged := len({node for edge in settings.edges for node in edge}) - whole.size:
        notes.append(f"merged {merged} node name(s) that differ from another only in letter case")
    layout = playable.from_edges(edges, name)
    placed = {node.lower(): position for node, position in settings.positions.items()}
    with request.at("positions"):
        if missing := [node for node in layout.nodes if placed and node.lower() not in placed]:
            raise ValueError(f"{quoted(missing[0])} has none; give every node's, or none at all")
    positions = tuple(placed[node.lower()] for node in layout.nodes if placed)
    return Site(layout.model_copy(update={"positions": positions}), notes=notes)

"""The connected world that a request is played on, before anyone is placed in it."""

from dataclasses import replace

from pacpursuit.files.mazes import playable
from pacpursuit.files.mazes.playable import Site
from pacpursuit.files.scenarios.graph_sites import graph_site
from pacpursuit.files.scenarios.request import Request
from pacpursuit.files.scenarios.settings import NO_GOAL
from pacpursuit.files.scenarios.sources import find_source

_CELL_KEYS = {
    *("start", "prior_start", "pursuer_starts", "goal"),
    *("regions", "zones", "sensors", "hypotheses", "wrap"),
}


def build_site(request: Request) -> Site:
    drawing, wrap = request.source.drawing, request.settings.wrap
    with request.at():
        if drawing is None:
            return graph_site(request)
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

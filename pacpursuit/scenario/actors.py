"""Places the evader, the ghosts, goals, zones and sensors: as named, as drawn, or by default."""

import re
from collections.abc import Iterable, Sequence
from itertools import product

from pacpursuit.formats.mazes import playable
from pacpursuit.formats.mazes.playable import Site
from pacpursuit.scenario import defaults
from pacpursuit.scenario.request import Request
from pacpursuit.scenario.settings import ANYWHERE, NO_GOAL
from pacpursuit.support import quoted
from pacpursuit.support.validation import validate
from pacpursuit.world import Goals, Layout
from pacpursuit.world.layout import Rates, Sensor, WeightedCells, Zone
from pacpursuit.world.state import FAR

Cells = Sequence[int]
_OF_THE_SITE = ("name", "rows", "wrap", "nodes", "edges", "lengths", "positions")
_OF_ITS_STREETS = ("aliases", "barred", "contraflow")
_RECTANGLE = re.compile(r"r(\d{1,6})c(\d{1,6}) *(?:[-:]|\.\.|to) *r(\d{1,6})c(\d{1,6})", re.I)


def place_actors(request: Request, site: Site) -> tuple[WeightedCells, Layout]:
    """The evader's true start, and the layout with the ghosts' homes and their prior."""
    settings, layout = request.settings, site.layout
    with request.at("pursuer_starts"):
        labels = request.labels("pursuer_starts")
        drawn = [request.cell(layout, label, outside=False) for label in labels] or site.homes
    scattered = request.says("pursuer_starts", ANYWHERE)
    starts = _cells(request, site, request.labels("start"), "start") or site.starts
    usual = [site.furthest_from(drawn or [site.furthest_from([0])])]
    if not starts:
        aims = sorted(stated_goals(request, site))
        starts = [site.furthest_from(aims)] if usual == aims and not settings.prior_start else usual
        if not settings.start:
            site.notes.append(f"no start was given; the evader starts at {layout.label(starts[0])}")
    known = _known_starts(request, site, starts, usual)
    count = settings.pursuers or len(drawn) or (2 if settings.rules == "grid" else 4)
    homes = playable.place_ghosts(site, known, drawn, count)
    if not (drawn or scattered):
        site.notes.append(f"no ghosts were given; {count} start near {layout.label(homes[0])}")
    known_homes = () if scattered else homes
    goals = stated_goals(request, site)
    start = weighted_cells(request, site, "start", known_homes, goals) or ((starts[0], 1.0),)
    # A gap at the true goal would give it away.
    expected = "prior_start" if settings.prior_start else "start"
    hides_mark = settings.prior_start and not settings.start
    marked = known if hides_mark and request.source.grid_size is None else site.starts
    data = {
        **{key: getattr(layout, key) for key in _OF_THE_SITE + _OF_ITS_STREETS},
        "regions": _regions(request, site),
        "zones": zones_of(request, layout),
        "sensors": sensors_of(request, layout),
        "homes": homes,
        "scattered": scattered,
        "start_prior": weighted_cells(request, site, expected, known_homes, set()) or start,
        "fruit": site.fruit if site.fruit is not None else next(iter(marked), None),
    }
    return start, validate(Layout, data, lambda _: request.locate(()))


def place_goals(
    request: Request, site: Site, start: WeightedCells, layout: Layout
) -> tuple[Goals, list[Goals]]:
    """The true goals, and each set of goals that the ghosts think possible."""
    settings, starts = request.settings, [cell for cell, _ in start]
    goals = _cells(request, site, request.labels("goal"), "goal")
    drawn = _drawn_goals(request, site)
    likely = [_cells(request, site, cells, "prior_goals") for cells in settings.prior_goals]
    goalless = request.says("goal", NO_GOAL)
    if settings.rules == "arcade":
        refused = {"prior_goals", "prior_drifts"} | (set() if goalless else {"goal"})
        for key in sorted(request.given.keys() & refused):
            request.refuse(key, defaults.NO_GOALS)
        return (), []
    if not (goals or drawn or goalless) and settings.rules == "grid":
        with request.at():
            known = _known_starts(request, site, starts, [site.furthest_from(layout.homes)])
            drawn = playable.place_goals(site, known[:1], layout.homes)
        where = " or ".join(site.layout.label(cell) for cell in drawn)
        words = f"the ghosts expect {where}, and it is the first"
        if likely or settings.hypotheses:
            words = f"it is {site.layout.label(drawn[0])}"
        site.notes.append(f"no goal was given; {words}")
    if not likely:
        likely = [(cell,) for cell in drawn] or ([goals] if goals else [])
    goals = goals or tuple(drawn[:1])
    if set(starts) <= set(goals):
        request.refuse("goal", "the evader starts on its goal; move one of them")
    return goals, likely


def stated_goals(request: Request, site: Site) -> set[int]:
    """The goals that are named or drawn, which are known before anyone is placed."""
    named = _cells(request, site, request.labels("goal"), "goal")
    return {*named, *_drawn_goals(request, site)[:1]}


def _known_starts(request: Request, site: Site, starts: Cells, usual: Cells) -> Cells:
    """What defaults are placed by, since the ghosts see those: the start that they expect."""
    if not request.settings.prior_start:
        return starts
    return _cells(request, site, request.labels("prior_start"), "prior_start") or usual


def _cells(request: Request, site: Site, labels: Sequence[str], *path: str | int) -> Goals:
    with request.at(*path):
        return tuple(dict.fromkeys(request.cell(site.layout, label) for label in labels))


def weighted_cells(
    request: Request, site: Site, key: str, homes: Cells, goals: set[int]
) -> WeightedCells:
    settings = request.settings
    weights: dict[str, float] = getattr(settings, key) or {}
    if not request.says(key, ANYWHERE):
        return tuple((_cells(request, site, [at], key)[0], weights[at]) for at in weights)
    # Anywhere that the game is not already over.
    layout, steps = site.layout, site.steps_from(homes)
    free = [cell for cell in range(layout.size) if not (layout.in_house(cell) or cell in goals)]
    if len(layout.stranded) < layout.size / 2:
        free = [cell for cell in free if cell not in layout.stranded]
    clear = [cell for cell in free if steps.get(cell, FAR) > settings.capture_range]
    return tuple((cell, 1.0) for cell in clear or free)


def _regions(request: Request, site: Site) -> list[tuple[int, ...]]:
    listed = enumerate(request.settings.regions)
    regions = [_cells(request, site, cells, "regions", index) for index, cells in listed]
    if site.layout.aliases:  # a junction on a border goes to the first
        first = {cell: at for at, cells in reversed([*enumerate(regions)]) for cell in cells}
        regions = [tuple(one for one in own if first[one] == at) for at, own in enumerate(regions)]
    if sum(map(len, regions)) > len({cell for cells in regions for cell in cells}):
        request.refuse("regions", "a cell is in two regions; keep one")
    return regions


def _drawn_goals(request: Request, site: Site) -> list[int]:
    if request.says("goal", NO_GOAL):
        return []
    size = request.source.grid_size
    return site.goals if size is None else [7 * size // 10, 7 * size // 10 * size]


def zones_of(request: Request, layout: Layout) -> list[Zone]:
    zones: list[Zone] = []
    for index, asked in enumerate(request.settings.zones):
        with request.at("zones", index, "cells"):
            cells = _area(request, layout, asked.cells)
        with request.at("zones", index):
            for other in zones:
                if other.name.lower() == asked.name.lower():
                    raise ValueError(f"two zones are called {quoted(asked.name)}; rename one")
                if shared := cells.intersection(other.cells):
                    names = f"{quoted(asked.name)} overlaps {quoted(other.name)}"
                    advice = "a cell has one price, so keep it in one"
                    raise ValueError(f"{names} at {layout.label(min(shared))}; {advice}")
        zones.append(Zone(name=asked.name, cells=tuple(sorted(cells)), price=asked.price))
    return zones


def sensors_of(request: Request, layout: Layout) -> list[Sensor]:
    """As the ghosts take them to be."""
    sensors: list[Sensor] = []
    for index, asked in enumerate(request.settings.sensors):
        regions, covered = [], set[int]()
        for number, labels in enumerate(asked.regions):
            with request.at("sensors", index, "regions", number):
                if shared := covered & (cells := _area(request, layout, labels)):
                    name = layout.label(min(shared))
                    raise ValueError(f"{name} is in two regions of {quoted(asked.name)}; keep one")
            regions.append(tuple(sorted(cells)))
            covered |= cells
        with request.at("sensors", index):
            if any(other.name.lower() == asked.name.lower() for other in sensors):
                raise ValueError(f"two sensors are called {quoted(asked.name)}; rename one")
        rates = asked.model_dump(include=set(Rates.model_fields))
        rates |= asked.assumed.model_dump(exclude_none=True) if asked.assumed else {}
        sensors.append(Sensor(name=asked.name, regions=tuple(regions), **rates))
    return sensors


def true_rates(request: Request) -> list[Rates]:
    """Of the sensors; or none, where the ghosts assume just those."""
    asked = request.settings.sensors
    true = [Rates(detect=one.detect, false_alarm=one.false_alarm) for one in asked]
    return true if any(one.assumed for one in asked) else []


def _area(request: Request, layout: Layout, labels: Iterable[str]) -> set[int]:
    """With the cells along each edge that has both ends in it."""
    cells = {cell for label in labels for cell in _cells_named(request, layout, label)}
    along = enumerate(layout.between, len(layout.nodes))
    return cells | {cell for cell, (edge, _) in along if cells.issuperset(layout.edges[edge])}


def _cells_named(request: Request, layout: Layout, label: str) -> list[int]:
    corners = _RECTANGLE.fullmatch(label.strip())
    if not (corners and layout.rows):
        return [request.cell(layout, label)]
    numbers = [*map(int, corners.groups())]
    (top, bottom), (left, right) = sorted(numbers[::2]), sorted(numbers[1::2])
    if bottom >= layout.height or right >= layout.width:
        corner = f"r{layout.height - 1}c{layout.width - 1}"
        raise ValueError(f"{quoted(label)} runs outside the drawing, which ends at {corner}")
    squares = product(range(top, bottom + 1), range(left, right + 1))
    inside = (layout.cell_at[square] for square in squares if square in layout.cell_at)
    cells = [cell for cell in inside if not layout.in_house(cell)]
    if not cells:
        raise ValueError(f"{quoted(label)} holds no open cell; rows and columns count from 0")
    return cells

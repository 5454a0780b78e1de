"""The zones and sensors that a request names, as cells."""

import re
from collections.abc import Iterable
from itertools import product

from pacpursuit.scenario.request import Request
from pacpursuit.support import quoted
from pacpursuit.world import Layout
from pacpursuit.world.layout import Rates, Sensor, Zone

_RECTANGLE = re.compile(r"r(\d{1,6})c(\d{1,6}) *(?:[-:]|\.\.|to) *r(\d{1,6})c(\d{1,6})", re.I)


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
    cells = {cell for label in labels for cell in _cells(request, layout, label)}
    along = enumerate(layout.between, len(layout.nodes))
    return cells | {cell for cell, (edge, _) in along if cells.issuperset(layout.edges[edge])}


def _cells(request: Request, layout: Layout, label: str) -> list[int]:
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

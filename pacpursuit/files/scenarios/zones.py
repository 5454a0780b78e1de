"""The zones that a request names, as cells."""

import re

from pacpursuit.files.scenarios.request import Request
from pacpursuit.support.errors import quoted
from pacpursuit.world.layout import Layout, Zone

_RECTANGLE = re.compile(r"r(\d{1,6})c(\d{1,6}) *(?:[-:]|\.\.|to) *r(\d{1,6})c(\d{1,6})", re.I)


def zones_of(request: Request, layout: Layout) -> list[Zone]:
    zones: list[Zone] = []
    for index, asked in enumerate(request.settings.zones):
        with request.at("zones", index, "cells"):
            cells = {cell for label in asked.cells for cell in _cells(layout, label)}
            cells |= {
                cell
                for cell, (edge, _) in enumerate(layout.between, len(layout.nodes))
                if cells.issuperset(layout.edges[edge])
            }
        with request.at("zones", index):
            for other in zones:
                if other.name.lower() == asked.name.lower():
                    raise ValueError(f"two zones are called {quoted(asked.name)}; rename one")
                if shared := cells.intersection(other.cells):
                    raise ValueError(
                        f"{quoted(asked.name)} overlaps {quoted(other.name)} at "
                        f"{layout.label(min(shared))}; a cell has one price, so keep it in one"
                    )
        zones.append(Zone(name=asked.name, cells=tuple(sorted(cells)), price=asked.price))
    return zones


def _cells(layout: Layout, label: str) -> list[int]:
    corners = _RECTANGLE.fullmatch(label.strip())
    if not (corners and layout.rows):
        return [layout.find_outside(label)]
    numbers = [*map(int, corners.groups())]
    (top, bottom), (left, right) = sorted(numbers[::2]), sorted(numbers[1::2])
    if bottom >= layout.height or right >= layout.width:
        corner = f"r{layout.height - 1}c{layout.width - 1}"
        raise ValueError(f"{quoted(label)} runs outside the drawing, which ends at {corner}")
    cells = [
        cell
        for cell, (row, column) in enumerate(layout.squares)
        if top <= row <= bottom and left <= column <= right and not layout.in_house(cell)
    ]
    if not cells:
        raise ValueError(f"{quoted(label)} holds no open cell; rows and columns count from 0")
    return cells

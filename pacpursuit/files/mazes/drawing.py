"""A maze as it was drawn, before anything is done to make it playable."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from pacpursuit.support.errors import InputError, quoted
from pacpursuit.support.validation import blaming, within
from pacpursuit.world.layout import DOOR, DOT, FLOOR, PELLET, WALL, Square, check_size

START, GHOST, GOAL, FRUIT = "P", "G", "X", "F"
Legend = Mapping[str, str]  # from a format's characters to the tiles and marks here

OUR_LEGEND = {
    **{mark: mark for mark in (WALL, FLOOR, DOT, PELLET, DOOR, START, GHOST, GOAL, FRUIT)},
    **dict.fromkeys("%█", WALL),
    **dict.fromkeys("g123456789", GHOST),
    "p": START,
    "O": PELLET,
    "·": DOT,
}


@dataclass
class Drawing:
    rows: list[str]  # of tiles and marks, all one length
    wrap: bool
    notes: list[str] = field(default_factory=list)

    def count(self, mark: str) -> int:
        return sum(row.count(mark) for row in self.rows)

    def find(self, mark: str) -> list[Square]:
        return [
            (row, column)
            for row, line in enumerate(self.rows)
            if mark in line
            for column, drawn in enumerate(line)
            if drawn == mark
        ]

    def facts(self) -> dict[str, int]:
        height, width = len(self.rows), len(self.rows[0])
        return {
            "width": width,
            "height": height,
            "open_cells": width * height - self.count(WALL),
            "dots": self.count(DOT),
            "pellets": self.count(PELLET),
            "ghosts": self.count(GHOST),
        }


def read_drawing(
    text: str, place: str, first_line: int = 1, legend: Legend = OUR_LEGEND
) -> Drawing:
    """Read rows of characters. Blank rows around them, indentation and trailing blanks go."""
    lines = text.replace("\xa0", " ").rstrip().split("\n")
    skipped = next((index for index, line in enumerate(lines) if line.strip()), None)
    if skipped is None:
        raise InputError(f"{place}: there is no maze in it")
    first_line += skipped
    lines = [line.rstrip().expandtabs(4) for line in lines[skipped:]]
    if len(lines) > 3 and not any(lines[1::2]):  # saved with doubled line ends
        lines = lines[::2]
    indent = min(len(line) - len(line.lstrip()) for line in lines if line)
    lines = [line[indent:] for line in lines]
    allowed = set(legend)
    with blaming(within(place)):
        check_size(len(lines) * max(map(len, lines)), 0)
    for number, line in enumerate(lines, first_line):
        if not allowed.issuperset(line):
            column = next(index for index, char in enumerate(line) if char not in allowed)
            raise InputError(
                f"{place}, line {number}: {quoted(line[column])} in column {column + 1} means "
                f"nothing in this kind of maze, which is drawn with {_sample(legend)}"
            )
    table = str.maketrans(dict(legend))
    # The commonest width, since a tunnel's row loses its trailing blanks and a typo adds a cell.
    widths = Counter(len(line) for line in lines if line)
    width = max(widths, key=lambda size: (widths[size], size))
    stray = [line.lstrip() if len(line.lstrip()) == width else line for line in lines]
    drawing = _square_off([line.translate(table) for line in stray], width, first_line)
    with blaming(within(place)):
        check_size(0, drawing.facts()["open_cells"])
    return drawing


def _square_off(rows: list[str], width: int, first_line: int) -> Drawing:
    width = max(width, *(len(row.rstrip(WALL)) for row in rows))
    uneven, squared = [], []
    for number, row in enumerate(rows, first_line):
        is_tunnel = not row.startswith(WALL)
        if len(row) > width or (len(row) < width and not is_tunnel):
            uneven.append(number)
        squared.append(row[:width].ljust(width, FLOOR if is_tunnel else WALL))
    border = squared[0] + squared[-1] + "".join(row[0] + row[-1] for row in squared)
    drawing = Drawing(squared, wrap=2 * border.count(WALL) > len(border))
    if uneven:
        drawing.notes.append(
            f"evened {len(uneven)} row(s) to width {width} by adding or removing wall, "
            f"the first on line {uneven[0]}"
        )
    return drawing


def _sample(legend: Legend) -> str:
    return " ".join(char for char in legend if char != " " and char.isascii())

"""A maze as it was drawn, before anything is done to make it playable."""

from collections import Counter
from dataclasses import dataclass, field

from pacpursuit.formats.mazes.cells import count_titles, delimited, json_rows
from pacpursuit.formats.mazes.legends import GHOST, HOW_TO_NAME, Legend, Rows, work_out
from pacpursuit.support import InputError, quoted
from pacpursuit.support.validation import blaming, within
from pacpursuit.world.layout import DOT, FLOOR, PELLET, WALL, Square, check_size

NO_LEGEND: Legend = {}


@dataclass
class Drawing:
    rows: list[str]  # of tiles and marks, all one length
    wrap: bool
    notes: list[str] = field(default_factory=list)

    def count(self, mark: str) -> int:
        return sum(row.count(mark) for row in self.rows)

    def find(self, mark: str) -> list[Square]:
        lines = ((row, line) for row, line in enumerate(self.rows) if mark in line)
        return [(row, at) for row, line in lines for at, drawn in enumerate(line) if drawn == mark]

    def facts(self) -> dict[str, int]:
        height, width = len(self.rows), len(self.rows[0])
        sizes = {"width": width, "height": height, "open_cells": width * height - self.count(WALL)}
        marks = {"dots": DOT, "pellets": PELLET, "ghosts": GHOST}
        return sizes | {name: self.count(mark) for name, mark in marks.items()}


def read_drawing(
    text: str,
    place: str,
    first_line: int = 1,
    known: Legend | None = None,
    given: Legend = NO_LEGEND,
) -> Drawing:
    """Read rows of cells. Titles, blank rows around them, indentation and trailing blanks go.

    `known` is the format's legend, or None to work one out. `given` is the user's, and wins.
    """
    lines = json_rows(text) or text.replace("\xa0", " ").rstrip().split("\n")
    if not any(line.strip() for line in lines):
        raise InputError(f"{place}: there is no maze in it")
    skipped = count_titles(lines) if known is None else 0
    has_title = any(map(str.strip, lines[:skipped]))
    notes = ["skipped the title or comment above the drawing"] * has_title
    skipped = next(index for index in range(skipped, len(lines)) if lines[index].strip())
    first_line, lines = first_line + skipped, lines[skipped:]
    if len(lines) > 3 and not any(map(str.strip, lines[1::2])):  # saved with doubled line ends
        lines = lines[::2]
    rows = _cells(lines, parted=known is None)
    with blaming(within(place)):
        check_size(len(rows) * max(map(len, rows)), 0)
        legend, guesses = work_out(rows, given) if known is None else ({**known, **given}, [])
    for number, row in enumerate(rows, first_line):
        if strange := [(column, cell) for column, cell in enumerate(row, 1) if cell not in legend]:
            column, cell = strange[0]
            ours = " ".join(char for char in legend if char != " " and char.isascii())
            raise InputError(
                f"{place}, line {number}: {quoted(cell)} in column {column} means nothing in a "
                f"drawing of a maze, which it was taken for; that has {ours}, or else {HOW_TO_NAME}"
            )
    lines = ["".join(legend[cell] for cell in row) for row in rows]
    # The commonest width, since a tunnel's row loses its trailing blanks and a typo adds a cell.
    widths = Counter(len(line) for line in lines if line)
    width = max(widths, key=lambda size: (widths[size], size))
    stray = [line.lstrip() if len(line.lstrip()) == width else line for line in lines]
    drawing = _square_off(stray, width, first_line)
    drawing.notes[:0] = notes + guesses
    with blaming(within(place)):
        check_size(0, drawing.facts()["open_cells"])
    return drawing


def _cells(lines: list[str], parted: bool) -> Rows:
    tidy = [line.rstrip().expandtabs(4) for line in lines]
    indent = min(len(line) - len(line.lstrip()) for line in tidy if line)
    tidy = [line[indent:] for line in tidy]
    if not parted:
        return tidy
    return delimited([line.strip() for line in lines] if "\t" in lines[0].strip() else tidy) or tidy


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
        note = f"evened {len(uneven)} row(s) to width {width} by adding or removing wall"
        drawing.notes.append(f"{note}, the first on line {uneven[0]}")
    return drawing

"""A graph as a list of edges, in text or CSV, with or without a header and further columns."""

import csv
import re
from typing import NamedTuple

from pacpursuit.files.mazes.cells import delimited, looks_walled
from pacpursuit.files.mazes.legends import OUR_LEGEND

_HEADINGS = re.compile(
    r"(source|src|from|start|origin|u|(node|vertex|id)[ _]?[1a])"
    r",(target|tgt|dst|to|end|dest|destination|v|(node|vertex|id)[ _]?[2b])",
    re.IGNORECASE,
)
_NAME = re.compile(r"-?\w[\w .:'/()-]*")


class EdgeList(NamedTuple):
    edges: list[tuple[str, str]]
    notes: list[str]
    positions: dict[str, tuple[float, float]] | None = None


def read_edge_list(text: str) -> EdgeList | None:
    """None unless every line but the comments begins with two names."""
    lines = [line.strip() for line in text.split("\n")]
    lines = [line for line in lines if line and not line.startswith(("#", "%", "//"))]
    if len(lines) < 2 or ((cells := delimited(lines)) and looks_walled(cells)):
        return None
    delimiter = next((mark for mark in ",;\t" if mark in lines[0].partition("{")[0]), None)
    try:
        # NetworkX ends a line with the edge's attributes, in braces.
        spaced = (re.sub(r"\{.+", "{more}", line.removesuffix("{}")).split() for line in lines)
        split = csv.reader(lines, delimiter=delimiter) if delimiter else spaced
        rows = [[cell.strip() for cell in row] for row in split]
    except csv.Error:
        return None
    if not all(
        len(row) > 1 and _NAME.fullmatch(row[0]) and _NAME.fullmatch(row[1]) for row in rows
    ):
        return None
    if all(name in OUR_LEGEND and name.isalpha() for row in rows for name in row[:2]):
        return None  # the tunnels of a drawing, whose other rows pass for comments
    notes, numbered = [], [row[0].isdigit() and row[1].isdigit() for row in rows]
    if _HEADINGS.fullmatch(",".join(rows[0][:2])) or (all(numbered[1:]) and not numbered[0]):
        notes.append("took the first line for a header")
        rows = rows[1:]
    edges = list({frozenset(row[:2]): (row[0], row[1]) for row in reversed(rows)}.values())[::-1]
    ragged = len({len(row) for row in rows}) > 1 and not all(numbered[1:])
    if ragged or len({name for edge in edges for name in edge}) == 2 * len(edges):
        return None  # prose: its lines differ in length, or none of them meet
    if any(any(row[2:]) for row in rows):
        notes.append("ignored the columns after the second, such as weights or kinds of edge")
    if {(row[1], row[0]) for row in rows} & {
        (row[0], row[1]) for row in rows
    } or "header" in "".join(notes):
        notes.append("ignored directions: every edge goes both ways")
    return EdgeList(edges, notes)

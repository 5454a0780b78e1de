"""Decides once what a file is: a document, a drawing, or a table of one kind or another."""

import json
import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from pacpursuit.files.graphs import edge_lists, geojson, matrices, networks
from pacpursuit.files.graphs.graph import Graph, number_in
from pacpursuit.files.mazes.cells import is_title, looks_drawn
from pacpursuit.files.mazes.drawing import Drawing, read_drawing
from pacpursuit.files.mazes.formats import read_known_format
from pacpursuit.files.mazes.legends import Legend
from pacpursuit.files.tables import SAMPLE, Table, split_table
from pacpursuit.support import limits
from pacpursuit.support.errors import InputError, quoted

READINGS = {
    "edges": "a table of edges",
    "matrix": "an adjacency matrix",
    "neighbours": "lists of neighbours",
    "maze": "a drawing of a maze",
}
HEAD = 65_536  # characters that a document is told from

_DOCUMENTS: tuple[tuple[str, str, Callable[[str], Graph]], ...] = (
    (r"(?s)\s*<.*<graphml|\s*<graphml", "GraphML", networks.read_graphml),
    (r"(?s)\s*<.*<gexf|\s*<gexf", "GEXF", networks.read_gexf),
    (r'(?:\s*(?:#.*|\w+ +(?:".*"|[\d.]+))\n)*\s*graph\s*\[', "GML", networks.read_gml),
    (r"(?i)\s*\*(network|vertices)", "Pajek", networks.read_pajek),
)
_NOT_WORLDS = (
    (r'\s*\{"format": "pacpursuit-replay"', "this is a replay; open it with `pacpursuit replay`"),
    (r"\s*<[?!]?[A-Za-z]{3}", "this is XML, but neither GraphML nor GEXF; save it as one of them"),
    (r"\s*(strict )?(di)?graph\b[^\n]*\s*\{", "this is Graphviz DOT; save it as GML or GraphML"),
    (
        r"\s*(---\s*)?- +[^\s-]+( +\w+)*\s*(\n|$)",
        "this is a list, and not a maze, a graph or a scenario",
    ),
)
_YAML_KEY = re.compile(r"""^[ \t]*(\{|["']?[A-Za-z][\w -]{0,80}["']?[ \t]*:)""", re.MULTILINE)


class Hints(NamedTuple):
    """The settings that say how to read a file."""

    legend: Legend = {}  # noqa: RUF012
    columns: tuple[str, ...] = ()
    read_as: str | None = None


def read_world(text: str, place: str, hints: Hints) -> Graph | Drawing | None:
    """None for a scenario file."""
    taken_for = "a table"
    if text.lstrip().startswith("```"):  # pasted from Markdown
        text = re.sub(r"(?m)^```.*", "", text)
    try:
        taken_for, read = _decide(text, place, hints)
        return read()
    except ValueError as error:
        raise InputError(f"{place}, taken for {taken_for}: {error}") from None


Reading = tuple[str, Callable[[], Graph | Drawing | None]]


def _decide(text: str, place: str, hints: Hints) -> Reading:
    for pattern, form, read in _DOCUMENTS:
        if re.match(pattern, text[:HEAD]):
            return form, partial(read, text)
    for pattern, why in _NOT_WORLDS:
        if re.match(pattern, text[:HEAD]):
            raise InputError(f"{place}: {why}")
    if text.lstrip()[:1] == "{" and (reading := _json_graph(text)):
        return reading
    wanted = hints.read_as or ("edges" if hints.columns else "maze" if hints.legend else None)
    may_be_drawn = wanted in (None, "maze")
    small = len(text) <= limits.FILE_BYTES
    if may_be_drawn and small and (drawing := read_known_format(text, place, hints.legend)):
        return READINGS["maze"], lambda: drawing
    if _is_scenario(text[:HEAD]):
        _check_small(text, place)
        return "a scenario", lambda: None
    lines = text[:HEAD].split("\n")[:SAMPLE]
    if wanted == "matrix" or all(re.fullmatch(r"[01]*", line.strip()) for line in lines):
        packed = re.fullmatch(r"[01\s]+", text) and not re.search(r"\d[ \t]+\d", text)
        text = "\n".join(",".join(line) for line in text.split()) if packed else text
    table = None if may_be_drawn and looks_drawn(lines) else split_table(text)
    return _of_table(table, text, place, hints._replace(read_as=wanted))


def _of_table(table: Table | None, text: str, place: str, hints: Hints) -> Reading:
    matrix = table and hints.read_as in (None, "matrix", "maze") and matrices.as_matrix(table)
    kind = hints.read_as or _kind_of(table, matrix or None)
    if kind == "maze":
        _check_small(text, place)
        if matrix:
            text = "\n".join(",".join(f"{cell:g}" for cell in row) for row in matrix.numbers)
        return READINGS[kind], partial(read_drawing, text, place, given=hints.legend)
    if table is None:
        raise ValueError("nothing parts its lines into cells; use commas, tabs or spaces")
    readers: dict[str, Callable[[], Graph]] = {
        "edges": partial(edge_lists.read_edges, table, hints.columns),
        "matrix": partial(matrices.read_matrix, matrix or None),
        "neighbours": partial(edge_lists.read_neighbours, table),
    }
    return READINGS[kind], readers[kind]


def _kind_of(table: Table | None, matrix: matrices.Matrix | None) -> str:
    if table is None:
        return "maze"
    if matrix:
        if (adjacency := matrices.is_adjacency(matrix)) is None:
            raise ValueError(
                "it may be a maze or an adjacency matrix; say which with --set read_as=maze "
                "or --set read_as=matrix"
            )
        if adjacency:
            return "matrix"
        if matrix.is_walled or set(matrix.numbers.flat) <= {0, 1}:
            return "maze"
    cells = [cell for row in table.rows[1:SAMPLE] for cell in row[1:]]
    mostly_bits = table.usual_width > 3 and sum(map(cells.count, "01")) > 0.75 * len(cells)
    if mostly_bits and not edge_lists.has_ends_named(table):
        for row, line in zip(table.rows[1:], table.lines[1:], strict=True):
            if odd := [cell for cell in row[1:] if number_in(cell) is None]:
                raise ValueError(f"it is ones and zeros, but line {line} has {quoted(odd[0])}")
        if any(number_in(row[0]) is None for row in table.rows[1:]):
            return "matrix"
        return "maze"
    return "neighbours" if edge_lists.lists_neighbours(table) else "edges"


def _json_graph(text: str) -> Reading | None:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        if re.search(r'"(nodes|features)"\s*:', text[:HEAD]):
            return "a graph in JSON", partial(_refuse, f"this is not valid JSON: {error}")
        return None
    if str(data.get("type")).strip().lower() in geojson.TYPES:
        return "GeoJSON", partial(geojson.read_geojson, data)
    return ("node-link JSON", partial(networks.read_node_link, data)) if "nodes" in data else None


def _is_scenario(text: str) -> bool:
    """Whether it has keys. `Title: ...` above a drawing or a table is none."""
    keys = _YAML_KEY.findall(text)
    if any(re.search(r"^\W*(maze|edges)\W*$|\{", key, re.IGNORECASE) for key in keys):
        listed = text.lstrip().startswith("[")
        return not listed and not re.match(r"\s*(maze|edges): *\w+ \w+.*\n[^:]*$", text, re.I)
    lines = [line for line in text.split("\n") if line.strip()]
    titles = next((at for at, line in enumerate(lines) if not is_title(line)), len(lines))
    below = [line for line in lines[titles:] if _YAML_KEY.match(line)]
    others = sum(not line.startswith((" ", "-")) for line in lines) - len(keys)
    return bool(keys) and (others < 3 or bool(below)) and not text.lstrip().startswith("[")


def _check_small(text: str, place: str) -> None:
    if len(text) > limits.FILE_BYTES:
        limit = limits.FILE_BYTES // 1024**2
        raise InputError(f"{place}: a maze or a scenario file is over the limit of {limit} MB")


def _refuse(why: str) -> None:
    raise ValueError(why)

"""Decides once what a file is: a document, a drawing, or a table of one kind or another."""

import json
import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import PurePath
from typing import NamedTuple

from pacpursuit.formats.graphs import edge_lists, matrices, neighbours, networks, pajek, xml_graphs
from pacpursuit.formats.graphs.geojson import TYPES, read_geojson
from pacpursuit.formats.graphs.graph import Graph, number_in
from pacpursuit.formats.mazes.cells import is_title, looks_drawn
from pacpursuit.formats.mazes.drawing import Drawing, read_drawing
from pacpursuit.formats.mazes.formats import read_known_format
from pacpursuit.formats.mazes.legends import Legend
from pacpursuit.formats.tables import SAMPLE, Table, check_json_size, split_table
from pacpursuit.support import InputError, limits, quoted
from pacpursuit.support.validation import blaming, within

READINGS = {
    "edges": "a table of edges",
    "matrix": "an adjacency matrix",
    "neighbours": "lists of neighbours",
    "maze": "a drawing of a maze",
}
EXTENSIONS = {  # which settle a tie between readings
    **dict.fromkeys((".adjlist", ".adj", ".metis"), "neighbours"),
    **dict.fromkeys((".edgelist", ".edges", ".el", ".ncol", ".mtx"), "edges"),
}
HEAD = 65_536  # characters that a document is told from

_DOCUMENTS: tuple[tuple[str, str, Callable[[str], Graph]], ...] = (
    (r"(?s)\s*(<.*)?<(\w+:)?graphml", "GraphML", xml_graphs.read_graphml),
    (r"(?s)\s*(<.*)?<(\w+:)?gexf", "GEXF", xml_graphs.read_gexf),
    (r'(?:\s*+(?:#.*+|\w++\s+(?:"[^"]*"|[\d.]++)))*+\s*graph\s*\[', "GML", networks.read_gml),
    (r"(?i)(?:\s*+%.*+)*+\s*\*(network|vertices)", "Pajek", pajek.read_pajek),
)
_COMMENTS = r"(\s*+//.*+|\s*+/\*(?s:.*?)\*/)*+\s*"  # above JSON or DOT
_DOT = rf"(?i)(\s*+#.*+)*+{_COMMENTS}(strict )?(di)?graph\b[^\n]*\s*\{{"
_BULLETS = r"\s*(---\s*)?- +[^\s-]+( +\w+)*\s*(\n|$)"
_NOT_WORLDS = (
    (r'\s*\{"format": "pacpursuit-replay"', "this is a replay; open it with `pacpursuit replay`"),
    (r"\s*<[?!]?[A-Za-z]{3}", "this is XML, but neither GraphML nor GEXF; save it as one of them"),
    (_DOT, "this is Graphviz DOT; save it as GML or GraphML"),
    (_BULLETS, "this is a list, and not a maze, a graph or a scenario"),
)
_MAPPING = (
    "it looks like each node's neighbours, or a table's columns, in a form that is not read; "
    'write a list of pairs, such as [["mill", "farm"]], or one node and its neighbours to a line'
)
_NO_COMMENTS = "it has a comment, which JSON does not allow"
_HEADED_LISTS = (
    "it looks like each node after a #, with its neighbours below, which is not read; save it as "
    "GML or GraphML, or if those lines are comments, give --set read_as=edges"
)
_HEADING_ALONE = re.compile(r'(?=.*[A-Za-z]{2}|[uvij]\W[uvij]$)[\w "]*+([,;\t| ]*+[\w "]++)*+[,;]*')
_JSON_COMMENT = re.compile(r'^(?:[^"\n]|"(?:[^"\\\n]|\\.)*+")*?(?<!:)/[/*]', re.MULTILINE)
_YAML_KEY = re.compile(r"""^[ \t]*(\{|["']?[A-Za-z][\w -]{0,80}["']?[ \t]*:)""", re.MULTILINE)


class Hints(NamedTuple):
    """The settings that say how to read a file."""

    legend: Legend = {}  # noqa: RUF012
    columns: tuple[str, ...] = ()
    read_as: str | None = None


def read_world(text: str, place: str, hints: Hints) -> Graph | Drawing | None:
    """None for a scenario file."""
    if text.lstrip().startswith("```"):  # pasted from Markdown
        text = re.sub(r"(?m)^```.*", "", text)
    with _taken_for("a table", place):  # until it is known to be something else
        return _read(text, place, hints)


def _taken_for(form: str, place: str) -> AbstractContextManager[None]:
    return blaming(within(f"{place}, taken for {form}"))


def _read(text: str, place: str, hints: Hints) -> Graph | Drawing | None:
    for pattern, form, read in _DOCUMENTS:
        if re.match(pattern, text[:HEAD]):
            with _taken_for(form, place):
                return read(text)
    for pattern, why in _NOT_WORLDS:
        if re.match(pattern, text[:HEAD]):
            raise InputError(f"{place}: {why}")
    if re.match(_COMMENTS + r"\{", text[:HEAD]) and (graph := _json_graph(text, place)):
        return graph
    wanted = hints.read_as or ("edges" if hints.columns else "maze" if hints.legend else None)
    if wanted is None and _heads_lists(text[:HEAD]):
        raise InputError(f"{place}, taken for LGL: {_HEADED_LISTS}")
    may_be_drawn = wanted in (None, "maze")
    small = len(text) <= limits.FILE_BYTES
    if may_be_drawn and small and (drawing := read_known_format(text, place, hints.legend)):
        return drawing
    if re.match(_COMMENTS + r"\[", text[:HEAD]) and _JSON_COMMENT.search(text[:HEAD]):
        raise InputError(f"{place}, taken for JSON: {_NO_COMMENTS}")
    if _is_scenario(text[:HEAD]):
        _check_small(text, place)
        return None
    lines = text[:HEAD].split("\n")[:SAMPLE]
    if wanted == "matrix" or all(re.fullmatch(r"[01]*", line.strip()) for line in lines):
        packed = re.fullmatch(r"[01\s]+", text) and not re.search(r"\d[ \t]+\d", text)
        text = "\n".join(",".join(line) for line in text.split()) if packed else text
    if wanted != "maze" and len(text) < HEAD and _HEADING_ALONE.fullmatch(text.strip()):
        with _taken_for(READINGS["edges"], place):
            raise ValueError("it has one line, a heading, and no edges")
    table = None if may_be_drawn and looks_drawn(lines) else split_table(text)
    return _of_table(table, text, place, hints._replace(read_as=wanted))


def _of_table(table: Table | None, text: str, place: str, hints: Hints) -> Graph | Drawing:
    first, second = table.rows[:2] if table else ([], [])
    counted = len(first) == len(second) == 2 and first[1].isdigit() and second[1].startswith("{")
    if table and counted:
        with _taken_for(READINGS["neighbours"], place):
            return networks.read_lists(table.rows, True)
    may_be_matrix = hints.read_as in (None, "matrix", "maze")
    matrix = matrices.as_matrix(table) if table and may_be_matrix else None
    kind = hints.read_as or _kind_of(table, matrix, EXTENSIONS.get(PurePath(place).suffix.lower()))
    if kind == "maze":
        _check_small(text, place)
        if matrix:
            text = "\n".join(",".join(f"{cell:g}" for cell in row) for row in matrix.numbers)
        with _taken_for(READINGS[kind], place):
            drawing = read_drawing(text, place, given=hints.legend)
        drawing.notes += [*table.notes, *matrix.notes] if table and matrix else []
        return drawing
    if table is None:
        raise ValueError("nothing parts its lines into cells; use commas, tabs or spaces")
    with _taken_for(READINGS[kind], place):
        if kind == "edges":
            graph = edge_lists.read_edges(table, hints.columns, bool(hints.read_as))
        elif kind == "matrix":
            graph = matrices.read_matrix(matrix)
        else:
            graph = networks.read_lists(neighbours.rows_of(table))
    return graph._replace(notes=(*graph.notes, *table.notes))


def _kind_of(table: Table | None, matrix: matrices.Matrix | None, extension: str | None) -> str:
    """The one reading that accounts for the table. Raises ValueError for a tie."""
    if table is None:
        return "maze"
    if matrix:
        if (adjacency := matrices.is_adjacency(matrix)) is None:
            return _settled(("maze", "matrix"), extension)
        if adjacency:
            return "matrix"
        if matrix.is_walled or set(matrix.numbers.flat) <= {0, 1}:
            return "maze"
    cells = [cell for row in table.rows[1:SAMPLE] for cell in row[1:]]
    mostly_bits = table.usual_width > 3 and sum(map(cells.count, "01")) > 0.75 * len(cells)
    if mostly_bits and not edge_lists.has_ends_named(table):
        named = 2 * sum(number_in(row[0]) is None for row in table.rows) > len(table.rows)
        for row, line in zip(table.rows, table.lines, strict=True):
            odd = [cell for cell in row[named:] if number_in(cell) is None]
            is_row = len(row) == table.usual_width and set(row) - set(odd) <= {"0", "1"}
            if odd and (line > table.lines[0] or (is_row and 2 * len(odd) < len(row))):
                raise ValueError(f"it is ones and zeros, but line {line} has {quoted(odd[0])}")
        return "matrix" if named else "maze"
    if edge_lists.has_column_before_lists(table):
        problem = "it looks like lists of neighbours, with a count or a kind after each node"
        advice = "delete that column, or give --set read_as=edges or --set read_as=neighbours"
        raise ValueError(f"{problem}; {advice}")
    if (listed := neighbours.lists_neighbours(table)) is None:
        return _settled(("edges", "neighbours"), extension)
    firsts = {row[0] for row in table.rows}
    may_list = extension == "neighbours" and len(firsts) == len(table.rows)
    whole = all(re.fullmatch(r"[^.{]*", cell) for cell in cells)
    listed |= may_list and whole and table.usual_width > 2 and not edge_lists.has_ends_named(table)
    return "neighbours" if listed else "edges"


def _settled(tied: tuple[str, str], extension: str | None) -> str:
    if extension in tied:
        return extension
    one, other = tied
    advice = f"say which with --set read_as={one} or --set read_as={other}"
    raise ValueError(f"it may be {READINGS[one]} or {READINGS[other]}; {advice}")


def _json_graph(text: str, place: str) -> Graph | None:
    check_json_size(text)
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        why = _NO_COMMENTS if _JSON_COMMENT.search(text[:HEAD]) else None
        if why or re.search(r'"(nodes|features)"\s*:', text[:HEAD]):
            with _taken_for("JSON", place):
                raise ValueError(f"this is not valid JSON: {why or error}") from None
        return None
    if str(data.get("type")).strip().lower() in TYPES:
        with _taken_for("GeoJSON", place):
            return read_geojson(data)
    if "nodes" in data:
        with _taken_for("node-link JSON", place):
            return networks.read_node_link(data)
    keys = {key.strip().lower() for key in data}
    if data and not keys & {"maze", "edges"} and {*map(type, data.values())} <= {list, dict}:
        raise InputError(f"{place}, taken for JSON: {_MAPPING}")
    return None


def _heads_lists(text: str) -> bool:
    """Whether lines such as `# mill` name a node that other parts list, and their own never do."""
    before, *parts = re.split(r"(?m)^# *(\w\S*) *\n", text)
    heads, lists = parts[::2], [set(re.findall(r"(?m)^\S+", part)) for part in parts[1::2]]
    if before.strip() or any(head in below for head, below in zip(heads, lists, strict=True)):
        return False
    return not set(heads).isdisjoint(name for below in lists for name in below)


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

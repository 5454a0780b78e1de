"""A table with a row for each edge, or for each node and its neighbours."""

import ast
import contextlib
import re
from collections.abc import Sequence
from itertools import pairwise

from pacpursuit.files.graphs.graph import BOTH_WAYS, Graph, number_in
from pacpursuit.files.graphs.networks import from_network
from pacpursuit.files.tables import MOST_TITLES, SAMPLE, Row, Table
from pacpursuit.support.errors import quoted, unknown

_THING = "(node|vertex|junction|station|stop|point|place|room|city|name|id)*"
_ENDS = tuple(
    re.compile(f"{_THING}({words}){_THING}")
    for words in (
        "source|src|from|start|origin|orig|tail|parent|first|u|i|a|1",
        "target|tgt|dst|to|end|dest|destination|head|child|second|neighbou?r|v|j|b|2",
    )
)
_PLAINLY_HEADINGS = ("source", "src", "from", "start", "origin")
_INDEX = re.compile("|unnamed0|index|(edge|link|row)?(id|no|number)")
NAME_THE_ENDS = "name the two ends with `columns`, as in --set columns=from,to"

Ends = tuple[int, int]


def read_edges(table: Table, columns: Sequence[str]) -> Graph:
    """Raises ValueError."""
    notes = []
    start, ends = _headed(table, columns)
    header = table.rows[start] if ends else []
    if ends is None:
        start = _count_titles(table)
        if _is_counts(table.after(start)):
            notes.append(f"took line {table.lines[start]} for counts of nodes and edges")
            start += 1
        ends = _numbered(columns) or _overlapping(table.rows[start : start + SAMPLE])
        header = table.rows[start] if _is_header(table.after(start), ends) else []
        if header and not columns and ends[0] > 0 and len(header) > 4:
            raise ValueError(f"none of its headings names an end; {NAME_THE_ENDS}")
    if start > len(notes):
        notes.append("skipped the title above the table")
    table = table.after(start + bool(header))
    if header:
        one, other = (quoted((header + [""] * max(ends))[at]) for at in ends)
        notes += [f"took the columns {one} and {other} for the ends", BOTH_WAYS]
    elif table.usual_width > 2 and not columns:
        notes.append(
            f"took columns {ends[0] + 1} and {ends[1] + 1} for the ends; `columns` can change that"
        )
    rows = _whole_rows(table, header, ends, notes)
    mixed = any(row[end].isdigit() for row in rows for end in ends)
    edges = [(_name(row[ends[0]], mixed), _name(row[ends[1]], mixed)) for row in rows]
    if len({name for edge in edges for name in edge}) == 2 * len(edges):
        raise ValueError(f"no two of its rows share a node; if it is a graph, {NAME_THE_ENDS}")
    if not header and set(edges) & {(other, one) for one, other in edges}:
        notes.append(BOTH_WAYS)
    return Graph(edges, _values(rows, header, ends), notes=tuple(notes), is_table=True)


def has_ends_named(table: Table) -> bool:
    return _headed(table, ())[1] is not None


def lists_neighbours(table: Table) -> bool:
    """Whether each row is a node and any number of others."""
    rows = table.rows
    firsts = {row[0].rstrip(":"): row[1:] for row in rows}
    if _has_counted_rows(table):
        return True
    if len(firsts) < len(rows) or has_ends_named(table) or _is_counts(table):
        return False
    others = [(first, other) for first, rest in firsts.items() for other in rest]
    if all(first in firsts.get(other, ()) for first, other in others):
        return True
    rows = rows[_count_titles(table) :]
    seconds = {row[1] for row in rows if len(row) > 1}
    further = {name for row in rows for name in row[2:]}
    known = further <= firsts.keys() | seconds or all(not number_in(name) for name in further)
    ragged = len({len(row) for row in rows}) > 1
    return ragged and bool(further) and known and 2 * len(seconds & firsts.keys()) >= len(seconds)


def read_neighbours(table: Table) -> Graph:
    import networkx

    rows = [[row[0].rstrip(":"), *row[1:]] for row in table.rows]
    lines = ("\0".join(filter(None, row)) for row in rows)
    counted = _has_counted_rows(table)
    parse = networkx.parse_multiline_adjlist if counted else networkx.parse_adjlist
    try:
        graph = from_network(parse(lines, comments="\n", delimiter="\0"))
    except TypeError as error:
        raise ValueError(str(error)) from None
    note = "took each row for a node and its neighbours; --set read_as=edges can change that"
    return graph._replace(notes=(note, *graph.notes))


def _has_counted_rows(table: Table) -> bool:
    """NetworkX's longer form: a node and a count, then a row for each neighbour."""
    first, second = table.rows[:2]
    return len(first) == len(second) == 2 and first[1].isdigit() and second[1].startswith("{")


def _headed(table: Table, columns: Sequence[str]) -> tuple[int, Ends | None]:
    """The header's row and its two ends, if the headings name them."""
    named = columns and not all(column.isdigit() for column in columns)
    for at, row in enumerate(table.rows[: MOST_TITLES + 1]):
        keys = [_key(cell) for cell in row]
        if named:
            if all(_key(column) in keys for column in columns):
                return at, (keys.index(_key(columns[0])), keys.index(_key(columns[1])))
        elif not columns and (ends := _ends_among(keys)):
            # Short words may be nodes, as in `a b`.
            below = {cell for other in table.rows[at + 1 :] for cell in other}
            wordy = all(len(keys[end]) > 1 for end in ends)
            sure = wordy and (keys[ends[0]] in _PLAINLY_HEADINGS or row in table.rows[at + 1 :])
            if not below & {row[end] for end in ends} or sure:
                first = wordy or at == _count_titles(table)
                if first and not (table.spaced and len(row) > table.usual_width):
                    return at, ends
    if named:
        headings = table.rows[_count_titles(table)]
        missing = [column for column in columns if _key(column) not in map(_key, headings)]
        raise ValueError(f"columns: {unknown('column', missing[0], map(quoted, headings))}")
    return 0, None


def _ends_among(keys: list[str]) -> Ends | None:
    """Whole words come before single letters."""
    ones, others = (
        sorted(
            (at for at, key in enumerate(keys) if end.fullmatch(key) and not key.isdigit()),
            key=lambda at: keys[at] not in ("u", "v", "source", "target", "from", "to"),
        )
        for end in _ENDS
    )
    return (ones[0], others[0]) if ones and others else None


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.lower())


def _numbered(columns: Sequence[str]) -> Ends | None:
    if any(int(column) < 1 for column in columns):
        raise ValueError("columns: they are counted from 1")
    return (int(columns[0]) - 1, int(columns[1]) - 1) if columns else None


def _count_titles(table: Table) -> int:
    """The first rows, while they are unlike the rest and name nothing that is in it."""
    width = table.usual_width
    for count, row in enumerate(table.rows[: min(MOST_TITLES, len(table.rows) - 1)]):
        below = {cell for other in table.rows[count + 1 : SAMPLE] for cell in other}
        words = [cell for cell in row if cell and number_in(cell) is None]
        odd = sum(map(bool, row)) == 1 or (table.spaced and len(row) != width and words)
        if not odd or (len(row) > 1 and set(row[:2]) <= below):
            return count
    return 0


def _is_counts(table: Table) -> bool:
    """Whether the first row gives the nodes, and last the number of rows below it."""
    first, *rest = table.rows
    if not (all(cell.isdigit() for cell in first) and int(first[-1]) == len(rest)):
        return False
    names = {name for row in rest for name in row[:2]}
    last = max((int(name) for name in names if name.isdigit()), default=0)
    return int(first[0]) in (len(names), last + 1) or len(first) != table.usual_width


def _overlapping(rows: list[Row]) -> Ends:
    """The first two columns side by side that have names in common."""
    header, start = rows[0], 0
    if len(header) > 2 and _INDEX.fullmatch(_key(header[0])):
        start = 1
    width = min(map(len, rows[1:] or rows))
    columns = [{row[at] for row in rows[1:]} for at in range(start, width)]
    shared = (at for at, (one, other) in enumerate(pairwise(columns), start) if one & other)
    first = next(shared, start)
    return first, first + 1


def _is_header(table: Table, ends: Ends) -> bool:
    """Whether the first row is words above numbers, or joins nothing that the others do."""
    first, *rest = table.rows
    for at, cell in enumerate(first):
        column = [row[at] for row in rest[:SAMPLE] if at < len(row)]
        if column and number_in(cell) is None and None not in map(number_in, column):
            return True
    own, names = set(first[min(ends) : max(ends) + 1]), {cell for row in rest for cell in row}
    return own.isdisjoint(names) and not any(re.search(r"\d", cell) for cell in own)


def _whole_rows(table: Table, header: Row, ends: Ends, notes: list[str]) -> list[Row]:
    rows, widths = [], set()
    for row, line in zip(table.rows, table.lines, strict=True):
        no_ends = not any(row[min(ends) : max(ends) + 1] if header else row[1:])
        if len(row) > max(ends) and row[ends[0]] and row[ends[1]]:
            widths.add(len(row))
            if row != header:
                rows.append(row)
        elif no_ends or line == table.lines[-1]:
            notes.append(f"skipped line {line}, which has no two ends")
        else:
            raise ValueError(f"line {line} lacks an end, in column {ends[0] + 1} or {ends[1] + 1}")
    further = (cell for row in rows for cell in row[max(ends) + 1 :])
    numbered = all(row[end].isdigit() for row in rows for end in ends)
    if table.spaced and len(widths) > 1 and not numbered and any(map(str.isalpha, further)):
        raise ValueError("its lines differ in their number of words; part the names with commas")
    if not rows:
        raise ValueError("it has no edges")
    return rows


def _name(cell: str, mixed: bool) -> str:
    """NumPy writes a whole number as 3.0e+00, and pandas may mix 3.0 with 3."""
    pattern = r"\d+\.(0|\d+e\+\d+)" if mixed else r"\d\.\d+e\+\d+"
    whole = re.fullmatch(pattern, cell) and float(cell).is_integer()
    return str(int(float(cell))) if whole else cell


def _values(rows: list[Row], header: Row, ends: Ends) -> dict[str, Sequence[object]]:
    """The other columns. Without a heading one goes by its number, or if alone as `weight`."""
    values: dict[str, Sequence[object]] = {}
    others = [at for at in range(max(map(len, rows))) if at not in ends]
    for at in others:
        column = [row[at] if at < len(row) else "" for row in rows]
        if all(cell.startswith("{") for cell in column):
            records = [*map(_attributes, column)]
            keys = dict.fromkeys(key for record in records for key in record)
            values |= {str(key): [record.get(key) for record in records] for key in keys}
        elif at < len(header):
            if not _INDEX.fullmatch(_key(header[at])):
                values[header[at]] = column
        else:
            values["weight" if others == [2] else str(at + 1)] = column
    return values


def _attributes(cell: str) -> dict[object, object]:
    """NetworkX ends a line with them, in braces."""
    with contextlib.suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return dict(ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", cell)))
    return {}

"""A table with a row for each edge."""

import ast
import contextlib
import re
from collections.abc import Sequence

from pacpursuit.formats.graphs.ends import Ends, has_row_names, possible_ends
from pacpursuit.formats.graphs.graph import Graph, number_in
from pacpursuit.formats.tables import MOST_TITLES, SAMPLE, Row, Table
from pacpursuit.support import quoted, unknown
from pacpursuit.world.names import plain_number

_THING = "(node|vertex|junction|station|stop|point|place|room|city|name|id)*"
_FROM = "source|src|from|start|origin|orig|tail|parent|first|u|i|a|1"
_TO = "target|tgt|dst|to|end|dest|destination|head|child|second|neighbou?r|v|j|b|2"
_ENDS = tuple(re.compile(f"{_THING}({words}){_THING}") for words in (_FROM, _TO))
_PLAINLY_HEADINGS = ("source", "src", "from", "start", "origin")
_INDEX = re.compile("|unnamed0|index|(edge|link|row)?(id|no|number)")
_COORDINATE = re.compile(r"(from|to|start|end)?(x|y|lat|lon|lng|latitude|longitude)\d?")
NAME_THE_ENDS = "name the two ends with `columns`, as in --set columns=from,to"


def read_edges(table: Table, columns: Sequence[str], insisted: bool) -> Graph:
    """If the user `insisted` on edges, a tie goes to the usual reading. Raises ValueError."""
    notes, counted = [], False
    start, ends = _headed(table, columns)
    header = table.rows[start] if ends else []
    if ends and (rows := table.rows[start + 1 :]):
        shifted = {*map(len, rows)} == {len(header) + 1} and has_row_names(rows, ends)
        if shifted is None and not (table.spaced or insisted or columns):
            raise ValueError(
                "its rows have a cell more than its heading, which may be the first or the last; "
                "give the ends by number, as in --set columns=2,3"
            )
        if shifted or (shifted is None and table.spaced):
            notes.append("took the first column, which has no heading, for the names of the rows")
            header, ends = ["", *header], (ends[0] + 1, ends[1] + 1)
    elif ends is None:
        start = count_titles(table)
        if (nodes := _count_nodes(table)) and len(table.rows[0]) > len(table.rows[-1]):
            start = nodes  # with their places, so that no edge is like them
        if is_counts(table.after(start)):
            notes.append(f"took line {table.lines[start]} for counts of nodes and edges")
            start, counted = start + 1, True
        ends = _numbered(columns) or _guessed(table.after(start), insisted)
        header = table.rows[start] if _is_header(table.after(start), ends) else []
        if header and not columns and ends[0] > 0 and len(header) > 4:
            raise ValueError(f"none of its headings names an end; {NAME_THE_ENDS}")
    if start > counted:
        notes.append(f"skipped {start - counted} line(s) above the edges, which are unlike them")
    table = table.after(start + bool(header))
    if header:
        one, other = (quoted((header + [""] * max(ends))[at]) for at in ends)
        notes.append(f"took the columns {one} and {other} for the ends")
    elif table.usual_width > 2 and not columns:
        taken = f"columns {ends[0] + 1} and {ends[1] + 1}"
        notes.append(f"took {taken} for the ends; `columns` can change that")
    rows = _whole_rows(table, header, ends, notes)
    mixed = any(row[end].isdigit() for row in rows for end in ends)
    edges = [(_name(row[ends[0]], mixed), _name(row[ends[1]], mixed)) for row in rows]
    if len({name for edge in edges for name in edge}) == 2 * len(edges):
        raise ValueError(f"no two of its rows share a node; if it is a graph, {NAME_THE_ENDS}")
    return Graph(edges, _values(rows, header, ends), notes=tuple(notes), is_table=True)


def has_ends_named(table: Table) -> bool:
    return _headed(table, ())[1] is not None


def has_column_before_lists(table: Table) -> bool:
    """Whether each node has a row, in which a count or one same word comes before other nodes."""
    rows = table.rows[count_titles(table) :]
    nodes, further = {row[0] for row in rows}, {name for row in rows for name in row[2:]}
    seconds = {name for row in rows for name in row[1:2]}
    is_kind = len(seconds) == 1 and not seconds <= nodes and len(further) > 2
    is_column = is_kind or all(row[1:2] == [str(len(row) - 2)] for row in rows)
    are_lists = len(nodes) == len(rows) and 2 * len(further & nodes) > len(further)
    return is_column and are_lists and max(map(len, rows)) > 3 and not has_ends_named(table)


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
            below, own = table.rows[at + 1 :], {row[end] for end in ends}
            wordy = all(len(keys[end]) > 1 for end in ends)
            sure = wordy and (keys[ends[0]] in _PLAINLY_HEADINGS or row in below)
            if sure or all(map(own.isdisjoint, below)):
                first = wordy or at == count_titles(table)
                if first and not (table.spaced and len(row) > table.usual_width):
                    return at, ends
    if named:
        headings = table.rows[count_titles(table)]
        missing = [column for column in columns if _key(column) not in map(_key, headings)]
        raise ValueError(f"columns: {unknown('column', missing[0], map(quoted, headings))}")
    return 0, None


def _ends_among(keys: list[str]) -> Ends | None:
    """Whole words come before single letters."""
    plainest = ("u", "v", "source", "target", "from", "to")
    places = sorted(range(len(keys)), key=lambda at: keys[at] not in plainest)
    places = [at for at in places if not keys[at].isdigit()]
    ones, others = ([at for at in places if end.fullmatch(keys[at])] for end in _ENDS)
    return (ones[0], others[0]) if ones and others else None


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.lower())


def _numbered(columns: Sequence[str]) -> Ends | None:
    if any(int(column) < 1 for column in columns):
        raise ValueError("columns: they are counted from 1")
    return (int(columns[0]) - 1, int(columns[1]) - 1) if columns else None


def count_titles(table: Table) -> int:
    """The first rows, while they are unlike the rest and name nothing that is in it."""
    width = table.usual_width
    for count, row in enumerate(table.rows[: min(MOST_TITLES, len(table.rows) - 1)]):
        below = {cell for other in table.rows[count + 1 : SAMPLE] for cell in other}
        words = [cell for cell in row if cell and number_in(cell) is None]
        odd = sum(map(bool, row)) == 1 or (table.spaced and len(row) != width and words)
        names = [cell in below for cell in row if cell]
        is_row = all(names[:2]) or (any(names) and 2 * sum(names) >= len(words))
        if not odd or (len(row) > 1 and is_row):
            return count
    return 0


def is_counts(table: Table) -> bool:
    """Whether the first row gives the nodes, and last the number of edges below it."""
    first, rest = table.rows[0], table.rows[1:]
    if not (all(cell.isdecimal() for cell in first) and int(first[-1]) == len(rest)):
        return False
    if len(first) > 3 or any(len(row) < 2 for row in rest):
        return False
    names = {name for row in rest for name in row[:2]}
    last = max((int(name) for name in names if name.isdecimal()), default=0)
    roomy = len(first) == 1 or int(first[0]) >= len(names)
    return int(first[0]) in (len(names), last + 1) or (roomy and len(first) != table.usual_width)


def _guessed(table: Table, insisted: bool) -> Ends:
    """The ends, if the table has one reading as edges, and no other as anything else."""
    first, rows = table.rows[0], table.rows
    start = int(len(first) > 2 and bool(_INDEX.fullmatch(_key(first[0]))))
    body = rows[_is_header(table, (start, start + 1)) :] or rows
    ends, *rivals = possible_ends(body, start)
    if insisted:
        return ends
    if looks_like := _other_kind(table, body, ends):
        raise ValueError(f"it looks like {looks_like}; if each row is an edge, {NAME_THE_ENDS}")
    if rivals:
        pairs = [f"{one + 1},{other + 1}" for one, other in (ends, *rivals[:2])]
        raise ValueError(
            f"its ends could be in columns {' or '.join(pairs)}; say which, as in "
            f"--set columns={pairs[-1]}, or give --set read_as=neighbours if all are nodes"
        )
    return ends


def _other_kind(table: Table, body: list[Row], ends: Ends) -> str | None:
    first, widths = table.rows[0], {len(row) for row in body[:-1]} - {1}
    numbered = all(cell.isdigit() for row in body for cell in row)
    if len(first) > 3 and 2 * len({row[0] for row in body} & set(first[1:])) > max(len(first), 5):
        if len(body) < len(table.rows):
            return "an adjacency matrix, with a cell or a row that is not one of its numbers"
    elif len(first) > 2 and all(_COORDINATE.fullmatch(_key(first[at])) for at in ends):
        return "a table of coordinates"
    if len(table.rows) == 2 and len(first) == len(body[-1]) > 3:
        return "edges in columns, which need turning into rows"
    if numbered and len(widths) > 1 and max(widths) - min(widths) > 1:
        return "lists of nodes, which --set read_as=neighbours joins to the first of each"
    if _count_nodes(table.after(len(table.rows) - len(body))):
        return "a list of nodes above a list of edges, of which only the edges are needed"
    return None


def _count_nodes(table: Table) -> int:
    """The top rows, if they describe each node that the rest join, and are set apart from those."""
    rows, lines, top = table.rows, table.lines, set[str]()
    for row in rows:
        if len(row) < 2 or row[0] in top:
            break
        top.add(row[0])
    if not 2 < (count := len(top)) < len(rows) - 1:
        return 0
    labels, rest = [row[1] for row in rows[:count]], [row for row in rows[count:] if row[1:]]
    apart = lines[count] - lines[count - 1] > lines[1] - lines[0] or len(rows[count]) < 2
    unlike = all(map(str.isdigit, top)) and not any(map(str.isdigit, labels))
    joins = all(top.issuperset(row[:2]) for row in rest)
    widths = {*map(len, rows[:count])}
    wider = len(widths) == 1 and widths.isdisjoint(map(len, rest))
    set_apart = wider or (top.isdisjoint(labels) and (apart or unlike))
    return count if joins and rest and set_apart else 0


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
            else:
                notes.append(f"skipped line {line}, which repeats the heading")
        elif no_ends or line == table.lines[-1]:
            notes.append(f"skipped line {line}, which has no two ends")
        else:
            empty = next(end for end in ends if not any(row[end : end + 1])) + 1
            raise ValueError(f"line {line} lacks an end: the name in column {empty} is empty")
    further = (cell for row in rows for cell in row[max(ends) + 1 :])
    numbered = all(row[end].isdigit() for row in rows for end in ends)
    if table.spaced and len(widths) > 1 and not numbered and any(map(str.isalpha, further)):
        raise ValueError("its lines differ in their number of words; part the names with commas")
    if not rows:
        raise ValueError("it has a heading, but no edges")
    return rows


def _name(cell: str, mixed: bool) -> str:
    """A column that is all decimals, such as 3.0, keeps its names as they are written."""
    return plain_number(cell) if mixed or "e" in cell else cell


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

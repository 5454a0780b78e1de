"""Splits text into rows of cells, as a spreadsheet, pandas, NumPy or a person saved them."""

import ast
import csv
import json
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from pacpursuit.support import limits, quoted, report

SAMPLE = 200  # lines that the separator is told from
MOST_TITLES = 10
COMMENTS = ("#", "%", "//")
FORMULA_ERROR = re.compile(r"#(N/A|NAME\?|[A-Z/0]{3,10}!)")  # as a spreadsheet shows one

_GROUP = r"""\{.*\}|\([^()]*\)|"[^"]*"|(?<!\S)'[^']*'(?!\S)"""  # whose separators part nothing
_BRACKETS = re.compile(r"\{.*\}|\([^()]*\)")
_WORD = re.compile(rf"(?:{_GROUP}|\S)+")
_ARROW = re.compile(r"\s*(?:<?-+>|→|↔|\s-{1,2}\s|--)\s*")
_RULE = re.compile(r"[-=:+|,;\s]*[-=]{3}[-=:+|,;\s]*|sep=.")

Row = list[str]


class Table(NamedTuple):
    rows: list[Row]  # none is empty, or ends with an empty cell
    lines: list[int]  # the line that each is on
    spaced: bool = False  # whether blanks alone part its cells
    notes: tuple[str, ...] = ()  # on the lines that were left out

    @property
    def usual_width(self) -> int:
        widths = Counter(map(len, self.rows[:SAMPLE]))
        return max(widths, key=lambda width: (widths[width], width))

    def after(self, count: int) -> "Table":
        return self._replace(rows=self.rows[count:], lines=self.lines[count:])


def separator(lines: Sequence[str], among: str = "\t;|,") -> str | None:
    """The tab, semicolon, bar or comma that parts the cells of most of these lines, if any.

    The one on the most lines wins, so a heading outvotes a `walk;bike` in every row.
    """
    bare = [re.sub(_GROUP, "x", line).strip(" ") for line in lines]

    def on_most(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in bare) > len(bare)

    marks = [mark for mark in among if on_most(re.escape(mark))]
    if on_most(r"[,;]\t|\t[,;]|^[^\t]*[,;][^\t]*\t*$"):  # the tabs are padding
        marks = [mark for mark in marks if mark != "\t"]
    # In `a b 1,5` and `a;b;1,5` the comma is a decimal one.
    spaced = on_most(r"^[^,]+\s[^,]+\s\d+,\d+\s*$") or on_most(r"^(\s*\d+,\d+){3,}\s*$")
    spaced &= on_most(r"\d\s+\d|\s\d+,") and not on_most(r"^\S*,\S*,")
    if spaced or (len(marks) > 1 and on_most(r"^([^,\t;|]*[\t;|]){2}|^\d+,\d+[\t;|]\d")):
        marks = [mark for mark in marks if mark != ","]
    elif "," in marks and on_most(r"^([^,\t;|]+,){2}[^ ]"):
        return ","
    return max(marks, key=lambda mark: sum(mark in line for line in bare), default=None)


def read_rows(lines: Iterable[str], mark: str, first: int = 1) -> Iterator[tuple[int, Row]]:
    """Each row that is not empty, with the line that it starts on. Raises ValueError.

    A quoted cell may run over several lines, but not over lines that are rows themselves.
    """
    reader, line = csv.reader(lines, delimiter=mark, skipinitialspace=True), first
    try:
        for row in reader:
            if first + reader.line_num > line + 1:
                inner = (part for cell in row for part in cell.split("\n")[1:])
                if any(part.count(mark) >= max(1, len(row) - 1) for part in inner):
                    raise csv.Error
            if any(map(str.strip, row)):
                yield line, row
            line = first + reader.line_num
    except csv.Error:
        fault = "opens a double quote that runs over the rows below"
        raise ValueError(f"line {line} {fault}; close or delete it") from None


def split_table(text: str) -> Table | None:
    """None unless most of its lines have several cells. Raises ValueError."""
    if re.match(r"\s*(array\()?\[", text):
        check_json_size(text)
        if (listed := _listed_rows(text)) is not None:
            return _tidied(enumerate(listed, 1), spaced=False)
        text = re.sub(r"(?<!\])(?<!\],)\n|array\(|[\[\]]", " ", text.strip().removesuffix(")"))
    is_dimacs = re.search(r"^p \w+ \d+ \d+ *$", text[:4096], re.MULTILINE)
    comments = (*COMMENTS, "c ", "p ") if is_dimacs else COMMENTS
    lines = text.replace("\xa0", " ").split("\n", 3 * limits.EDGES)
    lines = ["" if _RULE.fullmatch(line) else line for line in lines]
    marked = {at: line for at, line in enumerate(lines, 1) if line.lstrip().startswith(comments)}
    body = [line for at, line in enumerate(lines, 1) if line.strip() and at not in marked]
    if len(body) > limits.EDGES + MOST_TITLES:
        raise ValueError(f"its rows are over the limit of {limits.EDGES:,} edges")
    sample = body[:SAMPLE] or [*marked.values()][:SAMPLE]
    if all(re.fullmatch(r"\s*\([^()]*,[^()]*\),?\s*", line) for line in sample):
        lines, sample = ([line.strip(" (),") for line in some] for some in (lines, sample))

    def shown() -> Iterator[str]:
        for done, line in enumerate(lines):
            if done % 20_000 == 0:
                report("Reading", done, len(lines))
            yield line

    if mark := separator(sample):
        table = _tidied(_with_groups_whole(shown(), mark), spaced=False)
    elif split := _splitter(sample):
        table = _tidied(enumerate(map(split, shown()), 1), spaced=split is _words)
    else:
        return None
    return _without_comments(table, marked) if table and marked else table


def _with_groups_whole(lines: Iterable[str], mark: str) -> Iterator[tuple[int, Row]]:
    """NetworkX leaves a node such as `(0, 1)`, and attributes in braces, unquoted."""
    hide = partial(_BRACKETS.sub, lambda group: group[0].replace(mark, "\0"))
    hidden = ((line if '"' in line else hide(line)) + "\n" for line in lines)
    for line, row in read_rows(hidden, mark):
        yield line, [cell.replace("\0", mark).replace("\n", " ") for cell in row]


def check_json_size(text: str) -> None:
    """Count its records by their brackets, since parsing millions is slow. Raises ValueError."""
    is_list = text.lstrip()[:1] != "{"
    most = limits.EDGES if is_list else limits.EDGES + limits.CELLS  # or nodes, and then links
    if sum(map(text.count, "[{(")) > most:
        import numpy as np

        others = bytes(set(range(256)) - set(b"[{(]})"))
        marks = np.frombuffer(text.encode().translate(None, others), np.uint8)
        opens = np.isin(marks, list(b"[{("))
        depths = np.cumsum(opens.astype(np.int8) * 2 - 1, dtype=np.int16)
        if np.count_nonzero(opens & (depths == 3 - is_list)) > most:
            raise ValueError(f"its records are over the limit of {limits.EDGES:,} edges")


def _without_comments(table: Table, marked: dict[int, str]) -> Table | None:
    """A line that starts like a comment is a row if the table has that name, or a formula's error.

    So `#7 pier` may be a node. Raises ValueError for one that could as well be either.
    """
    rows = zip(table.rows, table.lines, strict=True)
    known = {cell for row, line in rows if line not in marked for cell in row}
    named = {cell for row in table.rows if len(row) > 1 for cell in row[1:] if len(cell) > 1}
    named &= {row[0] for row in table.rows}
    kept, skipped = Table([], [], table.spaced), []
    for row, line in zip(table.rows, table.lines, strict=True):
        is_name = row[0] in named and len(row) > 1 and re.search(r"\w", row[0])
        if line not in marked or is_name or FORMULA_ERROR.fullmatch(row[0]):
            kept.rows.append(row)
            kept.lines.append(line)
        elif _may_be_edge(row, known) and len(row) == table.usual_width:
            problem = f"line {line} may be a comment, or an edge from {quoted(row[0])}"
            advice = "put such a name in double quotes, or a space after the mark of a comment"
            raise ValueError(f"{problem}; {advice}")
        else:
            skipped.append((sum(map(bool, row)) != len(table.rows[-1]), line))
    if not skipped or len(kept.rows) < 2:
        return None if skipped else kept
    _, line = min(skipped)  # the one most like a row
    note = f"skipped {len(skipped)} comment line(s), such as line {line}, {quoted(marked[line])}"
    while not any(row[0] for row in kept.rows):
        kept = kept._replace(rows=[row[1:] for row in kept.rows])
    return kept._replace(notes=(f"{note}; put a name that starts so in double quotes",))


def _may_be_edge(row: Row, known: set[str]) -> bool:
    """It leads to a known node, and is not an edge between two that was commented out."""
    name = re.fullmatch(r"[#%/]+(\w.*)", row[0])
    return bool(name and name[1] not in known and not known.isdisjoint(row[1:2]))


def _tidied(rows: Iterable[tuple[int, Row]], spaced: bool) -> Table | None:
    table = Table([], [], spaced)
    for number, row in rows:
        cells = [cell.strip() for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            table.rows.append(cells)
            table.lines.append(number)
    if len(table.rows) < 2:
        return None
    while not any(row[0] for row in table.rows):
        table = table._replace(rows=[row[1:] for row in table.rows])
    return table


def _splitter(lines: list[str]) -> Callable[[str], Row] | None:
    """For lines with no separator: arrows, aligned columns or blanks."""
    bare = [re.sub(_GROUP, "x", line).strip(" ") for line in lines]
    if 2 * sum(bool(_ARROW.search(line) and re.search(r"\w", line)) for line in bare) > len(bare):
        return _ARROW.split
    columns = [*zip(*map(_aligned, lines[1:]), strict=False)]
    if len(columns) > 1 and any(" " in name for name in {*columns[0]} & {*columns[1]}):
        return _aligned
    return _words if sum(len(_words(line)) > 1 for line in lines) > 1 else None


def _words(line: str) -> Row:
    if not re.search(r"""["'({]""", line):
        return line.split()
    return [re.sub(r"""^(["'])(.*)\1$""", r"\2", word) for word in _WORD.findall(line)]


def _aligned(line: str) -> Row:
    return re.split(r" {2,}", line.strip())


def _listed_rows(text: str) -> list[Row] | None:
    """A list of lists or of records, in JSON or as Python prints it."""
    try:
        items = json.loads(text)
    except (ValueError, RecursionError):
        try:
            items = ast.literal_eval(text.strip()) if len(text) < limits.FILE_BYTES else None
        except (ValueError, SyntaxError, RecursionError, MemoryError, TypeError):
            return None
    if not isinstance(items, list):
        return None
    if all(isinstance(item, dict) for item in items):
        keys = list(dict.fromkeys(key for item in items for key in item))
        items = [keys, *([item.get(key) for key in keys] for item in items)]
    if not all(isinstance(item, list | tuple) for item in items):
        return []
    return [["" if cell is None else str(cell) for cell in item] for item in items]

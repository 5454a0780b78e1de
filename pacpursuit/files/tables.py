"""Splits text into rows of cells, as a spreadsheet, pandas, NumPy or a person saved them."""

import ast
import csv
import json
import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from typing import NamedTuple

from pacpursuit.support import limits
from pacpursuit.support.errors import quoted
from pacpursuit.support.progress import report

SAMPLE = 200  # lines that the separator is told from
MOST_TITLES = 10
COMMENTS = ("#", "%", "//")
FORMULA_ERROR = re.compile(r"#(N/A|NAME\?|[A-Z/0]{3,10}!)")  # as a spreadsheet shows one

_GROUP = r"""\{.*\}|\([^()]*\)|"[^"]*"|(?<!\S)'[^']*'(?!\S)"""  # whose separators part nothing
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


def split_table(text: str) -> Table | None:
    """None unless most of its lines have several cells. Raises ValueError past the limit."""
    if re.match(r"\s*(array\()?\[", text):
        check_json_size(text)
        if (listed := _listed_rows(text)) is not None:
            return _tidied(enumerate(listed, 1), spaced=False)
        text = re.sub(r"(?<!\])(?<!\],)\n|array\(|[\[\]]", " ", text.strip().removesuffix(")"))
    if '"' in text:  # a quoted cell may run over several lines
        cell = r'(?m)(?:^|(?<=[,;\t]))"(?:[^"]|""){0,400}"(?=[,;\t]|$)'
        text = re.sub(cell, lambda found: found[0].replace("\n", " "), text)
    is_dimacs = re.search(r"^p \w+ \d+ \d+ *$", text[:4096], re.MULTILINE)
    comments = (*COMMENTS, "c ", "p ") if is_dimacs else COMMENTS
    lines = [
        (number, line)
        for number, line in enumerate(text.replace("\xa0", " ").split("\n", 3 * limits.EDGES), 1)
        if line.strip() and not _RULE.fullmatch(line)
    ]
    marked = {number: line for number, line in lines if line.lstrip().startswith(comments)}
    if len(lines) - len(marked) > limits.EDGES + MOST_TITLES:
        raise ValueError(f"its rows are over the limit of {limits.EDGES:,} edges")
    sample = [*islice((line for number, line in lines if number not in marked), SAMPLE)]
    if (split := _splitter(sample or [*marked.values()][:SAMPLE])) is None:
        return None

    def rows() -> Iterable[tuple[int, Row]]:
        for done, (number, line) in enumerate(lines):
            if done % 20_000 == 0:
                report("Reading", done, len(lines))
            yield number, split(line)

    table = _tidied(rows(), spaced=split is _words)
    return _without_comments(table, marked) if table and marked else table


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

    So `#7 pier` may be a node.
    """
    named = {cell for row in table.rows if len(row) > 1 for cell in row[1:] if len(cell) > 1}
    named &= {row[0] for row in table.rows}
    kept, skipped = Table([], [], table.spaced), []
    for row, line in zip(table.rows, table.lines, strict=True):
        is_name = row[0] in named and len(row) > 1 and re.search(r"\w", row[0])
        if line not in marked or is_name or FORMULA_ERROR.fullmatch(row[0]):
            kept.rows.append(row)
            kept.lines.append(line)
        else:
            skipped.append((sum(map(bool, row)) != len(table.rows[-1]), line))
    if not skipped or len(kept.rows) < 2:
        return None if skipped else kept
    _, line = min(skipped)  # the one most like a row
    note = f"skipped {len(skipped)} comment line(s), such as line {line}, {quoted(marked[line])}"
    while not any(row[0] for row in kept.rows):
        kept = kept._replace(rows=[row[1:] for row in kept.rows])
    return kept._replace(notes=(f"{note}; put a name that starts so in double quotes",))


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
    def on_most(pattern: str | re.Pattern[str]) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in bare) > len(bare)

    if on_brackets := all(re.fullmatch(r"\s*\([^()]*,[^()]*\),?\s*", line) for line in lines):
        lines = [line.strip(" (),") for line in lines]
    bare = [re.sub(_GROUP, "x", line).strip(" ") for line in lines]
    # In `a b 1,5` the comma is a decimal one.
    decimal = on_most(r"^[^,]+\s[^,]+\s\d+,\d+\s*$") or on_most(r"^(\s*\d+,\d+){3,}\s*$")
    decimal &= on_most(r"\d\s+\d|\s\d+,") and not on_most(r"^\S*,\S*,")
    for mark in "\t;|,":
        if on_most(re.escape(mark)) and not (mark == "," and decimal):
            if mark == "\t" and on_most(r"[,;]\t|\t[,;]|^[^\t]*[,;][^\t]*\t*$"):
                continue
            return lambda line: _fields(line.strip(" (),") if on_brackets else line, mark)
    if on_most(_ARROW) and on_most(r"\w"):
        return _ARROW.split
    columns = [*zip(*map(_aligned, lines[1:]), strict=False)]
    if len(columns) > 1 and any(" " in name for name in {*columns[0]} & {*columns[1]}):
        return _aligned
    return _words if sum(len(_words(line)) > 1 for line in lines) > 1 else None


def _fields(line: str, mark: str) -> Row:
    if '"' in line:
        return next(csv.reader([line], delimiter=mark, skipinitialspace=True))
    if "(" in line or "{" in line:
        hidden = re.sub(r"\{.*\}|\([^()]*\)", lambda group: group[0].replace(mark, "\0"), line)
        return [cell.replace("\0", mark) for cell in hidden.split(mark)]
    return line.split(mark)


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

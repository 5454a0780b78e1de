"""Rows as text: an aligned table, Markdown, CSV or JSON. Users' words stay words in each."""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from rich.cells import cell_len


class Table(NamedTuple):
    """Cells for people to read. The first `labels` columns are words, and the rest numbers."""

    title: str
    headings: Sequence[str]
    cells: Sequence[Sequence[str]]
    labels: int
    footnote: str = ""


def render(form: str, rows: Sequence[Mapping[str, Any]], tables: Sequence[Table]) -> str:
    """Programs get the rows, and people the tables."""
    if form == "json":
        return json.dumps(rows, indent=2) + "\n"
    if form == "csv":
        names = list(dict.fromkeys(name for row in rows for name in row))
        lines = [[_flat(row.get(name)) for name in names] for row in rows]
        return csv_text([map(inert, names), *(map(inert, line) for line in lines)])
    return "\n".join(map(_markdown if form == "markdown" else _aligned, tables))


def _flat(value: object) -> object:
    return json.dumps(value) if isinstance(value, list) else value


def csv_text(lines: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(lines)
    return text.getvalue()


def inert(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    risky = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if risky else value


def with_error(value: float | None, error: float | None, digits: int, sign: str = "") -> str:
    if value is None:
        return "-"
    return f"{value:{sign}.{digits}f}" + ("" if error is None else f" ± {error:.{digits}f}")


def table_width(table: Table) -> int:
    """Columns of the terminal, when aligned."""
    return sum(width + 2 for width in _widths(table)) - 2


def _widths(table: Table) -> list[int]:
    return [max(map(cell_len, column)) for column in zip(table.headings, *table.cells, strict=True)]


def _aligned(table: Table) -> str:
    lines, widths = [table.headings, *table.cells], _widths(table)
    lines.insert(1, ["-" * width for width in widths])

    def pad(index: int, cell: str) -> str:
        blanks = " " * (widths[index] - cell_len(cell))
        return cell + blanks if index < table.labels else blanks + cell

    body = ("  ".join(pad(*cell) for cell in enumerate(line)).rstrip() for line in lines)
    return "".join(f"{line}\n" for line in (table.title, *body, table.footnote) if line)


def _markdown(table: Table) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"([\\|*_`<>\[\]&~])", r"\\\1", text)

    rule = ["---" if index < table.labels else "---:" for index in range(len(table.headings))]
    lines = [map(escaped, table.headings), rule, *(map(escaped, line) for line in table.cells)]
    body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return "\n\n".join(filter(None, (escaped(table.title), body, table.footnote))) + "\n"

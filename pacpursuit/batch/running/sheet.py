"""Reads a batch file, as it was written or as a spreadsheet has saved it again."""

import csv
import io
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from pacpursuit.files.text import encoding_of, mend_code_page
from pacpursuit.support.errors import InputError, plain

_NEEDED = (
    *("scenario", "ghosts", "evader", "game", "seed", "outcome", "ticks", "cost", "score"),
    *("shortest", "true_draws", "row", "format", "settings"),
)
COLUMNS = (*_NEEDED, "release")  # a file that lacks one of the rest gains it on resuming


class Line(NamedTuple):
    place: str
    headings: list[str]  # as written, with the user's own
    cells: list[str]  # at least one for each heading

    def text(self, column: str) -> str:
        names = column_names(self.headings)
        return self.cells[names.index(column)].strip() if column in names else ""

    def number(self, column: str) -> int:
        text = self.text(column)
        if not (text.isascii() and text.isdigit() and len(text) <= 20):
            raise InputError(f"{self.place}: `{column}` is damaged; delete from here on")
        return int(text)


def column_names(headings: list[str]) -> list[str]:
    return [heading.strip().lower() for heading in headings]


def read_lines(path: Path) -> Iterator[Line]:
    """Every whole line. One that was cut short is left out."""
    with path.open("rb") as raw:
        encoding = encoding_of(raw.read(64))
        raw.seek(0)
        errors = "surrogateescape" if encoding == "utf-8" else "replace"
        text = io.TextIOWrapper(raw, encoding, errors)
        first, skipped = text.readline(65536).lstrip("\ufeff"), 1
        while first.isspace():
            first, skipped = text.readline(65536), skipped + 1
        if not first.endswith("\n") and ",".join(COLUMNS).startswith(first):
            return
        delimiter = max(",;\t", key=first.count)
        headings = next(csv.reader([mend_code_page(first)], delimiter=delimiter), [])
        if not set(column_names(headings)) >= set(_NEEDED):
            raise InputError(f"{plain(path)}: it was not made by --out; give a new name")
        whole = (mend_code_page(line) for line in text if line.endswith("\n"))
        reader = csv.reader(whole, delimiter=delimiter)
        for cells in reader:
            if any(cell.strip() for cell in cells):
                place = f"{plain(path)}, line {reader.line_num + skipped}"
                yield Line(place, headings, cells + [""] * (len(headings) - len(cells)))

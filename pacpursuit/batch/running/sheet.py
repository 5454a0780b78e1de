"""Reads a batch file, as it was written or as a spreadsheet has saved it again."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from pacpursuit.files.text import encoding_of, mend_code_page
from pacpursuit.support.errors import InputError, plain

_NEEDED = (
    *("scenario", "ghosts", "evader", "game", "seed", "outcome", "ticks", "cost", "score"),
    *("shortest", "true_draws", "row", "format", "settings"),
)
# A file that lacks one of the rest gains it on resuming.
COLUMNS = (*_NEEDED, "release", "trick_score", "board_score")
ACTION_COLUMNS = ("scans", "dashes", "zone_captures")  # only where a scenario has such things
# What tells a whole cell from the start of one, where these columns end a line.
_WHOLE = {"settings": r".{16,}", "release": r"\d+\.\d+\.\d+.*|unknown"}


class Line(NamedTuple):
    place: str
    headings: list[str]  # as written, with the user's own
    cells: list[str]  # at least one for each heading
    cut_short: bool = False  # the file ends inside it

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


@contextmanager
def open_sheet(path: Path) -> Iterator[tuple[list[str], Iterator[Line]]]:
    """The headings, and the lines as they are asked for."""
    with path.open("rb") as raw:
        encoding = encoding_of(raw.read(64))
        raw.seek(0)
        errors = "surrogateescape" if encoding == "utf-8" else "replace"
        text = io.TextIOWrapper(raw, encoding, errors)
        first, skipped = text.readline(65536).lstrip("\ufeff"), 1
        while first.isspace():
            first, skipped = text.readline(65536), skipped + 1
        if not first.endswith("\n") and ",".join(COLUMNS).startswith(first):
            yield list(COLUMNS), iter(())
            return
        delimiter = max(",;\t", key=first.count)
        headings = next(csv.reader([mend_code_page(first)], delimiter=delimiter), [])
        if not set(column_names(headings)) >= set(_NEEDED):
            raise InputError(f"{plain(path)}: it was not made by --out; give a new name")
        yield headings, _lines(text, delimiter, headings, plain(path), skipped)


def _lines(
    text: Iterator[str], delimiter: str, headings: list[str], name: str, skipped: int
) -> Iterator[Line]:
    ended = True

    def pieces() -> Iterator[str]:
        nonlocal ended
        for piece in text:
            ended = piece.endswith("\n")
            yield mend_code_page(piece.rstrip("\x1a\0"))

    reader = csv.reader(pieces(), delimiter=delimiter)
    for cells in reader:
        if any(cell.strip() for cell in cells):
            place = f"{name}, line {reader.line_num + skipped}"
            line = Line(place, headings, cells + [""] * (len(headings) - len(cells)))
            yield line if ended or _is_whole(line, len(cells)) else line._replace(cut_short=True)


def _is_whole(line: Line, written: int) -> bool:
    """Whether a line with no line end, and this many cells, holds all of its game."""
    last, *missing = [*column_names(line.headings), ""][min(written - 1, len(line.headings)) :]
    if set(missing) & set(COLUMNS):
        return False
    if last == "board_score" and line.text("trick_score"):
        return line.text(last) == str(line.number("score") - line.number("trick_score"))
    return last not in _WHOLE or re.fullmatch(_WHOLE[last], line.text(last)) is not None

"""Reads a batch file, as it was written or as a spreadsheet has saved it again."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO

from pacpursuit.formats.tables import read_rows, separator
from pacpursuit.support import InputError, plain
from pacpursuit.support.text import encoding_of
from pacpursuit.support.validation import blaming, within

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
        sample = raw.read(4096) + b"".join(islice((one for one in raw if not one.isascii()), 1000))
        raw.seek(0)
        text = io.TextIOWrapper(raw, encoding_of(sample), "replace")
        first, skipped = text.readline(65536).lstrip("\ufeff"), 1
        while first.isspace():
            first, skipped = text.readline(65536), skipped + 1
        if not first.endswith("\n") and ",".join(COLUMNS).startswith(first):
            yield list(COLUMNS), iter(())
            return
        delimiter = separator([first]) or ","
        _, headings = next(read_rows([first], delimiter), (0, list[str]()))
        if not set(column_names(headings)) >= set(_NEEDED):
            raise InputError(f"{plain(path)}: it was not made by --out; give a new name")
        yield headings, _lines(text, delimiter, headings, plain(path), skipped)


def _lines(text: TextIO, mark: str, headings: list[str], name: str, skipped: int) -> Iterator[Line]:
    ended = True

    def pieces() -> Iterator[str]:
        nonlocal ended
        for piece in text:
            ended = piece.endswith("\n")
            yield piece.rstrip("\x1a\0")

    with blaming(within(name)):
        for number, cells in read_rows(pieces(), mark, skipped + 1):
            padded = cells + [""] * (len(headings) - len(cells))
            line = Line(f"{name}, line {number}", headings, padded)
            yield line if ended or _is_whole(line, len(cells)) else line._replace(cut_short=True)


def _is_whole(line: Line, written: int) -> bool:
    """Whether a line with no line end, and this many cells, holds all of its game."""
    last, *missing = [*column_names(line.headings), ""][min(written - 1, len(line.headings)) :]
    if set(missing) & set(COLUMNS):
        return False
    if last == "board_score" and line.text("trick_score"):
        return line.text(last) == str(line.number("score") - line.number("trick_score"))
    return last not in _WHOLE or re.fullmatch(_WHOLE[last], line.text(last)) is not None

"""Splits a drawing into cells, which may be characters, parted by delimiters, or a JSON matrix."""

import csv
import json
import re

from pacpursuit.formats.mazes.legends import OUR_LEGEND, POSTS, border
from pacpursuit.formats.tables import MOST_TITLES, SAMPLE, separator
from pacpursuit.world.layout import FLOOR

_WORD = re.compile(r"[^\W\d_]{3,}")


def is_title(line: str) -> bool:
    """Whether a line holds words, as a row of a maze does not."""
    words = (set(word) for word in _WORD.findall(line))
    wordy = any(len(letters) > 2 and len(letters - OUR_LEGEND.keys()) > 1 for letters in words)
    return wordy or line.lstrip().startswith(("//", ";"))


def count_titles(lines: list[str]) -> int:
    """How many lines above a drawing are titles, comments or blank."""
    count = 0
    while count < len(lines) and (not lines[count].strip() or is_title(lines[count])):
        count += 1
    return count if sum(map(bool, lines[:count])) <= MOST_TITLES and count < len(lines) else 0


def json_rows(text: str) -> list[str] | None:
    """A JSON list of rows, as lines of text."""
    try:
        rows = json.loads(text) if text.lstrip().startswith("[") else None
    except (ValueError, RecursionError):
        return None
    if rows and all(isinstance(row, str) for row in rows):
        return [str(row) for row in rows]
    if rows and all(isinstance(row, list) for row in rows):
        cells = [[int(cell) if isinstance(cell, bool) else cell for cell in row] for row in rows]
        return [",".join(map(str, row)) for row in cells]
    return None


def delimited(lines: list[str]) -> list[list[str]] | None:
    """The cells of each line, if commas, semicolons, tabs or spaces part them all."""
    mark = separator([*filter(None, lines[:SAMPLE])], "\t;,")
    for delimiter in dict.fromkeys((mark, None)):
        split = csv.reader(lines, delimiter=delimiter) if delimiter else map(str.split, lines)
        rows = [[*map(_cell, row)] for row in split if row]
        filled = [row for row in rows if set(row) - {FLOOR}]
        if all(row[0] != FLOOR for row in filled):  # so an empty row cuts through walls
            rows = filled
        used = (at for row in rows for at, cell in enumerate(row, 1) if cell != FLOOR)
        width = max(used, default=0)
        rows = [row[:width] for row in rows]  # lines may end with the delimiter
        sizes = {len(row) for row in rows}
        short = all(len(cell) == 1 or _is_number(cell) for row in rows for cell in row)
        # Blanks between our own marks are floor, unless they stand between all of them.
        even = delimiter or all(_is_number(cell) for row in rows for cell in row)
        if len(rows) > 1 and len(sizes) == 1 and min(sizes) > 2 and short and even:
            return rows
    roomy = len(lines) > 2 and min(map(len, lines)) > 4
    if roomy and not any(line[1::2].strip() for line in lines):
        return [list(line[::2]) for line in lines]
    return None


def looks_drawn(lines: list[str]) -> bool:
    """Whether these lines are a picture in marks or letters, and not a table of names."""
    rows = [line.strip() for line in lines if line.strip()]
    titles = 0 if "".join(rows[:1]).startswith("array(") else count_titles(rows)
    if len(rows) - titles < min(3, titles):
        return False
    rows = rows[titles:]
    rows = [row for row in rows if not re.match(r"[#%]($|.*\w{2})", row)]
    if len(rows) > 2 and POSTS.fullmatch(rows[0]) and POSTS.fullmatch(rows[-1]):
        return True
    marks = re.sub(r"""[\s,;"'|(){}\[\]>:+-]""", "", "".join(rows).removeprefix("array"))
    letters = sum(char.isalnum() or "\u0300" <= char < "\u2000" for char in marks)
    if re.fullmatch(r"(\d\.?[eE]?)+", marks):  # a table of numbers, of one kind or another
        return False
    if not rows or 2 * letters <= len(marks):
        return True
    ((wall, count),) = (edge := border(delimited(rows) or rows)).most_common(1)
    return count > 0.7 * edge.total() and wall not in ' "|-' and not any(map(is_title, rows))


def _cell(word: str) -> str:
    return re.sub(r"(?<=\d)\.0*$", "", word.strip().strip('"')) or FLOOR


def _is_number(cell: str) -> bool:
    return cell.lstrip("-").isdigit()

"""Other programs' maze files, told apart by content. Each reader returns None if it is not its."""

import json
import re

from pacpursuit.formats.mazes.drawing import Drawing, read_drawing
from pacpursuit.formats.mazes.legends import GHOST, START, Legend
from pacpursuit.support import InputError
from pacpursuit.world.layout import DOT, FLOOR, PELLET, WALL

_PACAI = {"%": WALL, " ": FLOOR, ".": DOT, "o": PELLET, "0": START}
_PACAI |= dict.fromkeys("123456789", GHOST)
_PARTNER = "b2"
_PELITA = {"#": WALL, " ": FLOOR, ".": DOT} | dict.fromkeys("a0", START)
_PELITA |= dict.fromkeys(_PARTNER, FLOOR) | dict.fromkeys("xy13", GHOST)
_MOVINGAI = dict.fromkeys(".GS", FLOOR) | dict.fromkeys("@OTW", WALL)

_HEADER_CHARS = 4096


def read_movingai(text: str, place: str, given: Legend) -> Drawing | None:
    words = [line.split() for line in text[:_HEADER_CHARS].lower().split("\n")]
    if ["map"] not in words:
        return None
    end = words.index(["map"])
    header = {pair[0]: pair[-1] for pair in words[:end] if pair}
    if not {"height", "width"} <= header.keys():
        return None
    rows = "".join(text.split("\n", end + 1)[end + 1 :])
    drawing = read_drawing(rows, place, end + 2, _MOVINGAI, given)
    drawing.wrap = False
    for key in ("height", "width"):
        if header[key] != str(found := drawing.facts()[key]):
            problem = f"{place}: the map has {key} {found}, which is not what its header says"
            advice = "correct the header, or fetch the file again if it was cut short"
            raise InputError(f"{problem}; {advice}")
    return drawing


def read_pacai(text: str, place: str, given: Legend) -> Drawing | None:
    rule = re.search(r"^[ \t]*-{3,}[ \t]*\n(?=\s*%)", text[:_HEADER_CHARS], re.MULTILINE)
    header, rows = (text[: rule.start()], text[rule.end() :]) if rule else ("", text)
    if not rule and not (re.fullmatch(r"\s*%%[%\s.o\d]*", text) and "0" in text):
        return None
    try:
        # Only ever read as text: the header names a Python class.
        kind = str(json.loads(header.strip() or "{}").get("class", ""))
    except (ValueError, AttributeError, RecursionError):
        raise InputError(f"{place}: the header above the dashes is not a JSON object") from None
    if "gridworld" in kind.lower() or "," in rows:
        problem = f"{place}: this is a pacai gridworld board, a table of rewards and not a maze"
        raise InputError(f"{problem}; use one of pacai's classic, capture or maze boards")
    first_line = text.count("\n", 0, rule.end()) + 1 if rule else 1
    partners = [mark for mark in "2468" if mark in rows and _is_capture(kind, rows)]
    drawing = read_drawing(rows, place, first_line, _PACAI | dict.fromkeys(partners, FLOOR), given)
    if partners:
        drawing.notes.append("the first team's first agent is the evader; dropped its partners")
    return drawing


def _is_capture(kind: str, rows: str) -> bool:
    """Its class need not say so. The even numbers are one team, and the odd mirror them."""
    lines = [line.strip() for line in rows.strip().split("\n")]
    columns = [(char, at) for line in lines for at, char in enumerate(line) if char.isdigit()]
    even = sorted(at for char, at in columns if char in "02468")
    odd = sorted(len(lines[0]) - 1 - at for char, at in columns if char in "13579")
    one_side = len({2 * at < len(lines[0]) for at in even}) == 1
    return "capture" in kind.lower() or (even == odd and one_side)


def read_pelita(text: str, place: str, given: Legend) -> Drawing | None:
    used = set(text) - set("\n\t\xa0")
    if not (used <= _PELITA.keys() and used & set("abxy0") and 2 * WALL in text):
        return None
    drawing = read_drawing(text, place, 1, _PELITA, given)
    if used & set(_PARTNER):
        drawing.notes.append("the left team's first bot is the evader; dropped its partner")
    return drawing


READERS = (read_movingai, read_pacai, read_pelita)


def read_known_format(text: str, place: str, given: Legend) -> Drawing | None:
    """Berkeley's needs no reader, as our own legend takes it in."""
    return next((found for read in READERS if (found := read(text, place, given))), None)

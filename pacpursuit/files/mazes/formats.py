"""Other programs' maze files, told apart by content. Each reader returns None if it is not its."""

import json
import re
from collections.abc import Callable

from pacpursuit.files.mazes.drawing import GHOST, START, Drawing, read_drawing
from pacpursuit.support.errors import InputError
from pacpursuit.world.layout import DOT, FLOOR, PELLET, WALL

_PACAI = {"%": WALL, " ": FLOOR, ".": DOT, "o": PELLET, "0": START} | dict.fromkeys(
    "123456789", GHOST
)
_PARTNER = "b2"
_PELITA = {
    "#": WALL,
    " ": FLOOR,
    ".": DOT,
    **dict.fromkeys("a0", START),
    **dict.fromkeys(_PARTNER, FLOOR),
    **dict.fromkeys("xy13", GHOST),
}
_MOVINGAI = dict.fromkeys(".GS", FLOOR) | dict.fromkeys("@OTW", WALL)

_HEADER_CHARS = 4096
_YAML_KEY = re.compile(r"""^[ \t]*(\{|["']?[A-Za-z][\w -]{0,80}["']?[ \t]*:)""", re.MULTILINE)


def read_movingai(text: str, place: str) -> Drawing | None:
    lines = text[:_HEADER_CHARS].lower().split("\n")
    words = [line.split() for line in lines]
    if ["map"] not in words:
        return None
    end = words.index(["map"])
    header = {pair[0]: pair[-1] for pair in words[:end] if pair}
    if not {"height", "width"} <= header.keys():
        return None
    rows = "".join(text.split("\n", end + 1)[end + 1 :])
    drawing = read_drawing(rows, place, end + 2, _MOVINGAI)
    drawing.wrap = False
    for key in ("height", "width"):
        if header[key] != str(found := drawing.facts()[key]):
            raise InputError(
                f"{place}: the map has {key} {found}, which is not what its header says; "
                "correct the header, or fetch the file again if it was cut short"
            )
    return drawing


def read_pacai(text: str, place: str) -> Drawing | None:
    rule = re.search(r"^[ \t]*-{3,}[ \t]*\n(?=\s*%)", text[:_HEADER_CHARS], re.MULTILINE)
    header, rows = (text[: rule.start()], text[rule.end() :]) if rule else ("", text)
    if not rule and not (text.lstrip().startswith("%") and "0" in text and not is_yaml(text)):
        return None
    try:
        # Only ever read as text: the header names a Python class.
        kind = str(json.loads(header.strip() or "{}").get("class", ""))
    except (ValueError, AttributeError, RecursionError):
        raise InputError(f"{place}: the header above the dashes is not a JSON object") from None
    if "gridworld" in kind.lower() or "," in rows:
        raise InputError(
            f"{place}: this is a pacai gridworld board, a table of rewards and not a maze; "
            "use one of pacai's classic, capture or maze boards"
        )
    return read_drawing(rows, place, text.count("\n", 0, rule.end()) + 1 if rule else 1, _PACAI)


def read_pelita(text: str, place: str) -> Drawing | None:
    used = set(text) - set("\n\t\xa0")
    if not (used <= _PELITA.keys() and used & set("abxy0")):
        return None
    drawing = read_drawing(text, place, legend=_PELITA)
    if used & set(_PARTNER):
        drawing.notes.append("the left team's first bot is the evader; dropped its partner")
    return drawing


def read_berkeley_or_bare(text: str, place: str) -> Drawing | None:
    """Our own legend takes in Berkeley's."""
    return None if is_yaml(text) else read_drawing(text, place)


def is_yaml(text: str) -> bool:
    return bool(_YAML_KEY.search(text))


READERS: tuple[Callable[[str, str], Drawing | None], ...] = (
    read_movingai,
    read_pacai,
    read_pelita,
    read_berkeley_or_bare,
)


def read_maze(text: str, place: str) -> Drawing | None:
    """The maze in this text, or None if it is a scenario in YAML."""
    return next((found for read in READERS if (found := read(text, place))), None)

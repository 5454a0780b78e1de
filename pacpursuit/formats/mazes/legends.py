"""What a drawing's characters mean: as the user names them, or as worked out from the drawing."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from pacpursuit.support import quoted
from pacpursuit.world.layout import DOOR, DOT, DOWN, FLOOR, LEFT, PELLET, RIGHT, UP, WALL

START, GHOST, GOAL, FRUIT = "P", "G", "X", "F"
GATES = {"^": UP, "v": DOWN, "<": LEFT, ">": RIGHT}  # floor that is crossed only that way
Legend = Mapping[str, str]  # from a format's characters, or numbers, to the tiles and marks here

MEANINGS = {
    "wall": WALL,
    "floor": FLOOR,
    "dot": DOT,
    "pellet": PELLET,
    "door": DOOR,
    "evader": START,
    "start": START,
    "ghost": GHOST,
    "goal": GOAL,
    "fruit": FRUIT,
}
OUR_LEGEND = {
    **{mark: mark for mark in MEANINGS.values()},
    **dict.fromkeys("%█", WALL),
    **dict.fromkeys("g123456789", GHOST),
    **{gate: gate for gate in GATES},
    "p": START,
    "O": PELLET,
    "·": DOT,
}
HOW_TO_NAME = "say what is meant with `legend`, as in --legend '1=wall,0=floor'"
POSTS = re.compile(r"([^-+\s#%.|█])(?:(?:-+| +)\1)*-+\1(?:(?:-+| +)\1)*")  # o---o---o

Rows = Sequence[Sequence[str]]


def work_out(rows: Rows, given: Legend) -> tuple[Legend, list[str]]:
    """The legend for these rows, and a note for each guess. Raises ValueError if it is unclear."""
    counts = Counter(cell for row in rows for cell in row)
    drawn = {cell for cell in counts if cell not in given}
    numbers = {cell for cell in counts if cell.lstrip("-").isdigit()}
    coded = numbers == counts.keys() - {FLOOR}
    usual = {FLOOR: FLOOR} if coded else OUR_LEGEND
    guesses: dict[str, str] = {}
    if coded and drawn & numbers:
        guesses = _ones_and_zeros(rows, numbers, given)
    elif isinstance(rows[0], str) and (posts := POSTS.fullmatch(rows[0])) and "|" in drawn:
        if posts[1] not in given:
            problem = f"{quoted(posts[1])} stands between its lines, and could be anything"
            advice = f"if it is a post, give a `legend`, as in --legend '{posts[1]}=wall'"
            raise ValueError(f"{problem}; {advice}")
        guesses = dict.fromkeys(sorted(drawn & {"-", "|"}), WALL)
    elif WALL not in given.values():
        guesses = dict.fromkeys(sorted(_walls(rows, counts) - given.keys()), WALL)
    if counts["p"] > 1 and "p" in drawn - guesses.keys():  # there is only one evader
        guesses["p"] = PELLET
    notes = [
        f"took {' '.join(cells)} for {word}; `legend` can change that"
        for word, mark in MEANINGS.items()
        if (cells := [cell for cell in guesses if guesses[cell] == mark])
    ]
    if counts[GOAL] > 1 and counts[DOT] and GOAL in drawn - guesses.keys():
        notes.append(f"took each {GOAL} for a goal; if it is a pellet, give --legend X=pellet")
    return {**usual, **guesses, **given}, notes


def border(rows: Rows) -> Counter[str]:
    sides = (cell for row in rows[1:-1] if row for cell in (row[0], row[-1]))
    return Counter([*rows[0], *rows[-1], *sides])


def _walls(rows: Rows, counts: Counter[str]) -> set[str]:
    """Lines, boxes and blocks; or where there are no walls of ours, what the border is made of."""
    lines = {cell for cell in counts if cell in ("+", "|") or "\u2500" <= cell <= "\u25a0"} - {"█"}
    ours = counts.keys() & {WALL, "%", "█"}
    if lines and (not ours or lines & border(rows).keys()):
        return lines | (counts.keys() & {"-", "_", "="} if lines & {"+", "|"} else set())
    edge = border(rows)
    ((commonest, count),) = edge.most_common(1)
    if ours or len(rows) < 3 or commonest in (FLOOR, DOT, "·") or 2 * count <= edge.total():
        return set()
    return {commonest}


def _ones_and_zeros(rows: Rows, numbers: set[str], given: Legend) -> dict[str, str]:
    if others := sorted(numbers - {"0", "1"} - given.keys()):
        odd = quoted(others[0])
        raise ValueError(f"its cells are numbers, and {odd} could be anything; {HOW_TO_NAME}")
    if WALL in given.values():
        return dict.fromkeys(sorted(numbers - given.keys()), FLOOR)
    if named := given.keys() & {"0", "1"}:
        return dict.fromkeys({"0", "1"} - named, WALL)
    if "1" in numbers and border(rows)["1"] <= 2:  # an entrance and an exit, at the most
        raise ValueError(f"its border is 0, which may be a wall or open ground; {HOW_TO_NAME}")
    return {"1": WALL, "0": FLOOR}

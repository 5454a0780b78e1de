"""Which two columns of a table hold the ends of its edges, where no heading says so.

Columns of nodes share names. A pair is taken only if it leaves no other column of nodes over.
"""

from itertools import combinations, pairwise

from pacpursuit.formats.graphs.graph import number_in
from pacpursuit.formats.tables import SAMPLE, Row
from pacpursuit.world.layout import spread

MOST_COLUMNS = 40  # that are compared with each other

Ends = tuple[int, int]


def possible_ends(rows: list[Row], start: int) -> list[Ends]:
    """The readings that account for the table, the usual one first. Nodes begin at `start`."""
    sample, first = rows[1:SAMPLE] or rows, (start, start + 1)
    width = min(max(map(len, sample)), MOST_COLUMNS)
    if width < start + 3:
        return [first]
    columns = [{row[at] for row in sample if at < len(row)} - {""} for at in range(width)]

    def shared(pair: Ends) -> set[str]:
        return columns[pair[0]] & columns[pair[1]]

    def fits(pair: Ends) -> bool:
        return len({_form(columns[at]) for at in pair}) == 1 and _is_simple(rows, pair)

    usual = next(filter(shared, pairwise(range(start, min(width, *map(len, sample))))), first)
    if usual != first and _form(shared(usual)) != "words" and fits(first):
        usual = first  # a star, with weights that happen to be names too
    rivals, is_sure = [], bool(shared(usual)) or fits(usual)
    for pair in combinations(range(start, width), 2):
        one, other = columns[pair[0]], columns[pair[1]]
        if pair == usual:
            continue
        if _form(shared(pair)) == "words" and 2 * len(shared(pair)) >= min(len(one), len(other)):
            is_rival = bool({*pair} & {*usual}) or not shared(usual)
        else:
            indexed = pair == (1, 2) and _is_index(rows)
            is_rival = (indexed or not is_sure) and len(other) > 1 and fits(pair)
        if is_rival and _edges(rows, pair) != _edges(rows, usual):
            rivals.append(pair)
    rivals = [pair for pair in rivals if _form(shared(pair)) == "words"] or rivals
    if len(rivals) == 1 and _form(shared(usual)) != "words":
        is_relation = len(columns[usual[1]]) == 1 and _form(shared(rivals[0])) == "words"
        if is_relation or not fits(usual):
            return rivals
    return [usual, *rivals]


def has_row_names(rows: list[Row], ends: Ends) -> bool | None:
    """Whether rows with a cell more than their heading begin with it, as R writes them.

    None if they may as well end with it.
    """
    later = (ends[0] + 1, ends[1] + 1)
    first, one, other = ({row[at] for row in rows} for at in (0, *later))
    if len(first) < len(rows):
        return False
    if _form(first) != "whole":
        return bool(one & other) and first.isdisjoint(one | other)
    if not all(int(row[0]) < int(after[0]) for row, after in pairwise(rows)):
        return False
    if not _is_simple(rows, ends) or _form(one) != "whole":
        return ends[0] > 0 or _is_index(rows) or _is_simple(rows, later)
    may_be = rows[0][0] == "1" and _is_index(rows) and len(other) > 1 and _is_simple(rows, later)
    return may_be and (_edges(rows, ends) == _edges(rows, later) or None)


def _form(cells: set[str]) -> str | None:
    if all(map(str.isdecimal, cells)):
        return "whole" if cells else None
    return "words" if any(number_in(cell) is None for cell in cells) else "fractions"


def _is_index(rows: list[Row]) -> bool:
    """Whether the first column counts the rows, and is not just the nodes along a path."""
    first = int(rows[0][0] == "1")
    counts = all(row[0] == str(number) for number, row in enumerate(rows, first))
    steps = [*pairwise(rows)]
    onward = [all(row[at + 1 :][:1] == then[at:][:1] for row, then in steps) for at in (0, 1)]
    return counts and (onward[1] or not onward[0])


def _edges(rows: list[Row], ends: Ends) -> set[frozenset[str]]:
    return {frozenset((row[ends[0]], row[ends[1]])) for row in rows if len(row) > max(ends)}


def _is_simple(rows: list[Row], ends: Ends) -> bool:
    """Whether each row is a new edge, and no loop, of one connected graph."""
    pairs = {(row[ends[0]], row[ends[1]]) for row in rows if len(row) > max(ends)}
    if len(pairs) < len(rows) or any(one == other for one, other in pairs):
        return False
    beside: dict[str, list[str]] = {}
    for one, other in pairs:
        beside.setdefault(one, []).append(other)
        beside.setdefault(other, []).append(one)
    return len(spread([rows[0][ends[0]]], beside.__getitem__)) == len(beside)

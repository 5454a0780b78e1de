"""A table of numbers, which may be a graph's adjacency matrix or a maze."""

import math
from typing import NamedTuple

import numpy as np

from pacpursuit.formats.graphs.graph import Graph, check_edge_count, number_in
from pacpursuit.formats.tables import MOST_TITLES, Row, Table
from pacpursuit.support import quoted
from pacpursuit.support.compiled import Floats

SURE_SIDE = 6  # a smaller maze may well have an open diagonal by chance

_WORDS = {"": 0.0, "-": 0.0, "false": 0.0, "true": 1.0, "x": 1.0}


class Matrix(NamedTuple):
    numbers: Floats
    row_names: list[str]  # empty if it has none
    column_names: list[str]
    notes: tuple[str, ...] = ()  # on what was left out

    @property
    def is_square(self) -> bool:
        return len(self.numbers) == len(self.numbers.T)

    @property
    def is_named(self) -> bool:
        """By more than the index that pandas adds to any table."""
        names = self.row_names or self.column_names
        return names != [*map(str, range(len(names)))]

    @property
    def is_walled(self) -> bool:
        numbers = self.numbers
        border = np.concatenate([numbers[0], numbers[-1], numbers[1:-1, 0], numbers[1:-1, -1]])
        values, counts = np.unique(border, return_counts=True)
        blank = values[counts.argmax()] == 0
        return bool(counts.max() == len(border) or (counts.max() > 0.7 * len(border) and not blank))


def as_matrix(table: Table) -> Matrix | None:
    """None unless it is numbers, but for a title, and names above or beside them."""
    rows, notes = table.rows, list[str]()
    for _ in range(MOST_TITLES):
        if len(rows) > 3 and _is_title(rows[0], rows[-1], table.spaced):
            rows, notes = rows[1:], ["skipped the title above the table"]
    rows = _without_margins(rows, notes)
    count = len(rows) - 1
    firsts, top = [row[0] for row in rows[1:]], rows[0][-count:]
    row_names, column_names = [], []
    if count > 2 and len(rows[0]) in (count, count + 1) and len(set(top)) == count:
        has_corner = not rows[0][0] and len(rows[0]) > count
        beside = has_corner or {*map(str.lower, firsts)} == {*map(str.lower, top)}
        if beside and (len(rows[0]) == count or _number(rows[0][0]) is None or not rows[0][0]):
            row_names, column_names, rows = firsts, top, [row[1:] for row in rows[1:]]
        elif len(rows[0]) == count and max(map(len, rows)) == count and _are_names(top):
            column_names, rows = top, rows[1:]
    elif not rows[0][0] and firsts == [*map(str, range(count))]:  # pandas' own
        if rows[0][1:] == [*map(str, range(len(rows[0]) - 1))]:
            rows = [row[1:] for row in rows[1:]]
    elif all(len(row) == count + 2 for row in rows) and _begin_with_names(rows):
        row_names, rows = [row[0] for row in rows], [row[1:] for row in rows]
    width = max(len(column_names), *map(len, rows))
    if width < 3 or (not column_names and any(len(row) != width or "" in row for row in rows)):
        return None
    numbers = np.zeros((len(rows), width))
    for at, row in enumerate(rows):
        known = {cell: _number(cell) for cell in set(row)}
        if None in known.values() or (not column_names and known.keys() & {"x", "X", "-"}):
            return None
        numbers[at, : len(row)] = [known[cell] for cell in row]
    return Matrix(np.nan_to_num(numbers, posinf=0), row_names, column_names, tuple(notes))


def is_adjacency(matrix: Matrix) -> bool | None:
    """None if it could as well be a maze."""
    numbers = matrix.numbers
    if not matrix.is_square:
        return False
    if matrix.is_named:
        return True
    diagonal, symmetric = numbers.diagonal(), np.array_equal(numbers, numbers.T)
    if diagonal.any():
        if not symmetric or matrix.is_walled:
            return False
        return True if diagonal.all() else None
    # As a maze, a dense graph's diagonal would be open cells that nothing joins.
    if matrix.is_walled and not (symmetric and numbers[0].any() and numbers.diagonal(1).any()):
        return False
    joined = (numbers.any(axis=0) | numbers.any(axis=1)).all()
    one_sided = not (np.tril(numbers).any() and np.triu(numbers).any())
    return True if symmetric or (joined and (one_sided or len(numbers) >= SURE_SIDE)) else None


def read_matrix(matrix: Matrix | None) -> Graph:
    """Raises ValueError."""
    if matrix is None or not matrix.is_square:
        raise ValueError("it is not a square of numbers, with or without names")
    numbers, names, columns, _ = matrix
    names = names or columns or [*map(str, range(len(numbers)))]
    key = str if set(names) <= set(columns) else str.lower
    places = {key(name): at for at, name in enumerate(columns)}
    if missing := [name for name in names if columns and key(name) not in places]:
        raise ValueError(f"the row {quoted(missing[0])} has no column of that name")
    if len(set(names)) < len(names):
        raise ValueError("two of its rows have one name; rename one")
    numbers = numbers[:, [places[key(name)] for name in names]] if columns else numbers
    symmetric = np.array_equal(numbers, numbers.T)
    ones, others = np.nonzero(np.triu(numbers, 1) if symmetric else numbers)
    check_edge_count(len(ones))
    edges = [(names[one], names[other]) for one, other in zip(ones, others, strict=True)]
    weights = numbers[ones, others]
    notes = ["took it for an adjacency matrix; --set read_as=maze can change that", *matrix.notes]
    values = {"weight": weights.tolist()} if (weights != 1).any() else {}
    directed = False if symmetric else None
    return Graph(edges, values, notes=(*notes,), declares_nodes=True, directed=directed)


def _without_margins(rows: list[Row], notes: list[str]) -> list[Row]:
    """A named matrix, less the columns and rows beside it that hold remarks or its totals."""
    top, body = rows[0], rows[1:]
    if len(top) < 4 or _number(top[0]) or len(body) > len(top) + MOST_TITLES:
        return rows
    names = {row[0] for row in body} & set(top[1:])
    if len(names) < 3 or max(map(len, body)) > len(top):
        return rows
    own = (row for row in body if row[0] in names)
    pairs = (pair for row in own for pair in zip(top[1:], row[1:], strict=False))
    inside = [_number(cell) for heading, cell in pairs if heading in names]
    if not inside or None in inside:
        return rows
    grid = [row + [""] * (len(top) - len(row)) for row in rows]
    for kind in ("column", "row"):
        inner = [at for at, name in enumerate(grid[0]) if at and name in names]
        lines = [row for row in grid[1:] if row[0] in names]
        kept = [0]
        for at in range(1, len(grid[0])):
            if (at not in inner or at == inner[-1]) and _is_margin(lines, at, inner):
                notes.append(f"skipped the {kind} {quoted(grid[0][at])}, which is no node")
            else:
                kept.append(at)
        grid = [[row[at] for row in grid] for at in kept]  # turned, for the other pass
        names &= {row[0] for row in grid[1:]}
    return grid


def _is_margin(rows: list[Row], at: int, inner: list[int]) -> bool:
    numbers = [_number(row[at]) for row in rows]
    if at not in inner and (None in numbers or not any(row[at] for row in rows)):
        return True
    sums = (sum(_number(row[other]) or 0 for other in inner if other != at) for row in rows)
    pairs = zip(numbers, sums, strict=True)
    return all(number and math.isclose(number, total) for number, total in pairs)


def _is_title(row: Row, last: Row, spaced: bool) -> bool:
    return len(last) > 1 if sum(map(bool, row)) == 1 else spaced and len(row) < len(last) - 1


def _begin_with_names(rows: list[Row]) -> bool:
    """Words; or numbers that all differ, beside a square in which no node is joined to itself."""
    if all(_number(row[0]) is None for row in rows):
        return True
    no_loops = all(_number(row[at]) == 0 for at, row in enumerate(rows, 1))
    return no_loops and 2 < len(rows) == len({row[0] for row in rows})


def _are_names(cells: Row) -> bool:
    counted = any(cells == [*map(str, range(first, first + len(cells)))] for first in (0, 1))
    return counted or all(_number(cell) is None or cell.isalpha() for cell in cells)


def _number(cell: str) -> float | None:
    return _WORDS.get(cell.lower(), number_in(cell))

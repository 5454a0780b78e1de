"""Exact distances, from a table of every pair or, in a large world, a row at a time as needed.

A large world keeps its most recently used rows, so its memory is linear in its cells. Ask from
the side that has few cells: a ghost or a target, and not each place that the evader may be.
"""

import threading
from collections import deque
from dataclasses import dataclass

import numpy as np

from pacpursuit.support.compiled import Cells, Ints, Shorts, inline, kernel, wide
from pacpursuit.world.state import FAR, Arena

TABLE_CELLS = 12_000  # the table takes 2 * TABLE_CELLS**2 bytes
KEPT_ROWS = 1024
BATCH_ROWS = 500  # filled in one call, between which Ctrl+C is heard

Tables = tuple[Shorts, Ints]  # `Arena.distance` and `Arena.rows`


class Distances:
    """The one owner of a graph's distances.

    A whole table never changes, so all share it. Kept rows do, so each thread is lent its own.
    """

    def __init__(self, first: Cells, moves: Cells) -> None:
        self._size = size = len(first) - 1
        self.whole: Tables | None = None
        self._lent = threading.local()
        self._returned: deque[Tables] = deque(maxlen=2)  # the screen starts a thread a tick
        if size <= TABLE_CELLS:
            self.whole = np.empty((size, size), np.int16), np.empty((0, 0), np.int32)
            for start in range(0, size, BATCH_ROWS):
                rows = self.whole[0][start : start + BATCH_ROWS]
                _fill_table(first, moves, rows, np.empty(size, np.int32), start)

    def for_this_thread(self) -> Tables:
        if not hasattr(self._lent, "loan"):
            try:
                tables = self._returned.pop()
            except IndexError:
                rows = np.full((4, max(self._size, KEPT_ROWS + 1)), -1, np.int32)
                tables = np.empty((KEPT_ROWS, self._size), np.int16), rows
            self._lent.loan = _Loan(tables, self._returned)
        loan: _Loan = self._lent.loan
        return loan.tables


@dataclass
class _Loan:
    """Ends with its thread."""

    tables: Tables
    returned: deque[Tables]

    def __del__(self) -> None:
        self.returned.append(self.tables)


@inline
def row_number(arena: Arena, cell: int) -> int:
    """The row of `arena.distance` with the steps from this cell, until hundreds more are asked."""
    row = wide(cell)
    if len(arena.rows):
        row = _kept_row(arena.first, arena.moves, arena.distance, arena.rows, row)
    return np.uint32(row)  # type: ignore[return-value]


@inline
def steps_between(arena: Arena, one: int, other: int) -> int:
    if len(arena.rows):
        tables = arena.first, arena.moves, arena.distance, arena.rows
        return _kept_steps(*tables, wide(one), wide(other))
    return wide(arena.distance[np.uint32(one), np.uint32(other)])


_ROW_OF, _CELL_OF, _LAST_USED, _QUEUE = range(4)  # the lines of `Arena.rows`


@kernel
def _kept_steps(
    first: Cells, moves: Cells, distance: Shorts, rows: Ints, one: int, other: int
) -> int:
    if rows[_ROW_OF, one] < 0 <= rows[_ROW_OF, other]:
        one, other = other, one
    return wide(distance[_kept_row(first, moves, distance, rows, one), other])


@kernel
def _kept_row(first: Cells, moves: Cells, distance: Shorts, rows: Ints, cell: int) -> int:
    clock = len(distance)  # the entry of _LAST_USED that counts the rows worked out
    if rows[_ROW_OF, cell] < 0:
        oldest = 0
        for row in range(len(distance)):
            oldest = row if rows[_LAST_USED, row] < rows[_LAST_USED, oldest] else oldest
        if rows[_CELL_OF, oldest] >= 0:
            rows[_ROW_OF, rows[_CELL_OF, oldest]] = -1
        rows[_QUEUE, 0] = cell
        _search(first, moves, distance[oldest], rows[_QUEUE], wide(1))
        rows[_ROW_OF, cell], rows[_CELL_OF, oldest] = oldest, cell
        rows[_LAST_USED, clock] += 1
    rows[_LAST_USED, rows[_ROW_OF, cell]] = rows[_LAST_USED, clock]
    return wide(rows[_ROW_OF, cell])


@kernel
def _fill_table(first: Cells, moves: Cells, distance: Shorts, queue: Ints, start: int) -> None:
    """SciPy's search needs a float64 table, four times the memory that a large maze can spare."""
    for row in range(len(distance)):
        queue[0] = start + row
        _search(first, moves, distance[row], queue, wide(1))


@kernel
def fill_steps(first: Cells, moves: Cells, row: Shorts, queue: Ints, sources: int) -> None:
    """Steps from the nearest of the first cells in the queue. It touches no kept row."""
    _search(first, moves, row, queue, sources)


@inline
def _search(first: Cells, moves: Cells, row: Shorts, queue: Ints, tail: int) -> None:
    for cell in range(len(row)):
        row[cell] = FAR
    for head in range(tail):
        row[queue[head]] = 0
    head = 0
    while head < tail:
        here = np.uint32(queue[head])
        head += 1
        for index in range(first[here] + 1, first[here + 1]):
            if row[moves[index]] == FAR:
                row[moves[index]] = row[here] + 1
                queue[tail] = moves[index]
                tail += 1

"""Exact distances, from a table of every pair or, in a large world, a row at a time as needed.

A large world keeps its most recently used rows, so its memory is linear in its cells. Ask from
the side that has few cells: a ghost or a target, and not each place that the evader may be.

A *gap* ignores directions, as sight and reach do. With one-way streets a cell has two more rows:
the steps from it, and the steps to it. A *way* is `Arena.evader_way` or `ghost_way`.
"""

import threading
from collections import deque
from dataclasses import dataclass

import numpy as np

from pacpursuit.support.compiled import Bytes, Cells, Ints, Shorts, inline, kernel, wide
from pacpursuit.world.state import (
    DOT_ITEM,
    FAR,
    GAPS,
    HUNTING,
    INWARD,
    OUTWARD,
    PELLET_ITEM,
    Arena,
    Board,
)

TABLE_CELLS = 12_000  # the table takes 2 * TABLE_CELLS**2 bytes
KEPT_ROWS = 1024
BATCH_ROWS = 500  # filled in one call, between which Ctrl+C is heard

Tables = tuple[Shorts, Ints]  # `Arena.distance` and `Arena.rows`
Streets = tuple[Cells, Cells, Bytes]  # `Arena.first`, `moves` and `traffic`


class Distances:
    """The one owner of a graph's distances.

    A whole table never changes, so all share it. Kept rows do, so each thread is lent its own.
    """

    def __init__(self, first: Cells, moves: Cells, traffic: Bytes, one_way: bool) -> None:
        self._size = size = len(first) - 1
        self._count = count = size * (3 if one_way else 1)
        self.whole: Tables | None = None
        self._lent = threading.local()
        self._returned: deque[Tables] = deque(maxlen=2)  # the screen starts a thread a tick
        if count * size <= TABLE_CELLS**2:
            self.whole = np.empty((count, size), np.int16), np.empty((0, 0), np.int32)
            for start in range(0, count, BATCH_ROWS):
                rows = self.whole[0][start : start + BATCH_ROWS]
                _fill_table((first, moves, traffic), rows, np.empty(size, np.int32), start)

    def for_this_thread(self) -> Tables:
        if not hasattr(self._lent, "loan"):
            try:
                tables = self._returned.pop()
            except IndexError:
                rows = np.full((4, max(self._count, KEPT_ROWS + 1)), -1, np.int32)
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
    """The row of `arena.distance` with the gaps from this cell, until hundreds more are asked."""
    row = wide(cell)
    if len(arena.rows):
        row = _kept_row((arena.first, arena.moves, arena.traffic), arena.distance, arena.rows, row)
    return np.uint32(row)  # type: ignore[return-value]


@inline
def row_from(arena: Arena, way: int, cell: int) -> int:
    """The same for the steps to each cell, which are FAR where no way leads."""
    return row_number(arena, wide(cell) + OUTWARD * way * len(arena.ghost_end))


@inline
def row_to(arena: Arena, way: int, cell: int) -> int:
    return row_number(arena, wide(cell) + INWARD * way * len(arena.ghost_end))


@inline
def steps_between(arena: Arena, one: int, other: int) -> int:
    """The gap."""
    if len(arena.rows):
        if arena.rows[_ROW_OF, one] < 0 <= arena.rows[_ROW_OF, other]:
            return wide(arena.distance[row_number(arena, other), one])
        return wide(arena.distance[row_number(arena, one), other])
    return wide(arena.distance[np.uint32(one), np.uint32(other)])


@inline
def ghost_steps(arena: Arena, origin: int, target: int) -> int:
    if arena.ghost_way:
        return wide(arena.distance[row_from(arena, arena.ghost_way, origin)][target])
    return steps_between(arena, wide(origin), wide(target))


_ROW_OF, _CELL_OF, _LAST_USED, _QUEUE = range(4)  # the lines of `Arena.rows`


@kernel
def _kept_row(streets: Streets, distance: Shorts, rows: Ints, number: int) -> int:
    clock = len(distance)  # the entry of _LAST_USED that counts the rows worked out
    if rows[_ROW_OF, number] < 0:
        oldest = 0
        for row in range(len(distance)):
            oldest = row if rows[_LAST_USED, row] < rows[_LAST_USED, oldest] else oldest
        if rows[_CELL_OF, oldest] >= 0:
            rows[_ROW_OF, rows[_CELL_OF, oldest]] = -1
        along, rows[_QUEUE, 0] = divmod(number, distance.shape[1])
        fill_steps(streets, along, distance[oldest], rows[_QUEUE], wide(1))
        rows[_ROW_OF, number], rows[_CELL_OF, oldest] = oldest, number
        rows[_LAST_USED, clock] += 1
    rows[_LAST_USED, rows[_ROW_OF, number]] = rows[_LAST_USED, clock]
    return wide(rows[_ROW_OF, number])


@kernel
def _fill_table(streets: Streets, distance: Shorts, queue: Ints, start: int) -> None:
    """SciPy's search needs a float64 table, four times the memory that a large maze can spare."""
    for row in range(len(distance)):
        along, queue[0] = divmod(start + row, len(queue))
        fill_steps(streets, along, distance[row], queue, wide(1))


@inline
def fill_steps(streets: Streets, along: int, row: Shorts, queue: Ints, tail: int) -> None:
    """Steps from the nearest of `queue[:tail]`, along this bit of traffic; 0 is every street."""
    first, moves, traffic = streets
    for cell in range(len(row)):
        row[cell] = FAR
    for head in range(tail):
        row[queue[head]] = 0
    head = 0
    while head < tail:
        here = np.uint32(queue[head])
        head += 1
        for index in range(first[here] + 1, first[here + 1]):
            if row[moves[index]] == FAR and (along == 0 or traffic[index] & along):
                row[moves[index]] = min(row[here] + 1, FAR - 1)
                queue[tail] = moves[index]
                tail += 1


@kernel
def fill_nearest(arena: Arena, board: Board, queue: Ints) -> None:
    """Bring `board.nearest` up to date, in time linear in the edges."""
    for item in range(DOT_ITEM, PELLET_ITEM + 1):
        nearest, gap = board.nearest[item - DOT_ITEM], board.nearest[item - DOT_ITEM + GAPS]
        head = tail = 0
        for cell in range(len(nearest)):
            nearest[cell], gap[cell] = -1, 0
            if board.items[cell] == item:
                nearest[cell] = queue[tail] = cell
                tail += 1
        while head < tail:
            cell = queue[head]
            head += 1
            for index in range(arena.first[cell] + 1, arena.first[cell + 1]):
                if nearest[arena.moves[index]] < 0 and arena.traffic[index] & INWARD:
                    nearest[arena.moves[index]] = nearest[cell]
                    gap[arena.moves[index]] = gap[cell] + 1
                    queue[tail] = arena.moves[index]
                    tail += 1


@inline
def item_distance(arena: Arena, board: Board, item: int, cell: int) -> int:
    """Steps to the nearest dot or pellet; FAR if there is none."""
    nearest = board.nearest[item - DOT_ITEM, cell]
    if nearest < 0:
        return FAR
    if board.items[nearest] == item:
        return int(board.nearest[item - DOT_ITEM + GAPS, cell])
    for move in range(arena.first[cell] + 1, arena.evader_end[cell]):
        if board.items[arena.moves[move]] == item:  # as it often is, for one that is eating
            return 1
    row = arena.distance[row_from(arena, arena.evader_way, cell)]
    best = np.int16(FAR)  # 16 bits, so that the scan is vectorised
    for other in range(len(row)):
        best = min(best, np.int16(row[other] | (0 if board.items[other] == item else 0x7FFF)))
    return int(best)


@inline
def ghost_distance(arena: Arena, board: Board, mode: int, cell: int) -> int:
    """Steps from the nearest hunter, or to the nearest ghost in another mode; or FAR."""
    best = FAR
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        if ghost.mode == mode and (mode == HUNTING or not arena.evader_way):
            best = min(best, ghost_steps(arena, wide(ghost.cell), wide(cell)))
        elif ghost.mode == mode:
            row = row_to(arena, arena.evader_way, ghost.cell)
            best = min(best, wide(arena.distance[row, cell]))
    return best


@inline
def toward(arena: Arena, cell: int, target: int) -> int:
    """The first move on a shortest path."""
    row = arena.distance[row_to(arena, arena.ghost_way, target)]
    best = cell
    for index in range(arena.first[cell] + 1, arena.ghost_end[cell]):
        if row[arena.moves[index]] < row[best]:
            best = arena.moves[index]
    return best


@inline
def random_best_move(arena: Arena, cell: int, target: int, sign: int, uniform: float) -> int:
    """Uniform over the moves that end nearest the target (sign 1) or furthest (-1); 0 is any."""
    row = arena.distance[row_to(arena, arena.ghost_way, target)]
    best, ties = FAR, 0
    for index in range(arena.first[cell], arena.ghost_end[cell]):
        cost = sign * row[arena.moves[index]]
        if cost < best:
            best, ties = cost, 0
        ties += cost == best
    skip = int(uniform * ties)
    for index in range(arena.first[cell], arena.ghost_end[cell]):
        if sign * row[arena.moves[index]] == best:
            if skip == 0:
                return int(arena.moves[index])
            skip -= 1
    return cell

"""Distances, and single steps that shorten or lengthen them."""

import numpy as np

from pacpursuit.support.compiled import Cells, Ints, Shorts, inline, kernel, small_kernel
from pacpursuit.world.state import DOT_ITEM, FAR, PELLET_ITEM, Arena, Board


@kernel
def fill_distances(first: Cells, moves: Cells, distance: Shorts, queue: Ints) -> None:
    """A breadth-first search from every cell, into a table that starts at FAR.

    SciPy's search needs a float64 table, four times the memory that a large maze can spare.
    """
    for source in range(len(distance)):
        row = distance[source]
        row[source], queue[0] = 0, source
        head, tail = 0, 1
        while head < tail:
            cell = queue[head]
            head += 1
            for index in range(first[cell] + 1, first[cell + 1]):
                if row[moves[index]] == FAR:
                    row[moves[index]] = row[cell] + 1
                    queue[tail] = moves[index]
                    tail += 1


@kernel
def fill_nearest(arena: Arena, board: Board, queue: Ints) -> None:
    """Bring `board.nearest` up to date, in time linear in the edges."""
    for item in range(DOT_ITEM, PELLET_ITEM + 1):
        nearest = board.nearest[item - DOT_ITEM]
        head = tail = 0
        for cell in range(len(nearest)):
            nearest[cell] = -1
            if board.items[cell] == item:
                nearest[cell] = queue[tail] = cell
                tail += 1
        while head < tail:
            cell = queue[head]
            head += 1
            for index in range(arena.first[cell] + 1, arena.first[cell + 1]):
                if nearest[arena.moves[index]] < 0:
                    nearest[arena.moves[index]] = nearest[cell]
                    queue[tail] = arena.moves[index]
                    tail += 1


@inline
def item_distance(arena: Arena, board: Board, item: int, cell: int) -> int:
    """Steps to the nearest dot or pellet; FAR if there is none."""
    nearest = board.nearest[item - DOT_ITEM, cell]
    if nearest < 0:
        return FAR
    row = arena.distance[cell]
    if board.items[nearest] == item:
        return int(row[nearest])
    best = np.int16(FAR)  # 16 bits, so that the scan is vectorised
    for other in range(len(row)):
        best = min(best, np.int16(row[other] | (0 if board.items[other] == item else 0x7FFF)))
    return int(best)


@inline
def ghost_distance(arena: Arena, board: Board, mode: int, cell: int) -> int:
    """Steps to the nearest ghost in this mode; FAR if there is none."""
    best = FAR
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        if ghost.mode == mode:
            best = min(best, arena.distance[ghost.cell, cell])
    return best


@inline
def toward(arena: Arena, cell: int, target: int) -> int:
    """The first move on a shortest path."""
    row = arena.distance[target]
    best = cell
    for index in range(arena.first[cell] + 1, arena.first[cell + 1]):
        if row[arena.moves[index]] < row[best]:
            best = arena.moves[index]
    return best


@small_kernel
def random_best_move(arena: Arena, cell: int, target: int, sign: int, luck: float) -> int:
    """Uniform over the moves that end nearest the target (sign 1) or furthest (-1); 0 is any."""
    row = arena.distance[target]
    best, ties = FAR, 0
    for index in range(arena.first[cell], arena.first[cell + 1]):
        cost = sign * row[arena.moves[index]]
        if cost < best:
            best, ties = cost, 0
        ties += cost == best
    skip = int(luck * ties)
    for index in range(arena.first[cell], arena.first[cell + 1]):
        if sign * row[arena.moves[index]] == best:
            if skip == 0:
                return int(arena.moves[index])
            skip -= 1
    return cell

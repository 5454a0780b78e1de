"""Distances to items and ghosts, and single steps that shorten or lengthen a distance."""

import numpy as np

from pacpursuit.support.compiled import Ints, inline, kernel, wide
from pacpursuit.world.distances import ghost_steps, row_from, row_to
from pacpursuit.world.state import DOT_ITEM, FAR, GAPS, HUNTING, INWARD, PELLET_ITEM, Arena, Board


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

"""The paper's three base policies, and the least-cost assignment that one of them needs."""

from typing import NamedTuple

import numpy as np

from pacpursuit.support.compiled import Floats, Ints, inline, wide
from pacpursuit.world import Arena, Board
from pacpursuit.world.contact import chance_in_reach
from pacpursuit.world.distances import ghost_steps, random_best_move
from pacpursuit.world.state import FRIGHTENED

COVERAGE, LOCAL_MAX, GLOBAL_MAX = range(3)
TIE = 1e-9  # relative
MOST_TIED = 64  # how many more likely cells than ghosts an outlook lists


class Outlooks(NamedTuple):
    """Beliefs about the evader's next cell, one a row; or just one."""

    chance: Floats  # (rows, cells)
    ranked: Ints  # (rows, listed): the likeliest cells first, then -1


class Steering(NamedTuple):
    """The output of `steer`, and its scratch."""

    orders: Ints  # (ghosts,)
    targets: Ints  # (ghosts,)
    chosen: Ints  # (ghosts,)
    numbers: Floats
    links: Ints


def new_steering(ghosts: int) -> Steering:
    orders, targets, chosen = np.zeros((3, ghosts), np.int32)
    return Steering(orders, targets, chosen, *matching_buffers(ghosts))


def rank(chances: Floats, listed: int) -> Outlooks:
    ranked = np.full((*chances.shape[:-1], listed), -1, np.int32)
    order = np.argsort(-chances, kind="stable")[..., :listed]
    ranked[..., : order.shape[-1]] = np.where(np.take_along_axis(chances, order, -1) > 0, order, -1)
    return Outlooks(chances, ranked)


@inline
def steer(
    arena: Arena, board: Board, policy: int, outlook: Outlooks, uniform: float, steering: Steering
) -> None:
    """One move of a base policy. A frightened ghost backs away from its target."""
    chance, ranked = outlook
    if policy == COVERAGE:
        _assign_likeliest(arena, board, outlook, steering)
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        uniform = uniform * 61.0 - int(uniform * 61.0)  # its later digits serve each ghost in turn
        sign = -1 if ghost.mode == FRIGHTENED else 1
        if policy == LOCAL_MAX and sign == 1:
            steering.targets[index] = _best_neighbour(arena, ghost.cell, chance, uniform)
        elif policy != COVERAGE:
            steering.targets[index] = ranked[0]
        target = steering.targets[index]
        steering.orders[index] = random_best_move(arena, ghost.cell, target, sign, uniform)


@inline
def _assign_likeliest(arena: Arena, board: Board, outlook: Outlooks, steering: Steering) -> None:
    """The paper's q: the K likeliest cells, the nearer among ties, matched by least distance."""
    ghosts, chosen, (chance, ranked) = len(board.ghosts), steering.chosen, outlook
    for slot in range(ghosts):
        if ranked[slot] < 0:  # fewer possible cells than ghosts: they share
            chosen[slot] = ranked[0]
            continue
        best, best_gap = -1, np.inf
        for cell in ranked:
            if cell < 0 or chance[cell] < chance[ranked[slot]] * (1 - TIE):
                break
            gap = 0.0
            for earlier in range(slot):
                gap += np.inf if chosen[earlier] == cell else 0.0
            for index in range(ghosts):
                gap += ghost_steps(arena, wide(board.ghosts[index].cell), wide(cell))
            if gap < best_gap:
                best, best_gap = cell, gap
        chosen[slot] = best
    for index in range(ghosts):
        for slot in range(ghosts):
            origin = wide(board.ghosts[index].cell)
            steering.numbers[index, slot] = ghost_steps(arena, origin, wide(chosen[slot]))
    match(steering.numbers, steering.links)
    for slot in range(ghosts):
        steering.targets[steering.links[0, slot]] = chosen[slot]


@inline
def _best_neighbour(arena: Arena, cell: int, chance: Floats, uniform: float) -> int:
    """The move most likely to capture on the next tick; uniform among ties."""
    best, best_cover, ties = cell, -1.0, 0
    for option in range(arena.first[cell], arena.ghost_end[cell]):
        move = arena.moves[option]
        cover = chance_in_reach(arena, chance, move)
        if cover > best_cover * (1 + TIE):
            best_cover, ties = cover, 0
        if cover >= best_cover * (1 - TIE):
            ties += 1
            uniform *= ties  # reservoir sampling, reusing what is left of one uniform number
            if uniform < 1.0:
                best = move
            uniform %= 1.0
    return best


def matching_buffers(size: int) -> tuple[Floats, Ints]:
    return np.zeros((size + 3, size + 1)), np.zeros((3, size + 1), np.int32)


@inline
def match(numbers: Floats, links: Ints) -> None:
    """The Hungarian method on the costs `numbers[:n, :n]`; column j gets row `links[0, j]`.

    The buffers' other rows are scratch, and column n stands for the row being added.
    """
    size = links.shape[1] - 1
    row_price, column_price, slack = numbers[size], numbers[size + 1], numbers[size + 2]
    owner, came_from, visited = links[0], links[1], links[2]
    for column in range(size + 1):
        row_price[column] = column_price[column] = 0.0
        owner[column] = -1
    for new_row in range(size):
        for column in range(size + 1):
            slack[column], visited[column] = np.inf, 0
        owner[size], here = new_row, size
        while owner[here] >= 0:
            visited[here] = 1
            row, least, nearest = owner[here], np.inf, 0
            for column in range(size):
                if not visited[column]:
                    reduced = numbers[row, column] - row_price[row] - column_price[column]
                    if reduced < slack[column]:
                        slack[column], came_from[column] = reduced, here
                    if slack[column] < least:
                        least, nearest = slack[column], column
            for column in range(size + 1):
                if visited[column]:
                    row_price[owner[column]] += least
                    column_price[column] -= least
                else:
                    slack[column] -= least
            here = nearest
        while here != size:
            owner[here] = owner[came_from[here]]
            here = came_from[here]

"""How `shrewd` ranks its moves, by the solved game."""

import numpy as np

from pacpursuit.evaders.arrays import Strategies
from pacpursuit.support.compiled import Bytes, Floats, Records, inline, kernel, wide
from pacpursuit.world.contact import touches
from pacpursuit.world.distances import steps_between
from pacpursuit.world.solved import NEVER, Words, ticks_left
from pacpursuit.world.state import FAR, HUNTING, Arena, Board, evader_span


@kernel
def fill_shrewd_costs(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    strategy: int,
    foresight: int,
    cell: int,
    costs: Floats,
) -> None:
    """The longest-lasting move; of those that win, the nearest its goal; then the most aloof."""
    game = strategies.games[strategies.about[strategy].game]
    to_goal = strategies.goal_distance[strategy]
    ghosts = board.coming if foresight else board.ghosts
    first, count = evader_span(arena, cell)
    for index in range(count):
        move = wide(arena.moves[first + index])
        ticks, gap = NEVER, FAR
        for one in range(len(ghosts)):
            if board.ghosts[one].mode != HUNTING:
                continue
            gap = min(
                gap,
                steps_between(
                    arena, wide(ghosts[one].arrival if foresight else ghosts[one].cell), wide(move)
                ),
            )
            for other in range(one + 1):
                if board.ghosts[other].mode == HUNTING:
                    ticks = min(
                        ticks,
                        _lasts(arena, game, strategies.leash, ghosts, one, other, foresight, move),
                    )
            scanned = not foresight and gap <= arena.rules.scan_range
            if to_goal[move] > 0 and (
                scanned or (foresight and touches(arena, ghosts[one], cell, move))
            ):
                ticks = 0
        to_go = to_goal[move] if ticks == NEVER else 0
        costs[index] = (np.float64(-ticks) * (FAR + 1) + to_go) * (FAR + 1) - gap


@inline
def _lasts(
    arena: Arena,
    game: Bytes,
    leash: Words,
    ghosts: Records,
    one: int,
    other: int,
    foresight: int,
    evader: int,
) -> int:
    """Against one pair of ghosts: after their coming move if it is known, or else their best."""
    if one == other and game.shape[2] > 1 and len(ghosts) > 1 and _hunters(ghosts) > 1:
        return NEVER  # a ghost stands for a pair only when it hunts alone
    if foresight:
        return ticks_left(game, leash, ghosts[one].arrival, ghosts[other].arrival, evader)
    ghost, partner, ticks = wide(ghosts[one].cell), wide(ghosts[other].cell), wide(NEVER)
    for move in range(arena.first[ghost], arena.ghost_end[ghost]):
        for second in range(arena.first[partner], arena.ghost_end[partner]):
            at, beside = arena.moves[move], arena.moves[second]
            ticks = min(ticks, ticks_left(game, leash, at, beside, evader))
            if arena.rules.stride > 1:  # either may dash on
                for on in range(arena.first[at], arena.ghost_end[at]):
                    ticks = min(ticks, ticks_left(game, leash, arena.moves[on], beside, evader))
                for on in range(arena.first[beside], arena.ghost_end[beside]):
                    ticks = min(ticks, ticks_left(game, leash, at, arena.moves[on], evader))
    return ticks


@inline
def _hunters(ghosts: Records) -> int:
    count = 0
    for index in range(len(ghosts)):
        count += ghosts[index].mode == HUNTING
    return count

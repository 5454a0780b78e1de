"""How `shrewd` ranks its moves, by the solved game."""

import numpy as np

from pacpursuit.evaders.arrays import Motion
from pacpursuit.support.compiled import Bytes, Floats, inline, kernel, wide
from pacpursuit.world.contact import touches
from pacpursuit.world.distances import steps_between
from pacpursuit.world.solved import NEVER, ticks_left
from pacpursuit.world.state import FAR, HUNTING, evader_span


@kernel
def fill_shrewd_costs(motion: Motion, row: int, foresight: int, cell: int, costs: Floats) -> None:
    """The longest-lasting move; of those that win, the nearest its goal; then the most aloof."""
    (arena, board, strategies, _), (first, count) = motion, evader_span(motion.arena, cell)
    game, to_goal = strategies.games[strategies.about[row].game], strategies.goal_distance[row]
    ghosts, hunters = board.coming if foresight else board.ghosts, 0
    for ghost in ghosts:
        hunters += ghost.mode == HUNTING
    alone = game.shape[2] == 1 or hunters <= 1  # only then does one ghost stand for a pair
    for index in range(count):
        move, ticks, gap = wide(arena.moves[first + index]), NEVER, FAR
        for one in range(len(ghosts)):
            if board.ghosts[one].mode != HUNTING:
                continue
            at = wide(ghosts[one].arrival if foresight else ghosts[one].cell)
            gap = min(gap, steps_between(arena, at, move))
            for other in range(one + alone):
                if board.ghosts[other].mode == HUNTING and foresight:
                    beside = wide(ghosts[other].arrival)
                    ticks = min(ticks, ticks_left(game, strategies.leash, at, beside, move))
                elif board.ghosts[other].mode == HUNTING:
                    ticks = min(ticks, _lasts(motion, game, at, wide(ghosts[other].cell), move))
            scanned = not foresight and gap <= arena.rules.scan_range
            met = scanned or (foresight and touches(arena, ghosts[one], cell, move))
            ticks = 0 if met and to_goal[move] > 0 else ticks
        to_go = to_goal[move] if ticks == NEVER else 0
        costs[index] = (np.float64(-ticks) * (FAR + 1) + to_go) * (FAR + 1) - gap


@inline
def _lasts(motion: Motion, game: Bytes, ghost: int, partner: int, evader: int) -> int:
    """Against the best moves of this pair of ghosts."""
    arena, leash, ticks = motion.arena, motion.strategies.leash, wide(NEVER)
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

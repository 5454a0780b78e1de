"""The exact chance, by the belief, that the ghosts' coming actions capture the evader."""

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.support.compiled import Floats, Ints, direct, wide
from pacpursuit.world import Arena, Board
from pacpursuit.world.actions import Actions, actions_in, fill_coming, reaches
from pacpursuit.world.distances import steps_between
from pacpursuit.world.rules import frightens
from pacpursuit.world.state import GHOST


def chance_of_capture(belief: Belief, board: Board, chosen: Ints) -> float:
    """`chosen` is an action for each ghost: where it will really go, if it takes no orders."""
    world, arena, coming = belief.world, belief.world.arena, np.empty(len(chosen), GHOST)
    board = Board(board.status, board.ghosts, board.items, board.nearest, coming)
    fatal = np.zeros(len(arena.moves))
    if not _mark_fatal(arena, actions_in(world), board, chosen, belief.heat, fatal):
        return 0.0
    log_weights, masses, _ = belief.pushed(board, fatal)
    weights = np.exp(log_weights - max(log_weights.tolist()))
    return min(1.0, float(weights.dot(masses)) / sum(weights.tolist()))


@direct
def _mark_fatal(
    arena: Arena, actions: Actions, board: Board, chosen: Ints, heat: Floats, fatal: Floats
) -> bool:
    """Fill `board.coming`, and each possible move's chance of a capture. Returns if any has one."""
    exposed = False
    fill_coming(actions, board, chosen)
    for ghost in range(len(chosen)):
        action = actions.listed[chosen[ghost]]
        for origin in range(len(heat) if board.coming[ghost].lethal else 0):
            for move in range(arena.first[origin], arena.evader_end[origin] * (heat[origin] > 0)):
                target = wide(arena.moves[move])
                gap = steps_between(arena, wide(action.end), target)
                met = reaches(arena, action, gap, origin, target)
                if met and not frightens(arena, wide(board.items[target])):
                    fatal[move] += (1.0 - fatal[move]) * action.notice
                    exposed = True
    return exposed

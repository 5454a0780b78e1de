"""One tick of the game.

Live games, replays, the rollouts of `tts-paper` and minimax training run `step`. The search of
`tts` and the solvers do not: they build on the parts here and in `contact`.
"""

from typing import Any

import numpy as np

from pacpursuit.support.compiled import Floats, Ints, inline, wide
from pacpursuit.world import state
from pacpursuit.world.contact import notices, touches
from pacpursuit.world.distances import toward
from pacpursuit.world.state import EATEN, FRIGHTENED, HUNTING, NOTHING, SCANNING, Arena, Board

RULES_VERSION = 1  # moves only when a recorded game would play out differently
SCAN_ORDER = -1  # any other order is a cell, and a dash if that is two steps away
NO_ROLLS = np.zeros(0)
ESCAPE_COST = 99  # the paper's -100 reward, less the tick that it replaces

EVENTS = ("dot", "pellet", "fruit", "ghost", "extra_life", "caught", "goal", "cleared")
ATE_DOT, ATE_PELLET, ATE_FRUIT, ATE_GHOST, EXTRA_LIFE, CAUGHT, GOAL, CLEARED = (
    1 << bit for bit in range(len(EVENTS))
)
ATE_FOOD = ATE_DOT | ATE_PELLET  # which `Board.nearest` keeps track of
ATE_ITEM = ATE_FOOD | ATE_FRUIT


@inline
def step(
    arena: Arena, board: Board, origin: int, target: int, on_goal: bool, orders: Ints, rolls: Floats
) -> int:
    """Move the evader from `origin` to `target` and the ghosts as ordered; return event bits.

    The rolls leave no mark on the board, which ghosts can read.
    """
    status = board.status[0]
    score_before = status.score
    move_ghosts(arena, board, orders)
    if on_goal:
        return GOAL
    events = _eat(arena, board, target)
    events |= _settle_contacts(arena, board, origin, target, rolls)
    if score_before < arena.rules.extra_life <= status.score:
        status.lives += 1
        events |= EXTRA_LIFE
    if arena.rules.dots > 0 and status.dots_left == 0 and not events & CAUGHT:
        events |= CLEARED
    _run_clocks(arena, board, events)
    return events


@inline
def pass_tick(arena: Arena, board: Board, orders: Ints) -> None:
    """A tick in which the evader eats nothing and meets nobody."""
    move_ghosts(arena, board, orders)
    _run_clocks(arena, board, wide(0))


@inline
def speed(arena: Arena, ghost: Any) -> int:
    return arena.rules.frightened_speed if ghost.mode == FRIGHTENED else arena.rules.ghost_speed


@inline
def takes_orders(arena: Arena, ghost: Any) -> bool:
    """Whether the ghost will make the move that it is given on the coming tick."""
    free = ghost.mode != EATEN and ghost.wait == 0
    return bool(free and ghost.energy + speed(arena, ghost) >= state.FULL_SPEED)


@inline
def may_take(arena: Arena, ghost: Any, kind: int) -> bool:
    """Whether it can do this on the coming tick. If not, it stays, or walks home."""
    if kind == SCANNING:
        return bool(ghost.mode == HUNTING and ghost.wait == 0)
    return bool(takes_orders(arena, ghost) and (kind == state.STEPPING or ghost.mode == HUNTING))


@inline
def _kind_of(arena: Arena, cell: int, order: int) -> int:
    if order == SCAN_ORDER:
        return wide(SCANNING)
    far = arena.rules.stride > 1
    for move in range(arena.first[cell], arena.ghost_end[cell] * far):
        far &= arena.moves[move] != order
    return wide(state.DASHING if far else state.STEPPING)


@inline
def move_ghosts(arena: Arena, board: Board, orders: Ints) -> None:
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        ghost.origin = ghost.cell
        kind = _kind_of(arena, wide(ghost.cell), wide(orders[index]))
        obeyed = may_take(arena, ghost, kind)
        ghost.action = kind if obeyed else state.STEPPING
        if takes_orders(arena, ghost):
            if obeyed and kind != SCANNING:
                ghost.cell = orders[index]
            ghost.energy += speed(arena, ghost) - state.FULL_SPEED
        elif ghost.mode == EATEN:
            ghost.cell = toward(arena, ghost.cell, arena.homes[index])
        elif ghost.wait > 0:
            ghost.wait -= 1
        else:
            ghost.energy += speed(arena, ghost)
        ghost.arrival = ghost.cell
        ghost.solid, ghost.lethal = ghost.mode != EATEN, ghost.mode == HUNTING
        ghost.touched = False


@inline
def frightens(arena: Arena, item: int) -> bool:
    """Whether eating this makes the hunters harmless, in time for that tick's contacts."""
    return item == state.PELLET_ITEM and arena.rules.pellet_ticks > 0


@inline
def _eat(arena: Arena, board: Board, cell: int) -> int:
    rules, status, item = arena.rules, board.status[0], board.items[cell]
    if item == NOTHING:
        return 0
    board.items[cell] = NOTHING
    if item == state.DOT_ITEM:
        status.score += rules.dot_points
        status.dots_left -= 1
        return ATE_DOT
    if item == state.PELLET_ITEM:
        status.score += rules.pellet_points
        status.fright, status.ghost_prize = rules.pellet_ticks, rules.ghost_points
        for index in range(len(board.ghosts)):
            if board.ghosts[index].mode == HUNTING and frightens(arena, wide(item)):
                board.ghosts[index].mode, board.ghosts[index].lethal = FRIGHTENED, False
        return ATE_PELLET
    status.score += rules.fruit_points
    status.fruit_left = 0
    return ATE_FRUIT


@inline
def _settle_contacts(arena: Arena, board: Board, origin: int, target: int, rolls: Floats) -> int:
    rules, status = arena.rules, board.status[0]
    touched = lethal = False
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        awake = not ghost.lethal or notices(arena, board.ghosts, index, rolls)
        if awake and touches(arena, ghost, origin, target):
            ghost.touched = touched = True
            lethal |= ghost.mode == HUNTING
    if not touched:
        return 0
    if lethal:
        status.lives -= 1
        return CAUGHT
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        if ghost.touched:
            status.score += status.ghost_prize
            doubled = min(2 * status.ghost_prize, rules.most_ghost_points)
            status.ghost_prize = max(rules.ghost_points, doubled)
            ghost.mode = EATEN
            if not rules.walk_home:
                ghost.cell = arena.homes[index]
    return ATE_GHOST


@inline
def _run_clocks(arena: Arena, board: Board, events: int) -> None:
    rules, status = arena.rules, board.status[0]
    if status.fright > 0 and not events & ATE_PELLET:
        status.fright -= 1
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        if ghost.mode == FRIGHTENED and status.fright == 0:
            ghost.mode = HUNTING
        elif ghost.mode == EATEN and ghost.cell == arena.homes[index]:
            ghost.mode, ghost.wait = HUNTING, rules.revive_ticks
    if status.fruit_left > 0:
        status.fruit_left -= 1
        if status.fruit_left == 0:
            board.items[rules.fruit_cell] = NOTHING
    if events & ATE_DOT and rules.fruit_ticks > 0 and board.items[rules.fruit_cell] == NOTHING:
        third = rules.dots // 3
        if third > 0 and (status.dots_left == third or status.dots_left == 2 * third):
            board.items[rules.fruit_cell] = state.FRUIT_ITEM
            status.fruit_left = rules.fruit_ticks

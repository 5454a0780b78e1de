"""Boards for games that were played elsewhere, whose ghosts go where the record says."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from pacpursuit.support.compiled import direct
from pacpursuit.world.rules import ATE_FOOD, NO_ROLLS, pass_tick, step
from pacpursuit.world.state import EATEN, FRIGHTENED, GHOST, HUNTING, Board
from pacpursuit.world.world import World

_step, _pass_tick = direct(step), direct(pass_tick)
_NOBODY, _NO_ORDERS = np.zeros(0, GHOST), np.zeros(0, np.int32)


def with_ghosts(board: Board, cells: Sequence[int], modes: ArrayLike) -> Board:
    ghosts = np.zeros(len(cells), GHOST)
    ghosts["cell"] = ghosts["origin"] = ghosts["arrival"] = cells
    ghosts["mode"] = modes
    if FRIGHTENED in ghosts["mode"].tolist():  # whatever the rules' own clock says
        board.status["fright"] = max(1, board.status["fright"][0])
    return Board(board.status, ghosts, board.items, board.nearest, ghosts)


def board_after(
    world: World, before: Board, cells: Sequence[int], modes: ArrayLike, eaten_on: int | None
) -> Board:
    """A tick on. Eating and the clocks go by the rules."""
    board = Board(before.status, _NOBODY, before.items, before.nearest, _NOBODY).copy()
    if eaten_on is None:
        _pass_tick(world.arena, board, _NO_ORDERS)
        if not world.arena.rules.dots:  # so no fruit can vanish, and a long record stays small
            board = board._replace(items=before.items)
    elif _step(world.arena, board, eaten_on, eaten_on, False, _NO_ORDERS, NO_ROLLS) & ATE_FOOD:
        board = world.with_nearest(board)
    board = with_ghosts(board, cells, modes)
    ghosts, was = board.ghosts, before.ghosts["mode"]
    ghosts["origin"], ghosts["solid"] = before.ghosts["cell"], was != EATEN
    ghosts["lethal"] = (was == HUNTING) & (ghosts["mode"] == HUNTING)
    return board


def with_clocks(board: Board, timed: Board) -> Board:
    """Its ghosts wait, and have energy, as those of a board that the rules made."""
    for key in ("wait", "energy") if len(board.ghosts) == len(timed.ghosts) else ():
        board.ghosts[key] = timed.ghosts[key]
    return board


def run_clocks(world: World, before: Board, after: Board) -> None:
    """Give the later board's ghosts the waits and energy that the rules would."""
    if len(before.ghosts) == len(world.arena.homes):
        _pass_tick(world.arena, timed := before.copy(), before.ghosts["cell"].astype(np.int32))
        ghosts = after.ghosts
        revived = (ghosts["mode"] == HUNTING) & (ghosts["touched"] > ghosts["lethal"])
        timed.ghosts["wait"][revived] = world.arena.rules.revive_ticks
        with_clocks(after, timed)

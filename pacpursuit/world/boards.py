"""Boards for games that were played elsewhere, whose ghosts go where the record says."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from pacpursuit.support.compiled import direct
from pacpursuit.world.rules import ATE_DOT, ATE_PELLET, NO_ROLLS, pass_tick, step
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
    elif _step(world.arena, board, eaten_on, eaten_on, False, _NO_ORDERS, NO_ROLLS) & (
        ATE_DOT | ATE_PELLET
    ):
        board = world.with_nearest(board)
    board = with_ghosts(board, cells, modes)
    ghosts, was = board.ghosts, before.ghosts["mode"]
    ghosts["origin"], ghosts["solid"] = before.ghosts["cell"], was != EATEN
    ghosts["lethal"] = (was == HUNTING) & (ghosts["mode"] == HUNTING)
    return board

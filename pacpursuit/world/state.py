"""The records that compiled code works on.

The evader's cell, goal and strategy are in none of them, so ghosts may be handed any.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pacpursuit.support.compiled import Bytes, Cells, Ints, Records, Shorts, inline, record

FAR = 30_000  # further than any two cells; fits in 16 bits
GAPS = 2  # see `Board.nearest`
FULL_SPEED = 1000  # the energy that one step costs

OUTWARD, INWARD = 1, 2
NOTHING, DOT_ITEM, PELLET_ITEM, FRUIT_ITEM = range(4)
HUNTING, FRIGHTENED, EATEN = range(3)
MODES = ("hunting", "frightened", "eaten")
STEPPING, SCANNING, DASHING = range(3)  # a stay is a step
ACTIONS = ("step", "scan", "dash")

STATUS = record(
    score=np.int64,
    lives=np.int64,
    dots_left=np.int64,
    fright=np.int64,  # ticks until the ghosts recover
    ghost_prize=np.int64,  # points for the next ghost eaten
    fruit_left=np.int64,  # ticks until the fruit goes
)
GHOST = record(
    cell=np.uint32,
    mode=np.int32,
    wait=np.int32,  # ticks until it may leave home
    energy=np.int32,
    origin=np.uint32,  # where its last move began
    arrival=np.uint32,  # where that move ended, before any sending home
    action=np.int16,  # what that move was
    solid=np.int16,  # whether it could be touched on it
    lethal=np.int16,  # whether that would be a capture
    touched=np.int16,  # whether it was touched
)


class LevelRules(NamedTuple):
    """The rules on one level. Speeds are energy a tick."""

    capture_range: int
    swap_captures: bool
    vision: int
    ghost_speed: int
    frightened_speed: int
    pellet_ticks: int
    revive_ticks: int
    walk_home: bool
    dot_points: int
    pellet_points: int
    ghost_points: int
    most_ghost_points: int
    fruit_cell: int
    fruit_points: int
    fruit_ticks: int
    extra_life: int
    dots: int
    scan_range: int  # -1 for none
    stride: int  # 2 where ghosts may dash, and else 1
    dash_notice: float
    notice: float


class Arena(NamedTuple):
    """What never changes during a level.

    A cell's entries in `moves` are `moves[first[cell]:first[cell + 1]]`: staying, the cells that
    the evader may enter up to `evader_end[cell]`, those that only ghosts may up to
    `ghost_end[cell]`, and then neighbours from which it can only be entered.
    """

    first: Cells  # (cells + 1,)
    evader_end: Cells  # (cells,)
    ghost_end: Cells  # (cells,)
    moves: Cells  # (cells + 2 * edges,)
    traffic: Bytes  # for each of those, the bits OUTWARD and INWARD
    evader_way: int  # 1 if it is bound by one-way streets, and else 0
    ghost_way: int
    distance: Shorts  # or some of its rows; read it through `distances`
    rows: Ints  # which rows those are; empty where it has them all
    homes: Ints  # (ghosts,)
    rules: LevelRules


class Board(NamedTuple):
    """What changes during a level, and is known to both sides."""

    status: Records  # (1,) of STATUS
    ghosts: Records  # (ghosts,) of GHOST
    items: NDArray[np.uint8]  # (cells,)
    # (4, cells): a nearest dot and pellet, or -1, and from GAPS on the steps to each. Items only
    # vanish, so an entry holds for as long as its item is there, and rollouts can share the table.
    nearest: Ints
    # The ghosts after their coming move, for an evader that foresees it; otherwise `ghosts`.
    coming: Records

    def copy(self) -> "Board":
        # Through bytes, because NumPy copies records a field at a time.
        ghosts = np.frombuffer(bytearray(self.ghosts.tobytes()), GHOST)
        status = np.frombuffer(bytearray(self.status.tobytes()), STATUS)
        return Board(status, ghosts, self.items.copy(), self.nearest, ghosts)


@inline
def move_span(arena: Arena, cell: int) -> tuple[int, int]:
    """Where a ghost's moves from this cell begin in `arena.moves`, and how many there are."""
    first = np.int64(arena.first[cell])
    return int(first), int(arena.ghost_end[cell] - first)


@inline
def evader_span(arena: Arena, cell: int) -> tuple[int, int]:
    """The same for the evader."""
    first = np.int64(arena.first[cell])
    return int(first), int(arena.evader_end[cell] - first)


@inline
def restore(board: Board, saved: Board) -> None:
    """Put a scratch board back to a saved one."""
    board.status[0] = saved.status[0]
    for index in range(len(saved.ghosts)):
        board.ghosts[index] = saved.ghosts[index]
    for cell in range(len(saved.items)):
        board.items[cell] = saved.items[cell]

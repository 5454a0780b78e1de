"""Strategies as the arrays that compiled code reads. `tabulation` makes them."""

from typing import NamedTuple

import numpy as np

from pacpursuit.support.compiled import Bytes, Floats, Ints, Records, Shorts, record
from pacpursuit.world import Arena, Board
from pacpursuit.world.solved import Words

PART = record(
    weight=np.float64,
    drift=np.float64,
    lean=np.float64,
    aim=np.int64,
    flee=np.int64,
    foresight=np.int64,
    data=np.int64,  # where a style begins in `numbers`, or a table's row of `rows`
)
ABOUT = record(
    game=np.int32,  # which of the solved games has its goals, or -1
    likings=np.int32,  # their row of `rows`, or -1
    headed=np.int32,  # whether its last move matters
    fixed=np.int32,  # if nothing else does either: where `numbers` has each move's chance
)
REVERSE, AHEAD = range(2)  # see `Strategies.turns`


class Strategies(NamedTuple):
    """Strategy `s` mixes `parts[first[s]:first[s + 1]]`.

    Where any has a heading, the evader's state is its cell and the cell that it came from. That
    is numbered as the move between them in `arena.moves`. Otherwise a state is just a cell.
    """

    first: Ints  # (strategies + 1,)
    parts: Records  # of PART
    goal_distance: Shorts  # (strategies, cells); FAR with no goal
    about: Records  # (strategies,) of ABOUT
    numbers: Floats  # styles' weights, tables' chances, and likings
    rows: Ints  # (tables, moves): where in `numbers` the moves from each state begin
    turns: Ints  # (2, moves or none): see `World.turns`
    games: Bytes  # see `Solved`, for this and the next
    leash: Words
    squares: Ints  # (cells, 2); rows and columns, if any strategy dodges

    def __deepcopy__(self, _: object) -> "Strategies":
        return self  # it never changes, and may be large

    @property
    def headed(self) -> bool:
        return self.turns.size > 0

    def only(self, strategy: int) -> "Strategies":
        one, ends = slice(strategy, strategy + 1), self.first[strategy : strategy + 2]
        to_goal = self.goal_distance[one]
        return self._replace(first=ends, goal_distance=to_goal, about=self.about[one])


class Motion(NamedTuple):
    """The motion model: all that a move's chance depends on, but the evader's own state."""

    arena: Arena
    board: Board
    strategies: Strategies
    buffer: Floats  # row 0 takes the chances of a cell's moves, and the rest is scratch

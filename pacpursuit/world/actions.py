"""What a pursuer can do, as data, so that a planner needs to know no kind of action by name."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.support.compiled import Cells, Floats, Records, inline, wide
from pacpursuit.world.contact import swaps
from pacpursuit.world.state import Arena
from pacpursuit.world.world import World

ACTION = np.dtype(
    [
        ("notice", np.float64),  # the chance that it sees and catches at all on that tick
        ("end", np.uint32),
        ("reach", np.int32),  # its capture range on that tick
    ],
    align=True,
)


class Actions(NamedTuple):
    """Those from a cell are `listed[first[cell]:first[cell + 1]]`, a plain stay first."""

    first: Cells  # (cells + 1,)
    listed: Records  # of ACTION
    price: Floats  # (cells,); what a capture of the evader on each costs


@lru_cache(maxsize=4)
def actions_in(world: World) -> Actions:
    arena = world.arena
    listed = np.empty(len(arena.moves), ACTION)
    listed["notice"], listed["end"], listed["reach"] = 1.0, arena.moves, arena.rules.capture_range
    return Actions(arena.first, listed, np.zeros(world.size))


@inline
def reaches(arena: Arena, ghost: int, action: Any, gap: int, origin: int, target: int) -> bool:
    """Whether this action from `ghost`, if noticed, meets an evader's move that ends `gap` away."""
    return bool(gap <= action.reach or swaps(arena, ghost, wide(action.end), origin, target))

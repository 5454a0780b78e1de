"""What a pursuer can do, as data, so that a planner needs to know no kind of action by name."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.support.compiled import Cells, Floats, Ints, Records, inline, record, wide
from pacpursuit.world.contact import beyond_sight, swaps, swaps_matter
from pacpursuit.world.rules import SCAN_ORDER
from pacpursuit.world.state import DASHING, HUNTING, SCANNING, STEPPING, Arena, Board
from pacpursuit.world.world import World

ACTION = record(
    notice=np.float64,  # the chance that it sees and catches at all on that tick
    start=np.uint32,
    end=np.uint32,
    reach=np.int32,  # its capture range on that tick
    order=np.int32,  # as the rules take it
    kind=np.int32,
)


class Actions(NamedTuple):
    """Those from a cell are `listed[first[cell]:first[cell + 1]]`, a plain stay first."""

    first: Cells  # (cells + 1,)
    listed: Records  # of ACTION
    price: Floats  # (cells,); what a capture of the evader on each costs
    least_price: Floats  # (cells,); that, or less by waiting for a random walk to lead elsewhere

    @property
    def most(self) -> int:
        return int(np.diff(self.first).max())

    def number(self, cell: int, order: int) -> int:
        """Of the action that is this order from this cell."""
        first = int(self.first[cell])
        orders: list[int] = self.listed["order"][first : self.first[cell + 1]].tolist()
        return first + orders.index(order)


@lru_cache(maxsize=4)
def actions_in(world: World) -> Actions:
    arena, rules, cells = world.arena, world.rules, np.arange(world.size)
    may = np.arange(len(arena.moves)) < arena.ghost_end[world.origins]
    steps = _rows(arena.moves[may], STEPPING, rules.notice, rules.capture_range)
    kinds: list[Any] = [(world.origins[may], steps)]
    if rules.scan_range is not None:
        kinds.append((cells, _rows(cells, SCANNING, 1.0, rules.scan_range)))
    if rules.dash_notice is not None:
        pairs = [(cell, end) for cell in range(world.size) for end in world.dashes(cell)]
        origins, ends = np.array(pairs, int).reshape(-1, 2).T
        kinds.append((origins, _rows(ends, DASHING, rules.dash_notice, rules.capture_range)))
    origins = np.concatenate([origins for origins, _ in kinds])
    listed = np.concatenate([rows for _, rows in kinds], dtype=ACTION)
    listed["start"] = origins
    first = np.append(0, np.bincount(origins).cumsum()).astype(np.uint32)
    by_cell = listed[origins.argsort(kind="stable")]
    return Actions(first, by_cell, world.prices, _least_prices(world))


def _rows(ends: Any, kind: int, notice: float, reach: int) -> Records:
    rows = np.empty(len(ends), ACTION)
    rows["notice"], rows["end"], rows["reach"], rows["kind"] = notice, ends, reach, kind
    rows["order"] = SCAN_ORDER if kind == SCANNING else ends
    return rows


def _least_prices(world: World) -> Floats:
    """Optimal stopping, by value iteration from above."""
    arena, least = world.arena, world.prices
    starts, counts = arena.first[:-1].astype(int), np.diff(arena.first)
    for _ in range(1000):
        waiting = 1 + np.add.reduceat(least[arena.moves], starts) / counts
        if (least - waiting).max() < 0.01:
            break
        least = np.minimum(least, waiting)
    return least


@inline
def reaches(arena: Arena, action: Any, gap: int, origin: int, target: int) -> bool:
    """Whether this action, if noticed, meets an evader's move that ends `gap` away."""
    swapped = swaps(arena, wide(action.start), wide(action.end), origin, target)
    return bool((gap <= action.reach) | swapped)


@inline
def furthest_met(arena: Arena, action: Any) -> int:
    """The widest gap after which this action can have met the evader, or can see it."""
    return max(wide(action.reach), -beyond_sight(arena, wide(0)), wide(swaps_matter(arena)))


@inline
def fill_coming(actions: Actions, board: Board, chosen: Ints) -> None:
    """Put these actions in `board.coming`, for an evader that foresees them."""
    for ghost in range(len(chosen)):
        board.coming[ghost] = board.ghosts[ghost]
        action, coming = actions.listed[chosen[ghost]], board.coming[ghost]
        coming.origin, coming.action = action.start, action.kind
        coming.solid = coming.lethal = coming.mode == HUNTING
        coming.cell = coming.arrival = action.end

"""Who is caught and who is seen. The rest of the engine asks here, and reads neither range.

A gap is the steps between a ghost and the evader. `World` answers for whole arrays of cells.
"""

from typing import Any

from pacpursuit.support.compiled import Records, inline, small_kernel, wide
from pacpursuit.world.distances import steps_between
from pacpursuit.world.state import FAR, Arena


@inline
def beyond_reach(arena: Arena, gap: int) -> int:
    """The steps that a ghost is short of a contact; 0 or less at one."""
    return gap - arena.rules.capture_range


@inline
def beyond_sight(arena: Arena, gap: int) -> int:
    """The steps that a ghost is short of seeing the evader; 0 or less if it does."""
    return gap - arena.rules.vision


@inline
def within_reach(arena: Arena, ghost: int, evader: int) -> bool:
    if arena.rules.capture_range == 0:
        return bool(ghost == evader)
    return beyond_reach(arena, steps_between(arena, wide(ghost), wide(evader))) <= 0


@inline
def swaps(arena: Arena, ghost_origin: int, ghost_target: int, origin: int, target: int) -> bool:
    """Whether the two pass through each other, and that is a contact."""
    return arena.rules.swap_captures and ghost_origin == target and ghost_target == origin


@inline
def swaps_matter(arena: Arena) -> bool:
    """With any reach at all, a swap ends within it."""
    return arena.rules.swap_captures and arena.rules.capture_range == 0


@inline
def touches(arena: Arena, ghost: Any, origin: int, target: int) -> bool:
    """Whether the ghost's last move and this move of the evader make contact."""
    start, end = wide(ghost.origin), wide(ghost.arrival)
    in_range = within_reach(arena, end, target)
    return bool(ghost.solid and (in_range or swaps(arena, start, end, origin, target)))


@small_kernel
def in_sight(arena: Arena, ghosts: Records, cell: int) -> bool:
    nearest = wide(FAR)
    for index in range(len(ghosts)):
        nearest = min(nearest, steps_between(arena, wide(ghosts[index].cell), wide(cell)))
    return beyond_sight(arena, nearest) <= 0


@inline
def chance_in_reach(arena: Arena, chance: Any, ghost: int) -> float:
    """How much of a distribution over cells a ghost on this cell would touch."""
    total = 0.0
    if arena.rules.capture_range <= 1:  # the usual ranges, without scanning every cell
        first = wide(arena.first[ghost])
        end = wide(arena.first[ghost + 1]) if arena.rules.capture_range else first + 1
        for near in range(first, end):
            total += chance[arena.moves[near]]
    else:
        for cell in range(len(chance)):
            total += chance[cell] * within_reach(arena, ghost, cell)
    return total

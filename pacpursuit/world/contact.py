"""Who is caught and who is seen, for one move. A gap is the steps from a ghost to the evader.

`World` answers for whole arrays of cells, and `actions` for an action that is only planned. The
solver and `shrewd` also read the ranges.
"""

from typing import Any

from pacpursuit.support.compiled import Floats, Records, inline, wide
from pacpursuit.world.distances import steps_between
from pacpursuit.world.state import DASHING, FULL_SPEED, SCANNING, Arena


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
    return arena.rules.swap_captures & (ghost_origin == target) & (ghost_target == origin)


@inline
def swaps_matter(arena: Arena) -> bool:
    """With any reach at all, a swap ends within it."""
    return arena.rules.swap_captures and arena.rules.capture_range == 0


@inline
def touches(arena: Arena, ghost: Any, origin: int, target: int) -> bool:
    """Whether the ghost's last move and this move of the evader meet, if it notices."""
    start, end = wide(ghost.origin), wide(ghost.arrival)
    if ghost.action == SCANNING and ghost.lethal:
        return steps_between(arena, end, wide(target)) <= arena.rules.scan_range
    in_range = within_reach(arena, end, target)
    return bool(ghost.solid and (in_range or swaps(arena, start, end, origin, target)))


@inline
def notice_chance(arena: Arena, ghost: Any) -> float:
    """On its last move."""
    if ghost.action == SCANNING:
        return 1.0
    return arena.rules.dash_notice if ghost.action == DASHING else arena.rules.notice


@inline
def notices(arena: Arena, ghosts: Records, index: int, rolls: Floats) -> bool:
    """`rolls` holds a uniform number for each ghost. With none, all notice."""
    return bool(len(rolls) == 0 or rolls[index] < notice_chance(arena, ghosts[index]))


@inline
def overlooks(arena: Arena, ghost: Any, cell: int) -> bool:
    """Whether it would see the evader on this cell, if it notices."""
    return beyond_sight(arena, steps_between(arena, wide(ghost.cell), wide(cell))) <= 0


@inline
def in_sight(arena: Arena, ghosts: Records, cell: int, rolls: Floats) -> bool:
    seen = False
    for index in range(len(ghosts)):
        seen |= overlooks(arena, ghosts[index], cell) and notices(arena, ghosts, index, rolls)
    return seen


@inline
def energy_to_reach(arena: Arena, gap: int) -> int:
    """The least that a ghost must spend for a contact this far off, with any action."""
    rules = arena.rules
    energy = -(-beyond_reach(arena, gap) // rules.stride) * FULL_SPEED
    if rules.scan_range >= 0:  # a scan takes a tick, and no energy
        walk = -(min(0, rules.scan_range - gap) // rules.stride) * FULL_SPEED
        energy = min(energy, walk + max(1, rules.ghost_speed))
    return energy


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

"""Suspects: weighted particles of the belief, which every path meets with the same luck.

Where the evader has no goal and nothing to eat, luck would drown the small differences between
sweeps. There a suspect spreads instead: it is shared exactly among its moves.
"""

from typing import Any, NamedTuple

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.evaders.moves import move_buffer, move_chances, pick_move
from pacpursuit.evaders.strategy import Strategies
from pacpursuit.support.compiled import (
    Cells,
    Floats,
    Records,
    direct,
    inline,
    kernel,
    outline,
    wide,
)
from pacpursuit.world.state import DOT_ITEM, NOTHING, Arena, Board
from pacpursuit.world.world import World

COPIES = 4  # suspects for each state, where the belief is spread over few
GOLDEN = (5**0.5 - 1) / 2  # its multiples fill the unit interval most evenly
APART = 2**32 - 1  # on a ghost's cell, where a swap depends on where each suspect came from

SUSPECT = np.dtype(
    [
        ("weight", np.float64),
        ("lost", np.float32),  # the chance that no ghost has seen or heard it on the way
        ("others", np.float32),  # its worth to the ghosts that are not being planned
        ("cell", np.uint32),
        ("origin", np.uint32),
        ("bite", np.int32),  # the last thing that it ate on the way, or -1
        ("number", np.uint16),  # the greatest `effort` still fits
        ("strategy", np.uint16),
    ],
    align=True,
)
FATE = np.dtype([("luck", np.float32), ("cell", np.uint32)], align=True)
BITE = np.dtype(
    [("cell", np.uint32), ("item", np.uint8), ("before", np.int32), ("dots", np.int32)], align=True
)

fill_chances = outline(move_chances.py_func)  # type: ignore[attr-defined]


class Suspects(NamedTuple):
    listed: Records  # of SUSPECT
    fates: Records  # (ticks, suspects) of FATE; filled in when first needed, and until then 0
    bites: Records  # of BITE: what they eat on all paths, each linked to its eater's last
    offsets: Floats  # (ticks + 1,); uniform numbers
    turns: Floats  # (cells,); see `move_suspect`
    slots: Cells  # (cells,); where each was last put in a list by `spread_suspect`, or APART
    buffer: Floats


def empty_suspects(world: World, most: int, ticks: int, lanes: int) -> Suspects:
    listed, fates = np.empty(most, SUSPECT), np.empty((ticks, most), FATE)
    bites, slots = np.empty(ticks * lanes * most, BITE), np.zeros(world.size, np.uint32)
    offsets, turns = np.empty(ticks + 1), np.empty(world.size)
    return Suspects(listed, fates, bites, offsets, turns, slots, move_buffer(world))


def sample_suspects(
    belief: Belief, shares: Floats, traits: Records, room: Suspects, rng: np.random.Generator
) -> Suspects:
    """Their weights stand for each hypothesis's belief over cells, at these shares."""
    rng.random(out=room.offsets)
    return Suspects(room.listed[: _sample(shares, belief.location, traits, room)], *room[1:])


@direct
@kernel
def _sample(shares: Floats, location: Floats, traits: Records, room: Suspects) -> int:
    """Systematically, by the square root of the mass, since escapes happen in its tails."""
    listed, turns, total, count = room.listed, room.turns, 0.0, 0
    for strategy in range(len(shares)):
        for chance in location[strategy]:
            if chance > 0.0:
                total += np.sqrt(shares[strategy] * chance)
    # The square of the total is about the number of states that the belief is spread over.
    each = total / min(len(listed), int(COPIES * (1 + total * total)))
    due = room.offsets[-1]
    for strategy in range(len(shares)):
        for cell in range(len(turns)):
            if location[strategy, cell] > 0.0:
                mass = shares[strategy] * location[strategy, cell]
                expected = np.sqrt(mass) / each
                copies = int(due + expected)
                due += expected - copies
                copies = min(copies, 1 if traits[strategy].spreads else copies, len(listed) - count)
                for _ in range(copies):
                    one = listed[count]
                    one.weight, one.number = mass / (copies * min(1.0, expected)), count
                    one.strategy, one.cell, one.bite, one.lost = strategy, cell, -1, 1.0
                    count += 1
    for cell in range(len(turns)):
        turns[cell] = cell * 2**0.5
    for fates in room.fates:
        for number in range(count):
            fates[number].luck = 0.0
    return count


@inline
def spread_suspect(
    arena: Arena, suspects: Suspects, one: Any, moves: int, moved: Records, count: int
) -> int:
    """Share it among its moves by the chances in the buffer, joining any of its kind already there.

    Returns how many `moved` now holds.
    """
    first, slots = arena.first[one.cell], suspects.slots
    for move in range(moves):
        weight, cell = one.weight * suspects.buffer[0, move], arena.moves[first + move]
        slot = slots[cell]
        if slot < count and moved[slot].cell == cell and moved[slot].strategy == one.strategy:
            other = moved[slot]
            other.weight += weight
            if other.lost != one.lost:
                other.lost += (one.lost - other.lost) * weight / other.weight
        elif weight > 0.0:
            moved[count] = one
            moved[count].weight, moved[count].origin, moved[count].cell = weight, one.cell, cell
            slots[cell] = slot if slot == APART else count
            count += 1
    return count


@inline
def move_suspect(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    suspects: Suspects,
    one: Any,
    reacts: bool,
    tick: int,
) -> int:
    """Play its move on this board, less what it has eaten. Returns the item that it comes to."""
    fate, items, bites, bite = (
        suspects.fates[tick, one.number],
        board.items,
        suspects.bites,
        one.bite,
    )
    one.origin = one.cell
    if fate.luck == 0.0:  # those that share a cell get evenly spread luck, and part as mass would
        suspects.turns[one.cell] += GOLDEN
        luck = suspects.turns[one.cell] + suspects.offsets[tick]
        fate.luck = luck - int(luck) + 1e-30
    elif bite < 0 and not (reacts and tick > 0):  # it moves alike on every path
        one.cell = fate.cell
        return int(items[one.cell])
    while bite >= 0:
        items[bites[bite].cell], bite = NOTHING, bites[bite].before
    strategy, cell, luck = wide(one.strategy), wide(one.cell), np.float64(fate.luck)
    fill_chances(arena, board, strategies, strategy, cell, suspects.buffer)
    one.cell = fate.cell = pick_move(arena, cell, suspects.buffer, luck)
    item, bite = items[one.cell], one.bite
    while bite >= 0:
        items[bites[bite].cell], bite = bites[bite].item, bites[bite].before
    return int(item)


@inline
def take_bite(bites: Records, number: int, one: Any, item: int) -> int:
    """Note that it eats this item. Returns how many dots it has now eaten, or -1 for no dot."""
    bite = bites[number]
    bite.cell, bite.item, bite.before = one.cell, item, one.bite
    bite.dots = (item == DOT_ITEM) + (bites[one.bite].dots if one.bite >= 0 else 0)
    one.bite = number
    return int(bite.dots if item == DOT_ITEM else -1)

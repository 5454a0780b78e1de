"""Particles: weighted samples of the belief, which every path meets with the same random numbers.

Where the evader has no goal and nothing to eat, sampling noise would drown the differences between
sweeps. There a particle spreads instead: it is shared exactly among its moves.
"""

from typing import Any, NamedTuple

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.evaders.arrays import Strategies
from pacpursuit.evaders.moves import move_buffer, move_chances, pick_move
from pacpursuit.support.compiled import (
    Cells,
    Floats,
    Records,
    direct,
    inline,
    kernel,
    wide,
)
from pacpursuit.world.state import DOT_ITEM, NOTHING, Arena, Board
from pacpursuit.world.world import World

COPIES = 4  # particles for each state, where the belief is spread over few
GOLDEN = (5**0.5 - 1) / 2  # its multiples fill the unit interval most evenly
APART = 2**32 - 1  # on a ghost's cell, where a swap depends on where each particle came from

PARTICLE = np.dtype(
    [
        ("weight", np.float64),
        ("lost", np.float32),  # the chance that no ghost has seen or heard it on the way
        ("others", np.float32),  # its cost-to-go for the ghosts that are not being planned
        ("cell", np.uint32),
        ("origin", np.uint32),
        ("bite", np.int32),  # the last thing that it ate on the way, or -1
        ("number", np.uint16),  # the greatest `effort` still fits
        ("strategy", np.uint16),
    ],
    align=True,
)
MOVE = np.dtype([("uniform", np.float32), ("cell", np.uint32)], align=True)
BITE = np.dtype(
    [("cell", np.uint32), ("item", np.uint8), ("before", np.int32), ("dots", np.int32)], align=True
)


class Particles(NamedTuple):
    listed: Records  # of PARTICLE
    moves: Records  # (ticks, particles) of MOVE; filled in when first needed, and until then 0
    bites: Records  # of BITE: what they eat on all paths, each linked to its eater's last
    offsets: Floats  # (ticks + 1,); uniform numbers
    turns: Floats  # (cells,); see `move_particle`
    slots: Cells  # (cells,); where each was last put in a list by `join`, or APART
    buffer: Floats


def empty_particles(world: World, most: int, ticks: int, lanes: int) -> Particles:
    listed, moves = np.empty(most, PARTICLE), np.empty((ticks, most), MOVE)
    bites, slots = np.empty(ticks * lanes * most, BITE), np.zeros(world.size, np.uint32)
    offsets, turns = np.empty(ticks + 1), np.empty(world.size)
    return Particles(listed, moves, bites, offsets, turns, slots, move_buffer(world))


def sample_particles(
    belief: Belief, shares: Floats, traits: Records, room: Particles, rng: np.random.Generator
) -> Particles:
    """Their weights stand for each hypothesis's belief over cells, at these shares."""
    rng.random(out=room.offsets)
    count = _sample(belief.world.arena, shares, belief.states, traits, room)
    return Particles(room.listed[:count], *room[1:])


@direct
@kernel
def _sample(
    arena: Arena, shares: Floats, location: Floats, traits: Records, room: Particles
) -> int:
    """Systematically, by the square root of the mass, since escapes happen in its tails."""
    listed, turns, total, count = room.listed, room.turns, 0.0, 0
    for strategy in range(len(shares)):
        for chance in location[strategy]:
            if chance > 0.0:
                total += np.sqrt(shares[strategy] * chance)
    # The square of the total is about the number of states that the belief is spread over.
    each = total / min(len(listed), int(COPIES * (1 + total * total)))
    due, headed = room.offsets[-1], location.shape[1] > len(turns)
    for strategy in range(len(shares)):
        cell = 0
        for state in range(location.shape[1]):
            if location[strategy, state] > 0.0:
                while headed and arena.first[cell + 1] <= state:
                    cell += 1
                mass = shares[strategy] * location[strategy, state]
                expected = np.sqrt(mass) / each
                copies = int(due + expected)
                due += expected - copies
                copies = min(copies, 1 if traits[strategy].spreads else copies, len(listed) - count)
                for _ in range(copies):
                    one = listed[count]
                    one.weight, one.number = mass / (copies * min(1.0, expected)), count
                    one.cell, one.origin = (
                        (cell, wide(arena.moves[state])) if headed else (state, state)
                    )
                    one.strategy, one.bite, one.lost = strategy, -1, 1.0
                    count += 1
    for cell in range(len(turns)):
        turns[cell] = cell * 2**0.5
    for moves in room.moves:
        for number in range(count):
            moves[number].uniform = 0.0
    return count


@inline
def join(
    slots: Cells, one: Any, cell: int, weight: float, moved: Records, count: int, origin: int
) -> int:
    """Put this much of it on a cell, with any of its kind there. Returns how many `moved` holds."""
    slot = slots[cell]
    if slot < count and moved[slot].cell == cell and moved[slot].strategy == one.strategy:
        other = moved[slot]
        other.weight += weight
        if other.lost != one.lost:
            other.lost += (one.lost - other.lost) * weight / other.weight
    elif weight > 0.0:
        moved[count] = one
        moved[count].weight, moved[count].origin, moved[count].cell = weight, origin, cell
        slots[cell] = slot if slot == APART else count
        count += 1
    return count


@inline
def move_particle(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    particles: Particles,
    one: Any,
    reacts: bool,
    tick: int,
) -> int:
    """Play its move on this board, less what it has eaten. Returns the item that it comes to."""
    move, bite = particles.moves[tick, one.number], one.bite
    items, bites = board.items, particles.bites
    previous, one.origin = wide(one.origin), one.cell
    if move.uniform == 0.0:  # those on one cell get evenly spread numbers, and so part evenly
        particles.turns[one.cell] += GOLDEN
        uniform = particles.turns[one.cell] + particles.offsets[tick]
        move.uniform = uniform - int(uniform) + 1e-30
    elif bite < 0 and not (reacts and tick > 0):  # it moves alike on every path
        one.cell = move.cell
        return int(items[one.cell])
    while bite >= 0:
        items[bites[bite].cell], bite = NOTHING, bites[bite].before
    strategy, cell, uniform = wide(one.strategy), wide(one.cell), np.float64(move.uniform)
    move_chances(arena, board, strategies, strategy, cell, previous, particles.buffer)
    one.cell = move.cell = pick_move(arena, cell, particles.buffer, uniform)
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

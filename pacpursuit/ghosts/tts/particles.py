"""Particles: weighted samples of the belief, which every path meets with the same random numbers.

Where the evader has no goal and nothing to eat, sampling noise would drown the differences between
sweeps. There a particle spreads instead: it is shared exactly among its moves.
"""

from typing import Any

import numpy as np

from pacpursuit.evaders.arrays import Motion
from pacpursuit.evaders.moves import move_chances, sample_move
from pacpursuit.ghosts.tts.problem import Problem
from pacpursuit.support.compiled import Floats, Records, direct, inline, wide
from pacpursuit.world.contact import beyond_sight
from pacpursuit.world.distances import steps_between
from pacpursuit.world.rules import ESCAPE_COST, frightens
from pacpursuit.world.state import DOT_ITEM, NOTHING

COPIES = 4  # particles for each cell, where the belief is spread over few
GOLDEN = (5**0.5 - 1) / 2  # its multiples fill the unit interval most evenly
APART = 2**32 - 1  # the slot of a ghost's cell, where a swap depends on each particle's origin


@inline
def spreads(problem: Problem, strategy: int) -> bool:
    return not (problem.costs.traits[strategy].has_goal or problem.arena.rules.dots)


@direct
def sample(problem: Problem, shares: Floats, states: Floats, places: Floats) -> int:
    """Systematically, by the square root of a cell's mass, since escapes happen in its tails."""
    arena, (listed, moves, _, lots, _, _), total = problem.arena, problem.particles, 0.0
    for strategy in range(len(shares)):
        for chance in places[strategy]:
            if chance > 0.0:
                total += np.sqrt(shares[strategy] * chance)
    # The square of the total is about the number of cells that the belief is spread over.
    each, due, count = total / min(len(listed), int(COPIES * (1 + total * total))), lots[-1], 0
    headed = states.shape[1] > places.shape[1]
    for strategy in range(len(shares)):
        trait = problem.costs.traits[strategy]
        for cell in range(places.shape[1]):
            chance = places[strategy, cell]
            if chance == 0.0:
                continue
            expected = np.sqrt(shares[strategy] * chance) / each
            copies = int(due + expected)
            due += expected - copies
            copies = min(copies, 1 if spreads(problem, strategy) else copies, len(listed) - count)
            for copy in range(copies):
                one, state = listed[count], wide(arena.first[cell]) if headed else cell
                lot = chance * (copy + (lots[0] + count * GOLDEN) % 1) / copies  # for its heading
                while lot - states[strategy, state] > 1e-9 * chance:
                    lot, state = lot - states[strategy, state], state + 1
                one.weight = shares[strategy] * chance / (copies * min(1.0, expected))
                one.cell, one.origin = cell, wide(arena.moves[state]) if headed else cell
                one.strategy, one.table = strategy, trait.table if trait.has_goal else -1
                one.number, one.bite = count, -1
                for tick in range(len(moves)):
                    moves[tick, count] = -1
                count += 1
    return count


@inline
def move_particles(problem: Problem, ghost: int, tick: int, lane: int, bites: int) -> int:
    """Move a lane's particles, and charge for those that get away. Returns the bites so far."""
    arena, beam, listed = problem.arena, problem.beam, problem.actions.listed
    path, future, slots = beam.kept[tick, lane], beam.future, problem.particles.slots
    for other in range(len(future.ghosts)):
        cell = listed[path.action if other == ghost else problem.plan[tick, other]].end
        future.ghosts[other] = beam.ghosts[tick, other]
        future.ghosts[other].cell, slots[cell] = cell, APART
    live, moved, count, spent = beam.live[0, lane], beam.live[1, lane], np.uint32(0), 0.0
    for index in range(path.live):
        spent += live[index].weight
        if spreads(problem, live[index].strategy):
            room = len(moved) - count - path.live + wide(index)
            count = np.uint32(_spread(problem, ghost, tick, live[index], moved, int(count), room))
            continue
        moved[count] = live[index]
        one = moved[count]
        one.lost = 1.0
        item = _step(problem, one, tick)
        escaped = problem.strategies.goal_distance[one.strategy, one.cell] == 0
        if item != NOTHING:
            escaped |= _eat(problem.particles.bites, bites, one, item) == future.status[0].dots_left
            bites += 1
        if escaped or frightens(arena, item):
            spent += one.weight * (ESCAPE_COST if escaped else arena.rules.pellet_ticks)
        else:
            count = np.uint32(count + 1)
    for other in range(len(future.ghosts)):
        slots[future.ghosts[other].cell] = 0
    path.spent, path.live = path.spent + spent, count
    return bites


@inline
def likely_moves(problem: Problem, strategy: int, cell: int, previous: int) -> tuple[int, int]:
    """Fill the buffer. Returns how many moves it has, and which is likelier than not, or 0."""
    buffer, likely = problem.particles.buffer, 0
    if problem.costs.traits[strategy].shrewd:  # it is only looked for, where it is now
        return 0, 0
    count = move_chances(_motion(problem), strategy, cell, previous)
    for move in range(count):
        likely = move if buffer[0, move] > 0.5 else likely
    return count, likely


@inline
def _motion(problem: Problem) -> Motion:
    return Motion(problem.arena, problem.beam.future, problem.strategies, problem.particles.buffer)


@inline
def _spread(
    problem: Problem, ghost: int, tick: int, one: Any, moved: Records, count: int, room: int
) -> int:
    """Each share joins any of its kind on the cell that it comes to. Returns the new count."""
    _, _, _, lots, slots, buffer = problem.particles
    arena, origin = problem.arena, wide(one.cell)
    moves, likely = likely_moves(problem, wide(one.strategy), origin, wide(one.origin))
    gap = steps_between(arena, wide(problem.beam.future.ghosts[ghost].cell), origin)
    splits = 0 < moves <= room and beyond_sight(arena, gap) <= len(problem.plan) - tick
    for move in range(0 if splits else likely, moves if splits else likely + 1):
        cell = arena.moves[arena.first[origin] + move]
        weight, slot = np.float32(one.weight * (buffer[0, move] if splits else 1.0)), slots[cell]
        if slot < count and moved[slot].cell == cell and moved[slot].strategy == one.strategy:
            moved[slot].weight += weight
            lot = lots[tick] + GOLDEN * (origin + 5 * cell)  # for the heading that they then share
            if (lot - int(lot)) * moved[slot].weight < weight:
                moved[slot].origin = origin
        elif weight > 0.0:
            moved[count] = one
            moved[count].lost = 1.0
            moved[count].weight, moved[count].origin, moved[count].cell = weight, origin, cell
            slots[cell], count = slot if slot == APART else count, count + 1
    return count


@inline
def _step(problem: Problem, one: Any, tick: int) -> int:
    """Play its move on the board, less what it has eaten. Returns the item that it comes to."""
    (_, moves, bites, lots, _, _), board = problem.particles, problem.beam.future
    previous, one.origin, bite = wide(one.origin), one.cell, one.bite
    alike = bite < 0 and not (tick > 0 and problem.costs.traits[one.strategy].reacts)
    if alike and moves[tick, one.number] >= 0:  # on every path
        one.cell = moves[tick, one.number]
        return wide(board.items[one.cell])
    while bite >= 0:
        board.items[bites[bite].cell], bite = NOTHING, bites[bite].before
    lot, strategy = lots[tick] + one.number * np.sqrt(4.0 * tick + 2), wide(one.strategy)
    move = sample_move(_motion(problem), strategy, wide(one.cell), previous, lot - int(lot))
    one.cell = moves[tick, one.number] = move
    item, bite = board.items[one.cell], one.bite
    while bite >= 0:
        board.items[bites[bite].cell], bite = bites[bite].item, bites[bite].before
    return wide(item)


@inline
def _eat(bites: Records, number: int, one: Any, item: int) -> int:
    """It is heard. Returns how many dots it has now eaten, or -1 for no dot."""
    bite = bites[number]
    bite.cell, bite.item, bite.before = one.cell, item, one.bite
    bite.dots = (item == DOT_ITEM) + (bites[one.bite].dots if one.bite >= 0 else 0)
    one.bite, one.lost = number, 0.0
    return int(bite.dots if item == DOT_ITEM else -1)

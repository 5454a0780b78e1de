"""The ways that a memory says the evader nearly always goes."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from pacpursuit.memory.habits import NO_COUNTS
from pacpursuit.memory.knowledge import Knowledge
from pacpursuit.support.compiled import Floats
from pacpursuit.world import World

SURE = 1.8  # standard errors
KNOWN_VISITS, NEARLY_ALWAYS = 2.4, 0.7  # faded, so about three games; and a share of those
UNUSUAL = 0.01  # the chance that a stranger would have opened that way so often
LONGEST, LEAST_WARNING = 20, 4  # steps of an opening; and from the start to a ghost's sight


def moves_made(known: Knowledge, world: World) -> Floats:
    """For each of `arena.moves`."""
    made = np.zeros(len(world.origins))
    for habit in known.habits.values():
        counts = habit.counts.get(world.layout.digest, NO_COUNTS)
        np.add.at(made, np.minimum(counts.keys & (2**32 - 1), len(made) - 1), counts.made)
    return made


def usual_moves(known: Knowledge, world: World) -> list[tuple[int, int]]:
    """The opening, and each move that is made more often than its cell's others together."""
    moves, route = world.arena.moves, opening(known, world)
    made = moves_made(known, world) * (moves != world.origins)
    total = np.bincount(world.origins, made, world.size)[world.origins]
    usual = np.flatnonzero(2 * made - total > SURE * np.sqrt(total))
    onward = dict(zip(world.origins[usual].tolist(), moves[usual].tolist(), strict=True))
    return [*(onward | dict(pairwise(route))).items()]


def opening(known: Knowledge, world: World) -> tuple[int, ...]:
    """From the start to a place for an ambush; or nothing, unless it is a habit of its own."""
    counts, moves = known.openings.get(world.layout.digest), world.arena.moves
    if counts is None or len(world.layout.start_prior) > 1:
        return ()
    rows = defaultdict[tuple[int, int], list[tuple[float, float, int]]](list)
    for key, made, expected in zip(*(one.tolist() for one in counts), strict=True):
        state, move = divmod(key, 2**32)
        if max(state, move) < len(moves) and moves[move] != world.origins[state]:
            turn = int(moves[state]), int(world.origins[state])
            rows[turn].append((made, expected, int(moves[move])))
    start = world.layout.start_prior[0][0]
    route, stranger = [start], 1.0
    for _ in range(LONGEST):  # with no heading, a cell's counts are all under its stay
        if not (row := rows[route[-2:][0], route[-1]] or rows[route[-1], route[-1]]):
            break
        (made, expected, onward), (visits, in_all, _) = max(row), map(sum, zip(*row, strict=True))
        if visits < KNOWN_VISITS or made < NEARLY_ALWAYS * visits:
            break
        route.append(onward)
        stranger *= (expected / (in_all or 1)) ** made
    clear = world.beyond_sight((start,)) >= LEAST_WARNING
    while route and not clear[route[-1]]:
        route.pop()
    return tuple(route) if stranger < UNUSUAL else ()

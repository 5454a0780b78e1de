"""A route, as a table of chances."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from pacpursuit.evaders.strategy import Entry
from pacpursuit.support.compiled import Floats
from pacpursuit.world import World


def heading_back(route: Sequence[int], world: World) -> Floats:
    """For each of `arena.moves`, its chance: shared among those that end nearest to the route."""
    moves, starts = world.arena.moves, world.arena.first[:-1].astype(np.intp)
    gaps = np.where(world.evader_may, world.distance_to(tuple(set(route)))[moves], np.inf)
    best = gaps == np.minimum.reduceat(gaps, starts)[world.origins]
    chances: Floats = best / np.add.reduceat(best.astype(float), starts)[world.origins]
    return chances


def entries_along(route: Sequence[int]) -> list[Entry]:
    """Where it passes a cell twice, the cell before says which way it goes on."""
    closed = route[0] == route[-1]
    steps = list(zip((route[0], *route), route, route[1:], strict=False))
    if len(route) > 1:
        steps.append((route[-2], route[-1], route[1] if closed else route[-1]))
    visits = Counter(route[closed:])
    ways = defaultdict[tuple[int | None, int], Counter[int]](Counter)
    for previous, cell, move in steps:
        ways[None, cell][move] += 1
        if visits[cell] > 1:
            ways[previous, cell][move] += 1
    return [
        (previous, cell, move, count / moves.total())
        for (previous, cell), moves in ways.items()
        for move, count in moves.items()
    ]

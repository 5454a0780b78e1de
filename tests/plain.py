"""The definitions in the manual, written the slow and obvious way, to test the fast ones."""

from collections import defaultdict
from functools import cache

import numpy as np
from scipy.sparse.csgraph import shortest_path

from pacpursuit.evaders.moves import HIDING_DISTANCE


@cache
def distances(layout):
    links = np.zeros((layout.size, layout.size))
    for cell, others in enumerate(layout.neighbours):
        links[cell, others] = 1
    return shortest_path(links, unweighted=True)


def move_chances(strategy, slip, observation, cell):
    """{next cell: chance} for an evader on `cell`."""
    layout = observation.world.layout
    moves = [cell, *(other for other in layout.neighbours[cell] if not layout.in_house(other))]
    total = sum(part.weight for part in strategy.behaviours)
    chances = defaultdict(float)

    def share(cells, chance):
        for move in cells:
            chances[move] += chance / len(cells)

    share(moves, slip)
    for part in strategy.behaviours:
        cost, drift = _aim(part, strategy.goals, observation, cell)
        weight = (1 - slip) * part.weight / total
        share([move for move in moves if cost(move) == min(map(cost, moves))], weight * drift)
        share(moves, weight * (1 - drift))
    return chances


def _aim(part, goals, observation, cell):
    def steps_to(cells):
        table = distances(observation.world.layout)
        return lambda move: min((table[move, other] for other in cells), default=1e6)

    ghosts = list(zip(observation.ghosts, observation.modes, strict=True))
    to_hunter = steps_to([at for at, mode in ghosts if mode == "hunting"])
    prey = [at for at, mode in ghosts if mode == "frightened"]
    if to_hunter(cell) < part.flee:
        return (lambda move: -to_hunter(move)), 1.0
    if part.kind in ("wanderer", "coward"):
        return steps_to([]), 0.0
    if part.kind == "hider":
        items = observation.board.items
        return (lambda move: (items[move] > 0, -min(to_hunter(move), HIDING_DISTANCE))), part.drift
    wanted = {
        "drift": goals,
        "rusher": observation.pellets if observation.board.status["fright"][0] == 0 else (),
        "hunter": prey,
    }
    return steps_to(wanted.get(part.kind) or observation.dots), part.drift

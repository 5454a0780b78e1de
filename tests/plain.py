"""The definitions in the manual, written the slow and obvious way, to test the fast ones."""

import itertools
import math
from collections import defaultdict
from functools import cache, lru_cache

import numpy as np
from scipy.sparse.csgraph import shortest_path

from pacpursuit.evaders.moves import HIDING_DISTANCE


@cache
def distances(layout):
    links = np.zeros((layout.size, layout.size))
    for cell, others in enumerate(layout.neighbours):
        links[cell, others] = 1
    return shortest_path(links, unweighted=True)


@lru_cache(maxsize=4096)
def steps_to(world, cells):
    """For each cell, the steps to the nearest of these."""
    return distances(world.layout)[:, list(cells)].min(axis=1, initial=1e6).tolist()


def ghosts_in(observation, mode):
    ghosts = zip(observation.ghosts, observation.modes, strict=True)
    return tuple(at for at, own in ghosts if own == mode)


def move_chances(strategy, slip, observation, cell, coming=None, previous=None):
    """{next cell: chance} for an evader on `cell`."""
    previous = cell if previous is None else previous
    layout = observation.world.layout
    moves = [cell, *(other for other in layout.neighbours[cell] if not layout.in_house(other))]
    total = sum(part.weight for part in strategy.behaviours)
    chances = defaultdict(float)

    def share(cells, chance):
        for move in cells:
            chances[move] += chance / len(cells)

    share(moves, slip)
    for part in strategy.behaviours:
        weight = (1 - slip) * part.weight / total
        if part.kind == "dodger":
            for move, chance in _dodges(part.drift, observation, cell):
                chances[move] += weight * chance
            continue
        if part.kind in ("style", "table", "route"):
            odds = _odds(part, strategy.goals, observation, cell, previous, moves)
            for move in moves:
                chances[move] += weight * part.drift * odds[move] / sum(odds.values())
            share(moves, weight * (1 - part.drift))
            continue
        cost, drift = _aim(part, strategy.goals, observation, cell, coming)
        costs = {move: cost(move) for move in moves}
        best = [move for move in moves if costs[move] == min(costs.values())]
        leaning = {"none": 0, "low": 0.8, "high": 0.8}[part.lean]
        share(best, weight * drift * (1 - leaning))
        share([min(best) if part.lean == "low" else max(best)], weight * drift * leaning)
        share(moves, weight * (1 - drift))
    for before, at, move, factor in strategy.likings.get(layout.digest, ()):
        if at == cell and before in (None, previous):
            chances[move] *= factor
    return {move: chance / sum(chances.values()) for move, chance in chances.items()}


def _odds(part, goals, observation, cell, previous, moves):
    if part.kind == "table":
        listed = {to: chance for at, to, chance in part.table if at == cell}
        return {move: listed.get(move, 0) if listed else 1 for move in moves}
    if part.kind == "style":
        found = features(goals, observation, cell, previous, moves)
        return {
            move: math.exp(sum(w * found[move][key] for key, w in part.weights.items()))
            for move in moves
        }
    route = part.route
    if cell not in route:
        gaps = {move: steps_to(observation.world, route)[move] for move in moves}
        return {move: gaps[move] == min(gaps.values()) for move in moves}
    walk = [route[0], *route, route[1] if route[0] == route[-1] else route[-1]]
    turns = [turn for turn in zip(walk, walk[1:], walk[2:], strict=False) if turn[1] == cell]
    onward = [turn[2] for turn in [turn for turn in turns if turn[0] == previous] or turns]
    return {move: onward.count(move) for move in moves}


def features(goals, observation, cell, previous, moves):
    """{move: {feature: value}}"""
    world, layout = observation.world, observation.world.layout
    hunters, prey = (ghosts_in(observation, mode) for mode in ("hunting", "frightened"))
    to_dot, to_pellet, to_hunter, to_prey, to_goal = (
        steps_to(world, cells)
        for cells in (observation.dots, observation.pellets, hunters, prey, goals)
    )

    def gain(steps, move, scale=math.inf):
        return (steps[cell] - steps[move]) * math.exp(-steps[cell] / scale)

    around = layout.neighbours[cell]
    if layout.rows:
        ahead = layout.beside(cell, layout.heading(previous, cell)) if previous != cell else None
        ahead = None if ahead is None or layout.in_house(ahead) else ahead
    else:
        ahead = sum(around) - previous if len(around) == 2 and previous != cell else None
    return {
        move: {
            "stay": move == cell,
            "stay_again": move == cell == previous,
            "stay_at_wall": move == cell != previous and ahead is None,
            "straight": move == ahead,
            "back": move == previous != cell,
            "eat": bool(observation.board.items[move] > 0),
            "to_dot": gain(to_dot, move),
            "to_pellet": gain(to_pellet, move, 8),
            "to_pellet_chased": gain(to_pellet, move, 8) * math.exp(-to_hunter[cell] / 4),
            "to_prey": gain(to_prey, move, 8),
            "from_ghost": -gain(to_hunter, move, 8),
            "from_close_ghost": -gain(to_hunter, move, 2),
            "to_goal": gain(to_goal, move),
        }
        for move in moves
    }


def _dodges(drift, observation, cell):
    layout = observation.world.layout
    hunter = min(observation.ghosts, key=lambda ghost: steps_to(observation.world, (cell,))[ghost])
    yield cell, 1 - drift
    for axis in (0, 1):
        ahead = layout.squares[cell][axis] - layout.squares[hunter][axis]
        ways = [np.sign(ahead)] if ahead else [-1, 1]
        for way in ways:
            square = list(layout.squares[cell])
            square[axis] += way
            yield layout.cell_at.get(tuple(square), cell), drift / 2 / len(ways)


def contact(world, ghosts, moved, cell, move):
    near = steps_to(world, tuple(moved))[move] <= world.rules.capture_range
    return near or (world.rules.swap_captures and (move, cell) in zip(ghosts, moved, strict=True))


def scanned(world, ghosts, moved, move):
    """A ghost that stays may as well scan."""
    still = tuple(at for at, end in zip(ghosts, moved, strict=True) if at == end)
    return steps_to(world, still)[move] <= (world.scan_range or -1)


@cache
def solved(world, goals):
    """{(ghosts, evader): ticks to capture}, where the ghosts can force one. They move first."""
    ticks, cells = {}, range(world.size)
    teams = list(itertools.product(cells, repeat=len(world.layout.homes)))
    for tick in range(1, 255):
        found = {
            (ghosts, cell): tick
            for ghosts, cell in itertools.product(teams, cells)
            if (ghosts, cell) not in ticks
            and cell not in goals
            and any(
                all(
                    move not in goals
                    and (
                        contact(world, ghosts, moved, cell, move)
                        or (moved, move) in ticks
                        or scanned(world, ghosts, moved, move)
                    )
                    for move in world.evader_moves(cell)
                )
                for moved in itertools.product(*map(world.moves, ghosts))
            )
        }
        if not found:
            break
        ticks |= found
    return ticks


def _shrewd(part, goals, observation, cell, coming):
    world, ghosts = observation.world, observation.ghosts
    table, times = distances(world.layout), solved(world, goals)
    possible = [coming] if part.foresight else [*itertools.product(*map(world.moves, ghosts))]

    def lasts(moved, move):
        if move not in goals and contact(
            world, ghosts if part.foresight else moved, moved, cell, move
        ):
            return 0
        return times.get((moved, move), np.inf)

    def cost(move):
        ticks = min(lasts(moved, move) for moved in possible)
        to_go = min((table[move, goal] for goal in goals), default=0) if ticks == np.inf else 0
        return -ticks, to_go, -min(table[move, at] for at in (coming if part.foresight else ghosts))

    return cost, part.drift


def _aim(part, goals, observation, cell, coming):
    if part.kind == "shrewd":
        return _shrewd(part, goals, observation, cell, coming)

    world, prey = observation.world, ghosts_in(observation, "frightened")
    to_hunter = steps_to(world, ghosts_in(observation, "hunting"))
    if to_hunter[cell] < part.flee:
        return (lambda move: -to_hunter[move]), 1.0
    if part.kind in ("wanderer", "coward"):
        return (lambda move: 0), 0.0
    if part.kind == "hider":
        items = observation.board.items
        return (lambda move: (items[move] > 0, -min(to_hunter[move], HIDING_DISTANCE))), part.drift
    wanted = {
        "drift": goals,
        "runner": goals,
        "rusher": observation.pellets if observation.board.status["fright"][0] == 0 else (),
        "hunter": prey,
    }
    steps = steps_to(world, wanted.get(part.kind) or observation.dots)
    return (lambda move: steps[move]), part.drift

"""The compiled search of `survivor`: when each cell turns deadly, and the best way through."""

from typing import NamedTuple

import numpy as np

from pacpursuit.support.compiled import Flags, Floats, Ints, direct, inline, wide
from pacpursuit.world import Arena, Board
from pacpursuit.world.contact import beyond_reach, energy_to_reach
from pacpursuit.world.distances import ghost_steps, steps_between
from pacpursuit.world.rules import frightens
from pacpursuit.world.state import DOT_ITEM, EATEN, FAR, FRIGHTENED, FULL_SPEED

WIN, STEP_GAIN = 1000.0, 0.1  # in dots; the second is for a step towards what is wanted


class Tastes(NamedTuple):
    """What a route is worth, in dots."""

    gain: Floats  # (cells,); for the first visit
    to_wanted: Floats  # (cells,); steps to the nearest dot or goal
    is_goal: Flags  # (cells,)
    discount: float
    fear: float  # the cost of a route that is safe for no time at all
    fear_fade: float  # what each further safe tick multiplies that by


class Routes(NamedTuple):
    """A tree of routes, with at most one node for each cell at each depth."""

    cell: Ints
    parent: Ints
    dots: Ints  # eaten on the way
    gain: Floats
    node_at: Ints  # (cells,); the latest node on each cell

    @staticmethod
    def empty(cells: int, depth: int) -> "Routes":
        cell, parent, dots = np.zeros((3, cells * depth + 1), np.int32)
        return Routes(cell, parent, dots, np.zeros(len(cell)), np.zeros(cells, np.int32))


@direct
def fill_danger(arena: Arena, stale: Board, lag: int, now: Board, me: int, danger: Ints) -> None:
    """The first tick on which a ghost, last seen `lag` ticks ago, could kill on each cell."""
    rules, fright = arena.rules, now.status[0].fright
    steps_only = rules.stride == 1 and rules.scan_range < 0 and not arena.evader_way
    for cell in range(len(danger)):
        danger[cell] = FAR
    for index in range(len(stale.ghosts)):
        ghost = stale.ghosts[index]
        place, wait, harmless = int(ghost.cell), int(ghost.wait), 0
        if ghost.mode == EATEN:
            place = arena.homes[index]
            harmless = ghost_steps(arena, wide(ghost.cell), wide(place)) - lag
            wait = harmless + lag + rules.revive_ticks
        elif ghost.mode == FRIGHTENED or fright > stale.status[0].fright:
            harmless = fright
        slow = max(0, harmless - max(0, wait - lag)) if ghost.mode != EATEN else 0
        unseen = ghost.energy + rules.ghost_speed * max(0, lag - wait)
        for cell in range(len(danger)):
            gap = steps_between(arena, wide(place), wide(cell))
            steps = ghost_steps(arena, wide(place), wide(cell))
            around = arena.ghost_way and (beyond_reach(arena, wide(0)) < 0 or rules.scan_range >= 0)
            for move in range(arena.first[cell], arena.first[cell + 1] * (around > 0)):
                steps = min(steps, 1 + ghost_steps(arena, wide(place), wide(arena.moves[move])))
            needed = energy_to_reach(arena, steps) - unseen
            mine = steps_between(arena, wide(me), wide(cell))
            if steps_only and gap == steps_between(arena, wide(place), wide(me)) + mine:
                # However late the news, the ghost has not passed through the evader.
                needed = max(needed, mine * FULL_SPEED + 1)
            needed -= slow * rules.frightened_speed
            ticks = max(0, wait - lag) + slow - -needed // max(1, rules.ghost_speed)
            if beyond_reach(arena, gap) <= 0 and wait > lag:
                ticks = 0
            danger[cell] = min(danger[cell], max(ticks, harmless + 1) if harmless > 0 else ticks)


class Search(NamedTuple):
    arena: Arena
    board: Board
    danger: Ints  # see `fill_danger`
    tastes: Tastes
    routes: Routes


@direct
def best_route(search: Search, me: int, depth: int) -> int:
    """The first move of the best route that reaches each cell before its danger does."""
    arena, _, danger, tastes, routes = search
    routes.cell[0], routes.parent[0], routes.dots[0], routes.gain[0] = me, -1, 0, 0.0
    best, best_value, begin, end = 0, -np.inf, 0, 1
    weight, fear = 1.0, tastes.fear
    for tick in range(1, depth + 1):
        count = end
        for node in range(begin, end):
            if node == 0 or not _ends_route(search, node):
                count = _branch(search, node, tick, weight, end, count)
        begin, end = end, count
        weight, fear = weight * tastes.discount, fear * tastes.fear_fade
        for node in range(begin, end):
            value = routes.gain[node]
            if _wins(search, node):
                value += WIN * weight
            elif not _ends_route(search, node):
                value -= fear
            if value > best_value:
                best, best_value = node, value
    if best == 0:  # nowhere is safe: put off the end
        move = me
        for option in range(arena.first[me], arena.evader_end[me]):
            if danger[arena.moves[option]] > danger[move]:
                move = arena.moves[option]
        return move
    while routes.parent[best] > 0:
        best = routes.parent[best]
    return int(routes.cell[best])


@inline
def _branch(search: Search, node: int, tick: int, weight: float, layer: int, count: int) -> int:
    """Add this node's safe steps to the layer that starts at `layer`; return the new count."""
    (arena, board, danger, tastes, routes), here = search, search.routes.cell[node]
    for option in range(arena.first[here], arena.evader_end[here]):
        cell = arena.moves[option]
        if danger[cell] <= tick and not tastes.is_goal[cell]:
            continue
        earlier = node
        while earlier >= 0 and routes.cell[earlier] != cell:
            earlier = routes.parent[earlier]
        fresh = earlier < 0
        nearer = tastes.to_wanted[here] - tastes.to_wanted[cell]
        gain = routes.gain[node] + weight * (fresh * tastes.gain[cell] + STEP_GAIN * nearer)
        child = routes.node_at[cell]
        if not (layer <= child < count and routes.cell[child] == cell):
            child = routes.node_at[cell] = count
            count += 1
        elif routes.gain[child] >= gain:
            continue
        routes.cell[child], routes.parent[child], routes.gain[child] = cell, node, gain
        routes.dots[child] = routes.dots[node] + (fresh and board.items[cell] == DOT_ITEM)
    return count


@inline
def _wins(search: Search, node: int) -> bool:
    arena, board, _, tastes, routes = search
    cleared = arena.rules.dots > 0 and routes.dots[node] == board.status[0].dots_left
    return bool(cleared or tastes.is_goal[routes.cell[node]])


@inline
def _ends_route(search: Search, node: int) -> bool:
    """A win needs no way out, and a pellet is one."""
    item = wide(search.board.items[search.routes.cell[node]])
    return frightens(search.arena, item) or _wins(search, node)

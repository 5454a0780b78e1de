"""The cost for one ghost that keeps the evader in sight and knows its strategy, by value iteration.

It forgets the evader's heading, and lets a slow ghost move by chance, so a state is two cells.
"""

from functools import partial
from typing import Any

import numpy as np

from pacpursuit.evaders.arrays import Strategies
from pacpursuit.evaders.moves import fill_every_chance, move_buffer
from pacpursuit.evaders.strategy import Strategy
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.support.caches import Arrays
from pacpursuit.support.compiled import Ints, Records, Shorts, Singles, inline, kernel, wide
from pacpursuit.support.process.cores import on_all_cores
from pacpursuit.world.actions import ACTION, Actions, actions_in, reaches
from pacpursuit.world.rules import ESCAPE_COST
from pacpursuit.world.solved import SKIP
from pacpursuit.world.state import FULL_SPEED, Arena
from pacpursuit.world.world import World

TICK = 64  # in a table's units, to fit 16 bits
TOLERANCE, MOST_ROUNDS = 0.01, 200  # the first is in ticks


def chase_tables(world: World, hypotheses: tuple[Strategy, ...], slip: float) -> Arrays:
    """By hypothesis, the ghost's cell and the evader's."""
    solve, tables = partial(_solve, world, tabulate(hypotheses, slip, world)), []
    for values in on_all_cores(solve, range(len(hypotheses)), f"Solving {SKIP}"):
        tables.append(np.minimum(values.T * TICK + 0.5, 2**16 - 1).astype(np.uint16, order="C"))
    return (np.array(tables),)


def _solve(world: World, strategies: Strategies, strategy: int) -> Singles:
    """By the evader's cell and the ghost's. It takes no fright, as the world has no ghosts."""
    arena, buffer, board = world.arena, move_buffer(world), world.new_board(0, 1)
    fill_every_chance(
        arena, board, strategies, strategy, exact := np.zeros(len(arena.moves)), buffer
    )
    chances = exact.astype(np.float32)
    to_goal = strategies.goal_distance[strategy]
    actions = actions_in(world)
    kinds = actions.listed["kind"]
    samples = np.zeros(kinds.max() + 1, ACTION)  # one of each kind; those not on offer reach nobody
    samples[kinds] = actions.listed
    values = np.zeros((1 + len(samples), world.size, world.size), np.float32)
    values[:, to_goal == 0] = ESCAPE_COST
    order = np.argsort(to_goal, kind="stable")[np.count_nonzero(to_goal == 0) :].astype(np.int32)
    after = np.empty((len(samples), world.size), np.float32)
    for _ in range(MOST_ROUNDS):
        if _iterate(arena, actions, samples, chances, order, to_goal, values, after) < TOLERANCE:
            break
    solved: Singles = values[-1]
    return solved


@kernel
def _iterate(
    arena: Arena,
    actions: Actions,
    kinds: Records,
    chances: Singles,
    order: Ints,
    to_goal: Shorts,
    values: Singles,
    after: Singles,
) -> float:
    """free = 1 + min over the ghost's actions, mean over the evader's moves of its kind's values.

    `values` ends with `free`. The others are the same, but the price where that kind captures.
    One sweep of these cells, the nearest to the goal first. Returns the largest change.
    """
    free, cells = values[len(kinds)], after.shape[1]
    change, held = 0.0, 1 - arena.rules.ghost_speed / FULL_SPEED  # a slow ghost moves by chance
    for evader in order:
        for kind in range(len(kinds)):
            row = after[kind]
            for ghost in range(cells):
                row[ghost] = 1.0
            for move in range(arena.first[evader], arena.evader_end[evader]):
                chance, onward = chances[move], values[kind, arena.moves[move]]
                for ghost in range(cells):
                    row[ghost] += chance * onward[ghost]
        for ghost in range(cells):
            best = after[0, ghost]
            for index in range(actions.first[ghost] + 1, actions.first[ghost + 1]):
                action = actions.listed[index]
                may_swap = action.end == evader
                exact = _onto(arena, actions, action, chances, to_goal, free) if may_swap else 0.0
                best = min(best, exact if may_swap else after[action.kind, action.end])
            best += np.float32(held) * (after[0, ghost] - best)
            change = max(change, abs(best - free[evader, ghost]))
            free[evader, ghost] = best
            for kind in range(len(kinds)):
                gap, none = wide(arena.distance[evader, ghost]), wide(-1)  # swaps are in `_onto`
                caught = kinds[kind].notice * reaches(arena, kinds[kind], gap, none, none)
                values[kind, evader, ghost] = caught * actions.price[evader] + (1 - caught) * best
    return change


@inline
def _onto(
    arena: Arena, actions: Actions, action: Any, chances: Singles, to_goal: Shorts, free: Singles
) -> float:
    """The cost of an action that ends on the evader's cell, where the two may swap."""
    cost, cell = 1.0, wide(action.end)
    for move in range(arena.first[cell], arena.evader_end[cell]):
        to = wide(arena.moves[move])
        met = to_goal[to] > 0 and reaches(arena, action, wide(arena.distance[cell, to]), cell, to)
        caught = action.notice * met
        cost += chances[move] * (caught * actions.price[to] + (1 - caught) * free[to, cell])
    return cost

"""The cost for one ghost that keeps the evader in sight and knows its strategy, by value iteration.

It forgets the evader's heading, and lets a slow ghost move by chance, so a state is two cells.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.evaders.arrays import Strategies
from pacpursuit.evaders.moves import every_chance
from pacpursuit.evaders.strategy import Strategy
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.support.caches import Arrays
from pacpursuit.support.compiled import Ints, Records, Singles, inline, kernel, wide
from pacpursuit.support.process.cores import on_all_cores
from pacpursuit.world import Arena, World
from pacpursuit.world.actions import ACTION, Actions, actions_in, reaches
from pacpursuit.world.boards import with_ghosts
from pacpursuit.world.rules import ESCAPE_COST
from pacpursuit.world.solved import SKIP
from pacpursuit.world.state import FULL_SPEED, HUNTING

TICK = 64  # in a table's units, to fit 16 bits
TOLERANCE, MOST_ROUNDS = 0.01, 200  # the first is in ticks
MOST_REACTING = 500  # cells; past it, working out each answer to the ghost would take too long


class _Chase(NamedTuple):
    actions: Actions
    kinds: Records  # an action of each kind; those not on offer reach nobody
    chances: Singles  # (the ghost's cell, or one row if the evader ignores it, moves)
    order: Ints  # the cells that are no goal, nearest to it first
    # (kinds + 1, the evader's cell, the ghost's). The last is the cost once the evader is still
    # free. The others are the same, but the price where that kind of action captures.
    values: Singles


def chase_tables(world: World, hypotheses: tuple[Strategy, ...], slip: float) -> Arrays:
    """By hypothesis, the ghost's cell and the evader's."""
    solve = partial(_solve, world, hypotheses, tabulate(hypotheses, slip, world))
    return (np.array([*on_all_cores(solve, range(len(hypotheses)), f"Solving {SKIP}")]),)


def _solve(world: World, hypotheses: tuple[Strategy, ...], strategies: Strategies, row: int) -> Any:
    boards, actions = [world.new_board(0, 1)], actions_in(world)  # a board with no ghosts
    if hypotheses[row].reacts and world.size <= MOST_REACTING:
        boards = [with_ghosts(boards[0], [cell], HUNTING) for cell in range(world.size)]
    chances = np.array([every_chance(world, board, strategies, row) for board in boards], "f4")
    kinds = np.zeros(actions.listed["kind"].max() + 1, ACTION)
    kinds[actions.listed["kind"]], to_goal = actions.listed, strategies.goal_distance[row]
    values = np.zeros((1 + len(kinds), world.size, world.size), np.float32)
    values[:, to_goal == 0] = ESCAPE_COST
    order = np.argsort(to_goal, kind="stable")[np.count_nonzero(to_goal == 0) :].astype(np.int32)
    chase, after = _Chase(actions, kinds, chances, order, values), values[1:, 0].copy()
    for _ in range(MOST_ROUNDS):
        if _iterate(world.arena, chase, to_goal, after) < TOLERANCE:
            break
    return np.minimum(values[-1].T * TICK + 0.5, 2**16 - 1).astype(np.uint16, order="C")


@kernel
def _iterate(arena: Arena, chase: _Chase, to_goal: Any, after: Singles) -> float:
    """free = 1 + min over the ghost's actions, mean over the evader's moves of its kind's values.

    One sweep of the cells. Returns the largest change.
    """
    actions, kinds, chances, order, values = chase
    free, cells = values[len(kinds)], after.shape[1]
    change, held = 0.0, 1 - arena.rules.ghost_speed / FULL_SPEED  # a slow ghost moves by chance
    for evader in order:
        for kind in range(len(kinds)):  # most actions cost what their kind and their end say
            row = after[kind]
            for ghost in range(cells):
                row[ghost] = 1.0
            for move in range(arena.first[evader], arena.evader_end[evader]):
                chance, onward = chances[0, move], values[kind, arena.moves[move]]
                for ghost in range(cells):
                    row[ghost] += chance * onward[ghost]
        for ghost in range(cells):
            best = stay = np.float32(np.inf)
            for index in range(actions.first[ghost], actions.first[ghost + 1]):
                action = actions.listed[index]
                cost = after[action.kind, action.end]
                if action.end == evader or len(chances) > 1:  # they may swap, or it reacts
                    cost = np.float32(_exactly(arena, chase, to_goal, action, wide(evader)))
                best, stay = min(best, cost), cost if index == actions.first[ghost] else stay
            best += np.float32(held) * (stay - best)
            change = max(change, abs(best - free[evader, ghost]))
            free[evader, ghost] = best
            for kind in range(len(kinds)):
                gap, none = wide(arena.distance[evader, ghost]), wide(-1)
                caught = kinds[kind].notice * reaches(arena, kinds[kind], gap, none, none)
                values[kind, evader, ghost] = caught * actions.price[evader] + (1 - caught) * best
    return change


@inline
def _exactly(arena: Arena, chase: _Chase, to_goal: Any, action: Any, cell: int) -> float:
    cost, chances = 1.0, chase.chances[min(wide(action.start), len(chase.chances) - 1)]
    for move in range(arena.first[cell], arena.evader_end[cell]):
        to = wide(arena.moves[move])
        gap, free = wide(arena.distance[action.end, to]), chase.values[-1, to, action.end]
        caught = action.notice * (to_goal[to] > 0 and reaches(arena, action, gap, cell, to))
        cost += chances[move] * (caught * chase.actions.price[to] + (1 - caught) * free)
    return cost

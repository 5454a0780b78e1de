"""What one ghost can expect of an evader that it keeps in sight: ticks, and the chance of escape.

For a hypothesis with a goal this is solved exactly, by value iteration, where the table is small.
Otherwise it is estimated from distances.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.habits import HABITS, SIDEWAYS, TO_COVER, TO_GOAL, TO_LAST
from pacpursuit.evaders.moves import move_buffer, move_chances
from pacpursuit.evaders.strategy import Strategies, Strategy, tabulate
from pacpursuit.ghosts.particles import ESCAPE_COST
from pacpursuit.support.compiled import Ints, Records, Shorts, exported, inline, kernel, wide
from pacpursuit.support.keeping import Arrays, kept
from pacpursuit.support.progress import report
from pacpursuit.world.contact import beyond_reach, within_reach
from pacpursuit.world.distances import steps_between
from pacpursuit.world.solved import QUICK_BYTES
from pacpursuit.world.state import FAR, Arena
from pacpursuit.world.world import World

TICK, CERTAIN = 64, 65535  # a table's units, to fit 16 bits
TOLERANCE, MOST_ROUNDS = 0.01, 200  # of value iteration; the first is in ticks

_move_chances = exported(move_chances)

Singles = NDArray[np.float32]

TRAIT = np.dtype(
    [
        ("pace", np.float64),  # the chance of a step towards its goal
        ("table", np.int32),  # which of the tables is its own, or -1
        ("reacts", np.bool_),  # its moves depend on the ghosts
        ("wily", np.bool_),  # one ghost cannot catch it, and the solved game says what two can do
        ("shrewd", np.bool_),
    ],
    align=True,
)


class Prospects(NamedTuple):
    traits: Records  # (strategies,) of TRAIT
    tables: NDArray[np.uint16]  # (tables, ghost's cell, evader's cell, ticks and chance of escape)


@lru_cache(maxsize=4)
def prospects_for(prior: Prior, world: World) -> Prospects:
    traits = traits_of(prior, world)
    chosen = [at for at, one in enumerate(prior.hypotheses) if one.goals and not one.is_shrewd]
    if 4 * len(chosen) * world.size**2 > QUICK_BYTES:
        chosen = []
    traits["table"][chosen] = range(len(chosen))
    if not chosen:
        return Prospects(traits, np.empty((0, 0, 0, 2), np.uint16))
    solved = tuple(prior.hypotheses[at].model_copy(update={"weight": 1.0}) for at in chosen)
    return Prospects(traits, *kept(_solve_each, world.unpeopled, solved, prior.slip))


def _solve_each(world: World, hypotheses: tuple[Strategy, ...], slip: float) -> Arrays:
    strategies = tabulate(hypotheses, slip, world)
    tables = np.empty((len(hypotheses), world.size, world.size, 2), np.uint16)
    for strategy, table in enumerate(tables):
        report("Solving each hypothesis", strategy, len(tables))
        ticks, escape = _solve(world, strategies, strategy)
        table[:, :, 0] = np.minimum(ticks.T * TICK + 0.5, CERTAIN)
        table[:, :, 1] = np.minimum(escape.T * CERTAIN + 0.5, CERTAIN)
    return (tables,)


def traits_of(prior: Prior, world: World) -> Records:
    games = tabulate(prior.hypotheses, prior.slip, world).game

    def traits(one: Strategy, solved: bool) -> tuple[float, int, bool, bool, bool]:
        aims = [HABITS[part.kind].aim for part in one.behaviours]
        toward = zip(one.behaviours, aims, strict=True)
        pace = sum(part.weight * part.drift for part, aim in toward if aim == TO_GOAL)
        pace /= sum(part.weight for part in one.behaviours)
        flees = any(part.flee for part in one.behaviours) or bool({TO_COVER, TO_LAST} & {*aims})
        return pace, -1, flees or SIDEWAYS in aims, flees and solved, one.is_shrewd

    return np.array([*map(traits, prior.hypotheses, games >= 0)], TRAIT)


@inline
def prospect(
    arena: Arena, to_goal: Shorts, trait: Any, tables: NDArray[np.uint16], ghost: int, evader: int
) -> tuple[float, float]:
    """Ticks until the game ends, and the chance that it ends in an escape."""
    if trait.table >= 0:
        return (
            tables[trait.table, ghost, evader, 0] * (1 / TICK),
            tables[trait.table, ghost, evader, 1] * (1 / CERTAIN),
        )
    pace, to_go, guard = trait.pace, to_goal[evader], to_goal[ghost]
    if to_go == 0:
        return 0.0, 1.0
    head_on = max(0, beyond_reach(arena, steps_between(arena, wide(ghost), wide(evader)))) / (
        1.0 + pace
    )
    if to_go == FAR or guard < to_go or head_on == 0.0:
        return head_on, 0.0
    # The ghost is behind. The evader escapes if it makes `to_go` steps in the ghost's `guard`.
    surplus = (pace * guard - to_go + 0.5) / math.sqrt(2 * guard * pace * (1 - pace) + 0.01)
    from_behind = min((guard - to_go) / (1.001 - pace), to_go / (pace + 0.001))
    return max(head_on, from_behind), 0.5 * math.erfc(-surplus)


def _solve(world: World, strategies: Strategies, strategy: int) -> Singles:
    """Ticks and the chance of escape: (2, evader's cell, ghost's cell). It takes no fright."""
    arena, buffer, board = world.arena, move_buffer(world), world.new_board(0, 1)
    chances = np.zeros(len(arena.moves), np.float32)
    for cell, first in enumerate(arena.first[:-1].tolist()):
        count = _move_chances(arena, board, strategies, strategy, cell, buffer)
        chances[first : first + count] = buffer[0, :count]
    to_goal = strategies.goal_distance[strategy]
    values = np.zeros((2, world.size, world.size), np.float32)
    values[1, to_goal == 0] = 1.0
    order = np.argsort(to_goal, kind="stable")[np.count_nonzero(to_goal == 0) :].astype(np.int32)
    _iterate(arena, chances, order, values, np.empty((3, world.size), np.float32))
    return values


@kernel
def _iterate(arena: Arena, chances: Singles, order: Ints, values: Singles, after: Singles) -> None:
    """value = 1 + min over the ghost's moves, mean over the evader's; nearest the goal first."""
    size, ticks, escape, cost = values.shape[1], after[0], after[1], after[2]
    for _ in range(MOST_ROUNDS):
        change = 0.0
        for evader in order:
            for ghost in range(size):
                ticks[ghost], escape[ghost] = 1.0, 0.0
            for move in range(arena.first[evader], arena.evader_end[evader]):
                chance, target = chances[move], arena.moves[move]
                onward_ticks, onward_escape = values[0, target], values[1, target]
                for ghost in range(size):
                    ticks[ghost] += chance * onward_ticks[ghost]
                    escape[ghost] += chance * onward_escape[ghost]
            for ghost in range(size):
                cost[ghost] = ticks[ghost] + ESCAPE_COST * escape[ghost]
            for ghost in range(size):
                if within_reach(arena, evader, ghost):
                    continue
                best = arena.moves[arena.first[ghost]]
                for move in range(arena.first[ghost], arena.first[ghost + 1]):
                    best = arena.moves[move] if cost[arena.moves[move]] < cost[best] else best
                before = values[0, evader, ghost] + ESCAPE_COST * values[1, evader, ghost]
                change = max(change, abs(cost[best] - before))
                values[0, evader, ghost], values[1, evader, ghost] = ticks[best], escape[best]
        if change < TOLERANCE:
            break

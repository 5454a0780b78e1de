"""The cost-to-go of a found evader: what is still to pay, if one ghost had to catch it alone.

For a hypothesis with a goal this is solved exactly, by value iteration, where the table fits.
Otherwise it is estimated from distances.
"""

from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.arrays import Strategies
from pacpursuit.evaders.kinds import BY_STYLE, BY_TABLE, KINDS, TO_GOAL
from pacpursuit.evaders.moves import fill_every_chance, move_buffer
from pacpursuit.evaders.strategy import Strategy
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.support.caches import Arrays, by_identity, kept
from pacpursuit.support.compiled import Ints, Records, Shorts, Singles, inline, kernel
from pacpursuit.support.process.cores import on_all_cores
from pacpursuit.world.actions import ACTION, Actions, actions_in
from pacpursuit.world.contact import beyond_reach
from pacpursuit.world.distances import row_number
from pacpursuit.world.rules import ESCAPE_COST
from pacpursuit.world.solved import QUICK_BYTES, SKIP
from pacpursuit.world.state import FULL_SPEED, Arena
from pacpursuit.world.world import World

TICK = 64  # in a table's units, to fit 16 bits
TOLERANCE, MOST_ROUNDS = 0.01, 200  # of value iteration; the first is in ticks
MOST_CELLS = 2000  # past it, too few tables fit to help

Tables = NDArray[np.uint16]

TRAIT = np.dtype(
    [
        ("pace", np.float64),  # the chance of a step towards its goal
        ("table", np.int32),  # which of the tables is its own, or -1
        ("has_goal", np.bool_),
        ("reacts", np.bool_),
        ("shrewd", np.bool_),
        ("spreads", np.bool_),  # see `particles`
        ("priced", np.bool_),  # its cost-to-go is good enough for a shallow search
        ("followed", np.bool_),  # along a path even once found, since no table says what it will do
    ],
    align=True,
)


class CostsToGo(NamedTuple):
    traits: Records  # (strategies,) of TRAIT
    tables: Tables  # (tables, ghost's cell, evader's cell)

    def __deepcopy__(self, _: object) -> "CostsToGo":
        return self  # it never changes, and may be large


@by_identity
def costs_for(prior: Prior, world: World, tables: bool = True) -> CostsToGo:
    rows = prior.rows
    traits = np.array([_traits(one, world) for one in rows], TRAIT)
    chosen = sorted(tabled_rows(prior, world) * tables, key=lambda at: rows[at].learnt)
    if not chosen:
        return CostsToGo(traits, np.empty((0, 0, 0), np.uint16))
    headed = np.array([rows[at].headed for at in chosen])  # a table knows only the cell
    traits["table"][chosen] = range(len(chosen))
    traits["followed"][chosen], traits["priced"][chosen] = headed, ~headed
    solved = [rows[at].model_copy(update={"weight": 1.0}) for at in chosen]
    lasting, world = tuple(one for one in solved if not one.learnt), world.unpeopled
    found = [*kept(_solve_each, world, lasting, prior.slip)] if lasting else []
    found += [_solve_learnt(world, (one,), prior.slip)[0] for one in solved if one.learnt]
    return CostsToGo(traits, np.concatenate(found) if len(found) > 1 else found[0])


def tabled_rows(prior: Prior, world: World) -> list[int]:
    fits = QUICK_BYTES // (2 * world.size**2) * (world.size <= MOST_CELLS)
    return [at for at, one in enumerate(prior.rows) if one.goals and not one.is_shrewd][:fits]


def _traits(one: Strategy, world: World) -> tuple[float, ...]:
    aims = [(part, KINDS[part.kind].aim) for part in one.behaviours]
    pace = sum(part.weight * part.drift for part, aim in aims if aim == TO_GOAL or aim >= BY_STYLE)
    pace /= sum(part.weight for part in one.behaviours)
    winding = bool(one.likings) or any(aim in (BY_STYLE, BY_TABLE) for _, aim in aims)
    spreads = not (one.goals or world.arena.rules.dots or one.headed)
    priced = bool(one.goals) and not winding
    followed = (one.reacts or winding) and not one.is_shrewd
    return pace, -1, bool(one.goals), one.reacts, one.is_shrewd, spreads, priced, followed


@inline
def cost_to_go(
    arena: Arena,
    tables: Tables,
    trait: Any,
    to_goal: Shorts,
    ghost: int,
    evader: int,
    gap: int,
    least_price: float,
) -> float:
    """Ticks, and escapes at their cost, from cells `gap` apart after a tick with no capture."""
    if trait.table >= 0:
        return float(tables[np.uint32(trait.table), ghost, evader] * (1 / TICK))
    share = 1.0 if arena.rules.stride == 1 else 0.5  # of a tick, for each step but the last
    steps = 1 + (max(1, beyond_reach(arena, gap)) - 1) * share
    if not trait.has_goal:
        return float(steps + least_price)
    pace, to_go, guard = trait.pace, to_goal[evader], 1 + (to_goal[ghost] - 1) * share
    head_on = steps / (1.0 + pace)
    if guard < to_go:
        return float(max(head_on, least_price))
    # The ghost is behind. The evader escapes if it makes `to_go` steps in the ghost's `guard`.
    surplus = pace * guard - to_go + 0.5
    escape = 0.5 + 0.5 * surplus / np.sqrt(surplus**2 + guard * pace * (1 - pace) + 0.01)
    from_behind = min((guard - to_go) / (1.001 - pace), to_go / (pace + 0.001))
    return float(max(head_on, from_behind) + ESCAPE_COST * escape)


@inline
def frightened_cost(arena: Arena, ticks: int, gap: int) -> float:
    """A ghost must wait these ticks, and does best to stay just too far off to be run down."""
    safe = ticks * (1 - arena.rules.frightened_speed / FULL_SPEED)
    return float(ticks + safe + abs(beyond_reach(arena, gap) - safe))


@inline
def room_to_run(arena: Arena, guarded: Shorts, gaps: Shorts, evader: int) -> float:
    """The side of the area that the evader can reach before any ghost."""
    own, count = arena.distance[row_number(arena, evader)], np.int32(0)
    for cell in range(len(gaps)):
        count = np.int32(count + (own[cell] < min(guarded[cell], gaps[cell])))
    return float(np.sqrt(count))


def _solve_each(world: World, hypotheses: tuple[Strategy, ...], slip: float) -> Arrays:
    solve, tables = partial(_solve, world, tabulate(hypotheses, slip, world)), []
    for values in on_all_cores(solve, range(len(hypotheses)), f"Solving each hypothesis {SKIP}"):
        tables.append(np.minimum(values.T * TICK + 0.5, 2**16 - 1).astype(np.uint16, order="C"))
    return (np.array(tables),)


_solve_learnt = lru_cache(maxsize=8)(_solve_each)  # they change with each game, so are not kept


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
        if _iterate(arena, actions, samples, chances, order, values, after) < TOLERANCE:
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
    values: Singles,
    after: Singles,
) -> float:
    """free = 1 + min over the ghost's actions, mean over the evader's moves of its kind's values.

    `values` ends with `free`. The others are the same, but the price where that kind captures.
    One sweep of these cells, the nearest to the goal first. Returns the largest change.
    """
    free, cells = values[len(kinds)], after.shape[1]
    change = 0.0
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
                best = min(best, after[actions.listed[index].kind, actions.listed[index].end])
            change = max(change, abs(best - free[evader, ghost]))
            free[evader, ghost] = best
            for kind in range(len(kinds)):
                caught = kinds[kind].notice * (arena.distance[evader, ghost] <= kinds[kind].reach)
                values[kind, evader, ghost] = caught * actions.price[evader] + (1 - caught) * best
    return change

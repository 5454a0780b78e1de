"""The compiled rollouts that `tts` scores its plans with."""

from typing import NamedTuple

import numpy as np

from pacpursuit.evaders.moves import sample_move
from pacpursuit.evaders.strategy import Strategies
from pacpursuit.support.compiled import Flags, Floats, Ints, inline, kernel
from pacpursuit.world.paths import random_best_move
from pacpursuit.world.rules import ATE_ITEM, CAUGHT, CLEARED, GOAL, step, takes_orders
from pacpursuit.world.senses import in_sight
from pacpursuit.world.state import FAR, FRIGHTENED, Arena, Board, restore

ESCAPE_COST = 99.0  # the paper's -100 reward, less the tick that it replaces
STEP, WAYPOINT = 0, 1  # a plan gives each ghost its next cell, and a waypoint or -1


class Particles(NamedTuple):
    """Possible evaders. Every plan meets the same ones, with the same luck."""

    strategy: Ints  # (particles,)
    cell: Ints  # (particles,)
    luck: Floats  # (particles, horizon)


class Scratch(NamedTuple):
    board: Board
    orders: Ints  # (ghosts,)
    waypoints: Ints  # (ghosts,)
    buffer: Floats
    knobs: Floats
    lead: Ints


class Outcomes(NamedTuple):
    cost: Floats  # (plans, particles)
    caught: Flags  # (plans, particles)
    routes: Ints  # (particles, horizon): the evader's cells under the last plan, then -1


@kernel
def score_plans(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    particles: Particles,
    plans: Ints,
    scratch: Scratch,
    outcomes: Outcomes,
) -> None:
    """Play every plan, (plans, ghosts, 2), against every particle."""
    horizon = particles.luck.shape[1]
    future, orders, waypoints, buffer, knobs, _ = scratch
    for plan in range(len(plans)):
        for particle in range(len(particles.cell)):
            restore(future, board)
            strategy, cell = particles.strategy[particle], int(particles.cell[particle])
            for ghost in range(len(orders)):
                orders[ghost] = plans[plan, ghost, STEP]
                waypoints[ghost] = plans[plan, ghost, WAYPOINT]
            ticks = events = 0
            blind = int(knobs[4])
            risk = 0.0
            while ticks < horizon and not events & (CAUGHT | GOAL | CLEARED):
                if ticks > 0:
                    _give_orders(arena, future, strategies, strategy, cell, scratch, ticks < blind)
                luck = particles.luck[particle, ticks]
                target = sample_move(arena, future, strategies, strategy, cell, buffer, luck)
                on_goal = strategies.goal_distance[strategy, target] == 0
                events = step(arena, future, cell, target, on_goal, orders)
                cell = outcomes.routes[particle, ticks] = target
                ticks += 1
                guard = FAR
                for ghost in range(len(orders)):
                    guard = min(guard, strategies.goal_distance[strategy, future.ghosts[ghost].cell])
                if guard < FAR and not events & CAUGHT:
                    risk += knobs[7] * min(4, max(0, guard + knobs[8] - strategies.goal_distance[strategy, cell]))
                if ticks < blind and (events & ATE_ITEM or in_sight(arena, future, cell)):
                    blind = 0
                    if knobs[6]:
                        for ghost in range(len(orders)):
                            waypoints[ghost] = -1
            for later in range(ticks, horizon):
                outcomes.routes[particle, later] = -1
            cost = float(ticks) + risk
            if events & (GOAL | CLEARED):
                cost += ESCAPE_COST
            elif not events & CAUGHT:
                cost += _cost_to_go(arena, future, strategies, strategy, cell, knobs)
            outcomes.cost[plan, particle] = cost
            outcomes.caught[plan, particle] = events & CAUGHT


@inline
def _give_orders(
    arena: Arena, board: Board, strategies: Strategies, strategy: int, evader: int, scratch: Scratch, blind: bool
) -> None:
    """Each ghost walks to its waypoint, then chases."""
    to_evader, to_goal = arena.distance[evader], strategies.goal_distance[strategy]
    if blind:
        to_evader = arena.distance[int(scratch.knobs[5])]
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        if not takes_orders(arena, ghost):
            continue
        cell, waypoint = ghost.cell, scratch.waypoints[index]
        if blind:
            waypoint = int(cell) if waypoint < 0 else waypoint
        elif waypoint == cell or to_evader[cell] <= scratch.knobs[0]:
            waypoint = scratch.waypoints[index] = -1
        sign = 1
        if ghost.mode == FRIGHTENED and to_evader[cell] < min(board.status[0].fright, scratch.knobs[1]):
            sign, waypoint = -1, -1
        lead = scratch.lead[strategy, min(to_evader[cell], 31), evader]
        to_lead = arena.distance[lead]
        best = 1 << 62
        mode = int(scratch.knobs[3])
        for option in range(arena.first[cell], arena.first[cell + 1]):
            move = arena.moves[option]
            if waypoint >= 0:
                a, b, c = arena.distance[waypoint, move], to_evader[move], 0
            elif mode == 0:
                a, b, c = sign * to_evader[move], to_goal[move], to_lead[move]
            elif mode == 1:
                a, b, c = sign * to_evader[move], to_lead[move], to_goal[move]
            else:
                a, b, c = sign * (to_evader[move] + to_lead[move]), to_goal[move], to_evader[move]
            best = min(best, (a << 48) + (b << 32) + (c << 16) + move)
        scratch.orders[index] = best & 0xFFFF


@inline
def _cost_to_go(
    arena: Arena, board: Board, strategies: Strategies, strategy: int, evader: int, knobs: Floats
) -> float:
    """A guess at what is left when a rollout stops early."""
    to_goal = strategies.goal_distance[strategy]
    nearest, total, guard = FAR, 0, FAR
    for index in range(len(board.ghosts)):
        cell = board.ghosts[index].cell
        nearest = min(nearest, arena.distance[evader, cell])
        total += arena.distance[evader, cell]
        guard = min(guard, to_goal[cell])
    cost = knobs[2] + (nearest + total / len(board.ghosts)) / 2 + board.status[0].fright
    return cost + ESCAPE_COST * (to_goal[evader] < guard)


def spread_evenly(weights: Floats, count: int, rng: np.random.Generator) -> Ints:
    """Systematic sampling: indices into the flattened weights, each about its due number of times."""
    totals = np.cumsum(weights)
    marks = (np.arange(count) + rng.random()) / count * totals[-1]
    return np.searchsorted(totals, marks, side="right").astype(np.int32)

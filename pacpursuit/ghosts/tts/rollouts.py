"""The compiled rollouts that pincers are scored with.

A plan gives each ghost its next cell and a waypoint. It walks to the waypoint, and then chases.
"""

from typing import NamedTuple

import numpy as np

from pacpursuit.evaders.moves import sample_move
from pacpursuit.evaders.strategy import Strategies
from pacpursuit.ghosts.particles import ESCAPE_COST, Particles
from pacpursuit.ghosts.tts.choosing import DRAW_COST, POSTERIOR_COST
from pacpursuit.support.compiled import Floats, Ints, Shorts, inline, kernel, wide
from pacpursuit.world.distances import row_number, steps_between
from pacpursuit.world.rules import CAUGHT, CLEARED, GOAL, step, takes_orders
from pacpursuit.world.state import FAR, FRIGHTENED, Arena, Board, restore

STEP, WAYPOINT = 0, 1  # the columns of a plan
NO_WAYPOINT = -1
CATCH_CHANCE = 2  # the last column of a score

POUNCE_DISTANCE = 2  # this near, a ghost forgets its waypoint
FLEE_DISTANCE = 6  # further off than this, a frightened ghost is safe to close in
TERRITORY_TICKS = 8  # the evader's territory is counted on every second one of these first ticks

_CELL_BITS = 2**20 - 1


class Trial(NamedTuple):
    """What plans are tried against."""

    particles: Particles
    weights: Floats  # (2, particles): under the posterior, and under the draw
    routes: Ints  # (particles, horizon); takes the evader's cells under the last plan, then -1
    territory: float
    straggler: float


class Scratch(NamedTuple):
    board: Board
    orders: Ints  # (ghosts,)
    waypoints: Ints  # (ghosts,)
    buffer: Floats
    gaps: Shorts  # (cells,)


@kernel
def score_plans(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    trial: Trial,
    plans: Ints,
    scratch: Scratch,
    scores: Floats,
) -> None:
    """Add up `scores`, (plans, 3), for `plans`, (plans, ghosts, 2)."""
    future, orders, waypoints, buffer, gaps = scratch
    particles, horizon = trial.particles, trial.particles.luck.shape[1]
    for plan in range(len(plans)):
        for particle in range(len(particles.cell)):
            restore(future, board)
            for ghost in range(len(orders)):
                orders[ghost] = plans[plan, ghost, STEP]
                waypoints[ghost] = plans[plan, ghost, WAYPOINT]
            strategy, cell = wide(particles.strategy[particle]), wide(particles.cell[particle])
            to_goal = strategies.goal_distance[strategy]
            ticks, events, cost = wide(0), wide(0), 0.0
            while ticks < horizon and not events & (GOAL | CLEARED):
                if ticks > 0:
                    _give_orders(arena, cell, to_goal, ticks, scratch)
                luck = particles.luck[particle, ticks]
                target = wide(sample_move(arena, future, strategies, strategy, cell, buffer, luck))
                events = step(arena, future, cell, target, to_goal[target] == 0, orders)
                cell = trial.routes[particle, ticks] = target
                ticks += 1
                if events & CAUGHT:
                    break
                if ticks <= TERRITORY_TICKS and ticks % 2 == 0:
                    cost += trial.territory * np.sqrt(_territory(arena, future, cell, gaps))
            for later in range(ticks, horizon):
                trial.routes[particle, later] = -1

            cost += ticks + _final_cost(arena, future, trial.straggler, cell, events)
            scores[plan, POSTERIOR_COST] += trial.weights[0, particle] * cost
            scores[plan, DRAW_COST] += trial.weights[1, particle] * cost
            scores[plan, CATCH_CHANCE] += trial.weights[0, particle] * bool(events & CAUGHT)


@inline
def _give_orders(arena: Arena, evader: int, to_goal: Shorts, tick: int, scratch: Scratch) -> None:
    board, to_evader = scratch.board, arena.distance[row_number(arena, evader)]
    wary = min(board.status[0].fright, FLEE_DISTANCE)
    # The last tie goes to the lowest and highest cell in turn, so that paths run diagonally.
    flip = _CELL_BITS * (tick & 1)
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        if not takes_orders(arena, ghost):
            continue
        cell, waypoint, sign = ghost.cell, scratch.waypoints[index], 1
        if waypoint == cell or to_evader[cell] <= POUNCE_DISTANCE:
            waypoint = scratch.waypoints[index] = NO_WAYPOINT
        if ghost.mode == FRIGHTENED and to_evader[cell] < wary:
            sign, waypoint = -1, NO_WAYPOINT
        # Among equal steps, a chaser keeps to the goal's side of the evader.
        main, tie = (
            (to_evader, to_goal)
            if waypoint < 0
            else (arena.distance[row_number(arena, waypoint)], to_evader)
        )
        best = 1 << 62
        for option in range(arena.first[cell], arena.first[cell + 1]):
            move = arena.moves[option]
            # Packed into one number, so that the choice takes no branch.
            best = min(best, (sign * main[move] << 40) + (tie[move] << 20) + (move ^ flip))
        scratch.orders[index] = (best & _CELL_BITS) ^ flip


@inline
def _territory(arena: Arena, board: Board, evader: int, gaps: Shorts) -> int:
    """How many cells the evader can reach before any ghost."""
    for cell in range(len(gaps)):
        gaps[cell] = FAR
    for index in range(len(board.ghosts)):
        row = arena.distance[row_number(arena, wide(board.ghosts[index].cell))]
        for cell in range(len(gaps)):
            gaps[cell] = min(gaps[cell], row[cell])
    own, count = arena.distance[row_number(arena, evader)], np.int32(0)
    for cell in range(len(gaps)):
        count = np.int32(count + (own[cell] < gaps[cell]))
    return int(count)


@inline
def _final_cost(arena: Arena, board: Board, straggler: float, evader: int, events: int) -> float:
    """The cost of how a rollout ended, with a guess at what is left if it stopped early."""
    nearest, total = FAR, 0
    for index in range(len(board.ghosts)):
        gap = steps_between(arena, evader, wide(board.ghosts[index].cell))
        nearest, total = min(nearest, gap), total + gap
    mean = total / len(board.ghosts)
    if events & (GOAL | CLEARED | CAUGHT):
        return straggler * mean + (0 if events & CAUGHT else ESCAPE_COST)
    return float(straggler * mean + nearest + mean + board.status[0].fright)

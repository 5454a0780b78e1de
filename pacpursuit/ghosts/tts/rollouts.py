"""The compiled rollouts that `tts` scores its plans with.

A plan gives each ghost its next cell and a waypoint. It walks to the waypoint, and then chases.
"""

from typing import NamedTuple

import numpy as np

from pacpursuit.evaders.moves import sample_move
from pacpursuit.evaders.strategy import Strategies
from pacpursuit.ghosts.particles import ESCAPE_COST, Particles
from pacpursuit.support.compiled import Floats, Ints, Shorts, inline, kernel, wide
from pacpursuit.world.rules import CAUGHT, CLEARED, GOAL, step, takes_orders
from pacpursuit.world.state import FAR, FRIGHTENED, Arena, Board, restore

STEP, WAYPOINT = 0, 1  # the columns of a plan
NO_WAYPOINT = -1
POSTERIOR_COST, DRAW_COST, CATCH_CHANCE = range(3)  # the columns of a score

POUNCE_DISTANCE = 2  # this near, a ghost forgets its waypoint
FLEE_DISTANCE = 6  # further off than this, a frightened ghost is safe to close in
UNFINISHED_COST = 5.0  # ticks, for a rollout that ends with no capture

# A rollout's ghosts know the evader's cell, and real ones may not. Two costs make up for that.
# An evader nearer its goal than every ghost might not be found again in time, the more so the
# faster it drifts: each step of such a lead costs this many ticks, on each tick.
LEAD_COST, LONGEST_LEAD = 4.0, 4
# One ghost can catch what it sees, but it takes company to find it: each step of the ghosts' mean
# distance from the evader at the end costs this many ticks.
STRAGGLER_COST = 0.4
# A real evader dodges better than any hypothesis. So where it has no goal, the square root of the
# cells left to it costs this many ticks, on every second tick at the start of a rollout.
TERRITORY_COST, TERRITORY_TICKS = 2.0, 8


class Trial(NamedTuple):
    """What plans are tried against."""

    particles: Particles
    weights: Floats  # (2, particles): under the posterior, and under the draw
    routes: Ints  # (particles, horizon); takes the evader's cells under the last plan, then -1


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
    span: tuple[int, int],
    plans: Ints,
    scratch: Scratch,
    scores: Floats,
) -> None:
    """Add up `scores`, (plans, 3), for `plans`, (plans, ghosts, 2), on a span of the particles."""
    future, orders, waypoints, buffer, gaps = scratch
    particles, horizon = trial.particles, trial.particles.luck.shape[1]
    for plan in range(len(plans)):
        for particle in range(span[0], span[1]):
            restore(future, board)
            for ghost in range(len(orders)):
                orders[ghost] = plans[plan, ghost, STEP]
                waypoints[ghost] = plans[plan, ghost, WAYPOINT]
            strategy, cell = wide(particles.strategy[particle]), wide(particles.cell[particle])
            to_goal = strategies.goal_distance[strategy]
            drift = strategies.parts[strategies.first[strategy]].drift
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
                if to_goal[cell] < FAR:
                    lead = min(LONGEST_LEAD, max(0, _lead(future, to_goal, cell)))
                    cost += LEAD_COST * drift**2 * lead
                elif ticks <= TERRITORY_TICKS and ticks % 2 == 0:
                    cost += TERRITORY_COST * np.sqrt(_territory(arena, future, cell, gaps))
            for later in range(ticks, horizon):
                trial.routes[particle, later] = -1

            cost += ticks + _final_cost(arena, future, to_goal, drift, cell, events)
            scores[plan, POSTERIOR_COST] += trial.weights[0, particle] * cost
            scores[plan, DRAW_COST] += trial.weights[1, particle] * cost
            scores[plan, CATCH_CHANCE] += trial.weights[0, particle] * bool(events & CAUGHT)


@inline
def _give_orders(arena: Arena, evader: int, to_goal: Shorts, tick: int, scratch: Scratch) -> None:
    board, to_evader = scratch.board, arena.distance[evader]
    wary = min(board.status[0].fright, FLEE_DISTANCE)
    # The last tie goes to the lowest and highest cell in turn, so that paths run diagonally.
    flip = 0xFFFF * (tick & 1)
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
        main, tie = (to_evader, to_goal) if waypoint < 0 else (arena.distance[waypoint], to_evader)
        best = 1 << 62
        for option in range(arena.first[cell], arena.first[cell + 1]):
            move = arena.moves[option]
            # Packed into one number, so that the choice takes no branch.
            best = min(best, (sign * main[move] << 32) + (tie[move] << 16) + (move ^ flip))
        scratch.orders[index] = (best & 0xFFFF) ^ flip


@inline
def _lead(board: Board, to_goal: Shorts, evader: int) -> int:
    """How much nearer its goal the evader is than every ghost."""
    guard = FAR
    for index in range(len(board.ghosts)):
        guard = min(guard, to_goal[board.ghosts[index].cell])
    return int(guard - to_goal[evader])


@inline
def _territory(arena: Arena, board: Board, evader: int, gaps: Shorts) -> int:
    """How many cells the evader can reach before any ghost."""
    for cell in range(len(gaps)):
        gaps[cell] = FAR
    for index in range(len(board.ghosts)):
        row = arena.distance[board.ghosts[index].cell]
        for cell in range(len(gaps)):
            gaps[cell] = min(gaps[cell], row[cell])
    own, count = arena.distance[evader], np.int16(0)
    for cell in range(len(gaps)):
        count = np.int16(count + (own[cell] < gaps[cell]))
    return int(count)


@inline
def _final_cost(
    arena: Arena, board: Board, to_goal: Shorts, drift: float, evader: int, events: int
) -> float:
    """The cost of how a rollout ended, with a guess at what is left if it stopped early."""
    nearest, total = FAR, 0
    for index in range(len(board.ghosts)):
        gap = arena.distance[evader, board.ghosts[index].cell]
        nearest, total = min(nearest, gap), total + gap
    mean = total / len(board.ghosts)
    cost = STRAGGLER_COST * mean
    if events & (GOAL | CLEARED):
        cost += ESCAPE_COST
    elif not events & CAUGHT:
        cost += UNFINISHED_COST + (nearest + mean) / 2 + board.status[0].fright
        cost += ESCAPE_COST * drift * (_lead(board, to_goal, evader) > 0)
    return float(cost)

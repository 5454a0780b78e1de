"""The compiled rollouts that `tts` scores its plans with.

A plan gives each ghost its next cell and a waypoint. It walks to the waypoint, and then chases.
"""

from typing import NamedTuple

from pacpursuit.evaders.moves import sample_move
from pacpursuit.evaders.strategy import Strategies
from pacpursuit.ghosts.particles import ESCAPE_COST, Particles
from pacpursuit.support.compiled import Floats, Ints, inline, kernel
from pacpursuit.world.rules import ATE_ITEM, CAUGHT, CLEARED, GOAL, step, takes_orders
from pacpursuit.world.senses import in_sight
from pacpursuit.world.state import FAR, FRIGHTENED, Arena, Board, restore

STEP, WAYPOINT = 0, 1  # the columns of a plan
NO_WAYPOINT = -1
POSTERIOR_COST, DRAW_COST, CATCH_CHANCE = range(3)  # the columns of a score

POUNCE_DISTANCE = 2  # this near, a ghost forgets its waypoint
FLEE_DISTANCE = 6  # further off than this, a frightened ghost is safe to close in
UNFINISHED_COST = 5.0  # ticks, for a rollout that ends with no capture


class Trial(NamedTuple):
    """What plans are tried against."""

    particles: Particles
    weights: Floats  # (2, particles): under the posterior, and under the draw
    # Until this tick or a sighting, ghosts keep to their waypoints. Without that they would
    # chase a cell that they cannot know, and every plan would look safe.
    blind_ticks: int
    likeliest: int  # the cell that blind ghosts lean towards
    routes: Ints  # (particles, horizon); takes the evader's cells under the last plan, then -1
    k: Floats


class Scratch(NamedTuple):
    board: Board
    orders: Ints  # (ghosts,)
    waypoints: Ints  # (ghosts,)
    buffer: Floats


@kernel
def score_plans(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    trial: Trial,
    stride: int,
    plans: Ints,
    scratch: Scratch,
    scores: Floats,
) -> None:
    """Add up `scores`, (plans, 3), for `plans`, (plans, ghosts, 2), on every `stride`th particle."""
    future, orders, waypoints, buffer = scratch
    particles, horizon = trial.particles, trial.particles.luck.shape[1]
    for plan in range(len(plans)):
        for particle in range(0, len(particles.cell), stride):
            restore(future, board)
            for ghost in range(len(orders)):
                orders[ghost] = plans[plan, ghost, STEP]
                waypoints[ghost] = plans[plan, ghost, WAYPOINT]
            strategy, cell = particles.strategy[particle], int(particles.cell[particle])
            ticks, events, blind_ticks = 0, 0, trial.blind_ticks
            risk = 0.0
            while ticks < horizon and not events & (CAUGHT | GOAL | CLEARED):
                if ticks > 0:
                    blind = ticks < blind_ticks
                    quarry = trial.likeliest if blind else cell
                    _give_orders(arena, strategies, strategy, quarry, blind, scratch, trial.k, ticks)
                luck = particles.luck[particle, ticks]
                target = sample_move(arena, future, strategies, strategy, cell, buffer, luck)
                on_goal = strategies.goal_distance[strategy, target] == 0
                events = step(arena, future, cell, target, on_goal, orders)
                cell = trial.routes[particle, ticks] = target
                ticks += 1
                if trial.k[4] > 0 and not events & CAUGHT:
                    guard = FAR
                    for ghost in range(len(orders)):
                        guard = min(guard, strategies.goal_distance[strategy, future.ghosts[ghost].cell])
                    if guard < FAR:
                        risk += trial.k[4] * min(4, max(0, guard + trial.k[5] - strategies.goal_distance[strategy, cell]))
                if ticks < blind_ticks and (events & ATE_ITEM or in_sight(arena, future, cell)):
                    blind_ticks = 0
                    for ghost in range(len(orders)):
                        waypoints[ghost] = NO_WAYPOINT
            for later in range(ticks, horizon):
                trial.routes[particle, later] = -1

            cost = float(ticks) + risk
            for ghost in range(len(orders)):
                cost += trial.k[0] * arena.distance[cell, future.ghosts[ghost].cell]
            if events & (GOAL | CLEARED):
                cost += trial.k[3]
            elif not events & CAUGHT:
                cost += _cost_to_go(arena, future, strategies, strategy, cell)
            scores[plan, POSTERIOR_COST] += trial.weights[0, particle] * cost
            scores[plan, DRAW_COST] += trial.weights[1, particle] * cost
            scores[plan, CATCH_CHANCE] += trial.weights[0, particle] * bool(events & CAUGHT)


@inline
def _give_orders(
    arena: Arena, strategies: Strategies, strategy: int, quarry: int, blind: bool, scratch: Scratch, k, ticks
) -> None:
    board = scratch.board
    to_quarry, to_goal = arena.distance[quarry], strategies.goal_distance[strategy]
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        if not takes_orders(arena, ghost):
            continue
        cell, waypoint, sign = ghost.cell, scratch.waypoints[index], 1
        if not blind and (waypoint == cell or to_quarry[cell] <= POUNCE_DISTANCE):
            waypoint = scratch.waypoints[index] = NO_WAYPOINT
        if ghost.mode == FRIGHTENED and to_quarry[cell] < min(board.status[0].fright, FLEE_DISTANCE):
            sign, waypoint = -1, NO_WAYPOINT
        # Among equal steps, a chaser keeps to the goal's side of the evader.
        main, tie = (to_quarry, to_goal) if waypoint < 0 else (arena.distance[waypoint], to_quarry)
        best = 1 << 62
        flip = 0xFFFF * (ticks & int(k[1]))
        leash = max(0, to_goal[quarry] - int(k[2])) if waypoint < 0 and to_goal[quarry] < FAR else FAR
        for option in range(arena.first[cell], arena.first[cell + 1]):
            move = arena.moves[option]
            # Packed into one number, so that the choice takes no branch.
            best = min(best, (max(0, to_goal[move] - leash) << 48) + (sign * main[move] << 32) + (tie[move] << 16) + (move ^ flip))
        scratch.orders[index] = (best & 0xFFFF) ^ flip


@inline
def _cost_to_go(
    arena: Arena, board: Board, strategies: Strategies, strategy: int, evader: int
) -> float:
    """A guess at what is left when a rollout stops early."""
    to_goal = strategies.goal_distance[strategy]
    nearest, total, guard = FAR, 0, FAR
    for index in range(len(board.ghosts)):
        cell = board.ghosts[index].cell
        nearest = min(nearest, arena.distance[evader, cell])
        total += arena.distance[evader, cell]
        guard = min(guard, to_goal[cell])
    cost = UNFINISHED_COST + (nearest + total / len(board.ghosts)) / 2 + board.status[0].fright
    return float(cost + ESCAPE_COST * (to_goal[evader] < guard))

"""The paper's three base policies, and the rollouts that follow them."""

from typing import NamedTuple

import numpy as np

from pacpursuit.evaders.moves import sample_move
from pacpursuit.evaders.strategy import Strategies
from pacpursuit.ghosts.matching import match, matching_buffers
from pacpursuit.ghosts.particles import ESCAPE_COST, Particles
from pacpursuit.support.compiled import Floats, Ints, inline, kernel
from pacpursuit.world.paths import random_best_move
from pacpursuit.world.rules import ATE_ITEM, CAUGHT, CLEARED, GOAL, step
from pacpursuit.world.senses import in_sight
from pacpursuit.world.state import FRIGHTENED, Arena, Board, evader_span, restore

COVERAGE, LOCAL_MAX, GLOBAL_MAX = range(3)
TIE = 1e-9  # relative
MOST_TIED = 64  # how many more likely cells than ghosts an outlook lists


class Outlooks(NamedTuple):
    """Beliefs about the evader's next cell, one a row."""

    chance: Floats  # (rows, cells)
    ranked: Ints  # (rows, listed): the likeliest cells first, then -1


class Steering(NamedTuple):
    """The output of `steer`, and its scratch."""

    orders: Ints  # (ghosts,)
    targets: Ints  # (ghosts,)
    chosen: Ints  # (ghosts,)
    numbers: Floats
    links: Ints


def new_steering(ghosts: int) -> Steering:
    orders, targets, chosen = np.zeros((3, ghosts), np.int32)
    return Steering(orders, targets, chosen, *matching_buffers(ghosts))


def rank(chances: Floats, listed: int) -> Outlooks:
    ranked = np.full((len(chances), listed), -1, np.int32)
    order = np.argsort(-chances, axis=1, kind="stable")[:, :listed]
    ranked[:, : order.shape[1]] = np.where(np.take_along_axis(chances, order, 1) > 0, order, -1)
    return Outlooks(chances, ranked)


@kernel
def steer(
    arena: Arena,
    board: Board,
    policy: int,
    outlooks: Outlooks,
    row: int,
    luck: float,
    steering: Steering,
) -> None:
    """One move of a base policy. A frightened ghost backs away from its target."""
    chance, ranked = outlooks.chance[row], outlooks.ranked[row]
    if policy == COVERAGE:
        _assign_likeliest(arena, board, chance, ranked, steering)
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        luck = luck * 61.0 % 1.0  # its later digits serve each ghost in turn
        sign = -1 if ghost.mode == FRIGHTENED else 1
        if policy == LOCAL_MAX and sign == 1:
            steering.targets[index] = _best_neighbour(arena, ghost.cell, chance, luck)
        elif policy != COVERAGE:
            steering.targets[index] = ranked[0]
        target = steering.targets[index]
        steering.orders[index] = random_best_move(arena, ghost.cell, target, sign, luck)


@inline
def _assign_likeliest(
    arena: Arena, board: Board, chance: Floats, ranked: Ints, steering: Steering
) -> None:
    """The paper's q: the K likeliest cells, the nearer among ties, matched by least distance."""
    ghosts, chosen = len(board.ghosts), steering.chosen
    for slot in range(ghosts):
        if ranked[slot] < 0:  # fewer possible cells than ghosts: they share
            chosen[slot] = ranked[0]
            continue
        best, best_gap = -1, np.inf
        for cell in ranked:
            if cell < 0 or chance[cell] < chance[ranked[slot]] * (1 - TIE):
                break
            gap = 0.0
            for earlier in range(slot):
                gap += np.inf if chosen[earlier] == cell else 0.0
            for index in range(ghosts):
                gap += arena.distance[cell, board.ghosts[index].cell]
            if gap < best_gap:
                best, best_gap = cell, gap
        chosen[slot] = best
    for index in range(ghosts):
        for slot in range(ghosts):
            steering.numbers[index, slot] = arena.distance[chosen[slot], board.ghosts[index].cell]
    match(steering.numbers, steering.links)
    for slot in range(ghosts):
        steering.targets[steering.links[0, slot]] = chosen[slot]


@inline
def _best_neighbour(arena: Arena, cell: int, chance: Floats, luck: float) -> int:
    """The move most likely to capture on the next tick; uniform among ties."""
    best, best_cover, ties = cell, -1.0, 0
    for option in range(arena.first[cell], arena.first[cell + 1]):
        move, cover = arena.moves[option], 0.0
        if arena.rules.capture_range == 1:  # the usual range, without scanning every cell
            for near in range(arena.first[move], arena.first[move + 1]):
                cover += chance[arena.moves[near]]
        elif arena.rules.capture_range == 0:
            cover = chance[move]
        else:
            for other in range(len(chance)):
                cover += chance[other] * (arena.distance[move, other] <= arena.rules.capture_range)
        if cover > best_cover * (1 + TIE):
            best_cover, ties = cover, 0
        if cover >= best_cover * (1 - TIE):
            ties += 1
            luck *= ties  # reservoir sampling, reusing what is left of one uniform number
            if luck < 1.0:
                best = move
            luck %= 1.0
    return best


@inline
def _look_from(arena: Arena, cell: int, buffer: Floats, outlooks: Outlooks, row: int) -> None:
    """Make this row the outlook for an evader known to be on `cell`, from its move chances."""
    chance, ranked = outlooks.chance[row], outlooks.ranked[row]
    for slot in range(len(ranked)):
        if ranked[slot] < 0:
            break
        chance[ranked[slot]], ranked[slot] = 0.0, -1
    listed = 0
    first, count = evader_span(arena, cell)
    for index in range(count):
        if buffer[0, index] > 0.0:
            move, slot = arena.moves[first + index], listed
            chance[move] = buffer[0, index]
            while slot > 0 and chance[ranked[slot - 1]] < chance[move]:
                ranked[slot] = ranked[slot - 1]
                slot -= 1
            ranked[slot] = move
            listed += 1


class Simulation(NamedTuple):
    """How to estimate the paper's Q, with scratch."""

    policy: int
    discount: float
    outlooks: Outlooks  # a row for each tick ahead, and a last one for a sighted evader
    ghost_luck: Floats  # (particles, horizon)
    board: Board
    steering: Steering
    buffer: Floats


@kernel
def value_paths(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    particles: Particles,
    paths: Ints,
    simulation: Simulation,
    values: Floats,
) -> None:
    """The mean return of each joint path, (paths, lookahead, ghosts), then the base policy."""
    policy, discount, outlooks, ghost_luck, future, steering, buffer = simulation
    horizon, orders = particles.luck.shape[1], steering.orders
    for path in range(len(paths)):
        total = 0.0
        for particle in range(len(particles.cell)):
            restore(future, board)
            strategy, cell = particles.strategy[particle], int(particles.cell[particle])
            weight, located, ever_located = 1.0, False, False
            for tick in range(horizon):
                luck = particles.luck[particle, tick]
                target = sample_move(arena, future, strategies, strategy, cell, buffer, luck)
                if located:
                    _look_from(arena, cell, buffer, outlooks, horizon)
                if tick < paths.shape[1]:
                    for ghost in range(len(orders)):
                        orders[ghost] = paths[path, tick, ghost]
                else:
                    row = horizon if ever_located else tick
                    steer(
                        arena, future, policy, outlooks, row, ghost_luck[particle, tick], steering
                    )
                on_goal = strategies.goal_distance[strategy, target] == 0
                events = step(arena, future, cell, target, on_goal, orders)
                total -= weight * (1 + ESCAPE_COST * bool(events & (GOAL | CLEARED)))
                if events & (CAUGHT | GOAL | CLEARED):
                    break
                cell, weight = target, weight * discount
                located = bool(events & ATE_ITEM) or in_sight(arena, future, cell)
                ever_located |= located
        values[path] = total / len(particles.cell)

"""The paper's Q: the value of a joint path, by rollouts that then follow a base policy."""

from typing import NamedTuple

from pacpursuit.evaders.arrays import Motion
from pacpursuit.evaders.moves import sample_move
from pacpursuit.ghosts.baselines.heuristics import Outlooks, Steering, steer
from pacpursuit.support.compiled import Floats, Ints, inline, kernel, wide
from pacpursuit.world import Arena, Board
from pacpursuit.world.contact import in_sight
from pacpursuit.world.rules import ATE_ITEM, CAUGHT, CLEARED, ESCAPE_COST, GOAL, step
from pacpursuit.world.state import evader_span, restore


class Particles(NamedTuple):
    """Possible evaders, drawn from the belief. Every path meets the same ones and numbers."""

    strategy: Ints  # (particles,)
    cell: Ints  # (particles,)
    previous: Ints  # (particles,)
    uniforms: Floats  # (particles, horizon)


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

    motion: Motion  # on a scratch board
    policy: int
    discount: float
    outlooks: Outlooks  # a row for each tick ahead, and a last one for a sighted evader
    ghost_uniforms: Floats  # (particles, horizon)
    rolls: Floats  # (particles, horizon, ghosts or none)
    prices: Floats  # (cells,)
    steering: Steering


@kernel
def value_paths(
    board: Board, particles: Particles, paths: Ints, simulation: Simulation, values: Floats
) -> None:
    """Add to `values` the mean return of each joint path, (paths, lookahead, ghosts).

    A path that reaches the same state as the one before it shares the rest of its rollout.
    """
    motion, policy, discount, outlooks, ghost_uniforms, all_rolls, prices, steering = simulation
    arena, future, strategies, buffer = motion
    horizon, lookahead, orders = particles.uniforms.shape[1], paths.shape[1], steering.orders
    for particle in range(len(particles.cell)):
        known_state, rest, opening = -1, 0.0, wide(-1)
        for path in range(len(paths)):
            restore(future, board)
            strategy, cell = wide(particles.strategy[particle]), wide(particles.cell[particle])
            previous = wide(particles.previous[particle])
            total, weight, trail, located, ever_located = 0.0, 1.0, 0, False, False
            sighting = 0  # the ghosts when the outlook was made, which outlasts a lost evader
            for tick in range(horizon):
                if tick == lookahead:
                    news = 0 if located else sighting
                    state = _digest(future, 4 * (trail + news) + 2 * located + ever_located)
                    if state == known_state:
                        total += rest
                        break
                    known_state, rest = state, 0.0
                uniform, target = particles.uniforms[particle, tick], opening
                if tick > 0 or path == 0:  # no path can change the evader's first move
                    target = wide(sample_move(motion, strategy, cell, previous, uniform))
                    opening = target if tick == 0 else opening
                if located:
                    _look_from(arena, cell, buffer, outlooks, horizon)
                    sighting = _digest(future, wide(1)) if tick < lookahead else sighting
                if tick < lookahead:
                    trail = trail * len(future.items) + target
                    for ghost in range(len(orders)):
                        orders[ghost] = paths[path, tick, ghost]
                else:
                    row, uniform = horizon if ever_located else tick, ghost_uniforms[particle, tick]
                    outlook = Outlooks(outlooks.chance[row], outlooks.ranked[row])
                    steer(arena, future, policy, outlook, uniform, steering)
                on_goal = strategies.goal_distance[strategy, target] == 0
                rolls = all_rolls[particle, tick]
                events = step(arena, future, cell, target, on_goal, orders, rolls)
                price = prices[target] * bool(events & CAUGHT)
                reward = -weight * (1 + ESCAPE_COST * bool(events & (GOAL | CLEARED)) + price)
                total, rest = total + reward, rest + reward * (tick >= lookahead)
                if events & (CAUGHT | GOAL | CLEARED):
                    break
                previous, cell, weight = cell, target, weight * discount
                visible = in_sight(arena, future.ghosts, cell, rolls)
                located = visible or bool(events & ATE_ITEM)
                ever_located |= located
            values[path] += total / len(particles.cell)


@inline
def _digest(board: Board, evader: int) -> int:
    """A 62-bit hash of the ghosts, and of a number that stands for the evader's part."""
    digest = evader
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        digest = digest * 1_000_003 + 3 * (ghost.cell + 16_384 * ghost.wait) + ghost.mode
        digest = digest * 1009 + ghost.energy
    return digest & (2**62 - 1)

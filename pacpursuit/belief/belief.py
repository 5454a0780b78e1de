"""The ghosts' belief over the evader's strategy and cell, and its exact update."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from pydantic import Field

from pacpursuit.belief.recursion import Evidence, push_ahead, push_forward, weigh_moves
from pacpursuit.evaders.moves import move_buffer
from pacpursuit.evaders.strategy import Strategies, Strategy, tabulate
from pacpursuit.support import limits
from pacpursuit.support.compiled import Flags, Floats, direct
from pacpursuit.support.validation import Chance, Model
from pacpursuit.world.senses import Observation, tip_likelihood
from pacpursuit.world.state import Board
from pacpursuit.world.world import World

_weigh_moves, _push_forward = direct(weigh_moves), direct(push_forward)


class Prior(Model):
    """What the ghosts assume about the evader."""

    hypotheses: tuple[Strategy, ...] = Field(min_length=1, max_length=limits.HYPOTHESES)
    slip: Chance = 0.0
    switch: Chance = 0.0

    @property
    def weights(self) -> Floats:
        weights: Floats = np.array([hypothesis.weight for hypothesis in self.hypotheses])
        return weights / float(weights.sum())

    def knows(self, goals: tuple[int, ...]) -> bool:
        """Whether every hypothesis has just these goals."""
        return bool(goals) and all(set(one.goals) == set(goals) for one in self.hypotheses)


@dataclass(frozen=True, eq=False)
class Belief:
    """P(strategy, cell | all observations) = posterior[strategy] * location[strategy, cell]."""

    prior: Prior
    world: World
    strategies: Strategies
    log_weights: Floats  # (hypotheses,); logs, so that a long game cannot underflow them
    location: Floats  # (hypotheses, cells); a row is zero once its hypothesis is ruled out
    reachable: Flags  # (cells,); where any evader at all could be
    likelihood: Floats | None = None  # of the last observation, by move
    restarted: bool = False  # the last observation was impossible under every hypothesis
    posterior: Floats = field(init=False)  # (hypotheses,)

    def __post_init__(self) -> None:
        posterior = np.exp(self.log_weights - max(self.log_weights.tolist()))
        posterior /= np.add.reduce(posterior)
        vars(self).update(posterior=posterior)

    @cached_property
    def heat(self) -> Floats:
        """The chance of each cell, over all hypotheses."""
        heat: Floats = np.add.reduce(self.posterior[:, None] * self.location)
        return heat

    @property
    def names(self) -> tuple[str, ...]:
        """The hypotheses, in the order of `posterior`."""
        return tuple(hypothesis.name for hypothesis in self.prior.hypotheses)

    def pushed(
        self, board: Board, likelihood: Floats, escaped: bool = False
    ) -> tuple[Floats, Floats, Floats]:
        """Private. For each hypothesis, given evidence about the evader's next move on this board:

        its log weight before that evidence, the chance of the evidence, and its location after.
        """
        (log_weights, before), world = self._switched, self.world
        masses, after, buffer = np.zeros(len(before)), np.zeros(before.shape), move_buffer(world)
        _push_forward(
            world.arena, board, self.strategies, before, likelihood, escaped, after, masses, buffer
        )
        return log_weights, masses, after

    @cached_property
    def _switched(self) -> tuple[Floats, Floats]:
        """Log weights and locations, once the evader may have taken up another strategy."""
        if self.prior.switch == 0 or len(self.log_weights) == 1:
            return self.log_weights, self.location
        chance, weights = self.prior.switch, self.prior.weights
        others = weights * (1 - np.eye(len(weights)))
        change = chance * others / others.sum(axis=1, keepdims=True)
        np.fill_diagonal(change, 1 - chance)
        # einsum, not @: a threaded BLAS would let the number of cores reach the result.
        joint = np.einsum("ft,fc->tc", change, self.posterior[:, None] * self.location)
        masses, location = _normalise(joint)
        return _log(masses), location

    def forecast(self, board: Board, strategy: int, ticks: int) -> Floats:
        """Private. Where a strategy goes on each coming tick, if play goes on: (ticks, cells)."""
        arena, one = self.world.arena, self.strategies.only(strategy)
        rows, anything = np.zeros((ticks + 1, self.world.size)), np.ones(len(arena.moves))
        rows[0] = self.location[strategy]
        push_ahead(arena, board, one, rows, anything, np.zeros(1), move_buffer(self.world))
        return rows[1:]


def update(
    prior: Prior, belief: Belief | None, observation: Observation, twin: Belief | None = None
) -> Belief:
    """The belief after one more observation. With no belief yet, it is the first.

    A `twin`, which has just had the same observations under another prior, saves work.
    """
    if belief is None or observation.previous is None:
        learnt = np.log(prior.weights) if belief is None else belief.log_weights
        return _start_life(prior, learnt, observation)
    world, board = belief.world, observation.previous._replace(coming=observation.board.ghosts)
    if twin is None or twin.likelihood is None:
        likelihood, reachable = _weigh(observation, board, belief.reachable)
    else:
        likelihood, reachable = twin.likelihood, twin.reachable
    escaped = observation.escaped is not None
    log_weights, masses, location = belief.pushed(board, likelihood, escaped)
    log_weights = log_weights + _log(masses)
    if max(log_weights.tolist()) > -np.inf:
        return Belief(prior, world, belief.strategies, log_weights, location, reachable, likelihood)
    if not reachable.any():  # even the prior over the start was wrong
        reachable = _weigh(observation, board, world.outside)[1]
    return _restart(prior, world, reachable, escaped)


def _weigh(observation: Observation, before: Board, reachable: Flags) -> tuple[Floats, Flags]:
    world, seen, heard = observation.world, observation.seen, observation.heard
    evidence = Evidence(
        before,
        observation.board,
        -1 if seen is None else seen,
        -1 if heard is None else heard,
        -1 if observation.escaped is None else observation.escaped,
        tip_likelihood(world, observation.tip),
    )
    likelihood, reached = np.zeros(len(world.arena.moves)), np.zeros(world.size, np.bool_)
    _weigh_moves(world.arena, evidence, reachable, likelihood, reached)
    return likelihood, reached


def _start_life(prior: Prior, learnt: Floats, observation: Observation) -> Belief:
    world = observation.world
    if observation.seen is None:
        fits = world.outside & (world.beyond_sight(observation.ghosts) > 0)
    else:
        fits = np.arange(world.size) == observation.seen
    start = world.start_prior * fits
    strategies = tabulate(prior.hypotheses, prior.slip, world)
    starts = _normalise(world.start_prior * (strategies.goal_distance > 0))[1]  # never its own goal
    masses, location = _normalise(starts * fits)
    log_weights = learnt + _log(masses)
    if np.isfinite(log_weights).any():
        return Belief(prior, world, strategies, log_weights, location, start > 0)
    return _restart(prior, world, start > 0 if start.any() else fits)


def _restart(prior: Prior, world: World, reachable: Flags, escaped: bool = False) -> Belief:
    """Go back to the prior over strategies, spread evenly over the cells that remain."""
    strategies = tabulate(prior.hypotheses, prior.slip, world)
    allowed = reachable & ((strategies.goal_distance == 0) == escaped)
    if not allowed.any():
        allowed[:] = reachable
    masses, location = _normalise(allowed.astype(np.float64))
    log_weights = _log(prior.weights * masses)
    return Belief(prior, world, strategies, log_weights, location, reachable, restarted=True)


def _normalise(rows: Floats) -> tuple[Floats, Floats]:
    masses = rows.sum(axis=1)
    return masses, rows / np.where(masses > 0, masses, 1.0)[:, None]


def _log(masses: Floats) -> Floats:
    if min(masses.tolist()) > 0:  # the usual case, in a third of the time
        return np.log(masses)
    logs: Floats = np.log(masses, out=np.full(len(masses), -np.inf), where=masses > 0)
    return logs

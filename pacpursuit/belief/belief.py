"""The ghosts' belief over the evader's strategy and cell, and its exact update."""

import copy
from functools import cached_property
from typing import Any

import numpy as np
from pydantic import Field

from pacpursuit.belief import recursion
from pacpursuit.belief.recursion import Evidence, Rows, Sums, add_up, push_ahead, push_forward
from pacpursuit.evaders.arrays import Strategies
from pacpursuit.evaders.moves import motion_on
from pacpursuit.evaders.strategy import Doubt, Strategy
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.support import limits
from pacpursuit.support.caches import by_identity
from pacpursuit.support.compiled import Flags, Floats, direct
from pacpursuit.support.validation import Chance, Model
from pacpursuit.world import Board, Observation, World
from pacpursuit.world.senses import network_of, tip_likelihood

_weigh_moves, _push_forward = direct(recursion.weigh_moves), direct(push_forward)
_filter_step, _add_up = direct(recursion.filter_step), direct(add_up)


class Prior(Model):
    """What the ghosts assume about the evader."""

    hypotheses: tuple[Strategy, ...] = Field(min_length=1, max_length=limits.HYPOTHESES)
    slip: Chance = 0.0
    switch: Chance = 0.0
    games: float = Field(default=0.0, ge=0)  # that it was learnt from, with old ones fading
    # More rows for the filter, which only the team that asked for them reads. They never switch.
    doubts: tuple[Doubt, ...] = Field(default=(), exclude=True)

    @property
    def weights(self) -> Floats:
        weights: Floats = np.array([hypothesis.weight for hypothesis in self.hypotheses])
        return weights / float(weights.sum())

    @property
    def rows(self) -> tuple[Strategy, ...]:
        return self.hypotheses + self.doubts

    @property
    def row_weights(self) -> Floats:
        """The hypotheses together weigh 1."""
        return np.append(self.weights, [doubt.weight for doubt in self.doubts])

    def knows(self, goals: tuple[int, ...]) -> bool:
        """Whether every hypothesis has just these goals."""
        return bool(goals) and all(set(one.goals) == set(goals) for one in self.hypotheses)


class Belief:
    """P(strategy, cell | all observations) = posterior[strategy] * location[strategy, cell].

    It never changes.
    """

    likelihood: Floats | None = None  # of the last observation, by move
    restarted = False  # that observation was impossible under every hypothesis

    def __init__(
        self, prior: Prior, world: World, tables: Strategies, rows: Rows, sums: Sums | None = None
    ) -> None:
        self.prior, self.world, self.strategies = prior, world, tables
        self.log_weights, self.states, self.reachable = rows
        if sums is None:
            _add_up(world.arena, *rows[:2], sums := _blank_sums(prior, world, len(self.states)))
        self.posterior, self.row_posterior, self.heat = sums
        self.heat.setflags(write=False)

    def copy(self) -> "Belief":
        """Private. For users' code, which may scribble on its public arrays."""
        other = copy.copy(self)
        for name in ("location", "posterior", "heat"):
            setattr(other, name, getattr(self, name).copy())
        return other

    def with_rows(self, log_weights: Floats, states: Floats) -> "Belief":
        """Private."""
        rows = Rows(log_weights, states, self.reachable)
        other = Belief(self.prior, self.world, self.strategies, rows)
        other.likelihood, other.restarted = self.likelihood, self.restarted
        return other

    @cached_property
    def location(self) -> Floats:
        """The chance of each cell, under each hypothesis."""
        return self.by_cell(self.states[: len(self.posterior)])

    @property
    def names(self) -> tuple[str, ...]:
        """The hypotheses, in the order of `posterior`."""
        return tuple(hypothesis.name for hypothesis in self.prior.hypotheses)

    @property
    def log_total(self) -> float:
        """Private. The log of the chance of all observations, if it has never restarted."""
        return float(np.logaddexp.reduce(self.log_weights[: len(self.posterior)]))

    def by_cell(self, states: Floats) -> Floats:
        """Private. Rows of states, with each cell's headings added together."""
        if not self.strategies.headed:
            return states
        return np.add.reduceat(states, self.world.arena.first[:-1].astype(np.intp), axis=1)

    def pushed(self, board: Board, likelihood: Floats, escaped: bool = False) -> tuple[Floats, ...]:
        """Private. For each hypothesis, given evidence about the evader's next move on this board:

        its log weight before that evidence, the chance of the evidence, and its states after.
        """
        log_weights, before = (one[: len(self.posterior)] for one in self.switched())
        masses, after = np.zeros(len(before)), np.zeros(before.shape)
        motion = motion_on(self.world, board, self.strategies)
        _push_forward(motion, before, likelihood, escaped, after, masses)
        return log_weights, masses, after

    def switched(self) -> tuple[Floats, Floats]:
        """Private. Log weights and states, once the evader may have taken up another strategy."""
        if self.prior.switch == 0 or (given := len(self.posterior)) == 1:
            return self.log_weights, self.states
        masses, sources = _normalise(_switches(self.prior).T * self.posterior)
        log_weights, states = self.log_weights.copy(), self.states.copy()
        # einsum, not @: a threaded BLAS would let the number of cores reach the result.
        np.einsum("tf,fc->tc", sources, self.states[:given], out=states[:given])
        log_weights[:given] = _log(masses) + self.log_total
        return log_weights, states

    def heat_after(self, board: Board, ticks: int) -> Floats:
        """Private. On a board that is held still. An evader that reaches its goal stays there."""
        belief, arrived, given = self, np.zeros(self.world.size), len(self.posterior)
        anything, board = np.ones(len(self.world.arena.moves)), board._replace(coming=board.ghosts)
        on_goal = self.strategies.goal_distance[:given] == 0
        if (self.location * on_goal).any():  # it has escaped already
            return self.heat.copy()
        for _ in range(ticks):
            log_weights, going_on, states = belief.pushed(board, anything)
            if on_goal.any():
                _, ending, ends = belief.pushed(board, anything, escaped=True)
                arrived += (np.exp(log_weights - self.log_total) * ending) @ self.by_cell(ends)
            if not np.isfinite(log_weights := log_weights + _log(going_on)).any():
                return arrived
            belief = belief.with_rows(log_weights, states)
        return np.asarray(arrived + belief.heat * np.exp(belief.log_total - self.log_total))

    def forecast(self, board: Board, strategy: int, ticks: int) -> Floats:
        """Private. Where a strategy goes on each coming tick, if play goes on: (ticks, cells)."""
        motion = motion_on(self.world, board, self.strategies.only(strategy))
        rows = np.zeros((ticks + 1, self.states.shape[1]))
        rows[0] = self.states[strategy]
        push_ahead(motion, rows, np.ones(len(self.world.origins)), np.zeros(1))
        return self.by_cell(rows[1:])


def update(prior: Prior, belief: Belief | None, observation: Observation) -> Belief:
    """The belief after one more observation. With no belief yet, it is the first."""
    previous, world = observation.previous, observation.world
    if belief is None:
        return _start_game(prior, world, observation.ghosts, observation.seen)
    if previous is None:
        fits = first_cells(world, observation.ghosts, observation.seen)
        return _start_life(prior, belief.log_weights, world, fits)
    motion = motion_on(world, Board(*previous[:-1], observation.board.ghosts), belief.strategies)
    before, shape = Rows(*belief.switched(), belief.reachable), belief.states.shape
    after = Rows(np.empty(shape[0]), np.zeros(shape), np.zeros(world.size, np.bool_))
    likelihood, sums = np.zeros(len(world.origins)), _blank_sums(prior, world, shape[0])
    if _filter_step(motion, _evidence(observation), before, after, likelihood, sums):
        belief = Belief(prior, world, belief.strategies, after, sums)
        belief.likelihood = likelihood
        return belief
    reachable = after.reachable
    if not reachable.any():  # even the prior over the start was wrong, or a sensor was
        reachable = weigh(observation, world.outside)[1]
    if not reachable.any():  # the sensors contradict each other, or what the ghosts see
        reachable = weigh(observation, world.outside, sensors=False)[1]
    if not reachable.any():  # a tracker was told what no move explains
        reachable = first_cells(world, observation.ghosts, observation.seen)
    return _restart(prior, world, Rows(*after[:2], reachable), observation.escaped is not None)


def _blank_sums(prior: Prior, world: World, rows: int) -> Sums:
    return Sums(np.empty(len(prior.hypotheses)), np.empty(rows), np.zeros(world.size))


@by_identity
def _switches(prior: Prior) -> Floats:
    return switch_chances(prior.weights, prior.switch)


def switch_chances(weights: Floats, chance: float) -> Floats:
    """(from, to): an evader that switches takes up another strategy, by its weight."""
    others = weights * (1 - np.eye(len(weights)))
    change: Floats = chance * others / np.maximum(others.sum(axis=1, keepdims=True), 1e-300)
    np.fill_diagonal(change, 1 - chance * (len(weights) > 1))
    return change


def weigh(observation: Observation, reachable: Flags, sensors: bool = True) -> tuple[Floats, Flags]:
    """The chance of this observation after each move from these cells, and the cells it leaves."""
    world = observation.world
    likelihood, reached = np.zeros(len(world.arena.moves)), np.zeros(world.size, np.bool_)
    _weigh_moves(world.arena, _evidence(observation, sensors), reachable, likelihood, reached)
    return likelihood, reached


def _evidence(observation: Observation, sensors: bool = True) -> Evidence:
    _, world, board, previous, seen, heard, tip, escaped, readings, noise, trust, *_ = observation
    assert previous is not None
    by_cell = tip_likelihood(world, tip)
    if world.layout.sensors and sensors:
        by_cell = by_cell * network_of(world).likelihood(readings)
    cells: Any = [-1 if at is None else at for at in (seen, heard, escaped, noise)]
    return Evidence(previous.items, board.ghosts, by_cell, trust, *cells)


def first_cells(world: World, ghosts: tuple[int, ...], seen: int | None) -> Flags:
    """Those that fit what is sensed as a life starts."""
    fits: Flags = np.arange(world.size) == seen
    if seen is None:
        fits = world.outside & (world.beyond_sight(ghosts) > 0)
    return fits if fits.any() else world.outside


@by_identity
def _start_game(prior: Prior, world: World, ghosts: tuple[int, ...], seen: int | None) -> Belief:
    return _start_life(prior, np.log(prior.row_weights), world, first_cells(world, ghosts, seen))


def _start_life(prior: Prior, learnt: Floats, world: World, fits: Flags) -> Belief:
    start = world.start_prior * fits
    strategies = tabulate(prior.rows, prior.slip, world)
    by_state = fits[world.origins] if strategies.headed else fits
    masses, states = _normalise(first_states(world, strategies, world.start_prior) * by_state)
    log_weights = learnt + _log(masses)
    if np.isfinite(log_weights[: len(prior.hypotheses)]).any():
        return Belief(prior, world, strategies, Rows(log_weights, states, start > 0))
    return _restart(prior, world, Rows(log_weights, states, start > 0 if start.any() else fits))


def first_states(world: World, strategies: Strategies, start: Floats) -> Floats:
    """For each strategy, the chance of each state before any look. None starts on its own goal."""
    return _at_rest(_normalise(start * (strategies.goal_distance > 0))[1], world, strategies)


def _restart(prior: Prior, world: World, rows: Rows, escaped: bool = False) -> Belief:
    """Go back to the prior over strategies, spread evenly over the cells that remain.

    Doubts that still hold go on as they were, and together weigh as much as the hypotheses.
    """
    strategies, given = tabulate(prior.rows, prior.slip, world), len(prior.hypotheses)
    log_weights, states, reachable = rows
    allowed = reachable & ((strategies.goal_distance == 0) == escaped)
    if not allowed[:given].any():
        allowed[:] = reachable
    masses, location = _normalise(allowed.astype(np.float64))
    fresh, spread = _log(prior.row_weights * masses), _at_rest(location, world, strategies)
    if np.isfinite(doubts := log_weights[given:]).any():
        shift = np.logaddexp.reduce(fresh[:given]) - np.logaddexp.reduce(doubts)
        fresh[given:], spread[given:] = doubts + shift, states[given:]
    belief = Belief(prior, world, strategies, Rows(fresh, spread, reachable))
    belief.restarted = True
    return belief


def _at_rest(location: Floats, world: World, strategies: Strategies) -> Floats:
    """Rows of cells as rows of states, for an evader with no last move."""
    if not strategies.headed:
        return location
    states = np.zeros((len(location), len(world.arena.moves)))
    states[:, world.arena.first[:-1]] = location
    return states


def _normalise(rows: Floats) -> tuple[Floats, Floats]:
    masses = rows.sum(axis=1)
    return masses, rows / np.where(masses > 0, masses, 1.0)[:, None]


def _log(masses: Floats) -> Floats:
    if min(masses.tolist()) > 0:  # the usual case, in a third of the time
        return np.log(masses)
    return np.asarray(np.log(masses, out=np.full(len(masses), -np.inf), where=masses > 0))

"""One update of the filter, taken apart for a student."""

from typing import NamedTuple

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.support.compiled import Flags, Floats
from pacpursuit.world import Observation


class Mind(NamedTuple):
    """What the ghosts knew on one tick."""

    observation: Observation
    earlier: Belief | None  # None as a life starts
    belief: Belief


class Working(NamedTuple):
    earlier: Floats  # (hypotheses, cells)
    predicted: Floats  # the same, a move later and before the observation
    allowed: Flags  # (cells,); those that the observation leaves
    before: Floats  # (hypotheses,)
    fit: Floats  # the chance of the observation under each
    after: Floats

    @property
    def heat(self) -> Floats:
        """The predicted chance of each cell."""
        return np.asarray(self.before @ self.predicted)


def working_of(mind: Mind) -> Working:
    observation, earlier, belief = mind
    allowed, ones = belief.heat > 0, np.ones(len(belief.posterior))
    if earlier is None or observation.previous is None:
        start = belief.world.start_prior * (belief.strategies.goal_distance[: len(ones)] > 0)
        start /= np.maximum(start.sum(axis=1, keepdims=True), 1e-300)
        fit = (start * (belief.location > 0)).sum(axis=1)
        before = np.divide(belief.posterior, fit, out=0 * ones, where=fit > 0)
        return Working(start, start, allowed, _scaled(before), fit, belief.posterior)
    board = observation.previous._replace(coming=observation.board.ghosts)
    anything, escaped = np.ones(len(belief.world.arena.moves)), observation.escaped is not None
    log_weights, going_on, predicted = earlier.pushed(board, anything)
    if escaped:  # so the moves on to its goals are part of what was predicted
        _, ending, on_goal = earlier.pushed(board, anything, escaped)
        predicted = going_on[:, None] * predicted + ending[:, None] * on_goal
    before = _scaled(np.exp(log_weights - log_weights.max()))
    if belief is earlier or belief.likelihood is None:  # an old replay's escape, or a restart
        fit, after = ones * (belief is earlier), belief.posterior
    else:
        fit = earlier.pushed(board, belief.likelihood, escaped)[1]
        after = _scaled(before * fit) if (before * fit).any() else belief.posterior
    return Working(earlier.location, belief.by_cell(predicted), allowed, before, fit, after)


def _scaled(weights: Floats) -> Floats:
    return weights / (float(weights.sum()) or 1.0)

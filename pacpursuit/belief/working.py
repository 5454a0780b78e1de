"""One update of the filter, taken apart for a student."""

from typing import NamedTuple

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.support.compiled import Flags, Floats
from pacpursuit.world.senses import Observation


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
        heat: Floats = self.before @ self.predicted
        return heat


def working_of(mind: Mind) -> Working:
    observation, earlier, belief = mind
    allowed, ones = belief.heat > 0, np.ones(len(belief.posterior))
    if earlier is None or observation.previous is None:
        start = np.outer(ones, belief.world.start_prior)
        fit = (start * (belief.location > 0)).sum(axis=1)
        before = np.divide(belief.posterior, fit, out=0 * ones, where=fit > 0)
        return Working(start, start, allowed, _scaled(before), fit, belief.posterior)
    board = observation.previous._replace(coming=observation.board.ghosts)
    log_weights, _, predicted = earlier.pushed(board, np.ones(len(belief.world.arena.moves)))
    before = _scaled(np.exp(log_weights - log_weights.max()))
    if belief is earlier or belief.likelihood is None:  # it escaped, or no hypothesis fitted
        fit, after = ones * (belief is earlier), belief.posterior
    else:
        fit = earlier.pushed(board, belief.likelihood)[1]
        after = _scaled(before * fit) if (before * fit).any() else belief.posterior
    return Working(earlier.location, predicted, allowed, before, fit, after)


def _scaled(weights: Floats) -> Floats:
    return weights / (float(weights.sum()) or 1.0)

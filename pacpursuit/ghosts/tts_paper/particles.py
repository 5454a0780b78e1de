"""Possible evaders drawn from the belief, for planners to try their plans against."""

from typing import NamedTuple

import numpy as np

from pacpursuit.support.compiled import Floats, Ints


class Particles(NamedTuple):
    """Every plan meets the same ones, with the same random numbers."""

    strategy: Ints  # (particles,)
    cell: Ints  # (particles,)
    previous: Ints  # (particles,)
    uniforms: Floats  # (particles, horizon)


def spread_evenly(weights: Floats, count: int, rng: np.random.Generator) -> Ints:
    """Systematic sampling: indices into the flat weights, each about its due number of times."""
    totals = np.cumsum(weights)
    marks = (np.arange(count) + rng.random()) / count * totals[-1]
    return np.array(np.searchsorted(totals, marks, side="right"), np.int32)

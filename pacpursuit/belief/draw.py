"""The truncated Thompson draw."""

import math
from bisect import bisect_left
from itertools import accumulate

import numpy as np

from pacpursuit.support.compiled import Floats

Kept = tuple[int, ...]  # the hypotheses that survive truncation
_ROUNDING = 1e-12


def truncate(posterior: Floats, d: float) -> Kept:
    """The fewest most probable hypotheses whose mass reaches `d`, with all that tie the last."""
    # Plain lists, which are quicker than arrays this short.
    chances, least = posterior.tolist(), 0.0
    if d < 1:
        ranked = sorted(chances, reverse=True)
        last = min(bisect_left([*accumulate(ranked)], d - _ROUNDING), len(ranked) - 1)
        least = ranked[last] * (1 - _ROUNDING)
    return tuple([index for index, chance in enumerate(chances) if chance >= least and chance > 0])


def draw(posterior: Floats, kept: Kept, rng: np.random.Generator) -> int:
    """One of the kept hypotheses, in proportion to its probability."""
    return kept[pick(posterior.take(kept), rng.random())]


def lasting_draw(posterior: Floats, kept: Kept, noise: Floats) -> int:
    """As `draw`, from Gumbel noise. With the same noise, it changes only as the posterior does."""
    return max(kept, key=lambda index: math.log(posterior[index]) + noise[index])


def pick(weights: Floats, uniform: float) -> int:
    """The index that a uniform number picks, in proportion to weight."""
    totals = weights.cumsum()
    return int(totals.searchsorted(uniform * totals[-1], side="right"))

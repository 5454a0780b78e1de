"""The truncated Thompson draw."""

import numpy as np

from pacpursuit.support.compiled import Floats

_ROUNDING = 1e-12


def truncate(posterior: Floats, d: float) -> tuple[int, ...]:
    """The fewest most probable hypotheses whose mass reaches `d`, with all that tie the last."""
    least = 0.0
    if d < 1:
        ranked = np.sort(posterior)[::-1]
        last = min(int(np.searchsorted(np.cumsum(ranked), d - _ROUNDING)), len(ranked) - 1)
        least = ranked[last] * (1 - _ROUNDING)
    return tuple(np.flatnonzero((posterior >= least) & (posterior > 0)).tolist())


def draw(posterior: Floats, kept: tuple[int, ...], rng: np.random.Generator) -> int:
    """One of the kept hypotheses, in proportion to its probability."""
    return kept[pick(posterior[list(kept)], rng.random())]


def pick(weights: Floats, luck: float) -> int:
    """The index that a uniform number picks, in proportion to weight."""
    totals = np.cumsum(weights)
    return int(np.searchsorted(totals, luck * totals[-1], side="right"))

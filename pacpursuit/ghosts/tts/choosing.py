"""What the planners of `tts` share: what they are asked, and how the draw chooses among plans."""

from typing import NamedTuple

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.support.compiled import Floats, Shorts, inline, kernel
from pacpursuit.world.senses import Observation

POSTERIOR_COST, DRAW_COST = 0, 1  # the first columns of a plan's scores


class Question(NamedTuple):
    """One tick's problem."""

    observation: Observation
    belief: Belief  # with doubts; the prior's own hypotheses come first
    drawn: int
    hedge: float
    gap: Shorts  # (cells,); steps beyond the ghosts' sight
    search_ticks: float  # about how long the ghosts need to look everywhere that it may be
    effort: float
    rng: np.random.Generator

    @property
    def located(self) -> bool:
        return self.observation.seen is not None or self.observation.heard is not None


@kernel
def choose(scores: Floats, hedge: float) -> tuple[int, int]:
    """The best plan against the draw among those within `hedge` of the best against the whole
    posterior; and the best against the draw of all."""
    floor = np.inf
    for plan in range(len(scores)):
        floor = min(floor, scores[plan, POSTERIOR_COST])
    chosen, boldest = -1, 0
    for plan in range(len(scores)):
        if _appeal(scores, plan) < _appeal(scores, boldest):
            boldest = plan
        if scores[plan, POSTERIOR_COST] <= floor + hedge and (
            chosen < 0 or _appeal(scores, plan) < _appeal(scores, chosen)
        ):
            chosen = plan
    return max(0, chosen), boldest


@inline
def _appeal(scores: Floats, plan: int) -> float:
    return float(scores[plan, DRAW_COST] + 1e-6 * scores[plan, POSTERIOR_COST])

"""A wider prior for `tts` to plan on, in which each goal may be a little off."""

from functools import lru_cache

import numpy as np

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.strategy import Strategy
from pacpursuit.support import limits
from pacpursuit.world.world import World

REACH = 0.17  # how far off, as a share of the way from the start to the goal
ONE_GOAL_SHARE = 0.1  # of the doubt: a prior with a single goal claims to know it
STAND_INS = 8  # the most nearby goals tried for one hypothesis


@lru_cache(maxsize=16)
def widen(prior: Prior, world: World, doubt: float) -> tuple[Prior, tuple[int, ...]]:
    """Move a share `doubt` of each hypothesis's weight to copies of it with nearby goals.

    Returns the wider prior, and for each of its hypotheses the one that it came from.
    """
    if len({hypothesis.goals for hypothesis in prior.hypotheses}) == 1:
        doubt *= ONE_GOAL_SHARE
    count = min(STAND_INS, limits.HYPOTHESES // len(prior.hypotheses) - 1) if doubt > 0 else 0
    widened: list[Strategy] = []
    parents: list[int] = []
    for index, hypothesis in enumerate(prior.hypotheses):
        goals = _nearby_goals(world, hypothesis.goals, count)
        kept = hypothesis.weight * (1 - doubt if goals else 1)
        widened.append(hypothesis.model_copy(update={"weight": kept}))
        for goal in goals:
            change = {"goals": (goal,), "weight": hypothesis.weight * doubt / len(goals)}
            widened.append(hypothesis.model_copy(update=change))
        parents += [index] * (1 + len(goals))
    return prior.model_copy(update={"hypotheses": tuple(widened)}), tuple(parents)


def _nearby_goals(world: World, goals: tuple[int, ...], count: int) -> list[int]:
    """Cells around the goals, each as far as it can be from those already chosen."""
    if not goals:
        return []
    gap = world.distance_to(goals)
    reach = max(1, round(REACH * float((world.start_prior * gap).sum())))
    within_reach = np.flatnonzero(gap <= reach).tolist()
    nearby = np.array([cell for cell in within_reach if not world.layout.in_house(cell)])
    gap, chosen = gap[nearby], list[int]()
    while len(chosen) < count and gap.max() > 0:
        chosen.append(int(nearby[gap.argmax()]))
        gap = np.minimum(gap, world.arena.distance[chosen[-1], nearby])
    return chosen

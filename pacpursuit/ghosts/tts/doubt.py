"""A wider prior for `tts` to plan on, with some weight on evaders that the prior leaves out."""

from collections import defaultdict
from functools import lru_cache

import numpy as np

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.habits import HABITS, LEANS
from pacpursuit.evaders.strategy import Behaviour, Strategy, behaviour, best_play
from pacpursuit.ghosts.tts import weights
from pacpursuit.world.solved import is_quick_to_solve
from pacpursuit.world.world import World

STAND_INS = 8  # the most nearby goals for one goal
MOST_ADDED = 48  # hypotheses, since each adds to the cost of a tick

Goals = tuple[int, ...]


@lru_cache(maxsize=16)
def widen(prior: Prior, world: World, doubt: float) -> Prior:
    """The prior's own hypotheses, in their order, and then the doubts about each set of goals."""
    shares: defaultdict[Goals, float] = defaultdict(float)
    for hypothesis, weight in zip(prior.hypotheses, prior.weights.tolist(), strict=True):
        shares[hypothesis.goals] += weight
    solvable = not world.arena.rules.dots and is_quick_to_solve(world.layout, len(shares))
    room = MOST_ADDED // len(shares)
    added = [
        Strategy(name="doubt", behaviours=(part,), goals=target, weight=1.0).model_copy(
            update={"weight": doubt / (1 - doubt) * share * weight}
        )
        for goals, share in shares.items()
        for part, target, weight in _doubts(prior, world, goals, solvable, room)
        if doubt > 0
    ]
    own = zip(prior.hypotheses, prior.weights.tolist(), strict=True)
    kept = [hypothesis.model_copy(update={"weight": weight}) for hypothesis, weight in own]
    return prior.model_copy(update={"hypotheses": (*kept, *added)})


def _doubts(
    prior: Prior, world: World, goals: Goals, solvable: bool, room: int
) -> list[tuple[Behaviour, Goals, float]]:
    """Best play, runners, and drifters to goals nearby: as many as there is room for."""
    found = []
    if solvable and not any(one.is_shrewd and one.goals == goals for one in prior.hypotheses):
        found.append((best_play(), goals, weights.BEST_PLAY))
    if goals:
        # Doubts stay near the prior: where it expects only dawdlers, they are slower and fewer run.
        usual = HABITS["drift"].drift
        parts = (part for one in prior.hypotheses if one.goals == goals for part in one.behaviours)
        drift = min(usual, max(part.drift for part in parts))
        running = weights.RUNNERS * max(0.1, (drift / usual) ** 4)
        leans = list(LEANS) if room > len(LEANS) else ["none"]
        found += [(behaviour("runner", lean=lean), goals, running / len(leans)) for lean in leans]
        nearby = _nearby_goals(prior, world, goals, min(STAND_INS, room - len(found)))
        rest = 1 - weights.RUNNERS - weights.BEST_PLAY
        found += [(behaviour("drift", drift), (goal,), rest / len(nearby)) for goal in nearby]
    return found


def _nearby_goals(prior: Prior, world: World, goals: Goals, count: int) -> list[int]:
    """Cells around the goals, each as far as it can be from those already chosen."""
    gap = world.distance_to(goals)
    reach = max(1, round(weights.REACH * float((world.start_prior * gap).sum())))
    within_reach = np.flatnonzero(gap <= reach).tolist()
    nearby = np.array([cell for cell in within_reach if not world.layout.in_house(cell)])
    # Ties go by distances, not by cell numbers, so that goals which mirror each other fare alike.
    others = tuple({goal for one in prior.hypotheses for goal in one.goals} - set(goals))
    from_start = world.distance_to((int(world.start_prior.argmax()),))[nearby]
    nearby = nearby[np.lexsort((world.distance_to(others)[nearby], from_start))]
    gap, chosen = gap[nearby], list[int]()
    while len(chosen) < count and gap.max() > 0:
        chosen.append(int(nearby[gap.argmax()]))
        gap = np.minimum(gap, world.distance_to((chosen[-1],))[nearby])
    return chosen

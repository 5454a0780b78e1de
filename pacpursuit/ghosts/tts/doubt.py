"""A wider prior for `tts` to plan on, with some weight on evaders that the prior leaves out."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.habits import LEANS
from pacpursuit.evaders.strategy import Behaviour, Doubt, behaviour, best_play, solving_room
from pacpursuit.ghosts.tts import weights
from pacpursuit.support.compiled import Flags, Floats
from pacpursuit.world.solved import slots_within
from pacpursuit.world.world import World

MOST_ADDED = 48  # hypotheses, since each adds to the cost of a tick
_TRACE = 1e-300  # where the doubts have left the draw no weight that a float can hold

Goals = tuple[int, ...]


class Doubting(NamedTuple):
    prior: Prior  # the given hypotheses, in their order, and then the doubts
    kin: Floats  # (given, all): how much of each stands with a given one when that is drawn
    elsewhere: Flags  # (all,); whose goals the given prior lacks
    doubt: float

    def shares(self, posterior: Floats, drawn: int, trust: float) -> Floats:
        """Each hypothesis's share of the plan.

        A draw says little of goals that the prior lacks, so only trust past 1 - doubt reaches them.
        """
        beyond = max(0.0, 1 - (1 - trust) / self.doubt) if self.doubt else trust
        trusts = np.where(self.elsewhere, beyond, trust)
        led = (posterior * self.kin[drawn] + _TRACE) * trusts
        given_up = float(posterior.dot(trusts))
        shares: Floats = posterior * (1 - trusts) + led * (given_up / (led.sum() or 1.0))
        return shares

    def __deepcopy__(self, _: object) -> "Doubting":
        return self


@lru_cache(maxsize=16)
def widen(prior: Prior, world: World, doubt: float) -> Doubting:
    """A drawn hypothesis brings with it its share of the doubts about its goals."""
    own = list(zip(prior.hypotheses, prior.weights.tolist(), strict=True))
    hypotheses = [hypothesis.model_copy(update={"weight": weight}) for hypothesis, weight in own]
    kin, goal_sets = list(np.eye(len(own))), tuple(dict.fromkeys(one.goals for one, _ in own))
    room = solving_room(prior.hypotheses, goal_sets)
    solvable = not world.arena.rules.dots and slots_within(world.layout, len(goal_sets), room) > 0
    for goals in goal_sets if doubt > 0 else ():
        given = np.array([weight * (one.goals == goals) for one, weight in own])
        for part, target, share in _doubts(prior, world, goals, solvable, len(goal_sets)):
            weight = doubt / (1 - doubt) * float(given.sum()) * share
            added = Doubt(name="doubt", behaviours=(part,), goals=target)
            hypotheses.append(added.model_copy(update={"weight": weight}))
            kin.append(given / given.sum())
    wide = prior.model_copy(update={"hypotheses": tuple(hypotheses)})
    elsewhere = np.array([one.goals not in goal_sets for one in hypotheses])
    return Doubting(wide, np.array(kin).T.copy(), elsewhere, doubt)


def _doubts(
    prior: Prior, world: World, goals: Goals, solvable: bool, goal_sets: int
) -> list[tuple[Behaviour, Goals, float]]:
    """Best play, runners, and drifters to goals nearby, each with its share of the doubt."""
    alike = [one for one in prior.hypotheses if one.goals == goals]
    solvable &= not any(one.is_shrewd for one in alike)
    if not goals:  # one that flees from several ghosts may flee perfectly: one more hypothesis
        solvable &= len(world.layout.homes) > 1 and any(one.reacts for one in alike)
        return [(best_play(), goals, 1 / len(alike))] * solvable
    room, found = MOST_ADDED // goal_sets, [(best_play(), goals, weights.BEST_PLAY)] * solvable
    leans = list(LEANS) if room > len(LEANS) else ["none"]
    running = weights.RUNNERS / len(leans)
    found += [(behaviour("runner", lean=lean), goals, running) for lean in leans]
    nearby = _nearby_goals(prior, world, goals)[: max(0, room - len(found))]
    total = sum(1 / steps for _, steps in nearby)
    found += [(behaviour("drift"), (goal,), 1 / steps / total) for goal, steps in nearby]
    whole = 1 + weights.RUNNERS + weights.BEST_PLAY
    return [(part, target, weight / whole) for part, target, weight in found]


def _nearby_goals(prior: Prior, world: World, goals: Goals) -> list[tuple[int, int]]:
    """Two cells far apart at 1, 2, 4... steps, while no other goal or the start is as near."""
    gap, chosen = world.distance_to(goals), list[tuple[int, int]]()
    others = {goal for one in prior.hypotheses for goal in one.goals} - set(goals)
    from_others = world.distance_to(tuple(others))
    # Ties go by distances, not by cell numbers, so that goals which mirror each other fare alike.
    ranked = np.lexsort((from_others, world.distance_to((int(world.start_prior.argmax()),))))
    ranked = ranked[(world.outside & (from_others > gap))[ranked]]
    steps, way = 1, float((world.start_prior * gap).sum())
    while 2 * steps <= way:
        ring = ranked[gap[ranked] == steps]
        ends = [int(cell) for cell in ring[:1]]
        for _ in range(2 * len(ends)):
            ends = [ends[-1], int(ring[world.distance_to((ends[-1],))[ring].argmax()])]
        chosen += [(cell, steps) for cell in dict.fromkeys(ends)]
        steps *= 2
    return chosen

"""Doubts: evaders that the prior leaves out, which a team can add to the filter as more rows."""

import numpy as np

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.kinds import LEANS
from pacpursuit.evaders.strategy import Behaviour, Doubt, behaviour, best_play, solving_room
from pacpursuit.support.caches import by_identity
from pacpursuit.support.compiled import Floats
from pacpursuit.world import Goals, World
from pacpursuit.world.solved import slots_within
from pacpursuit.world.state import FAR

MOST_ADDED = 48  # rows, since each adds to the cost of a tick
RUNNERS, BEST_PLAY = 0.75, 0.05  # among the doubts about a goal, where the goals nearby weigh 1
_Shares = list[tuple[Behaviour, Goals, float]]


@by_identity
def widen(prior: Prior, world: World, doubt: float, tables: bool = True) -> tuple[Prior, Floats]:
    """Also how much of each row goes with each hypothesis: (hypotheses, rows).

    Doubts are about what was assumed, so they shrink as games are learnt from.
    """
    doubts, grouped = [], list(np.eye(len(prior.hypotheses)))
    goal_sets = tuple(dict.fromkeys(one.goals for one in prior.hypotheses if not one.learnt))
    room = solving_room(prior.hypotheses, goal_sets)
    solvable = tables and not world.arena.rules.dots
    solvable &= slots_within(world.layout, len(goal_sets), room) > 0
    for goals in goal_sets if doubt > 0 else ():
        given = prior.weights * [one.goals == goals for one in prior.hypotheses]
        for part, target, share in _doubts(prior, world, goals, solvable, len(goal_sets)):
            weight = doubt / (1 - doubt) * float(given.sum()) * share / (1 + prior.games)
            added = Doubt(name="doubt", behaviours=(part,), goals=target)
            doubts.append(added.model_copy(update={"weight": weight}))
            grouped.append(given / given.sum())
    return prior.model_copy(update={"doubts": tuple(doubts)}), np.array(grouped).T.copy()


def _doubts(prior: Prior, world: World, goals: Goals, solvable: bool, goal_sets: int) -> _Shares:
    """Best play, runners, and drifters to goals nearby, each with its share of the doubt."""
    alike = [one for one in prior.hypotheses if one.goals == goals]
    solvable &= not any(one.is_shrewd for one in alike)
    if not goals:  # one that flees from several ghosts may flee perfectly: one more hypothesis
        solvable &= len(world.layout.homes) > 1 and any(one.reacts for one in alike)
        return [(best_play(), goals, 1 / len(alike))] * solvable
    room, found = MOST_ADDED // goal_sets, [(best_play(), goals, BEST_PLAY)] * solvable
    leans = list(LEANS) if room > len(LEANS) else ["none"]
    found += [(behaviour("runner", lean=lean), goals, RUNNERS / len(leans)) for lean in leans]
    nearby = nearby_goals(prior, world, goals)[: max(0, room - len(found))]
    total = sum(1 / steps for _, steps in nearby)
    found += [(behaviour("drift"), (goal,), 1 / steps / total) for goal, steps in nearby]
    return [(part, target, weight / (1 + RUNNERS + BEST_PLAY)) for part, target, weight in found]


def nearby_goals(prior: Prior, world: World, goals: tuple[int, ...]) -> list[tuple[int, int]]:
    """Two cells far apart at 1, 2, 4... steps, while no other goal or the start is as near.

    Each comes with its steps.
    """
    gap, chosen = world.distance_to(goals), list[tuple[int, int]]()
    others = {goal for one in prior.hypotheses if not one.learnt for goal in one.goals} - set(goals)
    from_others = world.distance_to(tuple(others))
    # Ties go by distances, not by cell numbers, so that goals which mirror each other fare alike.
    from_start = world.distances_from(int(world.start_prior.argmax()))
    ranked = np.lexsort((from_others, from_start))
    ranked = ranked[(world.outside & (from_start < FAR) & (from_others > gap))[ranked]]
    steps, way = 1, float((world.start_prior * gap * (gap < FAR)).sum())
    while 2 * steps <= way:
        ring = ranked[gap[ranked] == steps]
        ends = [int(cell) for cell in ring[:1]]
        for _ in range(2 * len(ends)):
            ends = [ends[-1], int(ring[world.gaps((ends[-1],))[ring].argmax()])]
        chosen += [(cell, steps) for cell in dict.fromkeys(ends)]
        steps *= 2
    return chosen

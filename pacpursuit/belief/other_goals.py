"""Where a goal may be, if the prior has it nearly right."""

import numpy as np

from pacpursuit.belief.belief import Prior
from pacpursuit.world.world import World


def nearby_goals(prior: Prior, world: World, goals: tuple[int, ...]) -> list[tuple[int, int]]:
    """Two cells far apart at 1, 2, 4... steps, while no other goal or the start is as near.

    Each comes with its steps.
    """
    gap, chosen = world.distance_to(goals), list[tuple[int, int]]()
    others = {goal for one in prior.hypotheses if not one.learnt for goal in one.goals} - set(goals)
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

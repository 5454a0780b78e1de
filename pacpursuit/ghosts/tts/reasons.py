"""A plan as a `Decision`: the moves, and what can be said of them."""

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.belief.odds import chance_of_capture
from pacpursuit.ghosts.team import Decision, forced_roles, with_scans
from pacpursuit.ghosts.tts.search import Task
from pacpursuit.ghosts.tts.worth import worth
from pacpursuit.support.compiled import Floats, direct, kernel, wide
from pacpursuit.world.distances import steps_between
from pacpursuit.world.senses import Observation


def explain(
    observation: Observation,
    belief: Belief,
    task: Task,
    kin: Floats,
    drawn: int,
    kept: tuple[int, ...],
) -> Decision:
    """`kin` marks the hypotheses that stand with the draw."""
    found = np.zeros((5, task.plan.shape[1]))
    _read_off(task, kin, found)
    ends, last_ends, leanings, guarding, orders = found.tolist()
    moves, targets = tuple(map(int, ends)), map(int, last_ends)
    known = observation.heard if observation.seen is None else observation.seen
    roles = forced_roles(observation)
    hunters = [
        at for at, mode in enumerate(observation.modes) if mode == "hunting" and not roles[at]
    ]
    if known is None:
        for ghost in hunters:
            roles[ghost] = "guard" if guarding[ghost] > 0 else "search"
    else:
        gaps = [observation.world.distance(moves[ghost], known) for ghost in hunters]
        for ghost, gap in zip(hunters, gaps, strict=True):
            roles[ghost] = "chase" if gap == min(gaps) else "cut off"
    return Decision(
        moves,
        tuple(target if ghost in hunters else None for ghost, target in enumerate(targets)),
        with_scans((role or "flee" for role in roles), orders),
        drawn,
        kept,
        chance_of_capture(belief, observation.board, task.plan[1]),
        min(leanings) < 0,
    )


@direct
@kernel
def _read_off(task: Task, kin: Floats, found: Floats) -> None:
    """For each ghost: its move, its target, two balances of its own suspects, and its order.

    Those are the weight that stands with the draw, less the rest; and the weight whose goal is
    nearer to the ghost's target than the suspect is, less the rest.
    """
    arena, listed, (traits, tables) = task.arena, task.actions.listed, task.worths
    leanings, guarding = found[2], found[3]
    for ghost in range(len(leanings)):
        found[0, ghost] = listed[task.plan[1, ghost]].end
        found[1, ghost] = listed[task.plan[-1, ghost]].end
        found[4, ghost] = listed[task.plan[1, ghost]].order
    for one in task.suspects.listed:
        to_goal, best, least = task.strategies.goal_distance[one.strategy], 0, np.inf
        for ghost in range(len(leanings)):
            end = listed[task.plan[1, ghost]].end
            gap = steps_between(arena, wide(end), wide(one.cell))
            cost = worth(arena, tables, traits[one.strategy], to_goal, end, one.cell, gap, 0.0)
            best, least = (ghost, cost) if cost < least else (best, least)
        target = listed[task.plan[-1, best]].end
        at_goal = to_goal[target] < steps_between(arena, wide(target), wide(one.cell))
        leanings[best] += one.weight if kin[one.strategy] > 0.0 else -one.weight
        guarding[best] += one.weight if at_goal else -one.weight

"""A plan as a `Decision`: the moves, and what can be said of them."""

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.belief.odds import chance_of_capture
from pacpursuit.ghosts.team import Decision, forced_roles, with_scans
from pacpursuit.ghosts.tts.prices import cost_to_go
from pacpursuit.ghosts.tts.problem import Problem
from pacpursuit.support.compiled import Floats, direct, kernel, wide
from pacpursuit.world.distances import steps_between
from pacpursuit.world.senses import Observation
from pacpursuit.world.state import HUNTING


def bare_decision(problem: Problem, drawn: int) -> Decision:
    _, _, moves, _, orders, _ = zip(*problem.actions.listed[problem.plan[1]].tolist(), strict=True)
    return Decision(moves, roles=with_scans(["search"] * len(moves), orders), draw=drawn)


def explain(
    observation: Observation,
    belief: Belief,
    problem: Problem,
    grouped: Floats,
    drawn: int,
    kept: tuple[int, ...],
) -> Decision:
    """`grouped` marks the hypotheses that stand with the draw."""
    found = np.zeros((5, problem.plan.shape[1]))
    _read_off(problem, grouped, found)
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
        chance_of_capture(belief, observation.board, problem.plan[1]),
        min(leanings) < 0,
    )


@direct
@kernel
def _read_off(problem: Problem, grouped: Floats, found: Floats) -> None:
    """For each ghost: its move, its target, two balances of its own particles, and its order.

    Those are the weight that stands with the draw, less the rest; and the weight whose goal is
    nearer to the ghost's target than the particle is, less the rest.
    """
    arena, listed = problem.arena, problem.actions.listed
    leanings, guarding = found[2], found[3]
    for ghost in range(len(leanings)):
        found[0, ghost] = listed[problem.plan[1, ghost]].end
        found[1, ghost] = listed[problem.plan[-1, ghost]].end
        found[4, ghost] = listed[problem.plan[1, ghost]].order
    for one in problem.particles.listed:
        to_goal, best, least = problem.strategies.goal_distance[one.strategy], 0, np.inf
        for ghost in range(len(leanings)):
            end = listed[problem.plan[1, ghost]].end
            gap = steps_between(arena, wide(end), wide(one.cell))
            cost = cost_to_go(problem, end, HUNTING, 0, one, gap)
            best, least = (ghost, cost) if cost < least else (best, least)
        target = listed[problem.plan[-1, best]].end
        at_goal = to_goal[target] < steps_between(arena, wide(target), wide(one.cell))
        leanings[best] += one.weight if grouped[one.strategy] > 0.0 else -one.weight
        guarding[best] += one.weight if at_goal else -one.weight

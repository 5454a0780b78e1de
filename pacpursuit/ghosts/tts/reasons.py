"""A plan as a `Decision`: the moves, and what can be said of them."""

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.belief.draw import Kept
from pacpursuit.belief.odds import chance_of_capture
from pacpursuit.ghosts.team import Decision, forced_roles, with_scans
from pacpursuit.ghosts.tts.prices import cost_to_go
from pacpursuit.ghosts.tts.problem import Problem
from pacpursuit.support.compiled import Floats, direct, wide
from pacpursuit.world import Observation
from pacpursuit.world.distances import steps_between
from pacpursuit.world.state import HUNTING


def bare_decision(problem: Problem, drawn: int) -> Decision:
    listed = problem.actions.listed
    _, _, moves, _, orders, _ = zip(*map(listed.item, problem.plan[1].tolist()), strict=True)
    return Decision(moves, roles=with_scans(["search"] * len(moves), orders), draw=drawn)


def explain(
    seen: Observation, problem: Problem, belief: Belief, grouped: Floats, drawn: int, kept: Kept
) -> Decision:
    """`grouped` marks the hypotheses that stand with the draw."""
    planned, balances = problem.actions.listed[problem.plan[1:]], np.zeros((2, len(problem.plan.T)))
    _weigh_up(problem, grouped, balances)
    paths, (leanings, guarding) = tuple(map(tuple, planned["end"].T.tolist())), balances.tolist()
    moves = tuple(path[0] for path in paths)
    known = seen.heard if seen.seen is None else seen.seen
    roles, modes = forced_roles(seen), seen.modes
    hunters = [at for at, mode in enumerate(modes) if mode == "hunting" and not roles[at]]
    gaps = [seen.world.distance(moves[ghost], known or 0, ghost=True) for ghost in hunters]
    for ghost, gap in zip(hunters, gaps, strict=True):
        unseen = "guard" if guarding[ghost] > 0 else "search"
        roles[ghost] = unseen if known is None else "chase" if gap == min(gaps) else "cut off"
    targets = tuple(path[-1] if ghost in hunters else None for ghost, path in enumerate(paths))
    told = with_scans((role or "flee" for role in roles), planned["order"][0].tolist())
    odds = chance_of_capture(belief, seen.board, problem.plan[1])
    return Decision(moves, targets, told, drawn, kept, odds, min(leanings) < 0, paths)


@direct
def _weigh_up(problem: Problem, grouped: Floats, balances: Floats) -> None:
    """Whether most of each ghost's own particles go with the draw, and have it near their goal."""
    arena, listed = problem.arena, problem.actions.listed
    for one in problem.particles.listed:
        to_goal, best, least = problem.strategies.goal_distance[one.strategy], 0, np.inf
        for ghost in range(balances.shape[1]):
            end = listed[problem.plan[1, ghost]].end
            gap = steps_between(arena, wide(end), wide(one.cell))
            cost = cost_to_go(problem, end, HUNTING, 0, one, gap)
            best, least = (ghost, cost) if cost < least else (best, least)
        target = listed[problem.plan[-1, best]].end
        at_goal = to_goal[target] < steps_between(arena, wide(target), wide(one.cell))
        balances[0, best] += one.weight if grouped[one.strategy] > 0.0 else -one.weight
        balances[1, best] += one.weight if at_goal else -one.weight

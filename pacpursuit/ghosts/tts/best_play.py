"""Best play answers each move, so no path can be planned against it. The solved game prices it."""

import numpy as np

from pacpursuit.ghosts.tts.prices import TIE_BREAK
from pacpursuit.ghosts.tts.problem import Problem
from pacpursuit.support.compiled import Floats, Ints, direct, inline, wide
from pacpursuit.world.actions import reaches
from pacpursuit.world.distances import steps_between
from pacpursuit.world.rules import ESCAPE_COST
from pacpursuit.world.solved import NEVER, ticks_left
from pacpursuit.world.state import evader_span


@direct
def price_openings(problem: Problem, ghost: int, partner: int, opening: Floats) -> None:
    """What each of a ghost's first actions costs, with the best reply of a partner yet to plan."""
    first, ghosts, listed = problem.actions.first, problem.beam.ghosts[0], problem.particles.listed
    cell, beside = ghosts[ghost].cell, ghosts[partner].cell
    chosen = problem.plan[1]
    planned, replied = chosen[ghost], chosen[partner]
    replies = first[beside + 1] - first[beside] if partner != ghost else 1
    for action in range(first[cell], first[cell + 1]):
        least = np.inf
        for reply in range(first[beside], first[beside] + replies):
            chosen[partner] = reply
            chosen[ghost], total, cost = action, 0.0, 0.0
            for index in range(len(listed)):
                one, last = listed[index], listed[index - 1]
                if problem.costs.traits[one.strategy].shrewd:
                    if index == 0 or one.cell != last.cell or one.strategy != last.strategy:
                        cost = _answered(problem, chosen, wide(one.strategy), wide(one.cell))
                    total += one.weight * cost
            least = min(least, total)
        opening[action - first[cell]] = least
    chosen[ghost], chosen[partner] = planned, replied


@inline
def _answered(problem: Problem, chosen: Ints, strategy: int, cell: int) -> float:
    """The ticks that its best move lasts against these actions."""
    arena, strategies, listed = problem.arena, problem.strategies, problem.actions.listed
    actions, game, longest = problem.actions, strategies.games[strategies.about[strategy].game], 0.0
    first, moves = evader_span(arena, cell)
    for move in range(moves):
        target, ticks, total, free = wide(arena.moves[first + move]), wide(NEVER), 0, 1.0
        for one in range(len(chosen)):
            action = listed[chosen[one]]
            gap = steps_between(arena, wide(action.end), target)
            total += gap
            if reaches(arena, action, gap, cell, target):
                free *= 1.0 - action.notice
            for other in range(one if len(chosen) > 1 else 1):
                end = listed[chosen[other]].end
                ticks = min(ticks, ticks_left(game, strategies.leash, action.end, end, target))
        mean = total / len(chosen)
        if ticks == 0 and free > 0.0:  # the table has it caught, but it may go unnoticed
            ticks = int(min(NEVER, arena.rules.notice / (1.0 - free + 1e-9) + 0.5))
        if strategies.goal_distance[strategy, target] == 0:
            cost = ESCAPE_COST + mean
        else:
            # One that the ghosts cannot force is still worth pressing, in case it errs.
            forced = ticks + TIE_BREAK * mean
            cost = free * (forced if ticks < NEVER else ESCAPE_COST + mean)
            cost += (1.0 - free) * actions.price[target] + free * actions.least_price[target]
        longest = max(longest, cost)
    return longest

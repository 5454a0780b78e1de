"""What a step of a path costs: for the particles that it meets, and for those that it leaves."""

from typing import Any

import numpy as np

from pacpursuit.ghosts.solver.chase import TICK
from pacpursuit.ghosts.tts.cost_to_go import race, ticks_to_walk
from pacpursuit.ghosts.tts.problem import Problem
from pacpursuit.support.compiled import Floats, Ints, direct, inline, wide
from pacpursuit.world.actions import furthest_met, reaches
from pacpursuit.world.contact import beyond_reach, beyond_sight
from pacpursuit.world.distances import ghost_steps, row_from, row_number, steps_between
from pacpursuit.world.rules import ESCAPE_COST
from pacpursuit.world.solved import NEVER, ticks_left
from pacpursuit.world.state import FAR, FRIGHTENED, HUNTING, evader_span

ONE = np.float32(1)  # so that sums stay in single precision
# Shares of a ghost's own cost-to-go. The first gives one that is not the best placed a reason to
# move. The second is paid for the draw on each tick, so that it takes the readier of two ways.
TIE_BREAK, READINESS = 0.003, 0.015


@inline
def meet_others(problem: Problem, ghost: int, tick: int, lane: int) -> None:
    """Let the ghosts that are not being planned meet a lane's particles."""
    arena, beam, path = problem.arena, problem.beam, problem.beam.kept[tick, lane]
    live, spent = beam.live[1, lane, : path.live], 0.0
    for one in live:
        one.others = np.inf
        if path.bound_for >= 0:
            one.beyond = ghost_steps(arena, wide(beam.track[tick]), wide(one.cell))
    for other in range(problem.plan.shape[1]):
        action = problem.actions.listed[problem.plan[tick + 1, other]]
        mode, fright, gaps, steps = _outset(problem, other, tick, action)
        for one in live[: len(live) * (other != ghost)]:
            charge, free, one.lost = _meet(problem, action, mode, 0, one, wide(gaps[one.cell]))
            spent, one.weight = spent + one.weight * charge, one.weight * free
            own = cost_to_go(problem, action.end, mode, fright, one, wide(steps[one.cell]))
            one.others = min(one.others, own)
    path.spent += spent


@inline
def score(problem: Problem, ghost: int, tick: int, step: Any) -> None:
    """What the path would cost if it ended with this step."""
    action = problem.actions.listed[step.action]
    mode, fright, gaps, steps = _outset(problem, ghost, tick, action)
    walk, total = wide(steps[step.bound_for]) if step.bound_for >= 0 else 0, 0.0
    if walk == 0 or beyond_sight(problem.arena, wide(gaps[step.bound_for])) <= 0:
        walk, step.bound_for = 0, -1
    near = furthest_met(problem.arena, action) if mode == HUNTING else FAR
    for one in problem.beam.live[1, step.parent, : problem.beam.kept[tick, step.parent].live]:
        gap = wide(gaps[one.cell])
        if (gap > near) & (one.table >= 0):  # most are, and this is the innermost loop
            own = cost_to_go(problem, action.end, wide(HUNTING), fright, one, gap)
            total += one.weight * (min(own, one.others) + np.float32(TIE_BREAK) * own)
            continue
        roams = one.table < 0 and _roams(problem, one)
        charge, free, lost = _meet(problem, action, mode, fright, one, gap)
        gap = wide(steps[one.cell])
        if roams and walk and (lost > 0.0 or problem.found > 0.0):
            gap = walk + one.beyond  # by way of the quarry, so that no search can be put off
        own = cost_to_go(problem, action.end, mode, fright, one, gap)
        value = min(own, one.others)
        if roams:  # it has to be walked to and looked for, and the longer of the two counts most
            value += lost * (np.sqrt(value * value + np.float32(problem.sweep**2)) - value)
            value += _herding(problem, action.end, one, wide(steps[one.cell]))
        total += one.weight * (charge + free * (value + np.float32(TIE_BREAK) * own))
    step.score = step.spent + total


@inline
def take(problem: Problem, ghost: int, tick: int, lane: int) -> float:
    """Charge a kept step for the particles that it finds. Returns the weight still at large."""
    step, kept = problem.beam.kept[tick + 1, lane], problem.beam.live[0, lane]
    action = problem.actions.listed[step.action]
    mode, fright, gaps, steps = _outset(problem, ghost, tick, action)
    spent, at_large, count, depth = 0.0, 0.0, np.uint32(0), len(problem.plan) - 1
    for one in problem.beam.live[1, step.parent, : problem.beam.kept[tick, step.parent].live]:
        charge, free, lost = _meet(problem, action, mode, fright, one, wide(gaps[one.cell]))
        solved = one.table < 0 and problem.costs.traits[one.strategy].table >= 0
        if problem.found > 0.0 and _roams(problem, one) and not (solved and flees(problem, one)):
            lost = ONE  # it is followed, since a table knows no partner and no heading
        own = cost_to_go(problem, action.end, mode, fright, one, wide(steps[one.cell]))
        if solved:
            own += _herding(problem, action.end, one, wide(steps[one.cell]))
        charge += free * (ONE - lost) * (min(own, one.others) + np.float32(TIE_BREAK) * own)
        if one.table >= 0 and one.strategy == problem.drawn:  # capped where a partner is nearer
            charge += free * lost * np.float32(READINESS * min(own, one.others + depth))
        weight = one.weight * free * lost
        kept[count], spent, at_large = one, spent + one.weight * charge, at_large + weight
        kept[count].weight, count = weight, np.uint32(count + (weight > 0.0))
    step.spent, step.live = step.spent + spent, count
    return at_large


@inline
def room_to_run(problem: Problem, ghost: int, tick: int, step: Any) -> float:
    """For particles that flee: the side of the area that each can reach before any ghost."""
    arena, beam, total, side, last = problem.arena, problem.beam, 0.0, 0.0, -1
    action = problem.actions.listed[step.action]
    for one in beam.live[1, step.parent, : beam.kept[tick, step.parent].live]:
        if one.weight > 0.0 and flees(problem, one):
            mode, _, gaps, steps = _outset(problem, ghost, tick, action)  # kept rows may have gone
            if last != one.cell:
                own = arena.distance[row_from(arena, arena.evader_way, one.cell)]
                cells = np.int32(0)
                for cell in range(len(gaps)):
                    cells = np.int32(cells + (own[cell] < min(beam.guarded[cell], steps[cell])))
                side, last = np.sqrt(cells), wide(one.cell)
            free = _meet(problem, action, mode, 0, one, wide(gaps[one.cell]))[1]
            total += one.weight * free * side
    return total


@inline
def cost_to_go(problem: Problem, ghost: int, mode: int, fright: int, one: Any, gap: int) -> Any:
    """Ticks, and escapes at their cost, from `gap` steps off after a tick with no capture."""
    arena = problem.arena
    if mode != HUNTING:
        return np.float32(fright + gap)
    if one.table >= 0:
        units = problem.costs.tables[np.uint16(one.table), ghost, one.cell]
        return np.float32(units) * np.float32(1 / TICK)
    prices = problem.actions.price if one.origin == one.cell else problem.actions.least_price
    price, pace = prices[one.cell], problem.costs.traits[one.strategy].pace
    if _roams(problem, one):
        return np.float32(ticks_to_walk(arena, beyond_reach(arena, gap)) + price)
    to_goal = problem.strategies.goal_distance[one.strategy]
    return np.float32(max(price, race(arena, pace, to_goal, ghost, one.cell, gap)))


@inline
def _herding(problem: Problem, ghost: int, one: Any, steps: int) -> Any:
    """For one with no goal: what its table, if it has one, charges beyond the walk to it."""
    table = problem.costs.traits[one.strategy].table
    if table < 0:
        return ONE - ONE
    solved = np.float32(problem.costs.tables[table, ghost, one.cell]) * np.float32(1 / TICK)
    return solved - cost_to_go(problem, ghost, wide(HUNTING), wide(0), one, steps)


@inline
def flees(problem: Problem, one: Any) -> bool:
    return _roams(problem, one) and problem.costs.traits[one.strategy].reacts


@inline
def _roams(problem: Problem, one: Any) -> bool:
    return not problem.costs.traits[one.strategy].has_goal


@inline
def _outset(problem: Problem, ghost: int, tick: int, action: Any) -> Any:
    """The ghost's mode, the ticks of fright left, and its gap and steps to each cell afterwards."""
    gaps = problem.arena.distance[row_number(problem.arena, wide(action.end))]
    steps = problem.arena.distance[row_from(problem.arena, problem.arena.ghost_way, action.end)]
    fright = problem.beam.future.status[0].fright - tick - 1
    return problem.beam.ghosts[tick, ghost].mode, fright, gaps, steps


@inline
def _meet(problem: Problem, action: Any, mode: int, fright: int, one: Any, gap: int) -> Any:
    """What an action is charged for a particle, its chance of staying free, and of that unfound."""
    if gap > furthest_met(problem.arena, action):
        return ONE - ONE, ONE, one.lost
    meets = reaches(problem.arena, action, gap, wide(one.origin), wide(one.cell))
    notice, price = np.float32(action.notice), np.float32(problem.actions.price[one.cell])
    price -= np.float32(problem.waited * (meets and problem.costs.traits[one.strategy].stalls))
    caught = notice * np.float32(meets & (mode == HUNTING))
    seen = notice * np.float32(beyond_sight(problem.arena, gap) <= 0) - caught
    charge = np.float32(fright * meets) if mode == FRIGHTENED else caught * price
    return charge, ONE - caught, one.lost * (ONE - max(seen, ONE - ONE))


@direct
def price_openings(problem: Problem, ghost: int, partner: int, opening: Floats) -> None:
    """What each of a ghost's first actions costs, with the best reply of a partner yet to plan.

    Best play answers each move, so no path can be planned against it. The solved game prices it.
    """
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

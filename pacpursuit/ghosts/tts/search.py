"""The search: a beam of paths for one ghost, with the others' fixed, at the game's own cost."""

import numpy as np

from pacpursuit.belief.news import hear_news
from pacpursuit.ghosts.tts.cost_to_go import ticks_to_walk
from pacpursuit.ghosts.tts.particles import likely_moves, move_particles, spreads
from pacpursuit.ghosts.tts.prices import flees, meet_others, room_to_run, score, take
from pacpursuit.ghosts.tts.problem import Problem
from pacpursuit.support.compiled import Floats, direct, inline, wide
from pacpursuit.world.contact import beyond_reach, beyond_sight
from pacpursuit.world.distances import ghost_steps, row_from, steps_between
from pacpursuit.world.rules import may_take
from pacpursuit.world.state import EATEN, FAR

FAINT = 0.03  # the weight at large that is not worth searching on for
LONGEST_CHASE = 2000  # ticks that a quarry is traced for


@direct
def search(problem: Problem, ghost: int, opening: Floats) -> None:
    """Put this ghost's best path in the plan. `opening` is a further cost of each first action."""
    beam, depth, cornering = problem.beam, len(problem.plan) - 1, _begin(problem, ghost)
    tick, lanes, bites, at_large = wide(0), 1, wide(0), 1.0
    while tick < depth and at_large > FAINT:
        count = wide(0)
        for lane in range(lanes):
            bites = move_particles(problem, ghost, tick, lane, bites)
            live = beam.live[1, lane, : beam.kept[tick, lane].live]
            hear_news(problem.sources, live, beam.shares)
            meet_others(problem, ghost, tick, lane)
            count = _add_steps(problem, ghost, tick, lane, opening, count)
        if cornering:
            _fill_guarded(problem, ghost, tick)
        for step in beam.tried[:count]:
            score(problem, ghost, tick, step)
            step.score += cornering * room_to_run(problem, ghost, tick, step) if cornering else 0.0
        lanes, at_large = _keep_best(problem, tick, count), 0.0
        for lane in range(lanes if tick + 1 < depth else 0):
            at_large = max(at_large, take(problem, ghost, tick, lane))
        tick += 1
    lane, last = 0, problem.actions.listed[beam.kept[tick, 0].action].end
    for later in range(tick, depth):
        problem.plan[later + 1, ghost] = problem.actions.first[last]
    for earlier in range(tick, 0, -1):
        problem.plan[earlier, ghost] = beam.kept[earlier, lane].action
        lane = beam.kept[earlier, lane].parent


@inline
def _begin(problem: Problem, ghost: int) -> float:
    """Set out the path of no steps. Returns how much the evader's room to run counts."""
    root, fleeing = problem.beam.kept[0, 0], False
    root.spent, root.action, root.live, root.as_planned = 0.0, problem.plan[0, ghost], 0, True
    for one in problem.particles.listed:
        hidden = spreads(problem, one.strategy) and not problem.found
        if hidden or not problem.costs.traits[one.strategy].shrewd:  # that is priced in `opening`
            problem.beam.live[0, 0, root.live] = one
            root.live += 1
            fleeing |= problem.found > 0.0 and flees(problem, one)
    root.bound_for = -1 if fleeing else _meeting_place(problem, ghost, _quarry(problem, ghost))
    return problem.found * (fleeing and problem.plan.shape[1] > 1)  # it takes two to deny room


@inline
def _quarry(problem: Problem, ghost: int) -> int:
    """The particle with no goal that is most worth walking to, given the others' paths; or -1."""
    arena, plan, listed, best, most = problem.arena, problem.plan, problem.actions.listed, -1, 0.0
    for index in range(wide(problem.beam.kept[0, 0].live)):
        one, theirs = problem.beam.live[0, 0, index], FAR
        if not problem.costs.traits[one.strategy].has_goal:
            for row in plan:
                for other in range(len(row)):
                    gap = steps_between(arena, wide(listed[row[other]].end), wide(one.cell))
                    theirs = theirs if other == ghost else min(theirs, beyond_sight(arena, gap))
            theirs = max(0, theirs)
            ours = 1 + ghost_steps(arena, wide(listed[plan[0, ghost]].end), wide(one.cell))
            worth = one.weight * (theirs + 0.01) / (theirs + ours) / (ours + problem.sweep)
            best, most = (index, worth) if worth > most else (best, most)
    return best


@inline
def _meeting_place(problem: Problem, ghost: int, quarry: int) -> int:
    """Trace the quarry's likely moves. Returns the cell on them where it is cheapest to meet."""
    arena, beam, met, one = problem.arena, problem.beam, -1, problem.beam.live[0, 0, max(0, quarry)]
    gaps = arena.distance[row_from(arena, arena.ghost_way, beam.ghosts[0, ghost].cell)]
    cell, previous, least = wide(one.cell), wide(one.origin), np.inf
    for tick in range(LONGEST_CHASE * (quarry >= 0)):
        move = likely_moves(problem, wide(one.strategy), cell, previous)[1]
        cell, previous = wide(arena.moves[arena.first[cell] + move]), cell
        in_time = ticks_to_walk(arena, beyond_reach(arena, wide(gaps[cell]))) <= tick + 1
        if in_time and tick + problem.actions.price[cell] < least:
            met, least = cell, tick + problem.actions.price[cell]
        if tick < len(beam.track):
            beam.track[tick] = cell
        elif tick >= least:
            break
    return met


@inline
def _add_steps(
    problem: Problem, ghost: int, tick: int, lane: int, opening: Floats, count: int
) -> int:
    """List each action that a lane's path can go on with. Returns how many are now listed."""
    path, state = problem.beam.kept[tick, lane], problem.beam.ghosts[tick, ghost]
    listed, planned = problem.actions.listed, wide(problem.plan[tick + 1, ghost])
    cell, first = listed[path.action].end, problem.actions.first
    start = planned if state.mode == EATEN else wide(first[cell])  # its walk home is no choice
    end = start + 1 if state.mode == EATEN else wide(first[cell + 1])
    for action in range(start, end):
        if action == start or may_take(problem.arena, state, wide(listed[action].kind)):
            step, count = problem.beam.tried[count], count + 1
            step.action, step.parent, step.bound_for = action, lane, path.bound_for
            step.as_planned = path.as_planned and action == planned
            step.spent = path.spent + (opening[action - start] if tick == 0 else 0.0)
    return count


@inline
def _fill_guarded(problem: Problem, ghost: int, tick: int) -> None:
    arena, guarded, chosen = problem.arena, problem.beam.guarded, problem.plan[tick + 1]
    for cell in range(len(guarded)):
        guarded[cell] = FAR
    for other in range(len(chosen)):
        end = problem.actions.listed[chosen[other]].end
        row = arena.distance[row_from(arena, arena.ghost_way, end)]
        for cell in range(len(guarded) * (other != ghost)):
            guarded[cell] = min(guarded[cell], row[cell])


@inline
def _keep_best(problem: Problem, tick: int, count: int) -> int:
    """Keep the cheapest steps, at most one to each cell, and the last plan's. Returns how many."""
    tried, kept = problem.beam.tried[:count], problem.beam.kept[tick + 1]
    listed = problem.actions.listed
    for lane in range(len(kept)):
        best, least = -1, np.inf
        for index in range(count):
            if tried[index].score < np.inf and tried[index].as_planned and lane == len(kept) - 1:
                best, least = index, -np.inf
            elif tried[index].score < least:
                best, least = index, tried[index].score
        if best < 0:
            return lane
        kept[lane], tried[best].score = tried[best], np.inf
        for step in tried:
            if listed[step.action].end == listed[kept[lane].action].end and not step.as_planned:
                step.score = np.inf
    return len(kept)

"""The search: a beam of paths for one ghost, with the others' fixed, at the game's own cost."""

from typing import Any, NamedTuple

import numpy as np

from pacpursuit.evaders.arrays import Strategies
from pacpursuit.evaders.moves import move_chances
from pacpursuit.ghosts.tts.cost_to_go import CostsToGo, cost_to_go, frightened_cost, room_to_run
from pacpursuit.ghosts.tts.particles import APART, GOLDEN, Particles, join, move_particle, take_bite
from pacpursuit.support.compiled import Floats, Ints, Records, Shorts, direct, inline, kernel, wide
from pacpursuit.world.actions import Actions, reaches
from pacpursuit.world.contact import beyond_sight
from pacpursuit.world.distances import row_number, steps_between
from pacpursuit.world.paths import toward
from pacpursuit.world.rules import ESCAPE_COST, frightens, may_take, takes_orders
from pacpursuit.world.state import EATEN, FAR, FRIGHTENED, HUNTING, NOTHING, Arena, Board

NODE = np.dtype(
    [
        ("spent", np.float64),  # on particles that are done with, and on the ticks of the rest
        ("score", np.float64),  # that, and the cost-to-go of the rest
        ("action", np.uint32),
        ("parent", np.uint32),  # the lane that it goes on from
        ("live", np.uint32),  # particles still at large
        ("guides", np.uint8),  # which of them it has followed so far
    ],
    align=True,
)
# A path that follows a guide is kept, whatever its score so far. The scout heads for one particle:
# without it, a ghost between two far hiding places finds no step that pays, and stays for ever.
LAST_PLAN, SCOUT = 1, 2


class Beam(NamedTuple):
    """Scratch. A lane holds one of the paths that are kept."""

    future: Board
    ghosts: Records  # (depth, ghosts); before each tick of the plan
    live: Records  # (2, lanes, room) of PARTICLE: before and after the evader's next move
    kept: Records  # (depth + 1, lanes) of NODE
    tried: Records  # (lanes * most actions,) of NODE
    guarded: Shorts  # (cells,); steps from the nearest of the other ghosts


class Outlook(NamedTuple):
    sweep: float  # ticks that it would take to look everywhere that the evader may be
    cornering: float  # how much of its room to run counts, from 0 to 1
    tie_break: float
    unseen: bool
    found: bool  # one look would cover where it may be


class Problem(NamedTuple):
    arena: Arena
    actions: Actions
    strategies: Strategies
    costs: CostsToGo
    particles: Particles
    outlook: Outlook
    plan: Ints  # (depth + 1, ghosts) of actions; the first row is where they stand
    beam: Beam


@direct
@kernel
def search(problem: Problem, ghost: int, opening: Floats) -> None:
    """Put this ghost's best path in the plan. `opening` is a further cost of each first action."""
    beam, actions, depth = problem.beam, problem.actions, len(problem.plan) - 1
    root, lanes, bites, cornered = beam.kept[0, 0], 1, wide(0), False
    root.spent, root.action, root.live = 0.0, problem.plan[0, ghost], 0
    for one in problem.particles.listed:
        trait = problem.costs.traits[one.strategy]
        # Best play is priced in `opening`. Here it is only looked for, where it is now.
        if not trait.shrewd or (trait.spreads and problem.outlook.unseen):
            beam.live[0, 0, root.live] = one
            root.live += 1
            cornered |= trait.reacts and not trait.has_goal and problem.outlook.cornering > 0.0
    quarry = beam.live[0, 0, int(root.live * ((problem.particles.offsets[0] + ghost * GOLDEN) % 1))]
    placed = problem.outlook.found or problem.costs.traits[quarry.strategy].has_goal
    root.guides, target = LAST_PLAN + SCOUT * (root.live > 0 and not placed), wide(quarry.cell)
    tick, live = wide(0), 1
    while tick < depth and live:
        count, state = wide(0), beam.ghosts[tick, ghost]
        if cornered:
            fill_guarded(problem.arena, actions.listed, problem.plan[tick + 1], ghost, beam.guarded)
        for lane in range(lanes):
            parent = beam.kept[tick, lane]
            cell = wide(actions.listed[parent.action].end)
            bites = _move_particles(problem, ghost, tick, lane, cell, bites)
            _meet_others(problem, ghost, tick, lane)
            first, end = wide(actions.first[cell]), wide(actions.first[cell + 1])
            if state.mode == EATEN:
                first = wide(problem.plan[tick + 1, ghost])
                end = first + 1
            held = not takes_orders(problem.arena, state)
            scouting = parent.guides & SCOUT and cell != target
            onward = toward(problem.arena, cell, target) if scouting else -1
            for action in range(first, end):
                if action > first and not may_take(
                    problem.arena, state, wide(actions.listed[action].kind)
                ):
                    continue
                step = beam.tried[count]
                step.action, step.parent = action, lane
                step.guides = LAST_PLAN * (action == problem.plan[tick + 1, ghost]) & parent.guides
                if actions.listed[action].end == onward or (held and onward >= 0):
                    step.guides |= SCOUT
                step.spent = parent.spent + (opening[action - first] if tick == 0 else 0.0)
                _meet(problem, ghost, tick, step, wide(-1))
                count += 1
        lanes, live = _keep_best(problem, tick, count), 0
        for lane in range(lanes if tick + 1 < depth else 0):
            _meet(problem, ghost, tick, beam.kept[tick + 1, lane], wide(lane))
            live += beam.kept[tick + 1, lane].live
        tick += 1
    lane = 0
    for later in range(tick, depth):
        problem.plan[later + 1, ghost] = actions.first[
            actions.listed[beam.kept[tick, 0].action].end
        ]
    for earlier in range(tick, 0, -1):
        problem.plan[earlier, ghost] = beam.kept[earlier, lane].action
        lane = beam.kept[earlier, lane].parent


@inline
def fill_guarded(arena: Arena, listed: Records, chosen: Ints, but: int, guarded: Shorts) -> None:
    """The steps to each cell from where the nearest of these actions ends, but for one ghost's."""
    for cell in range(len(guarded)):
        guarded[cell] = FAR
    for ghost in range(len(chosen)):
        if ghost != but:
            row = arena.distance[row_number(arena, wide(listed[chosen[ghost]].end))]
            for cell in range(len(guarded)):
                guarded[cell] = min(guarded[cell], row[cell])


@inline
def _move_particles(
    problem: Problem, ghost: int, tick: int, lane: int, cell: int, bites: int
) -> int:
    """Move a lane's particles, and charge for those that get away. Returns the bites so far."""
    arena, beam, strategies = problem.arena, problem.beam, problem.strategies
    particles = problem.particles
    future, parent, count, spent = beam.future, beam.kept[tick, lane], wide(0), 0.0
    live, moved, buffer = beam.live[0, lane], beam.live[1, lane], particles.buffer
    for other in range(len(future.ghosts)):
        end = (
            cell if other == ghost else wide(problem.actions.listed[problem.plan[tick, other]].end)
        )
        future.ghosts[other] = beam.ghosts[tick, other]
        future.ghosts[other].cell, particles.slots[end] = end, APART
    for index in range(parent.live):
        one, trait = live[index], problem.costs.traits[live[index].strategy]
        spent += one.weight
        if trait.spreads:
            # One that is too far off to be met on this path may as well stay where it is.
            strategy, origin, moves = wide(one.strategy), wide(one.cell), wide(1)
            near = (
                beyond_sight(arena, steps_between(arena, cell, origin)) <= len(problem.plan) - tick
            )
            fits = count + parent.live - index + buffer.shape[1] <= len(moved)
            buffer[0, 0] = 1.0
            if near and fits and not trait.shrewd:
                moves = move_chances(arena, future, strategies, strategy, origin, origin, buffer)
            for move in range(moves):
                target = arena.moves[arena.first[origin] + move]
                weight = one.weight * buffer[0, move]
                count = join(particles.slots, one, wide(target), weight, moved, count, origin)
            continue
        moved[count] = one
        one = moved[count]
        item = move_particle(arena, future, strategies, particles, one, trait.reacts, tick)
        escaped = strategies.goal_distance[one.strategy, one.cell] == 0
        if item != NOTHING:
            escaped |= take_bite(particles.bites, bites, one, item) == future.status[0].dots_left
            one.lost, bites = 0.0, bites + 1
        if escaped or frightens(arena, wide(item)):
            spent += one.weight * (ESCAPE_COST if escaped else arena.rules.pellet_ticks)
        elif tick == len(problem.plan) - 2 and not future.status[0].dots_left:  # its last move
            count = join(
                particles.slots, one, wide(one.cell), one.weight, moved, count, wide(one.origin)
            )
        else:
            count += 1
    for other in range(len(future.ghosts)):
        particles.slots[future.ghosts[other].cell] = 0
    parent.spent += spent
    parent.live = count
    return bites


@inline
def _meet_others(problem: Problem, ghost: int, tick: int, lane: int) -> None:
    """Let the ghosts that are not being planned meet a lane's particles."""
    arena, beam, listed = problem.arena, problem.beam, problem.actions.listed
    (traits, tables) = problem.costs
    parent, moved, ghosts = beam.kept[tick, lane], beam.live[1, lane], beam.ghosts[tick]
    fright, count, spent = beam.future.status[0].fright - tick - 1, np.uint32(0), 0.0
    for index in range(parent.live):
        moved[count] = moved[index]
        one, least = moved[count], np.inf
        least_price = problem.actions.least_price[moved[count].cell]
        trait, to_goal = traits[one.strategy], problem.strategies.goal_distance[one.strategy]
        for other in range(len(ghosts)):
            if other != ghost:
                action = listed[np.uint32(problem.plan[tick + 1, other])]
                gap = steps_between(arena, wide(action.end), wide(one.cell))
                hunts = ghosts[other].mode == HUNTING
                if reaches(arena, action, gap, wide(one.origin), wide(one.cell)) and hunts:
                    spent += one.weight * action.notice * problem.actions.price[one.cell]
                    one.weight *= 1.0 - action.notice
                elif beyond_sight(arena, gap) <= 0:
                    one.lost *= 1.0 - action.notice
                own = cost_to_go(
                    arena, tables, trait, to_goal, action.end, one.cell, gap, least_price
                )
                least = min(least, own if hunts else frightened_cost(arena, fright, gap))
        one.others = least
        count = np.uint32(count + (one.weight > 0.0))
    parent.spent += spent
    parent.live = count


@kernel
def _meet(problem: Problem, ghost: int, tick: int, step: Any, lane: int) -> None:
    """Score a step; or, given a lane, take it, and leave there the particles still at large."""
    arena, beam, (traits, tables) = problem.arena, problem.beam, problem.costs
    parent, mode = beam.kept[tick, step.parent], beam.ghosts[tick, ghost].mode
    action = problem.actions.listed[step.action]
    gaps = arena.distance[row_number(arena, wide(action.end))]
    moved, kept = beam.live[1, step.parent], beam.live[0, max(0, lane)]
    fright = beam.future.status[0].fright - tick - 1
    sweep, cornering, tie_break, _, found = problem.outlook
    spent, live, room, room_at = 0.0, np.uint32(0), 0.0, wide(-1)
    for index in range(parent.live):
        one = moved[index]
        weight, gap, trait = one.weight, wide(gaps[one.cell]), traits[one.strategy]
        lost = one.lost * (1.0 - action.notice) if beyond_sight(arena, gap) <= 0 else one.lost
        if reaches(arena, action, gap, wide(one.origin), wide(one.cell)):
            if mode == HUNTING:
                spent += weight * action.notice * problem.actions.price[one.cell]
                weight, lost = weight * (1.0 - action.notice), np.float64(one.lost)
                if weight == 0.0:
                    continue
            elif mode == FRIGHTENED:
                spent += weight * fright
        whole = (trait.followed and found) or (trait.spreads and lost > 0.0)
        if lane >= 0 and (whole or lost > 0.0):  # only the unseen share stays on the path
            kept[live] = one
            kept[live].weight, kept[live].lost = (weight, lost) if whole else (weight * lost, 1.0)
            live = np.uint32(live + 1)
            if whole or lost == 1.0:
                continue
            weight, lost = weight * (1.0 - lost), 0.0
        to_goal = problem.strategies.goal_distance[one.strategy]
        least_price = problem.actions.least_price[one.cell]
        own = cost_to_go(arena, tables, trait, to_goal, action.end, one.cell, gap, least_price)
        own = own if mode == HUNTING else frightened_cost(arena, fright, gap)
        value = min(own, np.float64(one.others))
        if cornering > 0.0 and trait.reacts and not trait.has_goal:
            if room_at != one.cell:
                room, room_at = room_to_run(arena, beam.guarded, gaps, wide(one.cell)), one.cell
            value += cornering * room
        # An unseen one has to be walked to and looked for, and the longer of the two counts most.
        value += lost * (np.sqrt(np.float32(value * value + sweep * sweep)) - value)
        spent += weight * (value + tie_break * own)
    if lane >= 0:
        step.spent, step.live = step.spent + spent, live
    else:
        step.score = step.spent + spent


@inline
def _keep_best(problem: Problem, tick: int, count: int) -> int:
    """Keep the cheapest steps, at most one to each cell, and the guides'. Returns how many."""
    tried, kept, listed = problem.beam.tried, problem.beam.kept[tick + 1], problem.actions.listed
    lanes, missing = 0, 0
    for index in range(count):
        missing |= tried[index].guides
    while lanes < len(kept):
        best, spare = -1, len(kept) - lanes > (missing + 1) // 2
        for index in range(count):
            step = tried[index]
            wanted = step.score < np.inf and (spare or step.guides & missing != 0)
            if wanted and (best < 0 or step.score < tried[best].score):
                best = index
        if best < 0:
            break
        kept[lanes] = tried[best]
        missing &= ~kept[lanes].guides
        end = listed[kept[lanes].action].end
        for index in range(count):
            step = tried[index]
            if index == best or (listed[step.action].end == end and step.guides & missing == 0):
                step.score = np.inf
        lanes += 1
    return lanes

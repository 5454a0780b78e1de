"""Searching: a beam search for the paths that sweep up the belief soonest, a ghost at a time."""

from typing import NamedTuple

import numpy as np

from pacpursuit.evaders.moves import move_chances
from pacpursuit.evaders.strategy import Strategies
from pacpursuit.ghosts.team import Decision, forced_roles
from pacpursuit.ghosts.tts.choosing import DRAW_COST, POSTERIOR_COST, Question, choose
from pacpursuit.ghosts.tts.states import States, sample_states, swap_link
from pacpursuit.support.compiled import Flags, Floats, Ints, Records, direct, inline, kernel, wide
from pacpursuit.world.contact import beyond_reach, beyond_sight
from pacpursuit.world.distances import row_number
from pacpursuit.world.rules import move_ghosts, takes_orders
from pacpursuit.world.state import FAR, NOTHING, Arena, Board, move_span

DEPTH = 12  # ticks
STATES = 500  # the budget
WIDEST, WORK = 8, 3000  # paths kept, and fewer where states times ghosts times paths is past this
REACTION = 5  # nearer than this to the ghost being planned, an evader's moves are worked out anew

NODE = np.dtype(
    [("spent", np.float64), ("draw_spent", np.float64), ("cell", np.int64), ("parent", np.int64)],
    align=True,
)


class _Work(NamedTuple):
    """A lane holds one of the paths that are kept."""

    future: Board
    free: Flags  # (depth, ghosts); whether each ghost may move on each tick
    mass: Floats  # (lanes, states); the belief that each path has not swept up
    moved: Floats  # the same after the evader's next move
    flows: Floats  # (lanes, links)
    gaps: Ints  # (states,); steps to the nearest of the other ghosts
    nodes: Records  # (depth + 1, lanes) of NODE
    steps: Records  # (lanes * most moves,) of NODE
    scores: Floats  # (lanes * most moves, 2)


class _Task(NamedTuple):
    arena: Arena
    board: Board
    strategies: Strategies
    traits: Records
    states: States
    to_catch: Floats  # ticks that are left, by the distance from the nearest ghost
    drawn: int
    draw_share: float
    hedge: float
    work: _Work


def sweep(question: Question, traits: Records, paths: Ints, replan: Flags) -> Decision:
    """Improve those of `paths`, (DEPTH + 1, ghosts), that are marked to plan again."""
    observation, belief = question.observation, question.belief
    world, board, ghosts = observation.world, observation.board, paths.shape[1]
    budget = max(2, round(STATES * question.effort))
    states = sample_states(belief, board, question.gap, DEPTH, budget, question.rng.random())
    count = len(states.listed)
    lanes = max(1, min(WIDEST, round(WORK * question.effort / (count * ghosts))))
    work = _Work(
        board.copy(),
        np.empty((DEPTH, ghosts), np.bool_),
        np.empty((lanes, count)),
        np.empty((lanes, count)),
        np.empty((lanes, len(states.links))),
        np.empty(count, np.int32),
        np.empty((DEPTH + 1, lanes), NODE),
        np.empty(lanes * world.most_moves, NODE),
        np.empty((lanes * world.most_moves, 2)),
    )
    # An unseen evader has to be walked to and looked for, and the longer of the two counts most.
    sight, reach = -int(question.gap.min()), -int(world.beyond_reach(observation.ghosts).min())
    steps = np.arange(int(question.gap.max()) + sight + DEPTH + 1.0)
    to_catch = np.hypot(steps, question.search_ticks * (steps > sight))
    to_catch[: reach + 1] = 0.0
    share = max(1e-300, float(belief.posterior[question.drawn]))
    drawn = (question.drawn, share, question.hedge)
    task = _Task(world.arena, board, belief.strategies, traits, states, to_catch, *drawn, work)
    hedged, left = _plan(task, paths, replan)
    return Decision(
        tuple(paths[1].tolist()),
        tuple(paths[-1].tolist()),
        tuple(forced or "search" for forced in forced_roles(observation)),
        catch_chance=min(1.0, max(0.0, 1 - left)),
        hedged=hedged,
    )


@direct
@kernel
def _plan(task: _Task, paths: Ints, replan: Flags) -> tuple[bool, float]:
    """Returns whether a move was a hedge, and the belief that the paths leave unswept."""
    work, hedged, left = task.work, False, 1.0
    for tick in range(DEPTH):
        for ghost in range(paths.shape[1]):
            work.free[tick, ghost] = takes_orders(task.arena, work.future.ghosts[ghost])
        move_ghosts(task.arena, work.future, paths[0])
    for ghost in range(paths.shape[1]):
        if not replan[ghost]:
            continue
        work.nodes[0, 0].spent = work.nodes[0, 0].draw_spent = 0.0
        work.nodes[0, 0].cell, lanes = paths[0, ghost], wide(1)
        for index in range(len(task.states.listed)):
            work.mass[0, index] = task.states.listed[index].mass
        for tick in range(DEPTH):
            steps = _extend(task, paths, ghost, tick, lanes)
            lanes = _keep_best(task, tick, steps)
        chosen, boldest = choose(work.scores[:lanes], task.hedge)
        left = 0.0
        for index in range(len(task.states.listed)):
            left += work.mass[chosen, index]
        for tick in range(DEPTH, 0, -1):
            paths[tick, ghost], bold = work.nodes[tick, chosen].cell, work.nodes[tick, boldest].cell
            hedged |= tick == 1 and paths[tick, ghost] != bold
            chosen, boldest = work.nodes[tick, chosen].parent, work.nodes[tick, boldest].parent
    return hedged, left


@inline
def _extend(task: _Task, paths: Ints, ghost: int, tick: int, lanes: int) -> int:
    """Score each next step of each path, with the other ghosts on theirs; return how many."""
    arena, listed, work, count = task.arena, task.states.listed, task.work, 0
    for index in range(len(listed)):
        work.gaps[index] = FAR
    for other in range(paths.shape[1]):
        work.future.ghosts[other].cell = work.future.ghosts[other].arrival = paths[tick, other]
        row = arena.distance[row_number(arena, wide(paths[tick + 1, other]))]
        for index in range(len(listed) if other != ghost else 0):
            work.gaps[index] = min(work.gaps[index], row[listed[index].cell])
    for lane in range(lanes):
        parent = work.nodes[tick, lane]
        work.future.ghosts[ghost].cell = work.future.ghosts[ghost].arrival = parent.cell
        _push(task, lane, parent.cell, tick > 0)
        for other in range(paths.shape[1]):
            if other != ghost:
                _swap(task, lane, wide(paths[tick, other]), wide(paths[tick + 1, other]), -1.0)
        first, moves = move_span(arena, parent.cell)
        for move in range(moves if work.free[tick, ghost] else 1):
            step, moved = work.steps[count], work.moved[lane]
            step.cell, step.parent = arena.moves[first + move], lane
            row, cost = arena.distance[row_number(arena, step.cell)], parent.spent
            _swap(task, lane, parent.cell, step.cell, -1.0)
            for index in range(len(listed)):
                gap = min(work.gaps[index], row[listed[index].cell])
                cost += moved[index] * task.to_catch[np.uint32(gap)]
            _swap(task, lane, parent.cell, step.cell, 1.0)
            work.scores[count, POSTERIOR_COST] = cost
            count += 1
    return count


@inline
def _push(task: _Task, lane: int, ghost: int, may_react: bool) -> None:
    """Move the lane's belief on a tick. What steps on a dot is heard, and needs no search."""
    arena, (listed, links, _, buffer), work = task.arena, task.states, task.work
    mass, moved, flows, row = (
        work.mass[lane],
        work.moved[lane],
        work.flows[lane],
        arena.distance[row_number(arena, ghost)],
    )
    for index in range(len(listed)):
        moved[index] = 0.0
    for index in range(len(listed)):
        state = listed[index]
        if state.first_link == state.end_link:
            moved[index] += mass[index]
            continue
        near = may_react and mass[index] > 0.0 and row[state.cell] < REACTION
        if near and task.traits[state.strategy].reacts:
            strategy, cell = wide(state.strategy), wide(state.cell)
            move_chances(arena, work.future, task.strategies, strategy, cell, buffer)
            for link in range(state.first_link, state.end_link):
                flows[link] = mass[index] * buffer[0, link - state.first_link]
                moved[links[link].to] += flows[link]
        else:
            for link in range(state.first_link, state.end_link):
                flows[link] = mass[index] * links[link].chance
                moved[links[link].to] += flows[link]
    for index in range(len(listed) if arena.rules.dots else 0):
        if task.board.items[listed[index].cell] != NOTHING:
            moved[index] = 0.0


@inline
def _swap(task: _Task, lane: int, origin: int, target: int, sign: float) -> None:
    """Take away what a ghost's move catches in passing, or put it back."""
    for strategy in range(len(task.traits)):
        link = swap_link(task.arena, task.states, strategy, origin, target)
        if link >= 0 and task.board.items[origin] == NOTHING:
            task.work.moved[lane, task.states.links[link].to] += sign * task.work.flows[lane, link]


@inline
def _keep_best(task: _Task, tick: int, steps: int) -> int:
    """Keep the cheapest steps, at most one to each cell, and take away what each of them finds.

    Returns how many were kept. After the last tick, the first rows of the scores are theirs.
    """
    work, lanes = task.work, 0
    while lanes < len(work.mass):
        best = 0
        for step in range(steps):
            if work.scores[step, POSTERIOR_COST] < work.scores[best, POSTERIOR_COST]:
                best = step
        if work.scores[best, POSTERIOR_COST] == np.inf:
            break
        work.nodes[tick + 1, lanes] = work.steps[best]
        for step in range(steps):
            if work.steps[step].cell == work.steps[best].cell:
                work.scores[step, POSTERIOR_COST] = np.inf
        lanes += 1
    for lane in range(lanes):
        _settle(task, tick, lane)
    return lanes


@inline
def _settle(task: _Task, tick: int, lane: int) -> None:
    arena, listed, work = task.arena, task.states.listed, task.work
    node = work.nodes[tick + 1, lane]
    parent, moved = work.nodes[tick, node.parent], work.moved[node.parent]
    spent, draw_spent, row = (
        parent.spent,
        parent.draw_spent,
        arena.distance[row_number(arena, node.cell)],
    )
    sight = -min(beyond_sight(arena, wide(0)), beyond_reach(arena, wide(0)))
    _swap(task, node.parent, parent.cell, node.cell, -1.0)
    for index in range(len(listed)):
        gap = min(work.gaps[index], row[listed[index].cell])
        ticks = task.to_catch[np.uint32(gap)] if gap <= sight or tick == DEPTH - 1 else 1.0
        spent += moved[index] * ticks
        if listed[index].strategy == task.drawn:
            draw_spent += moved[index] * ticks
        work.mass[lane, index] = moved[index] if gap > sight else 0.0
    _swap(task, node.parent, parent.cell, node.cell, 1.0)
    node.spent, node.draw_spent = spent, draw_spent
    work.scores[lane, POSTERIOR_COST] = spent
    work.scores[lane, DRAW_COST] = draw_spent / task.draw_share

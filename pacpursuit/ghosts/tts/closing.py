"""Closing in: the joint step with the best solved value, on average over the belief."""

from typing import NamedTuple

import numpy as np

from pacpursuit.evaders.strategy import Strategies
from pacpursuit.ghosts.particles import ESCAPE_COST
from pacpursuit.ghosts.team import Decision, forced_roles
from pacpursuit.ghosts.tts import weights
from pacpursuit.ghosts.tts.choosing import DRAW_COST, POSTERIOR_COST, Question, choose
from pacpursuit.ghosts.tts.prospects import Prospects, prospect
from pacpursuit.ghosts.tts.states import States, sample_states, swap_link
from pacpursuit.support.compiled import Bytes, Floats, Ints, direct, inline, kernel, outline, wide
from pacpursuit.world.contact import beyond_reach, beyond_sight, swaps, swaps_matter
from pacpursuit.world.distances import row_number
from pacpursuit.world.rules import takes_orders
from pacpursuit.world.solved import NEVER, ticks_left
from pacpursuit.world.state import Arena, Board, evader_span, move_span

STATES = 2000  # the budget
MOST_PAIRED = 12  # where a ghost has more moves than this, each chooses alone
TIE = 0.02  # ticks; steps this close under the draw are chosen at random, to be less predictable
PARTNERS = 3  # each ghost chooses together with this many others, in turn


class _Costs(NamedTuple):
    escape: float
    unseen: float
    far: float  # for the square root of the steps out of sight
    company: float
    hedge: float


class _Work(NamedTuple):
    mass: Floats  # (states,); after the evader's move
    costs: Floats  # (rows, states): the waiting ghosts, the first mover, each move of the second
    company: Floats  # (rows, 2); see `_fill_costs`
    scores: Floats  # (joint moves, 2)
    cells: Ints  # (ghosts,); the plan so far
    targets: Ints  # (ghosts,)
    luck: Floats  # (joint moves,)


class _Task(NamedTuple):
    arena: Arena
    board: Board
    strategies: Strategies
    prospects: Prospects
    states: States
    costs: _Costs
    drawn: int
    work: _Work


def close_in(question: Question, prospects: Prospects) -> Decision:
    observation, belief = question.observation, question.belief
    world, board, cells = observation.world, observation.board, observation.ghosts
    budget = max(2, round(STATES * question.effort))
    states = sample_states(belief, board, question.gap, 1, budget, question.rng.random())
    count, paired = len(states.listed), min(world.most_moves, MOST_PAIRED)
    joints = max(world.most_moves, paired**2)
    work = _Work(
        np.empty(count),
        np.empty((2 + paired, count)),
        np.empty((2 + paired, 2)),
        np.empty((joints, 2)),
        np.array(cells, np.int32),
        np.empty(len(cells), np.int32),
        question.rng.random(joints),
    )
    # The tables let each state wait its turn. The higher the risk, the less that holds.
    odds = weights.CAUTION * _risk(world.arena, board, belief.strategies, prospects, states)
    costs = _Costs(
        ESCAPE_COST * weights.CAUTION,
        weights.UNSEEN * question.search_ticks,
        ESCAPE_COST * weights.URGENCY * odds / (1 + odds),
        weights.COMPANY / len(cells),
        question.hedge,
    )
    task = _Task(
        world.arena, board, belief.strategies, prospects, states, costs, question.drawn, work
    )
    hedged, escape = _plan(task, belief.heat)
    moves, targets = work.cells.tolist(), work.targets.tolist()
    nearest = min(map(world.distance, cells, targets))
    roles, forced = [], forced_roles(observation)
    for ghost, (cell, move, target) in enumerate(zip(cells, moves, targets, strict=True)):
        if question.located:
            role = "chase" if world.distance(cell, target) == nearest else "cut off"
        else:
            role = (
                "search" if world.distance(move, target) < world.distance(cell, target) else "guard"
            )
        roles.append(forced[ghost] or role)
    chance = min(1.0, max(0.0, 1 - escape))
    return Decision(tuple(moves), tuple(targets), tuple(roles), catch_chance=chance, hedged=hedged)


@direct
@kernel
def _risk(
    arena: Arena, board: Board, strategies: Strategies, prospects: Prospects, states: States
) -> float:
    """The chance of an escape from where the ghosts stand, if each state had its best ghost."""
    total = 0.0
    for state in states.listed:
        if state.mass > 0.0:
            to_goal = strategies.goal_distance[state.strategy]
            trait, least = prospects.traits[state.strategy], 1.0
            for ghost in board.ghosts:
                _, escape = prospect(
                    arena, to_goal, trait, prospects.tables, wide(ghost.cell), wide(state.cell)
                )
                least = min(least, escape)
            total += state.mass * least
    return total


@direct
@kernel
def _plan(task: _Task, heat: Floats) -> tuple[bool, float]:
    """Improve the plan two ghosts at a time. Returns whether it hedged, and the escape's chance."""
    states, mass, ghosts = task.states, task.work.mass, len(task.work.cells)
    for index in range(len(mass)):
        mass[index] = 0.0
    for index in range(len(mass)):
        state = states.listed[index]
        # Best play answers the ghosts' move, so it is moved once that is known.
        if state.first_link == state.end_link or task.prospects.traits[state.strategy].shrewd:
            mass[index] += state.mass
            continue
        for link in range(state.first_link, state.end_link):
            mass[states.links[link].to] += state.mass * states.links[link].chance
    hedged, paired = False, ghosts > 1
    for ghost in range(ghosts):
        paired &= _moves(task, ghost)[1] <= MOST_PAIRED
    for one in range(ghosts):
        for other in range(one + paired, min(ghosts, one + 1 + PARTNERS * paired)):
            hedged |= _improve(task, one, other)
    return hedged, _explain(task, heat)


@inline
def _moves(task: _Task, ghost: int) -> tuple[int, int]:
    first, count = move_span(task.arena, task.board.ghosts[ghost].cell)
    return first, count if takes_orders(task.arena, task.board.ghosts[ghost]) else 1


@inline
def _improve(task: _Task, one: int, other: int) -> bool:
    """Give these two ghosts, or this one, their best step. Returns whether that was a hedge."""
    arena, (mass, costs, company, scores, cells, _, _) = task.arena, task.work
    waiting, own = costs[0], costs[1]
    for index in range(len(mass)):
        waiting[index] = np.inf
    for ghost in range(len(cells)):
        if ghost != one and ghost != other:
            _fill_costs(task, ghost, wide(cells[ghost]), wide(1))
            for index in range(len(mass)):
                waiting[index] = min(waiting[index], own[index])
    (first, moves), (second, replies) = _moves(task, one), _moves(task, other)
    replies = replies if other != one else 1
    for reply in range(replies if other != one else 0):
        _fill_costs(task, other, wide(arena.moves[second + reply]), 2 + reply)
    for move in range(moves):
        cells[one] = arena.moves[first + move]
        _fill_costs(task, one, wide(cells[one]), wide(1))
        for index in range(len(mass)):
            own[index] = min(own[index], waiting[index])
        for reply in range(replies):
            row = 2 + reply if other != one else 1
            cells[other] = arena.moves[second + reply] if other != one else cells[one]
            score = scores[move * replies + reply]
            _score(task, own, costs[row], score)
            for column in range(2):
                score[column] += company[1, column] + (other != one) * company[row, column]
    share = 1e-300
    for index in range(len(mass)):
        share += mass[index] * (task.states.listed[index].strategy == task.drawn)
    for plan in range(moves * replies):
        scores[plan, DRAW_COST] = scores[plan, DRAW_COST] / share + TIE * task.work.luck[plan]
    chosen, boldest = choose(scores[: moves * replies], task.costs.hedge)
    cells[other] = arena.moves[second + chosen % replies]
    cells[one] = arena.moves[first + chosen // replies]
    return chosen != boldest


@outline
def _fill_costs(task: _Task, ghost: int, cell: int, row: int) -> None:
    """What each state would cost if this ghost, going to this cell, had to catch it alone.

    `company` takes the mean of its ticks, under the posterior and under the draw.
    """
    arena, states, (traits, tables) = task.arena, task.states, task.prospects
    mass, costs, gaps = (
        task.work.mass,
        task.work.costs[row],
        task.arena.distance[row_number(task.arena, wide(cell))],
    )
    total = drawn = 0.0
    for index in range(len(mass)):
        if mass[index] > 0.0:
            state = states.listed[index]
            to_goal = task.strategies.goal_distance[state.strategy]
            ticks, escape = prospect(
                arena, to_goal, traits[state.strategy], tables, cell, wide(state.cell)
            )
            costs[index] = ticks + task.costs.escape * escape
            gap = wide(gaps[state.cell])
            beyond = min(beyond_sight(arena, gap), beyond_reach(arena, gap))
            if beyond > 0:
                costs[index] += task.costs.unseen + task.costs.far * np.sqrt(beyond)
            total += mass[index] * ticks
            drawn += mass[index] * ticks * (state.strategy == task.drawn)
    origin = wide(task.board.ghosts[ghost].cell)
    for strategy in range(len(traits)):
        link = swap_link(arena, states, strategy, origin, cell)
        if link >= 0 and not traits[strategy].shrewd:
            to = states.links[link].to
            caught = states.listed[states.number[strategy, cell]].mass * states.links[link].chance
            if caught > 0.0 and task.strategies.goal_distance[strategy, origin] > 0:
                costs[to] *= 1.0 - caught / mass[to]
    task.work.company[row, POSTERIOR_COST] = task.costs.company * total
    task.work.company[row, DRAW_COST] = task.costs.company * drawn


@inline
def _score(task: _Task, own: Floats, partner: Floats, score: Floats) -> None:
    """Each state costs what its best-placed ghost makes of it; if it is wily, its best pair."""
    listed, mass = task.states.listed, task.work.mass
    total = drawn = 0.0
    for index in range(len(mass)):
        if mass[index] > 0.0:
            cost, strategy = min(own[index], partner[index]), listed[index].strategy
            if task.prospects.traits[strategy].wily:
                ticks = _solved_ticks(task, wide(strategy), wide(listed[index].cell))
                # One that the ghosts cannot force is still worth pressing, in case it errs.
                cost = ticks if ticks < NEVER else ESCAPE_COST + cost
            total += mass[index] * cost
            if strategy == task.drawn:
                drawn += mass[index] * cost
    score[POSTERIOR_COST], score[DRAW_COST] = total, drawn


@inline
def _solved_ticks(task: _Task, strategy: int, cell: int) -> int:
    game, cells = task.strategies.games[task.strategies.game[strategy]], task.work.cells
    first, moves = evader_span(task.arena, cell)
    longest = 0
    for move in range(moves if task.prospects.traits[strategy].shrewd else 1):
        target, swapped = wide(task.arena.moves[first + move]), False
        if swaps_matter(task.arena) and task.strategies.goal_distance[strategy, target]:
            for ghost in range(len(cells)):
                origin = wide(task.board.ghosts[ghost].cell)
                swapped |= swaps(task.arena, origin, wide(cells[ghost]), cell, target)
        if not swapped:
            longest = max(longest, _best_pair(game, cells, target))
    return longest


@inline
def _best_pair(game: Bytes, cells: Ints, evader: int) -> int:
    ticks = ticks_left(game, cells[0], cells[len(cells) - 1], evader)
    for one in range(len(cells) if len(cells) > 2 else 0):
        for other in range(one):
            ticks = min(ticks, ticks_left(game, cells[one], cells[other], evader))
    return ticks


@inline
def _explain(task: _Task, heat: Floats) -> float:
    """Aim each ghost at the likeliest cell that falls to it, and return the chance of an escape."""
    (traits, tables), (mass, _, _, _, cells, targets, _) = task.prospects, task.work
    likeliest, escapes = wide(task.states.listed[0].cell), 0.0
    for ghost in range(len(cells)):
        targets[ghost] = -1
    for index in range(len(mass)):
        state = task.states.listed[index]
        to_goal, cell = task.strategies.goal_distance[state.strategy], wide(state.cell)
        best, least, risk = 0, np.inf, 0.0
        for ghost in range(len(cells)):
            ticks, escape = prospect(
                task.arena, to_goal, traits[state.strategy], tables, wide(cells[ghost]), cell
            )
            if ticks + ESCAPE_COST * escape < least:
                best, least, risk = ghost, ticks + ESCAPE_COST * escape, escape
        if traits[state.strategy].wily:
            risk = 1.0 * (_solved_ticks(task, wide(state.strategy), cell) == NEVER)
        escapes += mass[index] * risk
        likeliest = cell if heat[cell] > heat[likeliest] else likeliest
        if heat[cell] > (0.0 if targets[best] < 0 else heat[targets[best]]):
            targets[best] = cell
    for ghost in range(len(cells)):
        targets[ghost] = likeliest if targets[ghost] < 0 else targets[ghost]
    return escapes

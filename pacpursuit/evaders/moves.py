"""Each strategy's distribution over moves. Bots, the filter and rollouts all call this one."""

import numpy as np

from pacpursuit.evaders import kinds
from pacpursuit.evaders.arrays import Motion, Strategies
from pacpursuit.evaders.kinds import NOWHERE, TO_DOT, TO_GOAL, TO_PELLET, TO_PREY
from pacpursuit.evaders.shrewd import fill_shrewd_costs
from pacpursuit.evaders.styles import BUFFER_ROWS, fill_style_odds
from pacpursuit.support.compiled import Floats, inline, kernel, wide
from pacpursuit.world import Arena, Board, World, state
from pacpursuit.world.distances import ghost_distance, item_distance, steps_between
from pacpursuit.world.state import FAR, FRIGHTENED, HUNTING, evader_span

HIDING_DISTANCE = 12  # a hider this far from every ghost is content


def motion_on(world: World, board: Board, strategies: Strategies) -> Motion:
    return Motion(world.arena, board, strategies, move_buffer(world))


def move_buffer(world: World) -> Floats:
    return np.zeros((BUFFER_ROWS, world.most_moves))


@inline
def move_chances(motion: Motion, strategy: int, cell: int, previous: int) -> int:
    """Write the chance of each of the evader's moves to `buffer[0]`, and return their number.

    `previous` is its cell a tick ago. As a life starts, that is `cell`.
    """
    (first, count), fixed = evader_span(motion.arena, cell), motion.strategies.about[strategy].fixed
    if fixed < 0:
        return _work_out(motion, wide(strategy), wide(cell), wide(previous))
    for index in range(count):
        motion.buffer[0, index] = motion.strategies.numbers[np.uint32(fixed + first + index)]
    return int(count)


def every_chance(world: World, board: Board, strategies: Strategies, strategy: int) -> Floats:
    """For each of `arena.moves`. With a heading, it is the mean over the ways into its cell."""
    chances = np.zeros(len(world.origins))
    _fill_every(motion_on(world, board, strategies), strategy, chances)
    return chances


@kernel
def _fill_every(motion: Motion, strategy: int, chances: Floats) -> None:
    arena, headed = motion.arena, motion.strategies.about[strategy].headed
    for cell in range(len(arena.evader_end)):
        (first, count), ways = evader_span(arena, cell), 0
        for back in range(first + 1, wide(arena.first[cell + 1]) * headed):
            ways += _leads_in(arena, cell, back)
        for back in range(first + (ways > 0), wide(arena.first[cell + 1]) if ways else first + 1):
            if not ways or _leads_in(arena, cell, back):
                move_chances(motion, strategy, cell, wide(arena.moves[back]))
                for index in range(count):
                    chances[first + index] += motion.buffer[0, index] / max(1, ways)


@inline
def _leads_in(arena: Arena, cell: int, move: int) -> bool:
    """Whether the evader can have come by the opposite of this move."""
    way = arena.traffic[move]
    return bool(way == state.INWARD or (move < arena.evader_end[cell] and way & state.INWARD))


@inline
def _work_out(motion: Motion, strategy: int, cell: int, previous: int) -> int:
    (arena, board, strategies, buffer), (first, count) = motion, evader_span(motion.arena, cell)
    chances, costs, about, back = buffer[0], buffer[1], strategies.about[strategy], wide(0)
    for index in range(count):
        chances[index] = 0.0
    for index in range((wide(arena.first[cell + 1]) - first) * about.headed):
        back = index if arena.moves[first + index] == previous else back
    at_random = 0.0
    for part_index in range(strategies.first[strategy], strategies.first[strategy + 1]):
        part = strategies.parts[part_index]
        aim, drift = _current_aim(arena, board, part.aim, cell), part.drift
        if part.flee > 0 and ghost_distance(arena, board, wide(HUNTING), cell) < part.flee:
            aim, drift = kinds.FROM_GHOSTS, 1.0
        if aim == NOWHERE:
            at_random += part.weight
            continue
        if aim == kinds.SIDEWAYS:
            _dodge(motion, cell, part.weight, drift)
            continue
        if aim >= kinds.BY_STYLE:
            if aim == kinds.BY_TABLE:
                total = _fill_row(strategies, part.data, first + back, count, costs)
            else:
                total = fill_style_odds(motion, strategy, part.data, cell, back)
            share = part.weight * drift / total
            for index in range(count):
                chances[index] += share * costs[index]
            at_random += part.weight * (1.0 - drift)
            continue
        if aim == TO_GOAL:
            for index in range(count):
                costs[index] = strategies.goal_distance[strategy, arena.moves[first + index]]
        elif aim == kinds.TO_LAST:
            fill_shrewd_costs(motion, strategy, part.foresight, cell, costs)
        else:
            _fill_costs(arena, board, aim, cell, costs)
        best, ties = costs[0], 0
        for index in range(count):
            best = min(best, costs[index])
        for index in range(count):
            ties += costs[index] == best
        share = part.weight * drift * (1.0 - abs(part.lean)) / ties
        for index in range(count):
            chances[index] += share * (costs[index] == best)
        if part.lean != 0.0:
            leant = _leaning(arena, first, count, costs, best, part.lean)
            chances[leant] += part.weight * drift * abs(part.lean)
        at_random += part.weight * (1.0 - drift)
    share = at_random / count
    for index in range(count):
        chances[index] += share
    if about.likings >= 0:
        _fill_row(strategies, wide(about.likings), first + back, count, costs)
        total = 0.0
        for index in range(count):
            total += chances[index] * costs[index]
        for index in range(count):
            chances[index] *= costs[index] / total
    return int(count)


@inline
def sample_move(motion: Motion, strategy: int, cell: int, previous: int, uniform: float) -> int:
    """The move that a uniform number picks. The chances are left in the buffer."""
    count, picked, below = move_chances(motion, strategy, cell, previous), 0, 0.0
    for index in range(count):
        picked = index if (below <= uniform) & (motion.buffer[0, index] > 0.0) else picked
        below += motion.buffer[0, index]
    return int(motion.arena.moves[wide(motion.arena.first[cell]) + picked])


@inline
def _fill_row(strategies: Strategies, table: int, state: int, count: int, row: Floats) -> float:
    """Returns the row's sum."""
    start, total = strategies.rows[table, state], 0.0
    for index in range(count):
        row[index] = strategies.numbers[start + index]
        total += row[index]
    return total


@inline
def _leaning(arena: Arena, first: int, count: int, costs: Floats, best: float, lean: float) -> int:
    """Of the best moves, the one to the lowest-numbered cell; with a negative lean, the highest."""
    chosen, least = 0, np.inf
    for index in range(count):
        if costs[index] == best and lean * arena.moves[first + index] < least:
            chosen, least = index, lean * arena.moves[first + index]
    return chosen


@inline
def _dodge(motion: Motion, cell: int, weight: float, drift: float) -> None:
    """Half of `drift` goes to each axis: away from the nearest hunter, or both ways if level."""
    arena, board, squares = motion.arena, motion.board, motion.strategies.squares
    hunter, gap, chances = np.int64(cell), FAR, motion.buffer[0]
    for index in range(len(board.ghosts)):
        ghost = board.ghosts[index]
        if ghost.mode == HUNTING and steps_between(arena, wide(ghost.cell), wide(cell)) < gap:
            hunter, gap = np.int64(ghost.cell), steps_between(arena, wide(ghost.cell), wide(cell))
    first, count = evader_span(arena, cell)
    chances[0] += weight  # whatever is not taken below stays, as does a step into a wall
    for index in range(1, count):
        for axis in range(2):
            step = squares[arena.moves[first + index], axis] - squares[cell, axis]
            ahead = squares[cell, axis] - squares[hunter, axis]
            if abs(step) == 1 and step * ahead >= 0:
                share = weight * drift / (4 if ahead == 0 else 2)
                chances[index] += share
                chances[0] -= share


@inline
def _current_aim(arena: Arena, board: Board, aim: int, cell: int) -> int:
    """Rushers and hunters forage while there is nothing for them to go after."""
    frightened, pellet = board.status[0].fright > 0, wide(state.PELLET_ITEM)
    if aim == TO_PELLET and (frightened or item_distance(arena, board, pellet, cell) == FAR):
        return TO_DOT
    if aim == TO_PREY and ghost_distance(arena, board, wide(FRIGHTENED), cell) == FAR:
        return TO_DOT
    return aim


@inline
def _fill_costs(arena: Arena, board: Board, aim: int, cell: int, costs: Floats) -> None:
    """How badly each move serves the aim; the least costly are its choices."""
    first, count = evader_span(arena, cell)
    if aim in (TO_DOT, TO_PELLET):
        item = state.DOT_ITEM if aim == TO_DOT else state.PELLET_ITEM
        adjacent = False
        for index in range(count):
            costs[index] = board.items[arena.moves[first + index]] != item
            adjacent |= costs[index] == 0
        if not adjacent:
            for index in range(count):
                costs[index] = item_distance(arena, board, item, wide(arena.moves[first + index]))
        return
    for index in range(count):
        move = wide(arena.moves[first + index])
        gap = ghost_distance(arena, board, FRIGHTENED if aim == TO_PREY else HUNTING, move)
        if aim == kinds.TO_COVER:
            costs[index] = FAR * (board.items[move] != state.NOTHING) - min(gap, HIDING_DISTANCE)
        else:
            costs[index] = gap if aim == TO_PREY else -gap

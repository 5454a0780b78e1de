"""Each strategy's distribution over moves. Bots, the filter and rollouts all call this one."""

import numpy as np

from pacpursuit.evaders.arrays import Strategies
from pacpursuit.evaders.kinds import (
    BY_STYLE,
    BY_TABLE,
    FROM_GHOSTS,
    NOWHERE,
    SIDEWAYS,
    TO_COVER,
    TO_DOT,
    TO_GOAL,
    TO_LAST,
    TO_PELLET,
    TO_PREY,
)
from pacpursuit.evaders.shrewd import fill_shrewd_costs
from pacpursuit.evaders.styles import FEATURE_COUNT, fill_style_odds
from pacpursuit.support.compiled import Floats, Ints, inline, kernel, wide
from pacpursuit.world.distances import steps_between
from pacpursuit.world.paths import ghost_distance, item_distance
from pacpursuit.world.state import (
    DOT_ITEM,
    FAR,
    FRIGHTENED,
    HUNTING,
    INWARD,
    NOTHING,
    PELLET_ITEM,
    Arena,
    Board,
    evader_span,
)
from pacpursuit.world.world import World

HIDING_DISTANCE = 12  # a hider this far from every ghost is content


def move_buffer(world: World) -> Floats:
    """Room for `move_chances`: row 0 takes the chances, and the rest is scratch."""
    return np.zeros((3 + FEATURE_COUNT, world.most_moves))


@inline
def move_chances(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    strategy: int,
    cell: int,
    previous: int,
    buffer: Floats,
) -> int:
    """Write the chance of each of the evader's moves to `buffer[0]`, and return their number.

    `previous` is its cell a tick ago. As a life starts, that is `cell`.
    """
    (first, count), fixed = evader_span(arena, cell), strategies.about[strategy].fixed
    if fixed < 0:
        return _work_out(
            arena, board, strategies, wide(strategy), wide(cell), wide(previous), buffer
        )
    for index in range(count):
        buffer[0, index] = strategies.numbers[np.uint32(fixed + first + index)]
    return int(count)


def every_chance(world: World, board: Board, strategies: Strategies, strategy: int) -> Floats:
    """For each of `arena.moves`. With a heading, it is the mean over the ways into its cell."""
    chances = np.zeros(len(world.origins))
    _fill_every(world.arena, board, strategies, strategy, chances, move_buffer(world))
    return chances


@kernel
def _fill_every(
    arena: Arena, board: Board, strategies: Strategies, row: int, chances: Floats, buffer: Floats
) -> None:
    for cell in range(len(arena.evader_end)):
        first, count = evader_span(arena, cell)
        ways, headed = 0, strategies.about[row].headed
        for back in range(first + 1, wide(arena.first[cell + 1]) * headed):
            ways += _leads_in(arena, cell, back)
        for back in range(first + (ways > 0), wide(arena.first[cell + 1]) if ways else first + 1):
            if ways and not _leads_in(arena, cell, back):
                continue
            move_chances(arena, board, strategies, row, cell, wide(arena.moves[back]), buffer)
            for index in range(count):
                chances[first + index] += buffer[0, index] / max(1, ways)


@inline
def _leads_in(arena: Arena, cell: int, move: int) -> bool:
    """Whether the evader can have come by the opposite of this move."""
    return bool(
        arena.traffic[move] == INWARD
        or (move < arena.evader_end[cell] and arena.traffic[move] & INWARD)
    )


@inline
def _work_out(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    strategy: int,
    cell: int,
    previous: int,
    buffer: Floats,
) -> int:
    first, count = evader_span(arena, cell)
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
            aim, drift = FROM_GHOSTS, 1.0
        if aim == NOWHERE:
            at_random += part.weight
            continue
        if aim == SIDEWAYS:
            _dodge(arena, board, strategies.squares, cell, part.weight, drift, chances)
            continue
        if aim >= BY_STYLE:
            if aim == BY_TABLE:
                total = _fill_row(strategies, part.data, first + back, count, costs)
            else:
                total = fill_style_odds(
                    arena, board, strategies, strategy, part.data, cell, back, buffer
                )
            share = part.weight * drift / total
            for index in range(count):
                chances[index] += share * costs[index]
            at_random += part.weight * (1.0 - drift)
            continue
        if aim == TO_GOAL:
            for index in range(count):
                costs[index] = strategies.goal_distance[strategy, arena.moves[first + index]]
        elif aim == TO_LAST:
            fill_shrewd_costs(arena, board, strategies, strategy, part.foresight, cell, costs)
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
            chances[_leaning(arena, first, count, costs, best, part.lean)] += (
                part.weight * drift * abs(part.lean)
            )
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
def sample_move(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    strategy: int,
    cell: int,
    previous: int,
    buffer: Floats,
    uniform: float,
) -> int:
    """The move that a uniform number picks. The chances are left in the buffer."""
    move_chances(arena, board, strategies, strategy, cell, previous, buffer)
    return pick_move(arena, cell, buffer, uniform)


@inline
def pick_move(arena: Arena, cell: int, buffer: Floats, uniform: float) -> int:
    """The same, with the chances already in the buffer."""
    first, count = evader_span(arena, cell)
    picked, below = 0, 0.0
    for index in range(count):
        picked = index if (below <= uniform) & (buffer[0, index] > 0.0) else picked
        below += buffer[0, index]
    return int(arena.moves[first + picked])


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
def _dodge(
    arena: Arena,
    board: Board,
    squares: Ints,
    cell: int,
    weight: float,
    drift: float,
    chances: Floats,
) -> None:
    """Half of `drift` goes to each axis: away from the nearest hunter, or both ways if level."""
    hunter, gap = np.int64(cell), FAR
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
    if aim == TO_PELLET and (
        board.status[0].fright > 0 or item_distance(arena, board, wide(PELLET_ITEM), cell) == FAR
    ):
        return TO_DOT
    if aim == TO_PREY and ghost_distance(arena, board, wide(FRIGHTENED), cell) == FAR:
        return TO_DOT
    return aim


@inline
def _fill_costs(arena: Arena, board: Board, aim: int, cell: int, costs: Floats) -> None:
    """How badly each move serves the aim; the least costly are its choices."""
    first, count = evader_span(arena, cell)
    if aim in (TO_DOT, TO_PELLET):
        item = DOT_ITEM if aim == TO_DOT else PELLET_ITEM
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
        if aim == TO_COVER:
            costs[index] = FAR * (board.items[move] != NOTHING) - min(gap, HIDING_DISTANCE)
        else:
            costs[index] = gap if aim == TO_PREY else -gap

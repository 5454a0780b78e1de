"""Littman's minimax Q-learning, compiled. A state is the evader's cell and the sorted ghosts'."""

from typing import NamedTuple

import numpy as np

from pacpursuit.ghosts.minimax_q.matrix_game import solve
from pacpursuit.support.compiled import Floats, Ints, Shorts, Singles, inline, kernel
from pacpursuit.world import Arena, Board
from pacpursuit.world.rules import CAUGHT, ESCAPE_COST, GOAL, step
from pacpursuit.world.state import FAR, evader_span, move_span


class Table(NamedTuple):
    """What has been learnt. A state gets a row of `q` on its first visit."""

    row_of: Ints  # (states,), or -1
    used: Ints  # (1,): rows given out
    q: Singles  # (rows, joint moves, evader moves)
    value: Singles  # (rows,)
    ghost_mix: Singles  # (rows, joint moves)
    evader_mix: Singles  # (rows, evader moves)


class Lesson(NamedTuple):
    """The game, the learning settings and scratch."""

    to_goal: Shorts  # (cells,)
    starts: Ints  # (episodes,)
    uniforms: Floats  # (episodes, ticks, 2)
    explore: float
    discount: float
    board: Board
    cells: Ints  # (ghosts,)
    trail: Ints  # (ticks, 5): row, joint move, evader move, and how many of each there were
    tableau: Floats
    labels: Ints
    mixes: Floats  # (2, joint moves)


@inline
def state_number(size: int, evader: int, cells: Ints) -> int:
    """Sort the ghosts' cells in place, since ghosts are interchangeable, and number the state."""
    for index in range(1, len(cells)):
        while index > 0 and cells[index - 1] > cells[index]:
            cells[index - 1], cells[index] = cells[index], cells[index - 1]
            index -= 1
    number = evader
    for cell in cells:
        number = number * size + cell
    return number


@inline
def apply_joint_move(arena: Arena, joint: int, cells: Ints) -> None:
    """Replace each cell by its move in joint move number `joint`."""
    for index in range(len(cells)):
        first, count = move_span(arena, cells[index])
        cells[index] = arena.moves[first + joint % count]
        joint //= count


@kernel
def learn(arena: Arena, table: Table, lesson: Lesson) -> None:
    """Play episodes in which both sides follow their current mixes, and learn from each."""
    cells, trail, board = lesson.cells, lesson.trail, lesson.board
    for episode in range(len(lesson.starts)):
        evader, events, ticks = int(lesson.starts[episode]), 0, 0
        for index in range(len(cells)):
            cells[index] = arena.homes[index]
        row = _row(arena, table, lesson, evader)
        while ticks < len(trail) and row >= 0:
            joints, (first, replies) = 1, evader_span(arena, evader)
            for index in range(len(cells)):
                board.ghosts[index].cell = cells[index]
                joints *= move_span(arena, cells[index])[1]
            uniform = lesson.uniforms[episode, ticks]
            joint = _sample(table.ghost_mix[row], joints, lesson.explore, uniform[0])
            reply = _sample(table.evader_mix[row], replies, lesson.explore, uniform[1])
            trail[ticks, 0], trail[ticks, 1], trail[ticks, 2] = row, joint, reply
            trail[ticks, 3], trail[ticks, 4] = joints, replies
            ticks += 1
            target = int(arena.moves[first + reply])
            apply_joint_move(arena, joint, cells)
            on_goal = lesson.to_goal[target] == 0
            events = step(arena, board, evader, target, on_goal, cells, uniform[:0])
            if events & (CAUGHT | GOAL):
                break
            evader = target
            row = _row(arena, table, lesson, evader)

        # Last move first, so that one episode carries its ending back to its start.
        onward = table.value[row] if row >= 0 else _first_guess(arena, lesson, evader)
        target_value = -1.0 + lesson.discount * onward
        if events & (CAUGHT | GOAL):
            target_value = -1.0 - ESCAPE_COST * bool(events & GOAL)
        for tick in range(ticks - 1, -1, -1):
            row = trail[tick, 0]
            # Moves are deterministic, so the best learning rate is 1.
            if table.q[row, trail[tick, 1], trail[tick, 2]] != np.float32(target_value):
                table.q[row, trail[tick, 1], trail[tick, 2]] = target_value
                _resolve(table, lesson, row, trail[tick, 3], trail[tick, 4])
            target_value = -1.0 + lesson.discount * table.value[row]


@inline
def _row(arena: Arena, table: Table, lesson: Lesson, evader: int) -> int:
    """The state's row, given out if it is new; -1 once the table is full."""
    state = state_number(len(arena.ghost_end), evader, lesson.cells)
    if table.row_of[state] < 0 and table.used[0] < len(table.value):
        row = table.row_of[state] = table.used[0]
        table.used[0] += 1
        table.value[row] = _first_guess(arena, lesson, evader)
        for joint in range(table.q.shape[1]):
            for reply in range(table.q.shape[2]):
                table.q[row, joint, reply] = table.value[row]
    return int(table.row_of[state])


@inline
def _first_guess(arena: Arena, lesson: Lesson, evader: int) -> float:
    """A new state's value: the nearest ghost's walk, and an escape if the evader leads the race."""
    nearest, guard = FAR, FAR
    for cell in lesson.cells:
        nearest = min(nearest, arena.distance[evader, cell])
        guard = min(guard, lesson.to_goal[cell])
    ticks = float(lesson.to_goal[evader])
    escape = ESCAPE_COST * lesson.discount**ticks * (ticks < guard)
    return float(-(1 - lesson.discount**nearest) / (1 - lesson.discount) - escape)


@inline
def _sample(mix: Singles, count: int, explore: float, uniform: float) -> int:
    """From the mix, or uniformly when exploring or when there is no mix yet."""
    if uniform < explore:
        return int(uniform / explore * count)
    uniform = (uniform - explore) / (1.0 - explore)
    below = 0.0
    for index in range(count):
        below += mix[index]
        if uniform < below:
            return index
    return int(uniform * count)


@inline
def _resolve(table: Table, lesson: Lesson, row: int, joints: int, replies: int) -> None:
    for joint in range(joints):
        for reply in range(replies):
            lesson.tableau[joint, reply] = table.q[row, joint, reply]
    ghost_mix, evader_mix = lesson.mixes[0], lesson.mixes[1]
    table.value[row] = solve(lesson.tableau, joints, replies, lesson.labels, ghost_mix, evader_mix)
    for joint in range(joints):
        table.ghost_mix[row, joint] = ghost_mix[joint]
    for reply in range(replies):
        table.evader_mix[row, reply] = evader_mix[reply]

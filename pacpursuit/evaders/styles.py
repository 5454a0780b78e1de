"""A style: a move's chance is proportional to the exponential of its weighted features."""

from collections.abc import Mapping

import numpy as np

from pacpursuit.evaders.arrays import AHEAD, Motion
from pacpursuit.evaders.kinds import FEATURES, HEADING_FEATURES
from pacpursuit.support.compiled import Floats, inline, wide
from pacpursuit.world.distances import ghost_distance, item_distance
from pacpursuit.world.state import DOT_ITEM, FRIGHTENED, HUNTING, NOTHING, PELLET_ITEM, evader_span

FEATURE_COUNT, _HEADINGS = len(FEATURES), len(HEADING_FEATURES)
# Rows of `Motion.buffer`: the features, the odds before any heading, and what those two hold for.
FIRST_FEATURE, _UNHEADED, _HELD, BUFFER_ROWS = 2, *range(2 + FEATURE_COUNT, 5 + FEATURE_COUNT)
_NEARNESS = np.append(np.exp(-np.arange(127) / 8), 0.0)  # by steps; quicker than `exp`


def style_numbers(weights: Mapping[str, float]) -> Floats:
    """Each feature's weight. One of the heading is 0 or 1, so it has its factor on the odds."""
    numbers = np.array([weights.get(name, 0.0) for name in FEATURES])
    return np.where(np.isin(FEATURES, HEADING_FEATURES), np.exp(numbers), numbers)


@inline
def fill_style_odds(motion: Motion, strategy: int, style: int, cell: int, back: int) -> float:
    """Put each move's odds in `buffer[1]`, and return their sum. `style` is a place in `numbers`.

    `back` is the move that would undo the last: 0 if that was a stay.
    """
    (first, count), buffer = evader_span(motion.arena, cell), motion.buffer
    numbers, most, total = motion.strategies.numbers, -np.inf, 0.0
    if not (buffer[_HELD, 0] and buffer[_HELD, 1] == cell and buffer[_HELD, 2] == style):
        _fill_unheaded(motion, strategy, cell)
        buffer[_HELD, 2] = style
        for index in range(count):
            score = numbers[np.uint32(style)] * (index == 0)
            for feature in range(1 + _HEADINGS, FEATURE_COUNT):
                value = buffer[FIRST_FEATURE + feature, index]
                score += numbers[np.uint32(style + feature)] * value
            buffer[_UNHEADED, index], most = score, max(most, score)
        for index in range(count):
            score = buffer[_UNHEADED, index] - most
            buffer[_UNHEADED, index] = np.exp(score) if score else 1.0
    ahead = motion.strategies.turns[AHEAD, first + back] if back else 0
    for index in range(count):
        feature = _heading_feature(index, back, ahead)
        odds = buffer[_UNHEADED, index] * (numbers[np.uint32(style + feature)] if feature else 1.0)
        buffer[1, index], total = odds, total + odds
    return total


@inline
def fill_features(motion: Motion, strategy: int, cell: int, back: int) -> None:
    """The features of each move, in the buffer's rows from FIRST_FEATURE."""
    first, count = evader_span(motion.arena, cell)
    ahead = motion.strategies.turns[AHEAD, first + back] if back else 0
    _fill_unheaded(motion, strategy, cell)
    for feature in range(1, 1 + _HEADINGS):
        for index in range(count):
            has_it = _heading_feature(index, back, ahead) == feature
            motion.buffer[FIRST_FEATURE + feature, index] = has_it


@inline
def hold_board(buffer: Floats, held: bool) -> None:
    """While the board is held still, a cell's features serve each style and heading in turn."""
    buffer[_HELD, 0], buffer[_HELD, 1] = held, -1


@inline
def _heading_feature(move: int, back: int, ahead: int) -> int:
    """A move has at most one: its place in FEATURES, or 0."""
    if move == 0:
        return 1 if back == 0 else 2 * (ahead == 0)
    return 3 if move == ahead else 4 * (move == back)


@inline
def _fill_unheaded(motion: Motion, strategy: int, cell: int) -> None:
    (arena, board, strategies, buffer), (first, count) = motion, evader_span(motion.arena, cell)
    to_goal, features = strategies.goal_distance[strategy], buffer[FIRST_FEATURE:]
    for index in range(count):  # a one-way street may lose more than a step
        features[12, index] = max(-1, to_goal[cell] - to_goal[arena.moves[first + index]])
    if buffer[_HELD, 0] and buffer[_HELD, 1] == cell:
        return
    buffer[_HELD, 1], dot, pellet, prey, ghost = cell, 0, 0, 0, 0
    for index in range(count):  # staying comes first, which gives the steps before the move
        move, frightened = wide(arena.moves[first + index]), board.status[0].fright > 0
        to_dot = item_distance(arena, board, wide(DOT_ITEM), move)
        to_pellet = item_distance(arena, board, wide(PELLET_ITEM), move)
        to_prey = ghost_distance(arena, board, wide(FRIGHTENED), move) if frightened else 0
        to_ghost = ghost_distance(arena, board, wide(HUNTING), move)
        if index == 0:
            dot, pellet, prey, ghost = to_dot, to_pellet, to_prey, to_ghost
        danger = _nearness(ghost)
        features[0, index] = index == 0
        features[5, index] = board.items[move] != NOTHING
        features[6, index] = dot - to_dot
        features[7, index] = (pellet - to_pellet) * _nearness(pellet)
        features[8, index] = features[7, index] * danger**2
        features[9, index] = (prey - to_prey) * _nearness(prey)
        features[10, index] = (to_ghost - ghost) * danger
        features[11, index] = (to_ghost - ghost) * danger**4


@inline
def _nearness(steps: int) -> float:
    return float(_NEARNESS[min(steps, len(_NEARNESS) - 1)])

"""A style: a move's chance is proportional to the exponential of its weighted features."""

import numpy as np

from pacpursuit.evaders.arrays import AHEAD, Strategies
from pacpursuit.evaders.kinds import FEATURES
from pacpursuit.support.compiled import Floats, inline, wide
from pacpursuit.world.paths import ghost_distance, item_distance
from pacpursuit.world.state import (
    DOT_ITEM,
    FRIGHTENED,
    HUNTING,
    NOTHING,
    PELLET_ITEM,
    Arena,
    Board,
    evader_span,
)

FEATURE_COUNT = len(FEATURES)
_NEARNESS = np.append(np.exp(-np.arange(127) / 8), 0.0)  # by steps; quicker than `exp`


@inline
def fill_features(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    strategy: int,
    cell: int,
    back: int,
    features: Floats,
) -> None:
    """Fill (features, moves). `back` is the move that would undo the last: 0 if that was a stay."""
    first, count = evader_span(arena, cell)
    ahead = strategies.turns[AHEAD, first + back] if back else 0
    to_goal, frightened = strategies.goal_distance[strategy], board.status[0].fright > 0
    for index in range(count):
        stays = index == 0
        features[1, index] = stays and back == 0
        features[2, index] = stays and back != 0 and ahead == 0
        features[3, index] = not stays and index == ahead
        features[4, index] = not stays and index == back
        gain = to_goal[cell] - to_goal[arena.moves[first + index]]
        features[12, index] = max(-1, gain)  # a one-way street may lose more
    held = features[FEATURE_COUNT]
    if held[0] and held[1] == cell:
        return
    held[1], dot, pellet, prey, ghost = cell, 0, 0, 0, 0
    for index in range(count):  # staying comes first, which gives the steps before the move
        move = wide(arena.moves[first + index])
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
def hold_board(buffer: Floats, held: bool) -> None:
    """While the board is held still, a cell's features serve each style and heading in turn."""
    buffer[-1, 0], buffer[-1, 1] = held, -1


@inline
def fill_style_odds(
    arena: Arena,
    board: Board,
    strategies: Strategies,
    strategy: int,
    weights_at: int,
    cell: int,
    back: int,
    buffer: Floats,
) -> float:
    """Put each move's odds in `buffer[1]`, and return their sum. Later rows are scratch."""
    count, odds, features = evader_span(arena, cell)[1], buffer[1], buffer[2:]
    fill_features(arena, board, strategies, strategy, cell, back, features)
    most, total = -np.inf, 0.0
    for index in range(count):
        score = 0.0
        for feature in range(FEATURE_COUNT):
            score += strategies.numbers[np.uint32(weights_at + feature)] * features[feature, index]
        odds[index], most = score, max(most, score)
    for index in range(count):
        odds[index] = 1.0 if odds[index] == most else np.exp(odds[index] - most)
        total += odds[index]
    return total


@inline
def _nearness(steps: int) -> float:
    return float(_NEARNESS[min(steps, len(_NEARNESS) - 1)])

"""A trellis: every way that the evader may have gone, tick by tick, and the smoother over it.

The filter says where it is. The smoother says where it was, given all that came after.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pacpursuit.evaders.arrays import REVERSE, Motion, Strategies
from pacpursuit.evaders.moves import motion_on, move_chances
from pacpursuit.evaders.styles import FEATURE_COUNT, FIRST_FEATURE, fill_features
from pacpursuit.support.compiled import (
    Floats,
    Ints,
    Records,
    Singles,
    direct,
    inline,
    record,
    wide,
)
from pacpursuit.world import Board, World
from pacpursuit.world.state import evader_span

MOST_NUMBERS = 20_000_000  # for one life: its edges, times the strategies and features

EDGE = record(
    likelihood=np.float64,  # of what was observed
    source=np.int32,  # a node
    target=np.int32,  # a node of the next tick, or -1 if the observation rules it out
    state=np.int32,  # of its source, numbered as a move: see `Strategies`
    move=np.int32,  # in `arena.moves`
)


class Life(NamedTuple):
    """What is known of the evader from one start to a capture, an escape or a cleared level."""

    world: World
    start: Floats  # (cells,)
    ticks: Iterable[tuple[Board, Floats]]  # the board that it moved on, and each move's likelihood
    escaped: int | None = None


class Trellis(NamedTuple):
    """A node is a state on a tick. Its edges are all of its moves, and lie side by side."""

    edges: Records  # of EDGE
    layers: Ints  # (ticks + 1,); where each tick's edges begin
    start: Floats  # the weights of the first tick's nodes
    chances: Singles  # (edges, strategies)
    features: Singles  # (edges, features or none)

    @property
    def ticks(self) -> int:
        return len(self.layers) - 1


def trellis_of(life: Life, strategies: Strategies, headed: bool, features: bool) -> Trellis | None:
    """None if the evader made no move, or was hidden among so many cells that it would not fit."""
    world, widths = life.world, (len(strategies.about), FEATURE_COUNT * features)
    if headed:
        strategies = strategies._replace(turns=world.turns)
    most = len(world.arena.moves) * (world.most_moves if headed else 1)  # edges on one tick
    cells = np.flatnonzero(life.start)
    states, nodes = np.zeros((2, len(world.arena.moves)), np.int32), np.full(len(world.origins), -1)
    states[0, : len(cells)] = world.arena.first[cells]
    edges, layers, done, count = np.empty(0, EDGE), [0], 0, len(cells)
    chances, found = (np.empty((0, width), np.float32) for width in widths)
    for tick, (board, likelihood) in enumerate(life.ticks):
        if (needed := layers[-1] + min(most, count * world.most_moves)) > len(edges):
            if needed * sum(widths) > MOST_NUMBERS:
                return None
            edges, chances, found = (_longer(one, needed + 256) for one in (edges, chances, found))
        layer = _Layer(states[tick % 2, :count], done, states[1 - tick % 2], nodes, world.origins)
        motion, lists = motion_on(world, board, strategies), (edges, chances, found)
        end, onward = _extend(motion, likelihood, layer, layers[-1], lists)
        if not onward:
            return None
        layers.append(end)
        done, count = done + count, onward
    edges, chances, found = (_longer(one[: layers[-1]], 0) for one in (edges, chances, found))
    trellis = Trellis(edges, np.array(layers, np.int32), life.start[cells], chances, found)
    return trellis if trellis.ticks else None


def _longer(array: Records, rows: int) -> Records:
    longer = np.empty((len(array) + rows, *array.shape[1:]), array.dtype)
    longer[: len(array)] = array
    return longer


class _Layer(NamedTuple):
    states: Ints  # of this tick's nodes
    first: int  # the number of the first of them
    onward: Ints  # room for the next tick's
    nodes: NDArray[np.int64]  # for each state, the last node that had it
    origins: Ints


@direct
def _extend(motion: Motion, likelihood: Floats, layer: _Layer, end: int, lists: Any) -> Any:
    """Add one tick's edges after `end`. Returns their new end, and the nodes that they lead to."""
    (arena, _, strategies, buffer), (edges, chances, features) = motion, lists
    headed, next_first, onward = strategies.turns.shape[1] > 0, layer.first + len(layer.states), 0
    for node in range(len(layer.states)):
        state = wide(layer.states[node])
        cell, previous = wide(layer.origins[state]), wide(arena.moves[state])
        first, count = evader_span(arena, cell)
        for strategy in range(chances.shape[1]):
            move_chances(motion, strategy, cell, previous)
            for index in range(count):
                chances[end + index, strategy] = buffer[0, index]
        if features.shape[1]:
            fill_features(motion, wide(0), cell, state - first)
        for index in range(count):
            edge, move = edges[end], first + index
            edge.source, edge.state, edge.move = layer.first + node, state, move
            edge.likelihood, edge.target = likelihood[move], -1
            for feature in range(features.shape[1]):
                features[end, feature] = buffer[FIRST_FEATURE + feature, index]
            end += 1
            if likelihood[move] > 0.0:
                after = wide(strategies.turns[REVERSE, move]) if headed else wide(-1)
                after = after if headed else wide(arena.first[arena.moves[move]])
                if layer.nodes[after] < next_first:
                    layer.nodes[after], layer.onward[onward] = next_first + onward, after
                    onward += 1
                edge.target = layer.nodes[after]
    return end, onward


def goal_fit(trellis: Trellis, life: Life, goal_sets: Sequence[tuple[int, ...]]) -> Singles:
    """(edges, goal sets): 1 where a move keeps off these goals, or is the escape by one of them."""
    ends = np.zeros(len(trellis.edges), bool)
    ends[trellis.layers[-2] :] = life.escaped is not None
    cells = life.world.arena.moves[trellis.edges["move"]]
    return np.stack([np.isin(cells, goals) == ends for goals in goal_sets], 1).astype(np.float32)


def smooth(
    trellis: Trellis, chances: Singles, weights: Floats, change: Floats
) -> tuple[Singles, float]:
    """The chance that each edge was taken under each strategy, and the log of the evidence.

    `weights` is the prior, and `change` has the chances of switching. If no strategy can have
    done it, those are zeros and minus infinity.
    """
    nodes = int(trellis.edges["target"][trellis.layers[-2] :].max()) + 1
    flows, passes = np.zeros(chances.shape, np.float32), np.zeros((2, nodes, len(weights)))
    passes[0, : len(trellis.start)] = trellis.start[:, None] * weights
    scratch = *passes, np.empty(trellis.ticks), np.empty(len(weights))
    return flows, _smooth(trellis._replace(chances=chances), change, scratch, flows)


@direct
def _smooth(trellis: Trellis, change: Floats, scratch: Any, flows: Singles) -> float:
    """Forward and backward, with each tick scaled by the chance of its observation."""
    (edges, layers, _, chances, _), (forward, backward, scales, mixed) = trellis, scratch
    strategies, ticks, log_evidence = len(mixed), len(scales), 0.0
    for tick in range(ticks):
        first, end, total = layers[tick], layers[tick + 1], 0.0
        for node in range(edges[first].source, edges[end - 1].source + 1):
            _mix(forward[node], change, tick < 0, 1.0 / scales[tick - 1] if tick else 1.0, mixed)
        for at in range(first, end):
            edge = edges[at]
            for one in range(strategies if edge.target >= 0 else 0):
                flow = forward[edge.source, one] * chances[at, one] * edge.likelihood
                forward[edge.target, one] += flow
                total += flow
        if total == 0.0:
            return -np.inf
        scales[tick], log_evidence = total, log_evidence + np.log(total)
    for tick in range(ticks - 1, -1, -1):
        first, end = layers[tick], layers[tick + 1]
        for at in range(first, end):
            edge = edges[at]
            for one in range(strategies if edge.target >= 0 else 0):
                after = backward[edge.target, one] if tick < ticks - 1 else 1.0
                onward = chances[at, one] * edge.likelihood * after / scales[tick]
                backward[edge.source, one] = min(1e300, backward[edge.source, one] + onward)
                flows[at, one] = forward[edge.source, one] * min(1e300, onward)
        for node in range(edges[first].source, edges[end - 1].source + 1):
            _mix(backward[node], change, tick >= 0, 1.0, mixed)
    return log_evidence


@inline
def _mix(values: Floats, change: Floats, back: bool, scale: float, mixed: Floats) -> None:
    """Let the evader switch strategy: forwards in time, or back."""
    for one in range(len(values)):
        mixed[one] = values[one] * change[one, one]
        for other in range(len(values) if change[0, 0] < 1.0 else 0):
            if other != one:
                mixed[one] += values[other] * (change[one, other] if back else change[other, one])
    for one in range(len(values)):
        values[one] = mixed[one] * scale

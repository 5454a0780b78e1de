"""Streets with lengths, as whole ticks that keep shortest routes near to the truth.

Rounding each of a junction's short edges up to a tick would stretch every route through it. So
nodes that are close are merged into one cell, as many as bring the routes' mean error to nothing.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.support import limits
from pacpursuit.support.compiled import Floats, Ints, kernel

AIM, MOST_ERROR = 0.025, 0.09  # at a step of our choosing, and at any; with room for sampling
MEAN_STEPS = 3  # to an edge at most, at the first step that is tried
ALIKE = 1.25  # opposite edges whose lengths are within this factor are one street
SAMPLE = 300_000  # routes that an error is measured on


class Street(NamedTuple):
    start: int
    end: int
    length: float
    one_way: bool


class Timing(NamedTuple):
    step: float
    owners: Sequence[int]  # for each node, the one whose cell it shares
    ticks: list[int]  # for each street; 0 inside a junction
    error: float  # the mean size of a shortest route's, as a share of the truth
    bias: float  # its mean

    @property
    def cells(self) -> int:
        return len({*self.owners}) + sum(max(0, ticks - 1) for ticks in self.ticks)


def streets_of(edges: Sequence[Street]) -> list[Street]:
    """An edge and its reverse are one street, and so are exact repeats."""
    found, between = dict[int, Street](), defaultdict[tuple[int, int], list[int]](list)
    for at in sorted(range(len(edges)), key=lambda at: edges[at].length):
        edge = edges[at]
        for other in (known := between[min(edge[:2]), max(edge[:2])]):
            street = found[other]
            if street.start == edge.end and edge.length <= ALIKE * street.length:
                length = (street.length + edge.length) / 2
                found[other] = Street(*street[:2], length, edge.one_way and edge.start == edge.end)
                break
            if street[:3] == edge[:3]:
                found[other] = street._replace(one_way=street.one_way and edge.one_way)
                break
        else:
            found[at] = edge
            known.append(at)
    return [found[at] for at in sorted(found)]


def timed(nodes: int, streets: Sequence[Street], step: float | None, merging: bool) -> Timing:
    """At this step, or else at about a short edge's length, or less if the error needs that."""
    routes = _Routes(nodes, streets)
    if step:
        return routes.best(step, merging)
    positive = np.array([one.length for one in streets if one.length > 0] or [1.0])
    step = max(np.quantile(positive, 0.25, method="lower"), positive.mean() / MEAN_STEPS)
    while nodes + (_in_ticks(routes.lengths / float(f"{step:.2g}")) - 1).sum() > limits.CELLS:
        step *= 1.25
    found = routes.best(float(f"{step:.2g}"), merging)
    while found.error > AIM and merging:
        if (finer := routes.best(float(f"{found.step / 1.25:.2g}"), True)).cells > limits.CELLS:
            break
        found = finer
    return found


def _in_ticks(steps: Floats) -> Any:
    return np.clip(np.floor(steps + 0.5), 1, 10.0**12).astype(np.int64)


class _Routes:
    """Shortest routes from some of the nodes to all."""

    def __init__(self, nodes: int, streets: Sequence[Street]) -> None:
        starts, ends, self.lengths, one_way = np.array(streets, float).T
        self._ends, back = np.array([starts, ends], np.int32), np.flatnonzero(one_way == 0)
        self._origins, self._targets = np.append(self._ends, self._ends[::-1, back], axis=1)
        self._street, self._nodes = np.append(np.arange(len(streets)), back), nodes
        count = max(3, min(100, SAMPLE // nodes))
        self._sources = np.random.default_rng(0).permutation(nodes)[:count]
        self._truth = self._shortest(self.lengths, np.arange(nodes))

    def _shortest(self, lengths: Floats, owners: Any) -> Floats:
        found, size = np.full((len(self._sources), self._nodes), np.inf), len(self._targets) + 1
        origins = owners[self._origins]
        order = origins.argsort(kind="stable")
        first = np.searchsorted(origins[order], np.arange(self._nodes + 1)).astype(np.int32)
        arcs = first, owners[self._targets[order]].astype(np.int32), lengths[self._street[order]]
        for source, row in zip(owners[self._sources].tolist(), found, strict=True):
            _dijkstra(*arcs, source, row, np.empty(size), np.empty(size, np.int32))
        return found[:, owners]

    def best(self, step: float, merging: bool) -> Timing:
        """It bisects on the width of a junction, until routes are neither long nor short."""
        tried, low, width, high = [self._rounded(step, 0.0)], -0.5, 0.0, 3.0
        for _ in range(7 * (merging and tried[0].error > AIM)):
            low, high = (width, high) if tried[-1].bias > 0 else (low, width)
            tried.append(self._rounded(step, width := (low + high) / 2))
            if tried[-1].error < AIM:
                break
        return min(tried, key=lambda one: one.error)

    def _rounded(self, step: float, width: float) -> Timing:
        """`width` is in steps. Below 0, edges are rounded up more readily."""
        owners, spans, steps = [*range(self._nodes)], [0.0] * self._nodes, self.lengths / step

        def owner(node: int) -> int:
            while owners[node] != node:
                node = owners[node]
            return node

        short = np.argsort(steps, kind="stable")[: np.count_nonzero(steps < width)]
        pairs = self._ends.T[short].tolist()
        for (start, end), length in zip(pairs, steps[short].tolist(), strict=True):
            one, other = sorted((owner(start), owner(end)))
            if one != other and (span := spans[one] + spans[other] + length) < width:
                owners[other], spans[one] = one, span
        cells = np.array([*map(owner, range(self._nodes))] if len(short) else owners)
        starts, ends = cells[self._ends]
        crossing = np.array(spans)[[starts, ends]].sum(axis=0) / 4  # of the junctions at its ends
        ticks = _in_ticks(steps + crossing - min(0.0, width))
        ticks[(starts == ends) & (ticks < 3)] = 0
        routes = np.isfinite(self._truth) & (self._truth > 0)
        truth, played = self._truth[routes], step * self._shortest(1.0 * ticks, cells)[routes]
        errors = (played - truth) / np.maximum(truth, step) if routes.any() else np.zeros(1)
        figures = float(abs(errors).mean()), float(errors.mean())
        return Timing(step, cells.tolist(), ticks.tolist(), *figures)


@kernel
def _dijkstra(
    first: Ints, targets: Ints, lengths: Floats, source: int, far: Floats, keys: Floats, heap: Ints
) -> None:
    far[source], keys[0], heap[0], size = 0.0, 0.0, source, 1
    while size:
        key, node, size, at = keys[0], heap[0], size - 1, 0
        while 2 * at + 1 < size:
            child = 2 * at + 1 + (2 * at + 2 < size and keys[2 * at + 2] < keys[2 * at + 1])
            if keys[size] <= keys[child]:
                break
            keys[at], heap[at], at = keys[child], heap[child], child
        keys[at], heap[at] = keys[size], heap[size]
        for arc in range(first[node], first[node + 1] * (key == far[node])):
            if key + lengths[arc] < far[targets[arc]]:
                far[targets[arc]], at, size = key + lengths[arc], size, size + 1
                while at and keys[(at - 1) // 2] > far[targets[arc]]:
                    keys[at], heap[at], at = keys[(at - 1) // 2], heap[(at - 1) // 2], (at - 1) // 2
                keys[at], heap[at] = far[targets[arc]], targets[arc]

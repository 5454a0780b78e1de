"""The solver's loops: what follows a choice, what that is worth, and the three kinds of backup."""

from typing import Any, NamedTuple

import numpy as np

from pacpursuit.ghosts.solver.problem import Tables, outcome
from pacpursuit.support import compiled
from pacpursuit.support.compiled import Floats, Ints, Records, Singles, direct, inline, kernel, wide

BY_VECTORS, BY_ALL_SEEING, BY_POINTS = range(3)  # ways to value a belief: above, and two below
LANES = 16  # vectors in a block, which are scored side by side
WORK, BLOCKS, POINTS, ENTRIES = range(4)  # what `Values.counts` counts
POINT = compiled.record(gain=np.float64, start=np.int32, end=np.int32, next=np.int32)
ENTRY = compiled.record(state=np.uint32, inverse=np.float32)


class Values(NamedTuple):
    """A vector is the cost, by state, of one whole policy from a placing.

    A point is a belief, and how far the best cost there is proven to be above the all-seeing one.
    """

    all_seeing: Singles  # (placings, states)
    vectors: Singles  # (blocks, states, LANES); the first block has the policy of never catching
    blocks: Ints  # (placings, most); each one's own, and then zeros
    used: Floats  # (blocks, LANES); the work that had been done when each was last the best
    latest: Ints  # (placings,); the first of its list of points, or 0
    points: Records  # of POINT
    entries: Records  # of ENTRY; one over a point's chance of each of its states
    counts: Floats


class Branches(NamedTuple):
    """The beliefs that follow a choice, each times its chance. An observation is a report, or
    after those a cell that the evader is seen on."""

    sizes: Ints  # (observations,)
    chances: Floats  # (observations,)
    states: Ints  # (observations, states)
    weights: Floats  # (observations, states)
    worth: Floats  # (3, observations); by each way to value them
    picks: Ints  # (observations,); the best vector
    spare: Floats  # (2, states); zero between uses
    scores: Singles  # (LANES,)


def empty_branches(tables: Tables) -> Branches:
    count, states = sum(tables.reports.shape[1:]), len(tables.cells)
    sizes, picks = np.zeros((2, count), np.int32)
    lists = np.zeros((count, states), np.int32), np.zeros((count, states))
    spare = np.zeros((2, states)), np.zeros(LANES, np.float32)
    return Branches(sizes, np.zeros(count), *lists, np.zeros((3, count)), picks, *spare)


@direct
def sweep_all_seeing(tables: Tables, before: Singles, after: Singles, start: int, end: int) -> None:
    """One more tick of the game in which the ghosts know the state, for these placings."""
    for placing in range(start, end):
        for state in range(len(tables.cells)):
            least, (first, last) = np.inf, tables.first_choice[placing : placing + 2]
            for choice in tables.choices[first:last]:
                cost, onward, edges = 1.0, before[choice.placing], tables.first_edge
                for edge in range(np.uint32(edges[state]), np.uint32(edges[state + 1])):
                    charge, seen, unseen = outcome(tables, choice, edge)
                    cost += charge + (seen + unseen) * onward[tables.edges[edge].onward]
                least = min(least, cost)
            after[placing, state] = least


@direct
def look_ahead(state: Any, by: int, belief: Floats, tips: int, first: int, costs: Floats) -> None:
    """Fill the costs of the choices from `first` on. The last one's branches are left in `out`."""
    tables, values, out = state
    for index in range(len(costs)):
        choice = tables.choices[first + index]
        costs[index] = branch(tables, values.counts, out, choice, belief, tables.reports[tips])
        for seen in range(len(out.sizes)):
            found = _worth(values, out, by, wide(choice.placing), seen) if out.sizes[seen] else 0.0
            out.worth[by, seen], costs[index] = found, costs[index] + found


@kernel
def branch(
    tables: Tables, counts: Floats, out: Branches, choice: Any, belief: Floats, reports: Floats
) -> float:
    """Fill the branches, and return the expected cost of this tick."""
    cost, (seen, unseen) = 0.0, (out.spare[0], out.spare[1])
    for state in range(len(belief)):
        end = tables.first_edge[state + 1] * (belief[state] > 0)
        for edge in range(tables.first_edge[state], end):
            charge, found, lost = outcome(tables, choice, edge)
            cost += belief[state] * charge
            seen[tables.edges[edge].onward] += belief[state] * found
            unseen[tables.edges[edge].onward] += belief[state] * lost
            counts[WORK] += 6
    for observation in range(len(out.sizes)):
        out.sizes[observation], out.chances[observation] = 0, 0.0
    for state in range(len(belief)):
        _append(out, len(reports) + tables.cells[state], state, seen[state])
        for report in range(len(reports) * (unseen[state] > 0)):
            _append(out, report, state, unseen[state] * reports[report, tables.cells[state]])
        seen[state] = unseen[state] = 0.0
    counts[WORK] += 4 * len(belief)
    return 1.0 + cost


@inline
def _append(out: Branches, observation: int, state: int, weight: float) -> None:
    if weight > 0.0:
        size = out.sizes[observation]
        out.states[observation, size], out.weights[observation, size] = state, weight
        out.sizes[observation] = size + 1
        out.chances[observation] += weight


@kernel
def _worth(values: Values, out: Branches, by: int, placing: int, observation: int) -> float:
    size = out.sizes[observation]
    states, weights = out.states[observation, :size], out.weights[observation, :size]
    if by == BY_VECTORS:
        least, out.picks[observation] = _cheapest(values, placing, states, weights, out.scores)
        return float(least)
    total, dense = 0.0, out.spare[0]
    for index in range(size):
        total += weights[index] * values.all_seeing[placing, states[index]]
        dense[states[index]] = weights[index]
    total += _sawtooth(values, placing, dense) if by == BY_POINTS else 0.0
    for state in states:
        dense[state] = 0.0
    values.counts[WORK] += 3 * size
    return total


@inline
def _cheapest(values: Values, placing: int, states: Ints, weights: Floats, scores: Singles) -> Any:
    """The best of a placing's vectors for these weights: its cost, and its number."""
    least, best = np.inf, 0
    for block in values.blocks[placing]:
        if block == 0 and best > 0:
            break
        for lane in range(LANES):
            scores[lane] = 0.0
        for index in range(len(states)):
            row = values.vectors[block, np.uint32(states[index])]
            weight = np.float32(weights[index])
            for lane in range(len(scores)):
                scores[lane] += weight * row[lane]
        for lane in range(LANES):
            if scores[lane] < least:
                least, best = np.float64(scores[lane]), block * LANES + lane
        values.counts[WORK] += 4 * len(states) + 20
        if block == 0:
            break
    values.used[best // LANES, best % LANES] = values.counts[WORK]
    return least, best


@inline
def _sawtooth(values: Values, placing: int, weights: Floats) -> float:
    """The best cost is concave, so a belief gains as much of any point's gain as it holds of it."""
    most, number, work = 0.0, values.latest[placing], 0
    while number:
        point, gain = values.points[number], np.inf
        for entry in values.entries[point.start : point.end]:
            gain, work = min(gain, point.gain * weights[entry.state] * entry.inverse), work + 1
            if gain <= most:
                break
        most, number, work = max(most, gain), point.next, work + 8
    values.counts[WORK] += 2 * work
    return most


@direct
def worth(values: Values, out: Branches, by: int, placing: int, belief: Floats) -> float:
    out.sizes[0] = 0
    for state in range(len(belief)):
        _append(out, 0, state, belief[state])
    return _worth(values, out, by, placing, wide(0))


@direct
def add_vector(tables: Tables, values: Values, out: Branches, placing: int, number: int) -> None:
    """The policy that makes this choice, and then follows the vectors that `out` has picked."""
    own, choice, reports = values.blocks[placing], tables.choices[number], tables.reports[0]
    slot, oldest = -1, np.inf
    for index in range(len(own)):
        if own[index] == 0 and oldest > 0 and values.counts[BLOCKS] < len(values.vectors):
            own[index] = values.counts[BLOCKS]
            values.counts[BLOCKS] += 1
            for state in range(len(tables.cells)):
                for lane in range(LANES):
                    values.vectors[own[index], state, lane] = values.vectors[0, state, lane]
        for lane in range(LANES * (own[index] > 0)):
            if values.used[own[index], lane] < oldest:
                slot, oldest = own[index] * LANES + lane, values.used[own[index], lane]
    if slot < 0:
        return
    if_seen, if_unseen = out.spare[0], out.spare[1]
    for state in range(len(tables.cells)):
        pick = out.picks[len(reports) + tables.cells[state]]
        if_seen[state] = values.vectors[pick // LANES, state, pick % LANES]
        for report in range(len(reports)):
            pick, chance = out.picks[report], reports[report, tables.cells[state]]
            if_unseen[state] += chance * values.vectors[pick // LANES, state, pick % LANES]
    for state in range(len(tables.cells)):
        cost = 1.0
        for edge in range(tables.first_edge[state], tables.first_edge[state + 1]):
            charge, seen, unseen = outcome(tables, choice, edge)
            onward = tables.edges[edge].onward
            cost += charge + seen * if_seen[onward] + unseen * if_unseen[onward]
        values.vectors[slot // LANES, state, slot % LANES] = cost
    for state in range(len(tables.cells)):
        if_seen[state] = if_unseen[state] = 0.0
    values.counts[WORK] += 6 * len(tables.edges) + 3 * len(reports) * len(tables.cells)
    values.used[slot // LANES, slot % LANES] = values.counts[WORK]


@direct
def add_point(values: Values, placing: int, belief: Floats, gain: float) -> None:
    """Points that the new one makes needless leave the list."""
    number, start = wide(values.counts[POINTS]), wide(values.counts[ENTRIES])
    if number == len(values.points) or start + len(belief) > len(values.entries):
        return
    new = values.points[number]
    new.gain, new.start, new.end, new.next = gain, start, start, values.latest[placing]
    for state in range(len(belief)):
        if belief[state] > 0.0:
            entry = values.entries[new.end]
            entry.state, entry.inverse, new.end = state, 1 / belief[state], new.end + 1
    values.latest[placing] = number
    values.counts[POINTS], values.counts[ENTRIES] = number + 1, new.end
    while values.points[number].next:
        older = wide(values.points[number].next)
        old, at = values.points[older], new.start
        for entry in values.entries[old.start : old.end]:
            if at < new.end and values.entries[at].state <= entry.state:
                mine, theirs = values.entries[at], old.gain * entry.inverse * (1 - 1e-6)
                if mine.state < entry.state or gain * mine.inverse < theirs:
                    break
                at += 1
        if at == new.end:
            values.points[number].next = old.next
        else:
            number = older
        values.counts[WORK] += 12 + at - new.start

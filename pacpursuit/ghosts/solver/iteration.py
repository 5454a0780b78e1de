"""Point-based value iteration, with a policy above the best cost and a proof below it.

A trial plays one game, and its beliefs are then backed up, from the last to the first. Vectors
make the policy cheaper, as in Perseus. Points raise the bound, as in HSVI and SARSOP.
"""

from collections.abc import Callable, Iterator
from contextvars import ContextVar
from itertools import pairwise

import numpy as np

from pacpursuit.belief.belief import Prior
from pacpursuit.belief.draw import pick
from pacpursuit.ghosts.solver import backups
from pacpursuit.ghosts.solver.backups import BY_ALL_SEEING, BY_POINTS, BY_VECTORS, LANES, Values
from pacpursuit.ghosts.solver.problem import Problem, problem_of
from pacpursuit.support import report
from pacpursuit.support.caches import Arrays, kept
from pacpursuit.support.compiled import Floats, Ints, Singles
from pacpursuit.support.process.cores import on_all_cores
from pacpursuit.world import World
from pacpursuit.world.rules import ESCAPE_COST
from pacpursuit.world.senses import Informant

WORK = 4e9  # at effort 1, for one pursuer, in steps of about a nanosecond; two get four times that
ALL_SEEING_WORK, CALL_WORK = 3e10, 15_000  # the most for that; and for a call from Python
VECTOR_BYTES, MOST_BLOCKS, MOST_ENTRIES = 250_000_000, 16, 20_000_000
CLOSE_ENOUGH = 1e-4  # of the cost
LONGEST_TRIAL, FAINT, AT_RANDOM = 400, 1e-4, 0.1  # ticks; a chance that a trial drops; of moves
TIE_BREAK = 1e-4  # of the all-seeing cost, which leads where no vector knows better
CHECKS = 2000  # games, in which the finished policy is held against its vectors
# Told the cost and the bound so far, while they close on each other.
watcher: ContextVar[Callable[[float, float], None]] = ContextVar("watcher", default=lambda *_: None)


class Policy:
    def __init__(self, problem: Problem, values: Values) -> None:
        self.problem, self.values = problem, values
        self.tables, self.out = problem.tables, backups.empty_branches(problem.tables)

    def costs(self, placing: int, belief: Floats) -> Floats:
        """Of each choice, a tick ahead and then by the vectors."""
        above, below = (self.ahead(by, placing, belief) for by in (BY_VECTORS, BY_ALL_SEEING))
        return above + TIE_BREAK * below

    def ahead(self, by: int, placing: int, belief: Floats, only: int = -1, tips: int = 0) -> Floats:
        """The cost of each choice, or of `only` one. `tips` is a layer of `Tables.reports`."""
        first, end = self.tables.first_choice[placing : placing + 2].tolist()
        costs = np.empty(end - first if only < 0 else 1)
        state, tips = (self.tables, self.values, self.out), tips + (by == BY_POINTS)
        backups.look_ahead(state, by, belief, tips, first + max(0, only), costs)
        self.values.counts[backups.WORK] += CALL_WORK
        return costs

    def worth(self, by: int, placing: int, belief: Floats) -> float:
        self.values.counts[backups.WORK] += CALL_WORK
        return backups.worth(self.values, self.out, by, placing, belief)

    def at_first(self, by: int) -> Floats:
        """For each opening, its share of the game's cost."""
        openings = self.problem.openings
        return np.array([chance * self.worth(by, at, belief) for chance, at, belief, _ in openings])

    def follow(self, placing: int, choice: int, observation: int) -> tuple[int, Floats]:
        """The next placing and belief, by one of the branches that were last worked out."""
        belief, size = np.zeros(len(self.tables.cells)), self.out.sizes[observation]
        belief[self.out.states[observation, :size]] = self.out.weights[observation, :size]
        chosen = self.tables.choices[self.tables.first_choice[placing] + choice]
        return int(chosen["placing"]), belief


def solved(world: World, prior: Prior, effort: float) -> tuple[Policy, list[float]]:
    """The policy; and its cost, that cost's standard error, the bound and the all-seeing cost."""
    figures, all_seeing, vectors, blocks = kept(_solve, world, prior, float(effort))
    return Policy(problem_of(world, prior), _values(all_seeing, vectors, blocks)), figures.tolist()


def _solve(world: World, prior: Prior, effort: float) -> Arrays:
    problem, ticks = problem_of(world, prior), world.rules.max_ticks
    policy, rng = _first_policy(problem, ticks), np.random.default_rng(0)
    values, budget = policy.values, effort * WORK * len(world.layout.homes) ** 2
    all_seeing, largest = policy.at_first(BY_ALL_SEEING).sum(), float(values.all_seeing.max())
    spent = np.zeros(3)  # on trials that are led by each kind of value
    while True:
        above, below = policy.at_first(BY_VECTORS), policy.at_first(BY_POINTS)
        # The tick limit spares ghosts at most this share of a cost that never exceeds `largest`.
        bound = max(all_seeing, below.sum() * (1 - (1 - 1 / largest) ** ticks))
        watcher.get()(above.sum(), bound)
        done, gap = values.counts[backups.WORK], (above - below).clip(0)
        report("Solving", int(100 * done / budget), 100)
        if done > budget or gap.sum() < CLOSE_ENOUGH * bound:
            break
        for _ in range(1 + len(gap) // 4):
            lead, before = int((spent / (2, 1, 3)).argmin()), values.counts[backups.WORK]
            _, placing, belief, _ = problem.openings[pick(gap, rng.random())]
            for step in reversed([*_trial(policy, lead, placing, belief, gap.sum(), rng)]):
                _back_up_vectors(policy, *step)
                largest = max(largest, _back_up_points(policy, *step) if lead == BY_POINTS else 0)
            spent[lead] += values.counts[backups.WORK] - before
    report("Checking the policy", 0, 0)
    costs = _played(policy, world, budget / 4, rng)
    error = costs.std() / len(costs) ** 0.5
    figures = np.array([max(bound, costs.mean()), error, bound, all_seeing])
    vectors = values.vectors[: int(values.counts[backups.BLOCKS])]
    return figures, values.all_seeing, vectors, values.blocks


def _trial(
    policy: Policy, lead: int, placing: int, belief: Floats, gap: float, rng: np.random.Generator
) -> Iterator[tuple[int, Floats]]:
    """It goes where the two values are furthest apart, until little of that is left."""
    alive = 1.0
    for _ in range(LONGEST_TRIAL):
        yield placing, belief
        costs = policy.ahead(lead, placing, belief)
        wanders = lead != BY_POINTS and rng.random() < AT_RANDOM
        choice = int(rng.integers(len(costs)) if wanders else costs.argmin())
        below = BY_POINTS if lead == BY_POINTS else BY_ALL_SEEING
        for by in (below, BY_VECTORS):
            policy.ahead(by, placing, belief, choice)
        gaps = (policy.out.worth[BY_VECTORS] - policy.out.worth[below]).clip(0)
        if alive * gaps.sum() < 0.02 * gap:
            return
        placing, belief = policy.follow(placing, choice, observation := pick(gaps, rng.random()))
        alive *= belief.sum() * gaps.sum() / gaps[observation]
        belief[belief < FAINT * belief.max()] = 0.0
        belief /= belief.sum()


def _back_up_vectors(policy: Policy, placing: int, belief: Floats) -> None:
    costs = policy.ahead(BY_VECTORS, placing, belief)
    if costs[best := int(costs.argmin())] < policy.worth(BY_VECTORS, placing, belief) - 1e-4:
        policy.ahead(BY_VECTORS, placing, belief + 1e-9, best)  # a pick for every observation
        choice = int(policy.tables.first_choice[placing]) + best
        backups.add_vector(policy.tables, policy.values, policy.out, placing, choice)


def _back_up_points(policy: Policy, placing: int, belief: Floats) -> float:
    least = float(policy.ahead(BY_POINTS, placing, belief).min())
    if least > policy.worth(BY_POINTS, placing, belief) + 1e-4:
        gain = least - policy.worth(BY_ALL_SEEING, placing, belief)
        backups.add_point(policy.values, placing, belief, gain)
    return least


def _played(policy: Policy, world: World, budget: float, rng: np.random.Generator) -> Floats:
    """What the vectors promise, plus all that looking ahead changes on the way through a game.

    The mean of that is the policy's true cost, with the real informant and the tick limit. It
    varies far less than a game's cost does.
    """
    chances, costs = np.array([chance for chance, *_ in policy.problem.openings]), list[float]()
    promise, end = policy.at_first(BY_VECTORS).sum(), policy.values.counts[backups.WORK] + budget
    while len(costs) < CHECKS and (policy.values.counts[backups.WORK] < end or len(costs) < 50):
        _, placing, belief, _ = policy.problem.openings[pick(chances, rng.random())]
        cost, alive = promise, 1.0
        rate, delay = world.rules.tip_rate, world.rules.tip_delay
        informant = Informant(rate, rng, delay) if rate else None
        for tick in range(world.rules.max_ticks + 1):
            cost -= alive * policy.worth(BY_VECTORS, placing, belief)
            if tick == world.rules.max_ticks:
                break
            choice = int(policy.costs(placing, belief).argmin())
            tipped = informant is not None and informant.tip(tick + 1, world, 0) is not None
            cost += alive * policy.ahead(BY_VECTORS, placing, belief, choice, 2 + tipped)[0]
            going_on = policy.out.chances
            if (alive := alive * going_on.sum()) < 0.1:  # Russian roulette, which adds no bias
                if rng.random() * 0.1 >= alive:
                    break
                alive = 0.1
            placing, belief = policy.follow(placing, choice, pick(going_on, rng.random()))
            belief /= belief.sum()
        costs.append(cost)
    return np.array(costs)


def _first_policy(problem: Problem, ticks: int) -> Policy:
    """It knows the all-seeing costs, and the one policy of never catching."""
    tables, count = problem.tables, len(problem.placings)
    known, ahead = np.zeros((2, count, len(tables.cells)), np.float32)
    spans = [*pairwise(np.linspace(0, count, 9).astype(int).tolist())]
    size = len(tables.choices) * len(tables.edges)
    for done in range(sweeps := min(ticks, int(ALL_SEEING_WORK // size))):
        report("Solving for ghosts that see all", done, sweeps)
        on_all_cores(lambda span: backups.sweep_all_seeing(tables, known, ahead, *span), spans)
        change, known[:] = (ahead - known).max(), ahead
        if change < 1e-4:
            break
    never, onward = np.zeros(len(tables.cells)), tables.edges["onward"]
    for _ in range(ticks):
        costs = tables.chances[0] * np.where(onward < 0, ESCAPE_COST, never[onward])
        never = 1 + np.add.reduceat(costs, tables.first_edge[:-1])
    vectors = np.zeros((VECTOR_BYTES // (4 * LANES * len(never)), len(never), LANES), np.float32)
    vectors[0] = never[:, None] + tables.edges["price"].max()
    blocks = np.zeros((count, MOST_BLOCKS), np.int32)
    return Policy(problem, _values(known, vectors, blocks, MOST_ENTRIES))


def _values(all_seeing: Singles, vectors: Singles, blocks: Ints, entries: int = 0) -> Values:
    used, latest = np.zeros((len(vectors), LANES)), np.zeros(len(blocks), np.int32)
    points = np.zeros(entries // 8, backups.POINT), np.zeros(entries, backups.ENTRY)
    return Values(all_seeing, vectors, blocks, used, latest, *points, np.array([0.0, 1, 1, 0]))

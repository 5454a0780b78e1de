"""What one game teaches. It is handed the ghosts' observations, and nothing else."""

from functools import partial

import numpy as np

from pacpursuit.belief.belief import Belief, Prior, switch_chances
from pacpursuit.belief.doubts import nearby_goals
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.memory import habits
from pacpursuit.memory.habits import NO_COUNTS
from pacpursuit.memory.knowledge import Habit, Knowledge, base_of
from pacpursuit.memory.lives import observed
from pacpursuit.memory.trellis import goal_fit, smooth, trellis_of
from pacpursuit.memory.usual import LONGEST
from pacpursuit.world import Goals, Observation, World

OTHER_GOALS = 0.3  # in games: the weight of goals near those that were expected
MOST_OTHERS = 24


class Study:
    def __init__(self, known: Knowledge, first: Prior, played: Prior) -> None:
        self._known, self._first, self._played, self._level = known, first, played, 0
        self._life: list[Observation] = []
        self._belief: Belief | None = None
        self._lives: list[tuple[int, Knowledge]] = []  # each with its ticks

    def observe(self, observation: Observation, belief: Belief | None) -> None:
        if observation.previous is None:
            self.end_life()
        self._life.append(observation)
        self._belief = belief

    def end_life(self) -> None:
        life, self._life = self._life, []
        if len(life) > 1:
            self._lives.append((len(life) - 1, self._learnt(life)))
            self._level = life[0].world.level

    def result(self) -> Knowledge:
        """The game counts for one, shared among its lives by their lengths."""
        self.end_life()
        ticks = sum(length for length, _ in self._lives)
        total = Knowledge(self._known.world, self._known.name)
        for length, life in self._lives:
            share = length / ticks
            explained = {name: share * part for name, part in life.explained.items()}
            styles = {name: share * part for name, part in life.styles.items()}
            sums = {
                goals: one._replace(games=share * one.games, explained=share * one.explained)
                for goals, one in life.habits.items()
            }
            total = total.plus(life._replace(explained=explained, styles=styles, habits=sums), 1.0)
        gains = [gain for _, life in self._lives for gain in life.gains]
        gain = sum(length for length, _ in gains), sum(value for _, value in gains)
        return total._replace(games=1, gains=(gain,) * bool(gains and self._played.games))

    def _learnt(self, observations: list[Observation]) -> Knowledge:
        life, played, given = observed(observations), self._played, len(self._first.hypotheses)
        world, others = life.world, self._other_goals(life.world, life.escaped)
        goal_sets = [*dict.fromkeys([one.goals for one in played.hypotheses]) | others]
        rows = (*played.hypotheses, *(base_of(self._first, goals, world) for goals in goal_sets))
        weights = np.append(played.weights, [others.get(goals, 0.0) for goals in goal_sets])
        strategies, weights = tabulate(rows, played.slip, world), weights / weights.sum()
        shares, sums, gains = np.zeros(len(rows)), dict[Goals, Habit](), list[tuple[int, float]]()
        names, styles, openings = [one.name for one in self._first.hypotheses], {}, {}
        if trellis := trellis_of(life, strategies, strategies.headed, features=False):
            chances = trellis.chances * goal_fit(trellis, life, [one.goals for one in rows])
            switches = partial(switch_chances, chance=played.switch)
            # A trace for each base, which allows every move, in case no hypothesis does.
            flows, _ = smooth(trellis, chances, weights + 1e-9, switches(weights))
            shares = flows.sum(axis=0, dtype=float) / trellis.ticks
            for column, goals in enumerate(goal_sets, len(played.hypotheses)):
                taken = flows[:, [one.goals == goals for one in rows]].sum(axis=1)
                if taken.sum() > habits.FAINT * trellis.ticks:
                    keys = habits.keys_of(trellis, world, rows[column].headed)
                    base, digest = trellis.chances[:, column], world.layout.digest
                    before = self._known.habits.get(goals, Habit()).counts.get(digest, NO_COUNTS)
                    counts = {digest: habits.counted(trellis, keys, taken, base)}
                    scores = habits.scores(trellis, taken, base, before.at(keys))
                    sums[goals] = Habit(0, 0, scores, counts)
                    if not goals and world.level > self._level:
                        taken[trellis.layers[min(LONGEST, trellis.ticks)] :] = 0
                        openings = {digest: habits.counted(trellis, keys, taken, base)}
            (_, now), (flows, then) = (
                smooth(trellis, chances[:, : len(one)].copy(), one, switches(one))
                for one in (played.weights, self._first.weights)
            )
            gains += [(trellis.ticks, now - then)] if min(now, then) > -np.inf else []
            styles = dict(zip(names, (flows.sum(axis=0) / trellis.ticks).tolist(), strict=True))
        if not shares.any() and self._belief:  # too large to smooth, so go by the last belief
            if life.escaped is not None and self._belief.restarted:
                shares[-1] = 1.0
            else:
                shares[: len(played.hypotheses)] = self._belief.posterior
        for at, (one, share) in enumerate(zip(rows, shares.tolist(), strict=True)):
            habit = sums.get(one.goals, Habit())
            explained = habit.explained + share * (at >= given)
            sums[one.goals] = habit._replace(games=habit.games + share, explained=explained)
        by_name, known = dict(zip(names, shares.tolist(), strict=False)), self._known
        return Knowledge(known.world, known.name, 0, by_name, sums, tuple(gains), styles, openings)

    def _other_goals(self, world: World, escaped: int | None) -> dict[Goals, float]:
        """Those that the prior lacks, each with its weight. One that was just reached is last."""
        expected = dict.fromkeys(one.goals for one in self._first.hypotheses if one.goals)
        near: dict[Goals, float] = {}
        for goals in expected:
            nearest = nearby_goals(self._first, world, goals)[: MOST_OTHERS // len(expected)]
            near |= {(cell,): 1 / steps for cell, steps in nearest}
        weights = {goals: OTHER_GOALS * part / sum(near.values()) for goals, part in near.items()}
        for goals, habit in self._known.habits.items():
            if goals and expected:
                weights[goals] = weights.get(goals, 0.0) + habit.explained
        played = {one.goals for one in self._played.hypotheses}
        games = 1 + self._played.games
        found = {goals: part / games for goals, part in weights.items() if goals not in played}
        if escaped is not None and not any(escaped in goals for goals in played):
            found[(escaped,)] = found.pop((escaped,), 1e-3)
        return found

"""The sums that a memory holds, and the prior that they give."""

import copy
import threading
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.strategy import Behaviour, Strategy, behaviour
from pacpursuit.memory.habits import IMAGINED, NO_COUNTS, Counts
from pacpursuit.support import limits
from pacpursuit.support.compiled import Floats
from pacpursuit.world import Goals, World

FADE = 0.9  # what each game leaves of those before it
MOST_GOALS, MOST_HABITS = 24, 4  # that sums are kept for, and that join the prior
LEAST_SHARE = 0.05  # of the games, for a goal's habit to join the prior
HABIT_WEIGHT = 0.5  # in games: what habits weigh before they have explained any
ByWorld = Mapping[str, Counts]  # by its digest
RECENT = 20  # games whose predictions are kept
ADDING = threading.RLock()


class Habit(NamedTuple):
    """The sums for one set of goals, or for none."""

    games: float = 0.0  # that went there
    explained: float = 0.0  # by the habit itself
    scores: Floats = np.zeros(len(IMAGINED))  # see `habits.scores`
    counts: Mapping[str, Counts] = {}  # by world

    def plus(self, other: "Habit", fade: float) -> "Habit":
        counts = _faded_counts(self.counts, other.counts, fade)
        games, explained = fade * self.games + other.games, fade * self.explained + other.explained
        return Habit(games, explained, fade * self.scores + other.scores, counts)

    @property
    def imagined(self) -> float:
        """Until a game has tested the counts, the base strategy counts for one visit."""
        return IMAGINED[int(self.scores.argmax())] if self.scores.any() else 1.0


class Knowledge(NamedTuple):
    world: str  # its digest
    name: str
    games: int = 0
    explained: Mapping[str, float] = {}  # games, by the name of a hypothesis
    habits: Mapping[Goals, Habit] = {}
    # For recent games: their ticks, and the log of how much likelier the memory made what was seen.
    gains: tuple[tuple[int, float], ...] = ()
    # As `explained`, but under the first prior, where no habit takes a share.
    styles: Mapping[str, float] = {}
    openings: Mapping[str, Counts] = {}  # of first lives alone: later ones start on a cleared way

    def plus(self, other: "Knowledge", fade: float = FADE) -> "Knowledge":
        habits = {
            goals: self.habits.get(goals, Habit()).plus(other.habits.get(goals, Habit()), fade)
            for goals in dict.fromkeys([*self.habits, *other.habits])
        }
        usual = dict(sorted(habits.items(), key=lambda one: -one[1].games)[:MOST_GOALS])
        games, gains = self.games + other.games, (self.gains + other.gains)[-RECENT:]
        explained = _faded_sum(self.explained, other.explained, fade)
        styles = _faded_sum(self.styles, other.styles, fade)
        openings = _faded_counts(self.openings, other.openings, fade)
        return Knowledge(self.world, self.name, games, explained, usual, gains, styles, openings)

    def prior(self, first: Prior, worlds: Sequence[World]) -> Prior:
        """Each hypothesis weighs its first weight, of one game in all, plus what it explained."""
        games = sum(habit.games for habit in self.habits.values())
        if not games:
            return first
        hypotheses = [
            one.model_copy(update={"weight": max(1e-12, weight + self.explained.get(one.name, 0))})
            for one, weight in zip(first.hypotheses, first.weights.tolist(), strict=True)
        ]
        has_goals = worlds[0].rules.name != "arcade"
        common = (pair for pair in self.habits.items() if pair[1].games >= LEAST_SHARE * games)
        usual = [(goals, habit) for goals, habit in common if has_goals or not goals]
        for goals, habit in usual[: min(MOST_HABITS, limits.HYPOTHESES - len(hypotheses))]:
            base = base_of(first, goals, worlds[0])
            seen = {at: one for one in worlds if (at := one.layout.digest) in habit.counts}
            how = base.headed, habit.imagined
            likings = {at: habit.counts[at].likings(world, *how) for at, world in seen.items()}
            weight = habit.explained + HABIT_WEIGHT * habit.games / games
            hypotheses.append(base.model_copy(update={"weight": weight, "likings": likings}))
        return first.model_copy(update={"hypotheses": tuple(hypotheses), "games": games})


def _faded_counts(old: ByWorld, new: ByWorld, fade: float) -> ByWorld:
    worlds = [*{**new, **old}][: limits.MAZES]
    return {at: old.get(at, NO_COUNTS).plus(new.get(at, NO_COUNTS), fade) for at in worlds}


def _faded_sum(old: Mapping[str, float], new: Mapping[str, float], fade: float) -> dict[str, float]:
    sums = {name: fade * old.get(name, 0.0) + new.get(name, 0.0) for name in {**old, **new}}
    return dict(sorted(sums.items(), key=lambda one: -one[1])[: limits.HYPOTHESES])


def base_of(first: Prior, goals: Goals, world: World) -> Strategy:
    """What a habit is a change to: drifting to its goals, or else the likeliest way to play."""
    parts: tuple[Behaviour, ...] = (behaviour("drift" if goals else "wanderer"),)
    aimless = [one for one in first.hypotheses if not one.goals and not one.is_shrewd]
    if aimless and not goals:
        likeliest = max(aimless, key=lambda one: one.weight).behaviours
        # Only a style gives every move a chance.
        if any(part.kind != "style" for part in likeliest):
            total = sum(part.weight for part in likeliest)
            likeliest = (*likeliest[:15], behaviour("wanderer", weight=max(1e-12, total / 9)))
        parts = likeliest
    name = f"habit to {'/'.join(map(world.layout.label, goals[:4]))}"[:100] if goals else "habit"
    name += ", learnt" * any(one.name == name for one in first.hypotheses)
    return Strategy(name=name, behaviours=parts, goals=goals, learnt=True)


class Learner:
    """A memory with no file."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge  # private; replaced whole, and never changed
        self.notes: dict[str, dict[Any, Any]] = {"ghosts": {}, "evader": {}}  # private

    @property
    def games(self) -> int:
        """How many it has learnt from."""
        return self.knowledge.games

    def copy(self, with_notes: bool) -> "Learner":
        """Private. As it is now."""
        other = Learner(self.knowledge)
        if with_notes:
            try:
                other.notes = copy.deepcopy(self.notes)
            except Exception:  # a player may keep anything there
                other.notes = {side: dict(notes) for side, notes in self.notes.items()}
        return other

    def add(self, learnt: Knowledge) -> None:
        """Private. What one more game taught."""
        with ADDING:
            self.knowledge = self.knowledge.plus(learnt)

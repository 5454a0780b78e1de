"""Memories on disk: a user's own file, and the arcade's, one for each maze."""

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from pacpursuit.game.scenario import Scenario
from pacpursuit.memory.habits import IMAGINED, MOST_MOVES, Counts, summed
from pacpursuit.memory.knowledge import ADDING, FADE, MOST_GOALS, RECENT, Habit, Knowledge, Learner
from pacpursuit.storage.replays.shelf import file_stem
from pacpursuit.storage.store import Store
from pacpursuit.support import InputError, Warn, plain
from pacpursuit.support.folders import memory_folder
from pacpursuit.support.saving import lock_beside, saving, writing_to
from pacpursuit.support.validation import Model, Name, Text, validate, within
from pacpursuit.world.layout import Cell

MEMORY_FORMAT = 2  # format 1 had no `openings`
_Sum = Annotated[float, Field(ge=0, le=1e9)]
_Move = Annotated[int, Field(ge=0, lt=2**31)]
_Rows = Annotated[list[tuple[_Move, _Move, _Sum, _Sum]], Field(max_length=MOST_MOVES)]


class Memory(Learner):
    """Make one with `new_memory`, and give it to `new_game`."""

    def __init__(self, scenario: Scenario, path: Path | None = None) -> None:
        self._scenario, self._file = scenario, path and path.resolve()
        self._unsaved = scenario.blank_knowledge()  # what its file lacks
        super().__init__(_store(scenario, path).load() if path else self._unsaved)

    def add(self, learnt: Knowledge) -> None:
        with ADDING:
            super().add(learnt)
            self._unsaved = self._unsaved.plus(learnt) if self._file else self._unsaved

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """For `new_memory(scenario, path)`. Games that others have saved to its own file stay."""
        store = _store(self._scenario, path := Path(path))
        with ADDING, writing_to(path), lock_beside(path):
            known, new = self.knowledge, self._unsaved
            if path.resolve() == self._file and not overwrite:
                with contextlib.suppress(InputError):  # what took its place is then refused
                    known, overwrite = store.load().plus(new, FADE**new.games), True
            with saving(path, f"memory of world {known.world}", overwrite) as file:
                file.write(store.text_of(known))
            if path.resolve() == (self._file or path.resolve()):
                self.knowledge, self._file, self._unsaved = known, path.resolve(), store.blank


class KeptMemory(Learner):
    """The player's own. A game is added to the file as it then is, so two may run at once."""

    def __init__(self, scenario: Scenario, warn: Warn) -> None:
        name = file_stem(scenario.name, scenario.mazes[0].digest)
        self._store = _store(scenario, memory_folder() / f"{name}.json", warn)
        super().__init__(self._store.read())

    def add(self, learnt: Knowledge) -> None:
        stored = self._store.update(lambda known: known.plus(learnt))
        self.knowledge = stored or self.knowledge.plus(learnt)


class _StoredHabit(Model):
    goals: tuple[Cell, ...]
    games: _Sum
    explained: _Sum
    scores: tuple[float, ...] = Field(min_length=len(IMAGINED), max_length=len(IMAGINED))
    counts: dict[Name, _Rows]


class _Stored(Model):
    world: Name
    name: Text
    games: int = Field(ge=0)
    explained: dict[Name, _Sum]
    styles: dict[Name, _Sum] = Field(default_factory=dict)
    gains: tuple[tuple[Annotated[int, Field(ge=1)], float], ...] = Field(max_length=RECENT)
    habits: tuple[_StoredHabit, ...] = Field(max_length=MOST_GOALS)
    openings: dict[Name, _Rows] = Field(default_factory=dict)


def _store(scenario: Scenario, path: Path, warn: Warn = lambda _: None) -> Store[Knowledge]:
    def parse(data: dict[str, Any], _: int) -> Knowledge:
        stored, habits = validate(_Stored, data, within(f"{plain(path)}: it is damaged")), {}
        for one in stored.habits:
            sums = one.games, one.explained, np.array(one.scores)
            habits[one.goals] = Habit(*sums, {at: _counts(one.counts[at]) for at in one.counts})
        openings = {digest: _counts(rows) for digest, rows in stored.openings.items()}
        known = Knowledge(**dict(stored))._replace(habits=habits, openings=openings)
        scenario.check_memory(known, f"{plain(path)}: it")
        return known

    return Store(path, "memory", MEMORY_FORMAT, parse, _dump, scenario.blank_knowledge(), warn)


def _dump(known: Knowledge) -> dict[str, Any]:
    habits = []
    for goals, habit in known.habits.items():
        listed = {"scores": habit.scores.tolist(), "counts": _by_world(habit.counts)}
        habits.append({"goals": goals} | habit._asdict() | listed)
    return known._asdict() | {"habits": habits, "openings": _by_world(known.openings)}


def _by_world(counts: Mapping[str, Counts]) -> dict[str, Any]:
    columns = {at: (*np.divmod(one.keys, 2**32), *one[1:]) for at, one in counts.items()}
    return {at: [*zip(*map(np.ndarray.tolist, columns[at]), strict=True)] for at in columns}


def _counts(rows: _Rows) -> Counts:
    states, moves, made, expected = np.array(rows, float).reshape(-1, 4).T
    return summed(states.astype(np.int64) << 32 | moves.astype(np.int64), made, expected)

"""Everything that defines a game but its seed and its players."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from pydantic import Field, PrivateAttr, model_validator

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.strategy import check_playable
from pacpursuit.memory.knowledge import Knowledge
from pacpursuit.memory.usual import opening
from pacpursuit.support import InputError, limits, quoted
from pacpursuit.support.caches import by_identity
from pacpursuit.support.numbers import whole
from pacpursuit.support.validation import Chance, Model, Name
from pacpursuit.world import Layout, World
from pacpursuit.world.layout import Cell, Rates, WeightedCells
from pacpursuit.world.settings import Distance, Rules
from pacpursuit.world.world import world_for

PLAIN_SETTINGS = ("drift", "flee", "difficulty", "effort", "ghosts", "evader")  # kept as given


@dataclass(frozen=True)
class _Aside:
    """Holds what is no part of a record's value: all are equal, and copies share it."""

    held: Any = field(default=None, compare=False)

    def __deepcopy__(self, _: object) -> Self:
        return self


class Scenario(Model):
    """A world, its rules and the ghosts' prior. Make one with `load_scenario`."""

    name: Name
    mazes: tuple[Layout, ...] = Field(min_length=1, max_length=limits.MAZES)  # levels cycle these
    rules: Rules
    prior: Prior
    goals: tuple[Cell, ...] = Field(default=(), max_length=limits.CELLS)
    start: WeightedCells = ()  # the true start, where it is not drawn from the ghosts' prior
    drift: Chance | None = None  # the evader's, where it is not its kind's default
    flee: Distance | None = None
    difficulty: Name | None = None
    effort: float = Field(default=1.0, gt=0, le=limits.EFFORT)
    ghosts: Name = "tts"  # the players, unless others are asked for
    evader: Name
    # The sensors' true chances, where they are not those that the ghosts assume.
    sensor_rates: tuple[Rates, ...] = Field(default=(), max_length=limits.SENSORS)
    _recipe: _Aside = PrivateAttr(_Aside())

    @property
    def recipe(self) -> Any:
        """Private. What the loader built it from, or None."""
        return self._recipe.held

    def made_from(self, recipe: object) -> Self:
        """Private."""
        made = self.model_copy()
        made._recipe = _Aside(recipe)
        return made

    def world(self, level: int = 1) -> World:
        return _world_of(self, whole("level", level, 1, limits.TICKS))

    @property
    def starts(self) -> set[int]:
        """Private. The cells that the evader may start on, unless they are its goals."""
        return {cell for cell, _ in self.start or self.mazes[0].start_prior}

    @property
    def hypotheses(self) -> tuple[str, ...]:
        """Their names, in the order of a posterior."""
        return tuple(one.name for one in self.prior.hypotheses)

    @property
    def settings(self) -> dict[str, Any]:
        """As they came out, with defaults filled in, and cells by name."""
        layout, rules = self.mazes[0], self.rules.model_dump()

        def named(cells: Iterable[int]) -> list[str]:
            return [*map(layout.cell_name, cells)]

        def weighted(cells: WeightedCells) -> dict[str, float]:
            return {layout.cell_name(cell): weight for cell, weight in cells}

        sensors = [
            {"name": one.name, "regions": [*map(named, one.regions)], **true.model_dump()}
            | {"assumed": one.model_dump(include={"detect", "false_alarm"})}
            for one, true in zip(layout.sensors, self.true_rates(), strict=True)
        ]
        return {
            "rules": rules.pop("name"),
            **rules,
            **self.model_dump(include={*PLAIN_SETTINGS}),
            **self.prior.model_dump(include={"slip", "switch"}),
            "pursuers": len(layout.homes),
            "pursuer_starts": "anywhere" if layout.scattered else named(layout.homes),
            "start": weighted(self.start or layout.start_prior),
            "prior_start": weighted(layout.start_prior),
            "goal": named(self.goals) or "none",
            "regions": [*map(named, layout.regions)],
            "zones": [one.model_dump() | {"cells": named(one.cells)} for one in layout.zones],
            "sensors": sensors,
        }

    def true_rates(self) -> tuple[Rates, ...]:
        """Private. Of each sensor."""
        sensors = self.mazes[0].sensors
        usual = (Rates(detect=one.detect, false_alarm=one.false_alarm) for one in sensors)
        return self.sensor_rates or tuple(usual)

    def blank_knowledge(self) -> Knowledge:
        """Private."""
        return Knowledge(self.mazes[0].digest, self.name)

    def check_memory(self, known: Knowledge, subject: str = "the memory") -> None:
        """Private."""
        if known.world != (layout := self.mazes[0]).digest:
            as_before = ", or for one from before 0.6, give directed=no and true_times=no"
            raise InputError(
                f"{subject} is of another world, {quoted(known.name)}, whose cells or edges are "
                f"not those of {quoted(self.name)}; start a new one{as_before * bool(layout.nodes)}"
            )
        if any(goal >= self.mazes[0].size for goals in known.habits for goal in goals):
            raise InputError(f"{subject} is damaged: a goal is no cell")

    def knowing(self, known: Knowledge) -> Self:
        """Private. With the prior that this gives."""
        self.check_memory(known)
        played = {digest for habit in known.habits.values() for digest in habit.counts}
        levels = enumerate(self.mazes, 1)  # a later level's world takes time to build
        worlds = [self.world(at) for at, maze in levels if at == 1 or maze.digest in played]
        mazes = [*self.mazes]
        for world in worlds if self.rules.habit_points else ():
            if route := opening(known, world):
                mazes[world.level - 1] = world.layout.model_copy(update={"expected": route})
        prior = known.prior(self.prior, worlds)
        return self.model_copy(update={"prior": prior, "mazes": tuple(mazes)})

    def without_tricks(self) -> Self:
        """Private. For ghosts that do not go by their belief, and so cannot be fooled."""
        none = {"trick_points": 0, "decoys": 0, "habit_points": 0, "most_chain": 1}
        return self.model_copy(update={"rules": self.rules.model_copy(update=none)})

    def as_the_ghosts_know_it(self) -> Self:
        """Private."""
        hidden = {"goals": (), "start": (), "sensor_rates": (), "evader": "?"}
        return self.model_copy(update=hidden | {"drift": None, "flee": None}).made_from(None)

    def with_homes_drawn(self, rng: np.random.Generator) -> Self:
        """Private. One game of `pursuer_starts: anywhere`. The draw uses nothing hidden."""
        world = self.world()
        layout = world.layout
        homes = tuple(rng.choice(world.home_cells(), len(layout.homes)).tolist())
        drawn = {"homes": homes, "start_prior": world.uncaught(layout.start_prior, homes)}
        mazes = (layout.model_copy(update=drawn | {"scattered": False}), *self.mazes[1:])
        return self.model_copy(update={"mazes": mazes, "start": world.uncaught(self.start, homes)})

    @model_validator(mode="after")
    def _check(self) -> Self:
        cells = [*self.goals, *(cell for cell, _ in self.start)]
        cells += [goal for hypothesis in self.prior.hypotheses for goal in hypothesis.goals]
        for maze in self.mazes:
            maze.check_outside(cells)
            check_playable(self.prior.hypotheses, maze)
            if maze.sensors != self.mazes[0].sensors:
                raise ValueError("the mazes have different sensors")
        if len(self.sensor_rates) not in (0, len(self.mazes[0].sensors)):
            raise ValueError("the rates are not one for each sensor")
        if sum(maze.size for maze in self.mazes) > limits.CELLS:
            raise ValueError(f"the mazes have over {limits.CELLS:,} open cells between them")
        return self


@by_identity
def _world_of(scenario: Scenario, level: int) -> World:
    return world_for(scenario.mazes[(level - 1) % len(scenario.mazes)], scenario.rules, level)

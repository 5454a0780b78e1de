"""Everything that defines a game but its seed and its players."""

from typing import Self

from pydantic import Field, model_validator

from pacpursuit.belief.belief import Prior
from pacpursuit.support import limits
from pacpursuit.support.validation import Chance, Model, Name
from pacpursuit.world.layout import Cell, Layout, WeightedCells
from pacpursuit.world.settings import Distance, Rules
from pacpursuit.world.world import World, world_for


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
    effort: float = Field(default=1.0, gt=0, le=100)
    ghosts: Name = "tts"  # the players, unless others are asked for
    evader: Name

    def world(self, level: int = 1) -> World:
        return world_for(self.mazes[(level - 1) % len(self.mazes)], self.rules, level)

    @model_validator(mode="after")
    def _check(self) -> Self:
        cells = [*self.goals, *(cell for cell, _ in self.start)]
        cells += [goal for hypothesis in self.prior.hypotheses for goal in hypothesis.goals]
        for maze in self.mazes:
            maze.check_outside(cells)
        if sum(maze.size for maze in self.mazes) > limits.CELLS:
            raise ValueError(f"the mazes have over {limits.CELLS:,} open cells between them")
        return self

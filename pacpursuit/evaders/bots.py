"""What an evader is shown, and the bot that plays a strategy."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.evaders.arrays import Motion, Strategies
from pacpursuit.evaders.moves import motion_on, sample_move
from pacpursuit.evaders.strategy import Strategy
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.support.caches import by_identity
from pacpursuit.support.compiled import Floats, direct
from pacpursuit.world import Observation, World

_sample_move = direct(sample_move)


class View(NamedTuple):
    """What the evader knows: what a player sees, less the ghosts' plans."""

    cell: int
    goals: tuple[int, ...]
    observation: Observation  # the ghosts' own, which also says where they are
    heat: Floats | None = None  # their belief, by cell; None if they do not hunt by one
    previous: int | None = None  # its cell a tick ago; None as a life starts
    place: int = 0  # of the game in its series, from 0
    notes: dict[Any, Any] | None = None  # a user's evader's own, which last for the series
    decoys: int = 0  # that it has left
    decoy_cell: int | None = None  # where one would land now, if it would be believed
    chain: int = 1  # what multiplies its points

    @property
    def world(self) -> World:
        """The graph."""
        return self.observation.world


class Bot(ABC):
    """An evader. One instance plays one game."""

    strategy: Strategy | None = None  # if it follows one that a hypothesis could name
    variants: Sequence[Strategy] = ()  # all that it may follow
    throws = False  # whether a decoy goes with the move that it has just chosen

    def begin(self, rng: np.random.Generator) -> None:  # noqa: B027
        """Make the choices that hold for the whole game."""

    @property
    def foresight(self) -> bool:
        """Whether it is shown the ghosts' coming move."""
        return self.strategy is not None and self.strategy.foresight

    @abstractmethod
    def move(self, view: View, rng: np.random.Generator) -> int:
        """The cell to be on next."""


class StrategyBot(Bot):
    """Samples the very distribution that the filter scores."""

    strategy: Strategy

    def __init__(self, variants: Sequence[Strategy], slip: float, weights: Floats) -> None:
        """Each game follows one of the variants, by its weight."""
        self._odds = weights / weights.sum()
        self.strategy, self.variants, self._slip = variants[0], variants, slip

    def begin(self, rng: np.random.Generator) -> None:
        if len(self.variants) > 1:
            ends = self._odds.cumsum()[:-1]
            self.strategy = self.variants[int(ends.searchsorted(rng.random(), "right"))]

    def move(self, view: View, rng: np.random.Generator) -> int:
        return sampled_move(self.strategy, self._slip, view, rng)


@by_identity
def _alone(strategy: Strategy, slip: float, world: World) -> Strategies:
    return tabulate((strategy,), slip, world)


def sampled_move(strategy: Strategy, slip: float, view: View, rng: np.random.Generator) -> int:
    world, previous = view.world, view.cell if view.previous is None else view.previous
    motion = motion_on(world, view.observation.board, _alone(strategy, slip, world))
    return _sample_move(motion, 0, view.cell, previous, rng.random())


def chances_of(motion: Motion, row: int, previous: int, cell: int) -> Floats:
    """Of each of the evader's moves, and then stale numbers."""
    _sample_move(motion, row, cell, previous, 0.0)
    return np.array(motion.buffer[0])

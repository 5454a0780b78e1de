"""What the ghosts can know: sight, vanishing dots, the informant, and sensors."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.support.compiled import Floats
from pacpursuit.world.sensors import SILENCE, Readings
from pacpursuit.world.state import ACTIONS, DOT_ITEM, MODES, PELLET_ITEM, Board
from pacpursuit.world.world import World


class Observation(NamedTuple):
    """All that the ghosts are told on one tick."""

    tick: int
    world: World
    board: Board
    previous: Board | None  # the board that the last moves were chosen on; None as a life starts
    seen: int | None  # the evader's cell, if it is in sight
    heard: int | None  # the cell where something was just eaten
    tip: int | None  # the region that the informant names
    escaped: int | None = None  # private; the goal that the evader has just reached
    readings: Readings = SILENCE  # the region that each sensor has just named
    place: int = 0  # of the game in its series, from 0; for users' players
    notes: dict[Any, Any] | None = None  # a user's team's own, which last for the series

    @property
    def ghosts(self) -> tuple[int, ...]:
        """Each ghost's cell."""
        return tuple(self.board.ghosts["cell"].tolist())

    @property
    def modes(self) -> tuple[str, ...]:
        """For each ghost: `hunting`, `frightened` or `eaten`."""
        return tuple([MODES[mode] for mode in self.board.ghosts["mode"].tolist()])

    @property
    def actions(self) -> tuple[str, ...]:
        """What each ghost has just done: `step`, which includes staying, `scan` or `dash`."""
        return tuple([ACTIONS[kind] for kind in self.board.ghosts["action"].tolist()])

    @property
    def dots(self) -> tuple[int, ...]:
        """The cells that still hold a dot."""
        return tuple(np.flatnonzero(self.board.items == DOT_ITEM).tolist())

    @property
    def pellets(self) -> tuple[int, ...]:
        """The cells that still hold a power pellet."""
        return tuple(np.flatnonzero(self.board.items == PELLET_ITEM).tolist())


class Informant:
    """Names a region now and then. Its timing and its lies do not depend on the play."""

    def __init__(self, rate: float, rng: np.random.Generator) -> None:
        self._rate, self._rng = rate, rng
        self._due = self._gap()

    def tip(self, tick: int, world: World, cell: int) -> int | None:
        if self._due > tick:
            return None
        self._due += self._gap()
        honesty, choice = self._rng.random(), self._rng.random()
        region = world.layout.region_of[cell]
        others = [other for other in world.region_names if other != region]
        if honesty < world.rules.tip_truth or not others:
            return region
        return others[int(choice * len(others))]

    def _gap(self) -> float:
        return self._rng.exponential(1 / self._rate)


@lru_cache(maxsize=8)
def tip_likelihood(world: World, tip: int | None) -> Floats:
    """The chance of this tip if the evader were on each cell, up to a constant: (cells,)."""
    others, truth = len(world.region_names) - 1, world.rules.tip_truth
    if tip is None or others == 0:
        return np.ones(world.size)
    return np.where(world.regions == tip, truth, (1 - truth) / others)

"""What the ghosts can know: sight, vanishing dots, the informant, and sensors."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, NoReturn

import numpy as np

from pacpursuit.support import InputError, quoted, unknown
from pacpursuit.support.compiled import Floats
from pacpursuit.world.layout import Rates
from pacpursuit.world.state import ACTIONS, DOT_ITEM, MODES, PELLET_ITEM, Board
from pacpursuit.world.world import World


class Readings(dict[str, int]):
    """For each sensor that reported, the index of the region. It cannot be changed."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[object, ...]:
        return Readings, (dict(self),)

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("readings cannot be changed; copy them with dict()")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse


SILENCE = Readings()


class Network:
    """A world's sensors. Cells that they all see alike form a class, so its size matters little."""

    def __init__(self, world: World, rates: Sequence[Rates]) -> None:
        sensors = world.layout.sensors
        self._names = [sensor.name for sensor in sensors]
        self._numbers = {name: number for number, name in enumerate(self._names)}
        self._counts = [len(sensor.regions) for sensor in sensors]
        regions = np.full((len(sensors), world.size), -1, np.int32)
        for row, sensor in zip(regions, sensors, strict=True):
            for index, cells in enumerate(sensor.regions):
                row[list(cells)] = index
        self._regions, classes = np.unique(regions, axis=1, return_inverse=True)
        self._class_of = classes.ravel()
        detect, false_alarm = np.array([(one.detect, one.false_alarm) for one in rates]).T
        self._reports = np.where(self._regions >= 0, detect[:, None], false_alarm[:, None])
        self._silent = 1 - self._reports
        self._all_silent = self._silent.prod(axis=0)[self._class_of]
        self._named = lru_cache(maxsize=1024)(self._naming)

    def readings(self, cell: int, rng: np.random.Generator) -> Readings:
        """It takes the same random numbers wherever the evader is."""
        kind, (whether, which) = self._class_of[cell], rng.random((2, len(self._names)))
        found = {}
        for at in (whether < self._reports[:, kind]).nonzero()[0].tolist():
            region = int(self._regions[at, kind])
            found[self._names[at]] = region if region >= 0 else int(which[at] * self._counts[at])
        return Readings(found) if found else SILENCE

    def likelihood(self, readings: Mapping[str, int]) -> Floats:
        """The chance of these reports, and of silence from the rest, for each cell."""
        if not readings:
            return self._all_silent  # type: ignore[no-any-return]
        chances = self._silent.copy()
        for name, region in readings.items():
            chances[self._numbers[name]] = self._named(self._numbers[name], region)
        return np.asarray(np.multiply.reduce(chances).take(self._class_of))

    def _naming(self, at: int, region: int) -> Floats:
        share = np.where(self._regions[at] < 0, 1 / self._counts[at], self._regions[at] == region)
        return np.asarray(self._reports[at] * share)

    def check(self, readings: Mapping[str, int]) -> None:
        """Raises ValueError for a sensor or a region that there is not."""
        for name, region in readings.items():
            if name not in self._numbers:
                raise ValueError(unknown("sensor", name, self._names))
            if region not in range(count := self._counts[self._numbers[name]]):
                regions = f"regions 0 to {count - 1}, and not {quoted(region)}"
                raise ValueError(f"{quoted(name)} has {regions}")


@lru_cache(maxsize=8)
def network_of(world: World, rates: tuple[Rates, ...] = ()) -> Network:
    """With the true rates, or by default those that the ghosts assume."""
    return Network(world, rates or world.layout.sensors)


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
    noise: int | None = None  # a cell on which something was heard as the tick began
    trust: float = 1.0  # the chance that the ghosts give a noise of being the evader's own
    place: int = 0  # of the game in its series, from 0; for users' players
    notes: dict[Any, Any] | None = None  # a user's team's own, which last for the series
    advisers: Callable[[str], Any] | None = None  # private

    def advise(self, ghosts: str = "tts") -> Any:
        """The `Decision` that this built-in team would make now."""
        if self.advisers is None:
            raise InputError("only your own team can ask for advice, from its `move`")
        return self.advisers(ghosts)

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

    def __init__(self, rate: float, rng: np.random.Generator, delay: int = 0) -> None:
        self._rate, self._rng = rate, rng
        self._due = delay + self._gap()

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

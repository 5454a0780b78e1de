"""Strategies as data: weighted behaviours, and the tables that compiled code reads."""

from functools import lru_cache
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from pacpursuit.evaders.habits import HABITS, NOWHERE
from pacpursuit.support import limits
from pacpursuit.support.compiled import Ints, Records, Shorts
from pacpursuit.support.validation import Chance, Model, Name, Weight, one_of
from pacpursuit.world.layout import Cell
from pacpursuit.world.settings import Distance
from pacpursuit.world.world import World

Kind = Annotated[str, one_of("behaviour", HABITS)]

PART = np.dtype(
    [("weight", np.float64), ("drift", np.float64), ("aim", np.int64), ("flee", np.int64)],
    align=True,
)


class Behaviour(Model):
    """One built-in way to move."""

    kind: Kind
    drift: Chance
    flee: Distance
    weight: Weight = 1.0


class Strategy(Model):
    """Each tick, follow one of these behaviours, chosen by weight."""

    name: Name
    behaviours: tuple[Behaviour, ...] = Field(min_length=1, max_length=16)
    goals: tuple[Cell, ...] = Field(default=(), max_length=limits.CELLS)
    weight: Weight = 1.0  # in the ghosts' prior

    def plays_like(self, other: "Strategy") -> bool:
        return self.behaviours == other.behaviours and set(self.goals) == set(other.goals)


class Strategies(NamedTuple):
    """Strategy `s` mixes `parts[first[s]:first[s + 1]]`."""

    first: Ints  # (strategies + 1,)
    parts: Records  # of PART
    goal_distance: Shorts  # (strategies, cells); FAR with no goal


def behaviour(
    kind: Kind, drift: float | None = None, flee: int | None = None, weight: float = 1.0
) -> Behaviour:
    """A behaviour with its kind's defaults filled in."""
    habit = HABITS[kind]
    return Behaviour(
        kind=kind,
        drift=habit.drift if drift is None or habit.aim == NOWHERE else drift,
        flee=habit.flee if flee is None else flee,
        weight=weight,
    )


@lru_cache(maxsize=64)
def tabulate(strategies: tuple[Strategy, ...], slip: float, world: World) -> Strategies:
    """The tables for these strategies, each making a random move with chance `slip`."""
    first, parts = [0], []
    for strategy in strategies:
        scale = (1 - slip) / sum(part.weight for part in strategy.behaviours)
        for part in strategy.behaviours:
            parts.append((part.weight * scale, part.drift, HABITS[part.kind].aim, part.flee))
        if slip > 0:
            parts.append((slip, 0.0, NOWHERE, 0))
        first.append(len(parts))
    goal_distance = np.stack([world.distance_to(strategy.goals) for strategy in strategies])
    return Strategies(np.array(first, np.int32), np.array(parts, PART), goal_distance)

"""Fooling the ghosts. A trick is when they close on a place where the evader is not."""

from typing import NamedTuple

import numpy as np

from pacpursuit.support.compiled import Floats
from pacpursuit.world.senses import Observation
from pacpursuit.world.state import HUNTING
from pacpursuit.world.world import World

# Past a half, and no simple fraction, so that rounding on another machine cannot tip a replay.
CONVICTION = 0.5137
CLOSE = 2  # steps beyond a ghost's sight
LEAST_STEPS, MOST_STEPS = 5, 20  # from the evader: to count at all, and to be paid for
DECOY_STEPS = 8  # from the evader, at the least
APPROACH = 12  # steps over which the meter fills


class Trick(NamedTuple):
    tick: int
    cell: int  # where the ghosts think that the evader is
    points: int


def find_trick(
    observation: Observation, heat: Floats, evader: int, lure: int | None
) -> Trick | None:
    """Most of the heat is far from the evader, and hunting ghosts are about to look at it.

    Or they are about to look at the `lure`: where a decoy has landed, since they lost the evader.
    """
    world, ghosts = observation.world, observation.board.ghosts
    steps = world.gaps((evader,))
    wrong = np.where(steps >= LEAST_STEPS, heat, 0.0)
    if wrong.sum() < CONVICTION:
        return None
    hunters = ghosts[(ghosts["mode"] == HUNTING) & (ghosts["wait"] == 0)]
    now, before = (world.beyond_sight(tuple(hunters[key].tolist())) for key in ("cell", "origin"))
    if lure is not None and steps[lure] >= LEAST_STEPS:
        wrong[lure] += now[lure] <= CLOSE and now[lure] < before[lure]
    wrong[(now > CLOSE) | (now >= before)] = 0.0
    if wrong.sum() < CONVICTION:
        return None
    cell = int(wrong.round(9).argmax())
    points = (
        world.rules.trick_points * min(MOST_STEPS, int(steps[cell])) * (1 if lure is None else 2)
    )
    return Trick(observation.tick, cell, points)


def nearness_to_a_trick(world: World, hunters: tuple[int, ...], heat: Floats, evader: int) -> float:
    """From 0 to 1: how much of the heat is wrong, and how near to it the ghosts have come."""
    wrong = heat * (world.gaps((evader,)) >= LEAST_STEPS)
    near = (1 - (world.beyond_sight(hunters) - CLOSE) / APPROACH).clip(0, 1)
    return float(min(1, wrong.sum() / CONVICTION) * (wrong @ near) / (wrong.sum() or 1))


def decoy_cell(observation: Observation, heat: Floats, evader: int, trust: float) -> int | None:
    """The hottest cell that is far off and well out of sight, if they would believe a noise."""
    world = observation.world
    far = np.where(world.gaps((evader,)) >= DECOY_STEPS, heat, 0.0)
    if not far.any():
        return None
    far[world.beyond_sight(observation.ghosts) <= CLOSE] = 0.0
    chance = far[cell := int(far.round(12).argmax())]
    true, false = trust * chance, (1 - trust) * (1 - chance) / (world.size - 1)
    return cell if true > CONVICTION * (true + false) else None

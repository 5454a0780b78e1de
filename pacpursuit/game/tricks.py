"""A trick: the ghosts close on a place where the evader is not."""

from typing import NamedTuple

import numpy as np

from pacpursuit.support.compiled import Floats
from pacpursuit.world.senses import Observation
from pacpursuit.world.state import HUNTING

# Past a half, and no simple fraction, so that rounding on another machine cannot tip a replay.
CONVICTION = 0.5137
CLOSE = 2  # steps beyond a ghost's sight
LEAST_STEPS, MOST_STEPS = 5, 20  # from the evader: to count at all, and to be paid for


class Trick(NamedTuple):
    tick: int
    cell: int  # where the ghosts think that the evader is
    points: int


def find_trick(observation: Observation, heat: Floats, evader: int) -> Trick | None:
    """Most of the heat is far from the evader, and hunting ghosts are about to look at it."""
    world, ghosts = observation.world, observation.board.ghosts
    steps = world.gaps((evader,))
    wrong = np.where(steps >= LEAST_STEPS, heat, 0.0)
    if wrong.sum() < CONVICTION:
        return None
    hunters = ghosts[(ghosts["mode"] == HUNTING) & (ghosts["wait"] == 0)]
    now, before = (world.beyond_sight(tuple(hunters[key].tolist())) for key in ("cell", "origin"))
    wrong[(now > CLOSE) | (now >= before)] = 0.0
    if wrong.sum() < CONVICTION:
        return None
    cell = int(wrong.round(9).argmax())
    points = world.rules.trick_points * min(MOST_STEPS, int(steps[cell]))
    return Trick(observation.tick, cell, points)

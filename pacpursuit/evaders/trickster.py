"""`trickster`: the survivor, reading the heat as a player could."""

from collections import deque

import numpy as np

from pacpursuit.evaders.bots import View
from pacpursuit.evaders.safe_routes import Tastes
from pacpursuit.evaders.survivor import Survivor, SurvivorOptions
from pacpursuit.support.compiled import Floats
from pacpursuit.world import World
from pacpursuit.world.state import DOT_ITEM

NEAR = 2  # steps; heat this near to a cell counts as on it
ON_ITS_TRAIL = 6  # steps
HOTTEST = 32  # cells; it reads no more of the heat than this
# Each of these applies in full when the ghosts have lost it altogether.
NERVE = 0.15  # taken from its `fear_fade`: lost ghosts will hardly spring a distant trap
FORESIGHT = 0.07  # added to its discount, as it has time for a long way round
SHUN = 0.4  # in dots; the cost of walking into all of the heat
HEAD_START = 10  # steps; a dot this much nearer to it than to the heat is worth double


class Trickster(Survivor):
    """While the heat is elsewhere it strikes, and keeps off it. In sight, it only survives."""

    def __init__(self, options: SurvivorOptions) -> None:
        super().__init__(options)
        self._views: deque[View] = deque(maxlen=options.lag + 1)

    def move(self, view: View, rng: np.random.Generator) -> int:
        """It throws a decoy when the ghosts have it about right, and no bite will give it away."""
        move, self.throws = super().move(view, rng), False
        if view.decoy_cell is not None and view.heat is not None:
            near = view.world.distances_from(view.cell) <= ON_ITS_TRAIL
            quiet = not view.observation.board.items[move]
            self.throws = quiet and view.heat[near].sum() > 0.5
        return move

    def _tastes(self, view: View, rng: np.random.Generator) -> Tastes:
        tastes, world = super()._tastes(view, rng), view.world
        if view.observation.previous is None:
            self._views.clear()
        self._views.append(view)
        stale = self._views[0]  # the heat reaches it as late as the ghosts' cells do
        if stale.heat is None or stale.observation.seen is not None:
            return tastes
        heat_near, to_heat = _read(world, stale.heat)
        ate = any(recent.observation.heard is not None for recent in self._views)
        lost = 0.0 if ate else 1 - float(heat_near[stale.cell])
        head_start = np.clip((to_heat - world.distances_from(view.cell)) / HEAD_START, -1, 1)
        gain = tastes.gain - lost * SHUN * heat_near
        gain *= 1 + lost * head_start * (view.observation.board.items == DOT_ITEM)
        discount, fade = tastes.discount + lost * FORESIGHT, tastes.fear_fade - lost * NERVE
        return tastes._replace(gain=gain, discount=discount, fear_fade=fade)


def _read(world: World, heat: Floats) -> tuple[Floats, Floats]:
    """For each cell, the share of the heat that is near it, and its mean distance from the heat."""
    hottest = np.argsort(-heat, kind="stable")[:HOTTEST]
    shares = (heat[hottest] / heat[hottest].sum())[:, None]
    steps = np.array([world.distances_from(cell).copy() for cell in hottest.tolist()])
    return (shares * (steps <= NEAR)).sum(axis=0), (shares * steps).sum(axis=0)

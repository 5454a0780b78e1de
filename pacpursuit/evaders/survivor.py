"""`survivor`, a look-ahead bot that is none of the ghosts' hypotheses, and `trickster`, its kin."""

from collections import deque

import numpy as np
from pydantic import Field

from pacpursuit.evaders.bots import Bot, View
from pacpursuit.evaders.safe_routes import Routes, Search, Tastes, best_route, fill_danger
from pacpursuit.support.compiled import Floats
from pacpursuit.support.validation import Model
from pacpursuit.world import Board, World
from pacpursuit.world.state import DOT_ITEM, FRUIT_ITEM, GAPS, PELLET_ITEM

DISCOUNT = 0.9
FEAR, FEAR_FADE = 200.0, 0.87  # see `Tastes`
PELLET_COST = 4.0  # in dots; a pellet eaten now is not there in an emergency
FRUIT_GAIN = 2.0
HUNGER = 0.97  # what each tick without food multiplies its caution by
NEAR = 2  # steps; heat this near to a cell counts as on it
ON_ITS_TRAIL = 6  # steps
HOTTEST = 32  # cells; it reads no more of the heat than this
# Each of these applies in full when the ghosts have lost it altogether.
NERVE = 0.15  # taken from its `fear_fade`: lost ghosts will hardly spring a distant trap
FORESIGHT = 0.07  # added to its discount, as it has time for a long way round
SHUN = 0.4  # in dots; the cost of walking into all of the heat
HEAD_START = 10  # steps; a dot this much nearer to it than to the heat is worth double


class SurvivorOptions(Model):
    lag: int = Field(default=0, ge=0, le=20)  # it sees the ghosts this many ticks late
    depth: int = Field(default=30, ge=1, le=100)


class Survivor(Bot):
    """Takes the richest route that no ghost could cut, whatever the ghosts do."""

    Options = SurvivorOptions

    def __init__(self, options: SurvivorOptions) -> None:
        self._depth = options.depth
        self._boards: deque[Board] = deque(maxlen=options.lag + 1)
        self._hungry_for = 0
        self._routes = Routes.empty(0, 0)

    def move(self, view: View, rng: np.random.Generator) -> int:
        world, observation = view.world, view.observation
        board = observation.board
        if observation.previous is None:
            self._boards.clear()
            self._routes = Routes.empty(world.size, self._depth)
        self._boards.append(board)
        fed = observation.previous is None or observation.heard is not None
        self._hungry_for = 0 if fed else self._hungry_for + 1

        stale, danger = self._boards[0], np.empty(world.size, np.int32)
        fill_danger(world.arena, stale, len(self._boards) - 1, board, view.cell, danger)
        search = Search(world.arena, board, danger, self._tastes(view, rng), self._routes)
        return best_route(search, view.cell, self._depth)

    def _tastes(self, view: View, rng: np.random.Generator) -> Tastes:
        # Hunger makes it bolder, or ghosts that guard the last dots would stall it for ever.
        world, caution = view.world, HUNGER**self._hungry_for
        gain = self._gains(view, caution) + 1e-6 * rng.random(world.size)
        to_goal, nearest = world.distance_to(view.goals), view.observation.board.nearest
        to_wanted = np.array(to_goal if view.goals or nearest[0, 0] < 0 else nearest[GAPS], float)
        return Tastes(gain, to_wanted, to_goal == 0, DISCOUNT, FEAR * caution, FEAR_FADE)

    @staticmethod
    def _gains(view: View, caution: float) -> Floats:
        arena, board = view.world.arena, view.observation.board
        dots = (board.items == DOT_ITEM).astype(np.float64)
        # A dot with no others beside it would cost a trip of its own later.
        beside = np.add.reduceat(dots[arena.moves], arena.first[:-1].astype(np.intp)) - dots
        gain: Floats = dots * (1 + np.maximum(0, 2 - beside))
        gain[board.items == FRUIT_ITEM] = FRUIT_GAIN
        gain[board.items == PELLET_ITEM] = -PELLET_COST * caution
        return gain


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

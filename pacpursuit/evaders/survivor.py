"""`survivor`: a look-ahead bot that is none of the ghosts' hypotheses."""

from collections import deque

import numpy as np
from pydantic import Field

from pacpursuit.evaders.bots import Bot, View
from pacpursuit.evaders.safe_routes import Routes, Search, Tastes, best_route, fill_danger
from pacpursuit.support.compiled import Floats
from pacpursuit.support.validation import Model
from pacpursuit.world import Board
from pacpursuit.world.state import DOT_ITEM, FRUIT_ITEM, GAPS, PELLET_ITEM

DISCOUNT = 0.9
FEAR, FEAR_FADE = 200.0, 0.87  # see `Tastes`
PELLET_COST = 4.0  # in dots; a pellet eaten now is not there in an emergency
FRUIT_GAIN = 2.0
HUNGER = 0.97  # what each tick without food multiplies its caution by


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

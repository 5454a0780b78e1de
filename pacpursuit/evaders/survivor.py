"""`survivor`: a look-ahead bot that is none of the ghosts' hypotheses."""

import os
from collections import deque

import numpy as np
from pydantic import Field

from pacpursuit.evaders.bots import Bot, View
from pacpursuit.evaders.safe_routes import Routes, Tastes, best_route, fill_danger
from pacpursuit.support.compiled import Floats
from pacpursuit.support.validation import Model
from pacpursuit.world.state import DOT_ITEM, FRIGHTENED, FRUIT_ITEM, PELLET_ITEM, Board

K = dict(
    disc=0.9, fear=100, fade=0.75, pellet=4, hunger=0.97, lonely=1.0, prey=2, pull=1.0, depth=30
)
K.update(eval("dict(%s)" % os.environ.get("K", "")))


class SurvivorOptions(Model):
    lag: int = Field(default=0, ge=0, le=20)  # it sees the ghosts this many ticks late
    depth: int = Field(K["depth"], ge=1, le=100)


class Survivor(Bot):
    """Takes the richest route that no ghost could cut, whatever the ghosts do."""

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
        # Hunger makes it bolder, or ghosts that guard the last dots would stall it for ever.
        caution = K["hunger"] ** self._hungry_for
        tastes = Tastes(
            gain=self._gains(view, stale, caution) + 1e-6 * rng.random(world.size),
            to_wanted=self._to_wanted(view),
            is_goal=world.distance_to(view.goals) == 0,
            discount=K["disc"],
            fear=float(K["fear"] * caution),
            fear_fade=K["fade"],
            pull=float(K["pull"]),
        )
        return best_route(world.arena, board, view.cell, danger, tastes, self._depth, self._routes)

    @staticmethod
    def _gains(view: View, stale: Board, caution: float) -> Floats:
        arena, board = view.world.arena, view.observation.board
        dots = (board.items == DOT_ITEM).astype(np.float64)
        # A dot with no others beside it would cost a trip of its own later.
        company = np.add.reduceat(dots[arena.moves], arena.first[:-1].astype(np.intp)) - dots
        gain: Floats = dots * (1 + K["lonely"] * np.maximum(0, 2 - company))
        gain[board.items == FRUIT_ITEM] = 2
        gain[board.items == PELLET_ITEM] = -K["pellet"] * caution
        for ghost in stale.ghosts:
            gap = arena.distance[view.cell, ghost["cell"]]
            if ghost["mode"] == FRIGHTENED and 2 * gap < board.status["fright"][0]:
                gain[ghost["cell"]] += K["prey"]
        return gain

    @staticmethod
    def _to_wanted(view: View) -> Floats:
        world, nearest_dot = view.world, view.observation.board.nearest[0]
        if view.goals or nearest_dot[0] < 0:
            return world.distance_to(view.goals).astype(np.float64)
        return world.arena.distance[np.arange(world.size), nearest_dot].astype(np.float64)

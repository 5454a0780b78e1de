"""A plan is a path of actions for each ghost. It is carried on from tick to tick, and improved."""

from typing import Any

import numpy as np
from numpy.random import Generator

from pacpursuit.belief.belief import Belief, Prior
from pacpursuit.belief.news import sources_in
from pacpursuit.ghosts.tts.cost_to_go import costs_for
from pacpursuit.ghosts.tts.particles import sample
from pacpursuit.ghosts.tts.prices import price_openings
from pacpursuit.ghosts.tts.problem import Beam, Particles, Problem, scratch
from pacpursuit.ghosts.tts.search import search
from pacpursuit.support.compiled import Flags, Floats, Ints, direct, wide
from pacpursuit.world import Arena, Board, Observation
from pacpursuit.world.actions import Actions, actions_in
from pacpursuit.world.distances import row_to
from pacpursuit.world.rules import may_take, pass_tick
from pacpursuit.world.state import restore

DEPTH, LANES, PARTICLES = 12, 6, 128  # ticks ahead, and paths kept; twice as many may spread
MOST_PLANNED = 8  # ghosts on one tick; the rest keep to their paths
TURNS = 2  # with no news, a ghost plans again on one tick in this many. A silent sensor is news.
CLOSE = 6  # mean steps from the hottest cell, past which the evader is not found


class Planner:
    """One life's plan."""

    def __init__(self, observation: Observation, prior: Prior, effort: float, options: Any) -> None:
        world, ghosts = observation.world, len(observation.ghosts)
        self._costs, depth = costs_for(prior, world, options.tables), options.horizon or DEPTH
        self._roams = not self._costs.traits["has_goal"].all()
        spreading = self._roams and not world.arena.rules.dots
        most = options.particles or max(1, round(effort * PARTICLES)) * (1 + spreading)
        self._shrewd = self._costs.traits["shrewd"].astype(np.float64)
        self._plan = np.empty((depth + 1, ghosts), np.int32)
        self._plan[:] = actions_in(world).first[observation.board.ghosts["cell"]]
        self._free, self._opening = np.empty(ghosts, np.bool_), np.zeros(actions_in(world).most)
        self._last_planned, self._waited, self.drawn = [-TURNS] * ghosts, -1.0, -1
        self._room, self._beam = scratch(observation, depth, LANES, most)

    def carry_on(self, now: Observation, belief: Belief, shares: Floats, rng: Generator) -> Problem:
        """The last plan, a tick on, with particles for each hypothesis at its share."""
        world, board, room = now.world, now.board, self._room
        if self._beam.future.nearest is not board.nearest:
            self._beam = self._beam._replace(future=board.copy())
        orders = np.empty(len(self._free), np.int32)
        _carry_on(world.arena, actions_in(world), board, self._plan, self._beam, orders, self._free)
        self._outlook = outlook(now, belief.heat) if self._roams else (0.0, 0.0)
        self._particles, self._waited = room, self._waited + 1
        rng.random(out=room.lots)
        count = sample(self.problem(belief), shares, belief.states, belief.by_cell(belief.states))
        self._particles = Particles(room.listed[:count], *room[1:])
        return self.problem(belief)

    def problem(self, belief: Belief) -> Problem:
        world, own = belief.world, (self._particles, self._plan, self._beam, *self._outlook)
        known = world.arena, actions_in(world), belief.strategies, self._costs
        return Problem._make((*known, sources_in(world), *own, self._waited, self.drawn))

    def improve(self, problem: Problem, now: Observation, shares: Floats) -> None:
        """Search for better paths, a ghost at a time."""
        quiet = (now.seen, now.heard, now.tip) == (None,) * 3 and not now.world.layout.sensors
        wait = TURNS if quiet and shares @ self._shrewd <= 0.5 else 0
        tick, last = now.tick, self._last_planned
        due = [at for at, may in enumerate(self._free.tolist()) if may and tick >= last[at] + wait]
        due = sorted(due, key=lambda at: (last[at], (at - tick) % len(last)))[:MOST_PLANNED]
        self._last_planned = [tick if at in due else then for at, then in enumerate(last)]
        self._search_in_turn(problem, due)

    def improve_around(self, problem: Problem, ghost: int, action: int) -> None:
        """The others' answers to a person's action. What the person does next is not known."""
        if not self._free[ghost]:
            return
        opening = np.full(len(self._opening), 1e12)  # an action that it may not take is a stay
        opening[0] /= 2
        opening[action - problem.plan[0, ghost]] = 0.0
        search(problem, ghost, opening)
        plan, actions = problem.plan, problem.actions
        plan[2:, ghost] = actions.first[actions.listed["end"][plan[1, ghost]]]
        others = [other for other, may in enumerate(self._free.tolist()) if may and other != ghost]
        self._search_in_turn(problem, others[:MOST_PLANNED])

    def _search_in_turn(self, problem: Problem, order: list[int]) -> None:
        for ghost, partner in zip(order, order[1:] + order[-1:], strict=True):
            if problem.strategies.games.size:
                price_openings(problem, ghost, partner, self._opening)
                self._opening /= max(1.0, problem.sweep)  # the solved game has the ghosts see all
            search(problem, ghost, self._opening)


@direct
def _carry_on(
    arena: Arena, actions: Actions, board: Board, plan: Ints, beam: Beam, orders: Ints, free: Flags
) -> None:
    """Move the last plan on a tick, as nearly as the rules allow, and note who has a choice."""
    first, listed, future, ghosts = actions.first, actions.listed, beam.future, beam.ghosts
    restore(future, board)
    for tick in range(len(ghosts)):
        for ghost in range(len(orders)):
            ghosts[tick, ghost] = future.ghosts[ghost]
            cell, best = future.ghosts[ghost].cell, wide(plan[min(tick + 2, len(ghosts)), ghost])
            if not first[cell] <= best < first[cell + 1]:
                row = arena.distance[row_to(arena, arena.ghost_way, listed[best].end)]
                best = wide(first[cell])
                for action in range(first[cell], first[cell + 1]):
                    best = wide(action) if row[listed[action].end] < row[listed[best].end] else best
            plan[tick + 1, ghost], orders[ghost] = best, listed[best].order
        pass_tick(arena, future, orders)
        for ghost in range(len(orders)):
            if not may_take(arena, ghosts[tick, ghost], wide(listed[plan[tick + 1, ghost]].kind)):
                plan[tick + 1, ghost] = first[future.ghosts[ghost].cell]
    future.status[0] = board.status[0]
    for ghost in range(len(orders)):
        plan[0, ghost] = first[ghosts[0, ghost].cell]
        free[ghost] = False
        for action in range(first[ghosts[0, ghost].cell], first[ghosts[0, ghost].cell + 1]):
            row, stay = listed[action], listed[plan[0, ghost]]
            matters = row.end != stay.end or row.reach > stay.reach or row.notice > stay.notice
            free[ghost] |= matters and may_take(arena, ghosts[0, ghost], wide(row.kind))


def outlook(observation: Observation, heat: Floats) -> tuple[float, float]:
    """`Problem.sweep` and `Problem.found`."""
    world, cells = observation.world, 1 / float((heat * heat).sum())  # that the heat is spread over
    beyond = world.beyond_sight(observation.ghosts)
    sweep = float(cells * (1 - beyond.min()) / np.count_nonzero(beyond <= 0))
    close = sweep < 1 and (heat * world.gaps((int(heat.argmax()),))).sum() < CLOSE
    return sweep, 1 - sweep if close else 0.0

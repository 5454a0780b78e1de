"""A plan is a path of actions for each ghost. It is carried on from tick to tick, and improved."""

from typing import Any

import numpy as np

from pacpursuit.belief.belief import Belief, Prior
from pacpursuit.ghosts.tts.best_play import price_openings
from pacpursuit.ghosts.tts.cost_to_go import costs_for
from pacpursuit.ghosts.tts.particles import PARTICLE, Particles, empty_particles, sample_particles
from pacpursuit.ghosts.tts.search import NODE, Beam, Outlook, Problem, fill_guarded, search
from pacpursuit.support.compiled import Flags, Floats, Ints, direct, kernel, wide
from pacpursuit.world.actions import Actions, actions_in
from pacpursuit.world.contact import beyond_sight
from pacpursuit.world.distances import row_number
from pacpursuit.world.rules import may_take, pass_tick
from pacpursuit.world.senses import Observation
from pacpursuit.world.state import GHOST, Arena, Board, restore

# Budgets: ticks ahead, paths kept, and particles. Those that spread get twice as many.
SHALLOW = 2, 2, 512  # where the cost-to-go sees to the end, and no look fails
DEEP, HEADED = (12, 6, 128), (10, 6, 96)  # a heading makes each move dearer to work out
MOST_PLANNED = 8  # ghosts on one tick; the rest keep to their paths
TIE_BREAK = 0.003  # of what a particle would cost a ghost that is not the best placed to catch it


class Planner:
    """One life's plan."""

    def __init__(self, observation: Observation, prior: Prior, effort: float, options: Any) -> None:
        world, ghosts = observation.world, len(observation.ghosts)
        self._costs = costs_for(prior, world, options.tables)
        traits = self._costs.traits
        priced = traits["priced"].all() and not world.rules.has_rolls
        deep = HEADED if any(one.headed for one in prior.hypotheses) else DEEP
        depth, lanes, most = SHALLOW if priced else deep
        most = max(1, round(effort * most)) * (2 if traits["spreads"].any() else 1)
        most, depth = options.particles or most, options.horizon or depth
        self._shrewd, actions = traits["shrewd"].astype(np.float64), actions_in(world)
        self._actions = np.empty((depth + 1, ghosts), np.int32)
        self._actions[:] = actions.first[observation.board.ghosts["cell"]]
        self._particles = empty_particles(world, most, depth, lanes)
        self._free, self._opening = np.empty(ghosts, np.bool_), np.zeros(actions.most)
        self._beam = Beam(
            observation.board.copy(),
            np.empty((depth, ghosts), GHOST),
            np.empty((2, lanes, 2 * most), PARTICLE),
            np.empty((depth + 1, lanes), NODE),
            np.empty(lanes * actions.most, NODE),
            np.empty(world.size, np.int16),
        )

    def carry_on(
        self, observation: Observation, belief: Belief, shares: Floats, rng: np.random.Generator
    ) -> Problem:
        """The last plan, a tick on, with particles for each hypothesis at its share."""
        world, board, plan = observation.world, observation.board, self._actions
        arena, actions, solved = world.arena, actions_in(world), belief.strategies.games.size > 0
        if self._beam.future.nearest is not board.nearest:
            self._beam = self._beam._replace(future=board.copy())
        sweep = _carry_on(arena, actions, board, belief.heat, plan, self._beam, self._free)
        particles = sample_particles(belief, shares, self._costs.traits, self._particles, rng)
        # Room to run matters as far as the evader is found, and it takes two ghosts to deny it.
        found, cornering = max(0.0, 1 - sweep), len(self._free) > 1 and not solved
        unseen = observation.seen is None
        outlook = Outlook(sweep, found * cornering, TIE_BREAK, unseen, found > 0)
        return self.problem(belief, particles, outlook)

    def problem(self, belief: Belief, particles: Particles, outlook: Outlook) -> Problem:
        known = belief.world.arena, actions_in(belief.world), belief.strategies, self._costs
        return Problem(*known, particles, outlook, self._actions, self._beam)

    def improve(self, problem: Problem, observation: Observation, shares: Floats) -> None:
        """Search for better paths, a ghost at a time."""
        free = [ghost for ghost, may in enumerate(self._free.tolist()) if may]
        news = (observation.seen, observation.heard, observation.tip) != (None,) * 3
        pressed = news or observation.previous is None or shares.dot(self._shrewd) > 0.5
        count = min(MOST_PLANNED, len(free) if pressed else (len(free) + 1) // 2)  # or take turns
        first = observation.tick * (count if count < len(free) else 1)
        order = [free[(first + turn) % len(free)] for turn in range(count)]
        self._search_in_turn(problem, order)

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
            search(problem, ghost, self._opening)


@direct
@kernel
def _carry_on(
    arena: Arena, actions: Actions, board: Board, heat: Floats, plan: Ints, beam: Beam, free: Flags
) -> float:
    """Move the last plan on a tick, as nearly as the rules allow, and note each ghost's states.

    Returns the ticks that it would take to look everywhere that the evader may be.
    """
    first, listed = actions.first, actions.listed
    future, ghosts, orders = beam.future, beam.ghosts, plan[0]
    restore(future, board)
    for tick in range(len(ghosts)):
        for ghost in range(len(orders)):
            ghosts[tick, ghost] = future.ghosts[ghost]
            cell, best = future.ghosts[ghost].cell, wide(plan[min(tick + 2, len(ghosts)), ghost])
            if not first[cell] <= best < first[cell + 1]:
                row = arena.distance[row_number(arena, wide(listed[best].end))]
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

    fill_guarded(arena, listed, plan[0], wide(-1), beam.guarded)
    in_sight, overlap = 0, 0.0  # one over the overlap is the cells that the heat is spread over
    for cell in range(len(heat)):
        in_sight += beyond_sight(arena, wide(beam.guarded[cell])) <= 0
        overlap += heat[cell] ** 2
    return (1 - beyond_sight(arena, wide(0))) / (overlap * in_sight)

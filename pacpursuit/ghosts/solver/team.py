"""`solver`: plays the solved policy."""

import threading
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.random import Generator

from pacpursuit.belief.belief import Belief, Prior, update
from pacpursuit.belief.odds import chance_of_capture
from pacpursuit.ghosts.solver.iteration import Policy, solved
from pacpursuit.ghosts.solver.problem import check_solvable, placing_of
from pacpursuit.ghosts.team import Believer, Briefing, Decision, with_scans
from pacpursuit.world import Observation, World
from pacpursuit.world.actions import actions_in


@lru_cache(maxsize=4)
def _policy(world: World, prior: Prior, effort: float, thread: int) -> Policy:
    """It has scratch space, so each thread has its own."""
    return solved(world, prior, effort)[0]


class Solver(Believer):
    uses_effort = uses_actions = takes_orders = True

    def __init__(self, options: Any, briefing: Briefing) -> None:
        super().__init__(options, briefing)
        check_solvable(briefing.opening, briefing.prior)
        # It filters by the prior that was solved, in which nobody switches and nothing was learnt.
        self._prior = briefing.prior.model_copy(update={"switch": 0.0})
        self._belief: Belief | None = None

    def decide(self, observation: Observation, belief: Belief, rng: Generator) -> Decision:
        own = self._belief = update(self._prior, self._belief, observation)
        placing, order = placing_of(observation.board.ghosts)
        policy = _policy(*self.briefing[-2:], self.briefing.effort, threading.get_ident())
        first, end = policy.tables.first_choice[(at := policy.problem.placings[placing]) :][:2]
        choices = policy.tables.choices[first:end]
        self._actions = np.array([choices["one"], choices["other"]], np.int32)[np.argsort(order)].T
        self._costs = policy.costs(at, (own.posterior[:, None] * own.states).ravel())
        return self._best(observation, belief, self._costs)

    def around(self, observation: Observation, belief: Belief, ghost: int, order: int) -> Decision:
        obeys = actions_in(observation.world).listed["order"][self._actions[:, ghost]] == order
        return self._best(observation, belief, np.where(obeys | ~obeys.any(), self._costs, np.inf))

    def _best(self, observation: Observation, belief: Belief, costs: Any) -> Decision:
        chosen = self._actions[costs.argmin()].copy()
        actions = actions_in(observation.world).listed[chosen]
        roles = ["search" if observation.seen is None else "chase"] * len(chosen)
        odds = chance_of_capture(belief, observation.board, chosen) if self.explains else None
        moves = tuple(actions["end"].tolist())
        return Decision(moves, moves, with_scans(roles, actions["order"]), catch_chance=odds)

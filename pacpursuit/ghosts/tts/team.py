"""`tts`: truncated Thompson sampling, hedged against the rest of the posterior."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from pydantic import Field

from pacpursuit.belief.belief import Belief, Prior
from pacpursuit.belief.doubts import widen
from pacpursuit.belief.draw import lasting_draw, truncate
from pacpursuit.ghosts.team import Believer, Decision, ThompsonOptions
from pacpursuit.ghosts.tts.cost_to_go import tabled_rows
from pacpursuit.ghosts.tts.planner import Planner
from pacpursuit.ghosts.tts.reasons import bare_decision, explain
from pacpursuit.support.validation import Chance, Reason
from pacpursuit.world import Observation


class HedgedOptions(ThompsonOptions):
    trust: Chance = 0.6  # the share of the plan that goes to the draw
    doubt: float = Field(default=0.35, ge=0, lt=1)
    tables: bool = True  # whether to solve any before the first move
    particles: int | None = Field(default=None, ge=1, le=10_000)
    horizon: int | None = Field(default=None, ge=1, le=200)


class HedgedThompson(Believer):
    Options = HedgedOptions
    options: HedgedOptions
    uses_effort = uses_actions = takes_orders = True

    def idle_options(self, prior: Prior) -> Iterator[Reason]:
        options, world = self.options, self.briefing.world
        yield from super().idle_options(prior)
        yield options.trust == 0, "d", "at `trust` 0"
        if "tables" in options.model_fields_set:
            wide = widen(prior, world, options.doubt)[0]
            solved = any(one.is_shrewd for one in wide.doubts) or tabled_rows(wide, world)
            yield not solved, "tables", "where no table would be solved"
        if "doubt" in options.model_fields_set:
            doubts = widen(prior, world, 0.5, options.tables)[0].doubts
            yield not doubts, "doubt", "where there is nothing to add to the prior"

    def with_doubts(self, prior: Prior) -> Prior:
        trust, doubt = self.options.trust, self.options.doubt
        wide, self._grouped = widen(prior, self.briefing.world, doubt, self.options.tables)
        # Doubts insure against the prior, so only trust past 1 - doubt gives any up to its draw.
        self._trusted = np.full(len(wide.rows), max(0.0, 1 - (1 - trust) / max(doubt, 1e-9)))
        self._trusted[: len(prior.hypotheses)] = trust
        return wide

    def decide(self, observation: Observation, belief: Belief, rng: Generator) -> Decision:
        """Truncate, draw, plan. The referee has observed, and updated the belief."""
        if observation.previous is None:
            self._noise = rng.gumbel(size=len(belief.posterior))
            self._planner = Planner(observation, belief.prior, self.briefing.effort, self.options)
        kept = self._kept = truncate(belief.posterior, self.options.d)
        drawn = self._drawn = lasting_draw(belief.posterior, kept, self._noise)
        given_up = belief.row_posterior * self._trusted + 1e-300  # lest the draw's underflow
        led = given_up * self._grouped[drawn]
        shares = np.abs(belief.row_posterior - given_up) + led * (given_up.sum() / led.sum())
        self._planner.drawn = drawn if self.options.trust else -1
        problem = self._planner.carry_on(observation, belief, shares, rng)
        self._planner.improve(problem, observation, shares)
        if not self.explains:
            return bare_decision(problem, drawn)
        return explain(observation, problem, belief, self._grouped[drawn], drawn, kept)

    def around(self, observation: Observation, belief: Belief, ghost: int, order: int) -> Decision:
        drawn, problem = self._drawn, self._planner.problem(belief)
        action = problem.actions.number(observation.ghosts[ghost], order)
        if problem.plan[1, ghost] != action:
            self._planner.improve_around(problem, ghost, action)
        return explain(observation, problem, belief, self._grouped[drawn], drawn, self._kept)

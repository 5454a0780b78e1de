"""`tts`: truncated Thompson sampling, hedged against the rest of the posterior."""

from collections.abc import Iterator

import numpy as np
from pydantic import Field

from pacpursuit.belief.belief import Belief, Prior, update
from pacpursuit.belief.draw import lasting_draw, truncate
from pacpursuit.ghosts.team import Believer, Briefing, Decision, ThompsonOptions
from pacpursuit.ghosts.tts.doubt import widen
from pacpursuit.ghosts.tts.plans import Plan
from pacpursuit.ghosts.tts.reasons import explain
from pacpursuit.support.validation import Chance
from pacpursuit.world.senses import Observation


class HedgedOptions(ThompsonOptions):
    trust: Chance = 0.6  # the share of the plan that goes to the draw
    doubt: float = Field(default=0.4, ge=0, lt=1)
    particles: int | None = Field(default=None, ge=1, le=10_000)
    horizon: int | None = Field(default=None, ge=1, le=200)
    hedge: float = Field(default=0.05, ge=0, allow_inf_nan=True)  # accepted, with a note


class HedgedThompson(Believer):
    Options = HedgedOptions
    options: HedgedOptions
    uses_effort = uses_actions = compiles_aside = True

    def __init__(self, options: HedgedOptions, briefing: Briefing) -> None:
        super().__init__(options, briefing)
        self._wide: Belief | None = None

    def decide(
        self, observation: Observation, belief: Belief, rng: np.random.Generator
    ) -> Decision:
        """Truncate, draw, plan. The referee has observed, and updated the belief."""
        if observation.previous is None:
            self._begin_life(observation, belief, rng)
        kept = truncate(belief.posterior, self.options.d)
        drawn = lasting_draw(belief.posterior, kept, self._noise)

        wide = self._with_doubts(observation, belief)
        shares = self._doubting.shares(wide.posterior, drawn, self.options.trust)
        task = self._plan.carry_on(observation, wide, shares, belief.heat, rng)
        self._plan.improve(task, observation, shares)
        self._latest = task.suspects, task.outlook, drawn, kept
        return explain(observation, belief, task, self._doubting.kin[drawn], drawn, kept)

    def around(self, observation: Observation, belief: Belief, ghost: int, order: int) -> Decision:
        suspects, outlook, drawn, kept = self._latest
        task = self._plan.task(self._wide or belief, suspects, outlook)
        action = task.actions.number(observation.ghosts[ghost], order)
        if task.plan[1, ghost] != action:
            self._plan.improve_around(task, ghost, action)
        return explain(observation, belief, task, self._doubting.kin[drawn], drawn, kept)

    def rehearse(self, observation: Observation, belief: Belief, aside: bool) -> None:
        plan, shares = Plan(observation, belief.prior, 1.0, None, None), belief.posterior
        if aside:
            plan.rehearse_search(belief)
            return
        task = plan.carry_on(observation, belief, shares, belief.heat, np.random.default_rng(0))
        explain(observation, belief, task, shares, 0, ())

    def idle_options(self, prior: Prior) -> Iterator[tuple[bool, str, str]]:
        yield from super().idle_options(prior)
        yield True, "hedge", "now that `trust` is the share of the plan that goes to the draw"
        yield len(prior.hypotheses) == 1, "trust", "with one hypothesis"
        yield self.options.trust == 0, "d", "at `trust` 0"
        doubts = len(widen(prior, self.briefing.world, 0.5).prior.hypotheses)
        yield doubts == len(prior.hypotheses), "doubt", "where there is nothing to add to the prior"

    def _begin_life(
        self, observation: Observation, belief: Belief, rng: np.random.Generator
    ) -> None:
        options = self.options
        self._noise = rng.gumbel(size=len(belief.posterior))
        self._doubting = widen(belief.prior, observation.world, options.doubt)
        budget = self.briefing.effort, options.particles, options.horizon
        self._plan = Plan(observation, self._doubting.prior, *budget)

    def _with_doubts(self, observation: Observation, belief: Belief) -> Belief:
        """The same evidence, under the wider prior."""
        if len(self._doubting.prior.hypotheses) == len(belief.posterior):
            return belief
        self._wide = update(self._doubting.prior, self._wide, observation, belief)
        return self._wide

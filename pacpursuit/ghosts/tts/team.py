"""`tts`: truncated Thompson sampling, hedged against the rest of the posterior."""

import numpy as np
from pydantic import Field

from pacpursuit.belief.belief import Belief, update
from pacpursuit.belief.draw import draw, truncate
from pacpursuit.ghosts.team import Believer, Briefing, Decision, ThompsonOptions
from pacpursuit.ghosts.tts.doubt import widen
from pacpursuit.ghosts.tts.rollouts import NO_WAYPOINT
from pacpursuit.ghosts.tts.search import Search, sample_particles
from pacpursuit.support.compiled import Flags
from pacpursuit.world.senses import Observation

# Escapes to a goal are rare and cost much, so it takes many particles to see them, and the more
# cells there are, the more ways to slip past. With no goals, costs vary little.
PARTICLES_WITH_GOALS, PARTICLES_WITHOUT = (128, 400), 10  # with goals: one a cell, in this range


class HedgedOptions(ThompsonOptions):
    hedge: float = Field(default=0.02, ge=0, allow_inf_nan=True)  # in ticks of expected cost
    doubt: float = Field(default=0.12, ge=0, lt=1)
    particles: int | None = Field(default=None, ge=1, le=10_000)
    horizon: int = Field(default=30, ge=1, le=200)


class HedgedThompson(Believer):
    Options = HedgedOptions
    options: HedgedOptions

    def __init__(self, options: HedgedOptions, briefing: Briefing) -> None:
        super().__init__(options, briefing)
        self._doubting: Belief | None = None
        self._waypoints: list[int] = []

    def decide(
        self, observation: Observation, belief: Belief, rng: np.random.Generator
    ) -> Decision:
        """Truncate, draw, plan. The referee has observed, and updated the belief."""
        options = self.options
        kept = truncate(belief.posterior, options.d)
        drawn = draw(belief.posterior, kept, rng)
        wider, is_drawn = self._with_doubt(observation, belief, drawn)
        sample = sample_particles(wider, is_drawn, self._particles(belief), options.horizon, rng)
        if observation.previous is None:
            self._waypoints = [NO_WAYPOINT] * len(observation.ghosts)
        decision = Search(observation, wider, sample, rng).improve(self._waypoints, options.hedge)
        return decision._replace(draw=drawn, kept=kept)

    def _with_doubt(
        self, observation: Observation, belief: Belief, drawn: int
    ) -> tuple[Belief, Flags]:
        """The belief to plan on, and which of its hypotheses stand for the one drawn."""
        prior, parents = widen(belief.prior, belief.world, self.options.doubt)
        if len(parents) > len(belief.prior.hypotheses):
            belief = self._doubting = update(prior, self._doubting, observation)
        return belief, np.array(parents) == drawn

    def _particles(self, belief: Belief) -> int:
        usual = PARTICLES_WITHOUT
        if any(hypothesis.goals for hypothesis in belief.prior.hypotheses):
            usual = int(np.clip(belief.world.size, *PARTICLES_WITH_GOALS))
        return self.options.particles or max(1, round(usual * self.briefing.effort))

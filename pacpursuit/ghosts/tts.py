"""`tts`: truncated Thompson sampling, hedged against the rest of the posterior."""

import numpy as np
from pydantic import Field

from pacpursuit.belief.belief import Belief, update
from pacpursuit.belief.draw import draw, truncate
from pacpursuit.ghosts.doubt import widen
from pacpursuit.ghosts.search import Search
from pacpursuit.ghosts.team import Believer, Briefing, Decision
from pacpursuit.support.validation import Chance, Model
from pacpursuit.world.senses import Observation


class HedgedOptions(Model):
    d: Chance = 0.9
    hedge: float = Field(0.05, ge=0, allow_inf_nan=True)  # in ticks of expected cost
    doubt: float = Field(0.1, ge=0, lt=1)
    budget: int = Field(30_000, ge=1, le=10_000_000)  # rollout ticks for one decision
    horizon: int = Field(30, ge=1, le=1000)


class HedgedThompson(Believer):
    Options = HedgedOptions
    options: HedgedOptions

    def __init__(self, options: HedgedOptions, briefing: Briefing) -> None:
        super().__init__(options, briefing)
        budget = round(options.budget * briefing.effort)
        self._search = Search(budget, options.horizon, options.hedge)
        self._doubting: Belief | None = None

    def decide(
        self, observation: Observation, belief: Belief, rng: np.random.Generator
    ) -> Decision:
        kept = truncate(belief.posterior, self.options.d)
        drawn = draw(belief.posterior, kept, rng)
        wider, parents = widen(belief.prior, belief.world, self.options.doubt)
        if len(wider.hypotheses) > len(belief.prior.hypotheses):
            belief = self._doubting = update(wider, self._doubting, observation)
        decision = self._search.plan(observation, belief, np.array(parents) == drawn, rng)
        return decision._replace(draw=drawn, kept=kept)

"""`tts`: truncated Thompson sampling, hedged against the rest of the posterior."""

import numpy as np
from pydantic import Field

from pacpursuit.belief.belief import Belief, update
from pacpursuit.belief.draw import draw, truncate
from pacpursuit.ghosts.team import Believer, Briefing, Decision, ThompsonOptions
from pacpursuit.ghosts.tts.choosing import Question
from pacpursuit.ghosts.tts.closing import close_in
from pacpursuit.ghosts.tts.doubt import widen
from pacpursuit.ghosts.tts.pincers import Pincers
from pacpursuit.ghosts.tts.prospects import prospects_for
from pacpursuit.ghosts.tts.rollouts import NO_WAYPOINT
from pacpursuit.ghosts.tts.sweeping import DEPTH, sweep
from pacpursuit.support.compiled import Ints
from pacpursuit.world.layout import DOT, Layout
from pacpursuit.world.senses import Observation

PARTICLES = 13
CONTAINED = 4  # ticks of search; up to this, best play or an evader among dots is not yet lost


class HedgedOptions(ThompsonOptions):
    hedge: float = Field(default=0.05, ge=0, allow_inf_nan=True)  # in ticks of expected cost
    doubt: float = Field(default=0.17, ge=0, lt=1)
    particles: int | None = Field(default=None, ge=1, le=10_000)
    horizon: int = Field(default=20, ge=1, le=200)


class HedgedThompson(Believer):
    Options = HedgedOptions
    options: HedgedOptions
    uses_effort = True

    @staticmethod
    def compiled_aside(layout: Layout) -> tuple[str, str] | None:
        return ("tag", "tts:doubt=0") if DOT in layout.tiles else None

    def __init__(self, options: HedgedOptions, briefing: Briefing) -> None:
        super().__init__(options, briefing)
        self._doubting: Belief | None = None
        self._paths: Ints | None = None  # the last tick's plan, if it was a search
        self._waypoints: list[int] = []  # the same, if it was a pincer
        if not briefing.world.arena.rules.dots:
            self.notes += [
                f"tts: `{name}` applies only to rollouts, which it needs in mazes with dots, and "
                "in worlds with no goal that are too large to solve"
                for name in sorted(options.model_fields_set & {"particles", "horizon"})
            ]

    def decide(
        self, observation: Observation, belief: Belief, rng: np.random.Generator
    ) -> Decision:
        """Truncate, draw, plan. The referee has observed, and updated the belief."""
        kept = truncate(belief.posterior, self.options.d)
        drawn = draw(belief.posterior, kept, rng)
        decision = self._plan(self._ask(observation, belief, drawn, rng), belief)
        return decision._replace(draw=drawn, kept=kept)

    def rehearse(self, observation: Observation, belief: Belief, rng: np.random.Generator) -> None:
        question = self._ask(observation, belief, 0, rng)
        solved, goalless = question.belief.strategies.games.size, not self._has_goal.all()
        if solved or self._has_goal.any():
            close_in(question, self._prospects)
        if goalless:
            self._search(question._replace(belief=belief), None)
        if observation.pellets or (goalless and not solved):
            self._pincer(question)

    def _plan(self, question: Question, as_given: Belief) -> Decision:
        """Search for an evader that is lost. Close in on one that is not, or that must come by."""
        paths, self._paths = self._paths, None
        belief, prospects = question.belief, self._prospects
        calm = "frightened" not in question.observation.modes
        if calm and belief.posterior.dot(self._has_goal) > 0.5:
            return close_in(question, prospects)
        shrewd = belief.posterior[prospects.traits["shrewd"]].sum() > 0.5
        hemmed_in = CONTAINED if shrewd or question.observation.world.arena.rules.dots else 1
        if calm and question.search_ticks > hemmed_in and not question.located:
            return self._search(question._replace(belief=as_given), paths)
        if calm and belief.strategies.games.size:
            return close_in(question, prospects)
        return self._pincer(question)

    def _ask(
        self, observation: Observation, belief: Belief, drawn: int, rng: np.random.Generator
    ) -> Question:
        world = observation.world
        if observation.previous is None:
            self._prior = widen(belief.prior, world, self.options.doubt)
            self._prospects = prospects_for(self._prior, world)
            self._has_goal = np.array([float(bool(one.goals)) for one in self._prior.hypotheses])
            self._paths, self._waypoints = None, [NO_WAYPOINT] * len(observation.ghosts)
        if len(self._prior.hypotheses) > len(belief.posterior):
            belief = self._doubting = update(self._prior, self._doubting, observation, belief)
        gap = world.beyond_sight(observation.ghosts)
        sight = -int(gap.min())
        # The cells that the belief is spread over, against those that come into sight in a tick.
        ticks = (sight + 1) / float((belief.heat**2).sum() * np.count_nonzero(gap <= 0))
        hedge, effort = self.options.hedge, self.briefing.effort
        return Question(observation, belief, drawn, hedge, gap, ticks, effort, rng)

    def _search(self, question: Question, last: Ints | None) -> Decision:
        paths = self._paths = np.empty((DEPTH + 1, len(self._waypoints)), np.int32)
        observation, replan = question.observation, np.ones(len(self._waypoints), np.bool_)
        if last is None or tuple(last[1].tolist()) != observation.ghosts:
            paths[:] = observation.ghosts
        else:
            paths[:-1], paths[-1] = last[1:], last[-1]
            if observation.tip is None and len(replan) > 1:  # with no news, they take it in turns
                replan[observation.tick % 2 :: 2] = False
        return sweep(
            question, self._prospects.traits[: len(question.belief.posterior)], paths, replan
        )

    def _pincer(self, question: Question) -> Decision:
        count = self.options.particles or max(1, round(PARTICLES * question.effort))
        return Pincers(question, count, self.options.horizon).improve(self._waypoints)

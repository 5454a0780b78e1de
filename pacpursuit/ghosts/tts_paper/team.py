"""`tts-paper`: the paper's Algorithm 1."""

from collections.abc import Iterator
from typing import Literal

import numpy as np
from numpy.random import Generator
from pydantic import Field

from pacpursuit.belief.belief import Belief, Prior
from pacpursuit.belief.draw import draw, truncate
from pacpursuit.evaders.moves import motion_on
from pacpursuit.ghosts.baselines import heuristics
from pacpursuit.ghosts.baselines.greedy import follow, next_outlook, plain_roles
from pacpursuit.ghosts.baselines.heuristics import MOST_TIED, new_steering, rank
from pacpursuit.ghosts.team import Believer, Briefing, Decision, ThompsonOptions, with_scans
from pacpursuit.ghosts.tts_paper.path_values import Particles, Simulation, value_paths
from pacpursuit.support import limits
from pacpursuit.support.compiled import Floats, Ints
from pacpursuit.support.validation import Reason
from pacpursuit.world import Observation, World
from pacpursuit.world.actions import actions_in

POLICIES = {
    "coverage": heuristics.COVERAGE,
    "local-max": heuristics.LOCAL_MAX,
    "global-max": heuristics.GLOBAL_MAX,
}


class PaperOptions(ThompsonOptions):
    lookahead: int = Field(default=1, ge=0, le=2)
    draws: Literal["once", "each"] = "once"
    base: Literal["coverage", "local-max", "global-max"] = "coverage"
    location: Literal["belief", "likeliest"] = "belief"
    discount: float = Field(default=1.0, gt=0, le=1)
    samples: int = Field(default=12, ge=1, le=10_000)
    horizon: int = Field(default=50, ge=2, le=1000)


class PaperThompson(Believer):
    Options = PaperOptions
    options: PaperOptions

    def __init__(self, options: PaperOptions, briefing: Briefing) -> None:
        super().__init__(options, briefing)
        world = briefing.world
        self.uses_effort = self.uses_actions = options.lookahead > 0
        ghosts = len(world.layout.homes)
        size = actions_in(world).most ** (ghosts * options.lookahead)
        if size > limits.JOINT_PATHS:
            count = f"{size:,}" if size < 10**12 else f"{size:.1e}"
            raise ValueError(
                f"{ghosts} ghosts at lookahead {options.lookahead} have up to {count} joint paths "
                f"a tick, over the limit of {limits.JOINT_PATHS:,}; use a shorter lookahead, "
                "or tts, which plans one ghost at a time"
            )

    def idle_options(self, prior: Prior) -> Iterator[Reason]:
        lookahead, of_rollouts = self.options.lookahead, "location discount samples horizon"
        yield from super().idle_options(prior)
        yield lookahead == 0, of_rollouts, "at `lookahead` 0, which has no rollouts"
        yield self.options.horizon <= lookahead, "base", "unless `horizon` is past `lookahead`"

    def decide(self, observation: Observation, belief: Belief, rng: Generator) -> Decision:
        """Lines 14 and 15 of Algorithm 1. The referee has done 9 to 13, the belief update."""
        kept = truncate(belief.posterior, self.options.d)
        drawn = draw(belief.posterior, kept, rng)
        shares = np.zeros(len(belief.posterior))  # of the simulations, by strategy
        if self.options.draws == "once":
            shares[drawn] = 1.0
        else:
            shares[list(kept)] = belief.posterior[list(kept)] / belief.posterior[list(kept)].sum()
        if self.options.lookahead == 0:
            outlook = next_outlook(observation, belief, shares)
            decision = follow(POLICIES[self.options.base], observation, outlook, rng)
        else:
            decision = self._best(observation, belief, shares, rng)
        return decision._replace(draw=drawn, kept=kept)

    def _best(self, seen: Observation, belief: Belief, shares: Floats, rng: Generator) -> Decision:
        samples = max(1, round(self.options.samples * self.briefing.effort))
        samples *= int(np.count_nonzero(shares))
        counts = samples * (shares > 0)
        if np.count_nonzero(shares) > 1:
            counts = np.bincount(spread_evenly(shares, samples, rng), minlength=len(shares))
        paths = joint_paths(seen.world, seen.ghosts, self.options.lookahead)
        listed = actions_in(seen.world).listed
        # Those that end alike share their rollouts.
        paths = paths[np.lexsort(listed["end"][paths[:, -1]].T)]
        values = np.zeros(len(paths))
        for drawn, count in enumerate(counts.tolist()):
            if count:
                found = self._values(seen, belief, drawn, count, listed["order"][paths], rng)
                values += count / samples * found
        best = listed[paths[rng.choice(np.flatnonzero(values >= values.max() - heuristics.TIE))]]
        moves, targets = (tuple(best["end"][at].tolist()) for at in (0, -1))
        return Decision(moves, targets, with_scans(plain_roles(seen), best["order"][0]))

    def _values(
        self, now: Observation, belief: Belief, drawn: int, count: int, paths: Ints, rng: Generator
    ) -> Floats:
        """The paper's Q for each path, against one strategy."""
        options, world, board = self.options, now.world, now.board
        if options.location == "likeliest":
            cells = np.full(count, belief.states[drawn].argmax(), np.int32)
        else:
            cells = spread_evenly(belief.states[drawn], count, rng)
        previous = cells
        if belief.strategies.headed:
            cells, previous = world.origins[cells], world.arena.moves[cells].astype(np.int32)
        uniforms, ghost_uniforms = rng.random((2, count, options.horizon))
        particles = Particles(np.full(count, drawn, np.int32), cells, previous, uniforms)

        forecasts = belief.forecast(board, drawn, options.horizon + 1)
        forecasts[-1] = 0.0  # the row for a sighted evader
        ghosts = len(board.ghosts)
        outlooks = rank(forecasts, ghosts + MOST_TIED + world.most_moves)
        rolls = rng.random((count, options.horizon, ghosts * world.rules.has_rolls))
        motion, values = motion_on(world, board.copy(), belief.strategies), np.zeros(len(paths))
        play = POLICIES[options.base], options.discount, outlooks, ghost_uniforms, rolls
        simulation = Simulation(motion, *play, world.prices, new_steering(ghosts))
        value_paths(board, particles, paths, simulation, values)
        return values


def spread_evenly(weights: Floats, count: int, rng: Generator) -> Ints:
    """Systematic sampling: indices into the flat weights, each about its due number of times."""
    totals = np.cumsum(weights)
    marks = (np.arange(count) + rng.random()) / count * totals[-1]
    return np.array(np.searchsorted(totals, marks, side="right"), np.int32)


def joint_paths(world: World, cells: tuple[int, ...], steps: int) -> Ints:
    """Every way for the ghosts to take this many actions: (paths, steps, ghosts)."""
    (first, listed, *_), own = actions_in(world), []
    for cell in cells:
        walks: list[tuple[int, ...]] = [(int(first[cell]),)]
        for _ in range(steps):
            ends = listed["end"][[walk[-1] for walk in walks]].tolist()
            onward = zip(walks, (range(first[end], first[end + 1]) for end in ends), strict=True)
            walks = [(*walk, action) for walk, actions in onward for action in actions]
        own.append(np.array(walks, np.int32)[:, 1:])
    picks = np.indices([len(walks) for walks in own]).reshape(len(own), -1)
    return np.stack([walks[pick] for walks, pick in zip(own, picks, strict=True)], axis=2)

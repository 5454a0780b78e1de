"""Fits styles and habits to whole tracks, by expectation maximisation."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pacpursuit.belief.belief import Prior, switch_chances
from pacpursuit.evaders.kinds import FEATURES
from pacpursuit.evaders.strategy import Strategy, behaviour
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.memory import habits
from pacpursuit.memory.habits import IMAGINED, NO_COUNTS, Counts
from pacpursuit.memory.trellis import Life, Trellis, goal_fit, smooth, trellis_of
from pacpursuit.support import limits, report
from pacpursuit.support.compiled import Floats, Singles
from pacpursuit.world import Goals, World

RIDGE = 0.1  # the precision of a normal prior on each weight, which keeps rare features finite
MOST_ROUNDS, TOLERANCE = 40, 2e-4  # the second is in nats a move
_WANDERER = (Strategy(name="any", behaviours=(behaviour("wanderer"),)),)


class Track(NamedTuple):
    game: int
    life: Life
    trellis: Trellis


def track_of(game: int, life: Life) -> Track:
    trellis = trellis_of(life, tabulate(_WANDERER, 0.0, life.world), headed=True, features=True)
    assert trellis is not None  # a track is cut into stretches that fit
    return Track(game, life._replace(ticks=()), trellis)


def log_chance(prior: Prior, life: Life) -> float:
    """Of its moves under this prior, whatever ended them."""
    strategies = tabulate(prior.hypotheses, prior.slip, life.world)
    trellis = trellis_of(life, strategies, strategies.headed, features=False)
    assert trellis is not None
    change = switch_chances(prior.weights, prior.switch)
    return smooth(trellis, trellis.chances, prior.weights, change)[1]


class Mixture(NamedTuple):
    """Each style goes with each set of goals."""

    styles: Floats  # (styles, features)
    shares: Floats  # (goal sets * styles,)
    log_evidence: float = -np.inf

    @property
    def size(self) -> int:
        return self.styles.size + self.shares.size


class Fitter:
    """The tracks' edges, laid end to end."""

    def __init__(self, tracks: Sequence[Track], goal_sets: Sequence[Goals], switch: float) -> None:
        self.tracks, self.goal_sets, self.switch = tracks, goal_sets, switch
        self.moves = sum(one.trellis.ticks for one in tracks)
        ends = np.cumsum([len(one.trellis.edges) for one in tracks]).tolist()
        self._spans = [*map(slice, [0, *ends], ends)]
        self._features = np.concatenate([one.trellis.features for one in tracks])
        fresh = np.concatenate([np.diff(one.trellis.edges["source"], prepend=-1) for one in tracks])
        self._starts, self._nodes = np.flatnonzero(fresh), (fresh > 0).cumsum() - 1
        self._fits = np.concatenate([goal_fit(one.trellis, one.life, goal_sets) for one in tracks])
        self._moves = np.concatenate([one.trellis.edges["move"] for one in tracks])

    def best_mixture(self, counts: Sequence[int]) -> Mixture:
        """Of these numbers of styles, the one with the best Bayesian information criterion."""
        even = np.full(len(self.goal_sets), 1 / len(self.goal_sets))
        one = self.improved(Mixture(np.zeros((1, len(FEATURES))), even))
        found = [one if count == 1 else self.improved(self._split(one, count)) for count in counts]
        cost = np.log(self.moves) / 2
        return max(found, key=lambda fit: fit.log_evidence - cost * fit.size)

    def improved(self, mixture: Mixture) -> Mixture:
        for done in range(MOST_ROUNDS):
            report(f"Fitting {len(mixture.styles)} style(s)", done, MOST_ROUNDS)
            chances = self.chances(mixture.styles)
            flows, shares, log_evidence = self.expected(chances, mixture.shares)
            if log_evidence - mixture.log_evidence < TOLERANCE * self.moves and done > 5:
                break
            by_style = flows.reshape(len(flows), len(self.goal_sets), -1).transpose(2, 1, 0)
            styles = [self._newton(*pair) for pair in zip(mixture.styles, by_style, strict=True)]
            mixture = Mixture(np.array(styles), shares, log_evidence)
        return mixture

    def chances(self, styles: Floats) -> Singles:
        """(edges, goal sets * styles)"""
        each = map(self._with_goals, self.goal_sets)
        return np.stack([self._softmax(found, style) for found in each for style in styles], 1)

    def expected(self, chances: Singles, shares: Floats) -> tuple[Singles, Floats, float]:
        """The E step: each edge's flows, each strategy's share of the play, and the evidence."""
        chances = chances * self._fits.repeat(len(shares) // len(self.goal_sets), axis=1)
        flows, total, explained = np.zeros_like(chances), 0.0, np.full(len(shares), 1e-3)
        change = switch_chances(shares, self.switch)
        for track, span in zip(self.tracks, self._spans, strict=True):
            flows[span], log_evidence = smooth(track.trellis, chances[span], shares, change)
            if log_evidence > -np.inf:
                total += log_evidence
                explained += flows[span].sum(axis=0) / (1 if self.switch else track.trellis.ticks)
        return flows, explained / explained.sum(), total

    def unexplained(self, mixture: Mixture) -> set[int]:
        """The games of which no set of goals allows any part."""
        flows = self.expected(self.chances(mixture.styles), mixture.shares)[0]
        pairs = zip(self.tracks, self._spans, strict=True)
        explained = {one.game for one, at in pairs if flows[at].any()}
        return {one.game for one in self.tracks} - explained

    def slopes(self, weights: Floats, taken: Singles) -> tuple[Floats, Floats]:
        """The gradient and curvature of a conditional logit, for (goal sets, edges) flows."""
        gradient, curvature = np.zeros(len(weights)), np.zeros((len(weights),) * 2)
        for goals, flow in zip(self.goal_sets, taken, strict=True):
            features, visits = self._with_goals(goals), np.add.reduceat(flow, self._starts)
            chances = self._softmax(features, weights)
            means = np.add.reduceat(features * chances[:, None], self._starts)
            due = chances * visits[self._nodes]
            gradient += (flow - due) @ features
            curvature += (features.T * due) @ features - (means.T * visits) @ means
        return gradient, curvature

    def _newton(self, weights: Floats, taken: Singles) -> Floats:
        gradient, curvature = self.slopes(weights, taken)
        step = np.linalg.solve(curvature + RIDGE * np.eye(len(weights)), gradient - RIDGE * weights)
        return np.asarray(weights + step / max(1.0, abs(step).max() / 2))  # far off, it overshoots

    def _split(self, one: Mixture, count: int) -> Mixture:
        """Styles to start from, each fitted to tracks that pull the one style the same way."""
        flows = self.expected(chances := self.chances(one.styles), one.shares)[0]
        due = chances * np.add.reduceat(flows, self._starts)[self._nodes]
        surplus, goal_sets = flows - due, enumerate(self.goal_sets)
        pulls = sum(self._with_goals(goals) * surplus[:, [at]] for at, goals in goal_sets)
        starts = [span.start for span in self._spans]
        if len(starts) < 4 * count:  # too few, so take stretches of them
            starts = np.linspace(0, len(flows), 4 * count, endpoint=False, dtype=int).tolist()
        lengths = np.diff([*starts, len(flows)])
        curvature = self.slopes(one.styles[0], flows.T)[1] + RIDGE * np.eye(len(FEATURES))
        pulls = np.add.reduceat(pulls, starts) / np.sqrt(np.maximum(1, lengths))[:, None]
        pulls = np.linalg.solve(np.linalg.cholesky(curvature), pulls.T).T
        ranks = np.linalg.svd(pulls, full_matrices=False)[0][:, 0].argsort().argsort()
        groups = np.repeat(ranks * count // len(ranks), lengths)
        styles = [self._newton(one.styles[0], flows.T * (groups == at)) for at in range(count)]
        return Mixture(np.array(styles), one.shares.repeat(count) / count)

    def _with_goals(self, goals: Goals) -> Singles:
        """The features. The last is the gain on these goals, until the next call."""
        if goals:
            world = self.tracks[0].life.world
            steps = world.distance_to(goals)
            gains = steps[world.origins] - steps[world.arena.moves]
            self._features[:, -1] = gains[self._moves].clip(-1)
        return self._features

    def _softmax(self, features: Singles, weights: Floats) -> Singles:
        scores = features @ weights.astype(np.float32)
        tops = np.maximum.reduceat(scores, self._starts)[self._nodes]
        odds = np.exp(np.maximum(scores - tops, -60))
        return np.asarray(odds / np.add.reduceat(odds, self._starts)[self._nodes])

    def prior(self, mixture: Mixture, world: World) -> Prior:
        """The styles, and a habit for each set of goals if habits foretell other games."""
        count, shares = len(mixture.styles), mixture.shares.reshape(len(self.goal_sets), -1)
        chances = self.chances(mixture.styles)
        flows = self.expected(chances, mixture.shares)[0].reshape(len(chances), -1, count).sum(2)
        chances, bases, found = chances.reshape(len(chances), -1, count), shares.argmax(axis=1), []
        foretold = np.zeros((len(chances), len(bases), 1), np.float32)
        for at, goals in enumerate(self.goal_sets):
            report("Looking for habits", at, len(bases))
            to = f" to {'/'.join(map(world.name, goals[:4]))}"[:150] * bool(goals)
            numbered = enumerate(mixture.styles, 1)
            styles = [_style(f"style {number}{to}", one, goals) for number, one in numbered]
            base = chances[:, at, bases[at]]
            counts, imagined, foretold[:, at, 0] = self._habit(world, flows[:, at], base)
            likings = {world.layout.digest: counts.likings(world, True, imagined)}
            habit = {"name": f"habit{to}", "likings": likings}
            found += [*styles, styles[bases[at]].model_copy(update=habit)]
        chances = np.concatenate([chances, foretold], 2).reshape(len(chances), -1)
        weights = np.column_stack([shares, shares.sum(axis=1)]).ravel() / 2
        for _ in range(8):
            _, weights, log_evidence = self.expected(chances, weights)
        if log_evidence < mixture.log_evidence + np.log(self.moves) * len(bases):
            weights = np.column_stack([shares, np.zeros(len(shares))]).ravel()
        # A habit never stands alone, so that it need not explain a stranger.
        least = 0.01 / len(weights)
        rounded = [float(f"{max(weight, least * (weight > 0)):.3g}") for weight in weights]
        ranks = weights.reshape(len(bases), -1).copy()
        ranks[np.arange(len(bases)), bases] += 1  # so that the limit leaves each goal a style
        kept = sorted(np.argsort(-ranks.ravel(), kind="stable")[: limits.HYPOTHESES].tolist())
        weighed = (found[at].model_copy(update={"weight": rounded[at]}) for at in kept)
        return Prior(hypotheses=tuple(one for one in weighed if one.weight), switch=self.switch)

    def _habit(self, world: World, taken: Singles, base: Singles) -> tuple[Counts, float, Singles]:
        """Its counts, its imagined visits, and each edge's chance from the other games' counts."""
        every, digest = zip(self.tracks, self._spans, strict=True), world.layout.digest
        here = (pair for pair in every if pair[0].life.world.layout.digest == digest)
        own = [(track, span, habits.keys_of(track.trellis, world, True)) for track, span in here]
        games = dict[int, Counts]()
        for track, span, keys in own:
            counts = habits.counted(track.trellis, keys, taken[span], base[span])
            games[track.game] = games[track.game].plus(counts) if track.game in games else counts
        total = habits.summed(*map(np.concatenate, zip(NO_COUNTS, *games.values(), strict=True)))
        known = total.at(np.concatenate([NO_COUNTS.keys, *(keys for *_, keys in own)]))
        others, scores, start = [], np.zeros(len(IMAGINED)), 0
        for track, span, keys in own:
            of_all = known[:, start : start + len(keys)]
            others.append(np.maximum(0, of_all - games[track.game].at(keys)))
            scores += habits.scores(track.trellis, taken[span], base[span], others[-1])
            start += len(keys)
        imagined, foretold = IMAGINED[int(scores.argmax())], base.copy()
        for (track, span, _), rest in zip(own, others, strict=True):
            foretold[span] = habits.with_likings(track.trellis, base[span], rest, imagined)
        return NO_COUNTS.plus(total), imagined, foretold


def _style(name: str, weights: Floats, goals: Goals) -> Strategy:
    pairs = zip(FEATURES, weights.clip(-100, 100).round(2).tolist(), strict=True)
    part = behaviour("style", weights={feature: weight for feature, weight in pairs if weight})
    return Strategy(name=name, behaviours=(part,), goals=goals)

"""Every interval covers at least 92%, against values that are known exactly."""

import numpy as np
import pytest
from scipy import stats

from pacpursuit import load_scenario, run_batch
from pacpursuit.batch.intervals import Mean, paired_rate_interval, rate_interval, t_point
from pacpursuit.batch.tally import _gap_uncertainty, _uncertainty

SIZES = (20, 100, 1000)


def test_t_and_wilson_agree_with_scipy():
    for degrees in (1, 2, 3, 4, 5, 9, 19, 999):
        assert t_point(degrees) == pytest.approx(stats.t.ppf(0.975, degrees), abs=1e-3)
    for successes, trials in ((0, 10), (10, 10), (77, 100), (9, 2000)):
        theirs = stats.binomtest(successes, trials).proportion_ci(method="wilson")
        assert rate_interval(successes, trials) == pytest.approx(tuple(theirs))


@pytest.mark.parametrize("games", SIZES)
def test_a_rate_is_covered_whatever_it_is(games):
    low, high = np.array([rate_interval(count, games) for count in range(games + 1)]).T
    for rate in np.r_[np.geomspace(1e-4, 0.5, 400), np.linspace(0.01, 0.99, 197)]:
        chances = stats.binom.pmf(np.arange(games + 1), games, rate)
        assert chances[(low <= rate) & (rate <= high)].sum() >= 0.92, rate


@pytest.mark.parametrize("games", SIZES)
def test_a_difference_of_rates_is_covered(games):
    rng = np.random.default_rng(0)
    for up in (0, 0.003, 0.02, 0.13, 0.4, 0.8):
        for down in (0, 0.01, 0.2):
            counts = rng.multinomial(games, [up, down, max(0, 1 - up - down)], 3000).tolist()
            ends = [paired_rate_interval(Mean(games, a - b, a + b)) for a, b, _ in counts]
            assert np.mean([low <= up - down <= high for low, high in ends]) >= 0.92, (up, down)


def mean_of(values):
    values = values.astype(np.int64)
    sums = len(values), values.sum(), (values**2).sum(), values.min(), values.max()
    return Mean(*map(int, sums))


TIMES = {  # a way to draw the ticks of a game, and their exact mean
    "a run to a goal": (lambda rng, n: 8 + rng.poisson(1.8, n), 9.8),
    "a blind search": (lambda rng, n: rng.geometric(1 / 40, n), 40),
    "a long tail": (
        lambda rng, n: rng.geometric(np.where(rng.random(n) < 0.2, 0.005, 0.03)),
        66.67,
    ),
    "nearly constant": (lambda rng, n: 14 + (rng.random(n) < 0.04), 14.04),
}


@pytest.mark.parametrize("games", SIZES)
@pytest.mark.parametrize("escapes", [0.001, 0.012, 0.23])
@pytest.mark.parametrize("kind", TIMES)
def test_means_costs_and_their_differences_are_covered(games, escapes, kind):
    rng, (draw, exact), covered = np.random.default_rng(1), TIMES[kind], []
    for _ in range(500):
        ticks, wins = draw(rng, games), rng.random(games) < escapes
        own = {"mean_ticks": ticks, "win_rate": wins, "cost": ticks + 99 * wins}
        other = {"mean_ticks": (quick := draw(rng, games) - 1), "win_rate": 0, "cost": quick}
        means = {name: mean_of(own[name]) for name in own}
        gaps = {name: mean_of(own[name] - other[name]) for name in own}
        found = {
            exact: _uncertainty("mean_ticks", means),
            exact + 99 * escapes: _uncertainty("cost", means),
            1: _gap_uncertainty("mean_ticks", gaps),
            1 + 99 * escapes: _gap_uncertainty("cost", gaps),
        }
        covered.append([low <= truth <= high for truth, (_, (low, high)) in found.items()])
    assert np.mean(covered, axis=0).min() >= 0.92


def test_real_batches_cover_the_exact_values_of_chase():
    rows = [run_batch("grid-10", ghosts="chase", games=20, seed=n, jobs=1)[0] for n in range(150)]
    for name, exact in (("capture_rate", 0.7737), ("capture_time", 10.181)):
        assert np.mean([row[f"{name}_low"] <= exact <= row[f"{name}_high"] for row in rows]) >= 0.92


def test_teams_that_never_differ_are_not_certainly_alike():
    scenario = load_scenario("grid-5")
    row = run_batch(scenario, ghosts=["chase", "Chase"], games=20, seed=0, jobs=1)[1]
    for name in ("capture_rate", "win_rate", "mean_ticks", "cost"):
        assert row[f"{name}_diff_low"] < row[f"{name}_diff"] == 0 < row[f"{name}_diff_high"]
        assert row[f"{name}_diff_se"] > 0

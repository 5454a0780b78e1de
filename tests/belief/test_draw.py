from collections import Counter

import numpy as np
import pytest

from pacpursuit.belief.draw import draw, lasting_draw, truncate


@pytest.mark.parametrize(
    ("posterior", "d", "kept"),
    [
        ([0.1, 0.6, 0.3], 0, (1,)),
        ([0.1, 0.6, 0.3], 0.6, (1,)),
        ([0.1, 0.6, 0.3], 0.9, (1, 2)),  # though 0.6 + 0.3 < 0.9 in floating point
        ([0.1, 0.6, 0.3], 0.91, (0, 1, 2)),
        ([0.25] * 4, 0, (0, 1, 2, 3)),
        ([0.5, 0.2, 0.2, 0.1], 0.6, (0, 1, 2)),
        ([1.0, 1e-30, 0.0], 1, (0, 1)),
    ],
)
def test_truncation_keeps_the_fewest_that_reach_d_and_their_ties(posterior, d, kept):
    assert truncate(np.array(posterior), d) == kept


def test_draws_follow_the_renormalised_posterior():
    rng, posterior = np.random.default_rng(0), np.array([0.1, 0.6, 0.3])
    counts = Counter(draw(posterior, (1, 2), rng) for _ in range(6000))
    assert counts[0] == 0
    assert counts[1] / 6000 == pytest.approx(2 / 3, abs=0.025)


@pytest.mark.parametrize("d", [0, 0.7, 1])
def test_a_lasting_draw_has_the_exact_odds_on_every_tick_of_a_run_of_posteriors(d):
    rng = np.random.default_rng(1)
    noises = rng.gumbel(size=(5000, 5))
    for posterior in rng.dirichlet(np.ones(5), 6):
        kept, odds = truncate(posterior, d), np.zeros(5)
        odds[list(kept)] = posterior[list(kept)] / posterior[list(kept)].sum()
        draws = [lasting_draw(posterior, kept, noise) for noise in noises]
        assert np.bincount(draws, minlength=5) / 5000 == pytest.approx(odds, abs=0.025)

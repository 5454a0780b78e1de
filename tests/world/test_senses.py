import numpy as np
import pytest

from pacpursuit import load_scenario
from pacpursuit.world.senses import Informant


def tips(**settings):
    world = load_scenario("grid-10", **settings).world()
    informant = Informant(world.rules.tip_rate, np.random.default_rng(0))
    found = [informant.tip(tick, world, 95) for tick in range(1, 20_001)]
    return [tip for tip in found if tip is not None]


def test_tips_come_at_their_rate_and_none_is_lost_by_waiting():
    found = tips()
    assert len(found) / 20_000 == pytest.approx(0.3, abs=0.012)  # not 1 - exp(-0.3) = 0.26
    assert set(found) == {3}


def test_a_false_tip_names_any_other_region():
    shares = np.bincount(found := tips(tip_truth=0.7)) / len(found)
    assert shares == pytest.approx([0.1, 0.1, 0.1, 0.7], abs=0.02)

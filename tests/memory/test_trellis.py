import itertools

import numpy as np
import pytest

from pacpursuit import load_scenario
from pacpursuit.belief.belief import switch_chances
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.memory.lives import observed, tracked
from pacpursuit.memory.trellis import goal_fit, smooth, trellis_of
from tests import plain
from tests.belief.test_belief import WORLDS
from tests.helpers import driven


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "name",
    [
        "vision, tips and goals",
        "sensors",
        "arcade",
        "swaps",
        "a style, a table, a route and likings",
    ],
)
def test_the_smoother_finds_the_filters_evidence_and_its_last_posterior(name):
    scenario = WORLDS[name]()
    game, prior = driven(scenario, ghosts="random", evader="prior", seed=1), scenario.prior
    minds = [
        game.mind
        for _ in itertools.takewhile(lambda one: one.tick == 0 or "ready" not in one.events, game)
    ]
    life, strategies = (
        observed([one.observation for one in minds]),
        tabulate(prior.hypotheses, prior.slip, game.world),
    )
    trellis = trellis_of(life, strategies, strategies.headed, features=False)
    chances = trellis.chances * goal_fit(trellis, life, [one.goals for one in prior.hypotheses])
    flows, evidence = smooth(
        trellis, chances, prior.weights, switch_chances(prior.weights, prior.switch)
    )
    assert evidence == pytest.approx(minds[-1].belief.log_total, abs=1e-3)
    assert flows[trellis.layers[-2] :].sum(axis=0) == pytest.approx(
        minds[-1].belief.posterior, abs=1e-4
    )
    assert np.add.reduceat(flows.sum(axis=1), trellis.layers[:-1]) == pytest.approx(1, abs=1e-4)


def test_the_moves_in_a_gap_have_the_chances_that_enumeration_gives():
    style = {"kind": "style", "weights": {"straight": 1.5, "back": -1}}
    scenario = load_scenario("grid-3", goal="none", hypotheses=[style])
    (one,), world, seen = (
        scenario.prior.hypotheses,
        scenario.world(),
        driven(scenario, seed=0).mind.observation,
    )
    due = np.zeros(len(world.origins))
    for middle in itertools.product(range(9), repeat=3):
        cells = [8, 8, *middle, 2]
        if any(world.distance(*step) > 1 for step in itertools.pairwise(cells)):
            continue
        turns = list(zip(cells, cells[1:], cells[2:], strict=False))
        chance = np.prod(
            [plain.move_chances(one, 0, seen, at, previous=by).get(to, 0) for by, at, to in turns]
        )
        np.add.at(due, world.move_numbers(cells[1:-1], cells[2:]), chance)
    life = tracked(world, [8, None, None, None, 2], itertools.repeat(seen.board), None)
    trellis = trellis_of(life, tabulate((one,), 0, world), headed=True, features=False)
    flows, _ = smooth(trellis, trellis.chances, np.ones(1), np.ones((1, 1)))
    assert np.bincount(trellis.edges["move"], flows[:, 0], len(due)) == pytest.approx(
        4 * due / due.sum(), abs=1e-6
    )

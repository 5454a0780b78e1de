"""The planner's parts, each against something slower and plainer."""

import itertools

import numpy as np
import pytest

from pacpursuit import load_scenario, new_game
from pacpursuit.ghosts.solver.chase import TICK
from pacpursuit.ghosts.tts import planner
from pacpursuit.ghosts.tts.cost_to_go import costs_for
from pacpursuit.ghosts.tts.prices import TIE_BREAK
from pacpursuit.ghosts.tts.team import HedgedOptions
from pacpursuit.world.actions import actions_in
from tests import plain
from tests.helpers import drawn


def plain_chances(game):
    """(from, to), for the only hypothesis."""
    (hypothesis,), size = game.scenario.prior.hypotheses, game.world.size
    chances = np.zeros((size, size))
    for cell in range(size):
        moves = plain.move_chances(hypothesis, 0, game._referee.observation, cell)
        chances[cell, list(moves)] = list(moves.values())
    return chances


def test_particles_stand_for_the_belief_at_its_shares():
    game, rng = new_game("grid-10", seed=1), np.random.default_rng(0)
    for _ in range(5):
        game.step()
    belief, shares = game._referee.belief, np.array([0.7, 0.1, 0.1, 0.1])
    own = planner.Planner(game._referee.observation, belief.prior, 0.15, HedgedOptions())
    mean, by_row = np.zeros(belief.location.shape), np.pad(shares, (0, len(belief.prior.doubts)))
    for _ in range(3000):
        listed = own.carry_on(game._referee.observation, belief, by_row, rng).particles.listed
        np.add.at(mean, (listed["strategy"], listed["cell"]), listed["weight"] / 3000)
    assert mean == pytest.approx(shares[:, None] * belief.location, abs=0.003)


@pytest.mark.parametrize(("swaps", "speed"), [(True, 1), (False, 1), (True, 0.6)])
def test_a_hypothesis_table_equals_plain_value_iteration(swaps, speed):
    rules = {"capture_range": 0, "swap_captures": swaps, "ghost_speed": speed}
    scenario = load_scenario("grid-4", prior_goals=2, prior_drifts=0.6, **rules)
    world, chances = scenario.world(), plain_chances(new_game(scenario, ghosts="random"))
    cost = np.zeros((16, 16))  # by ghost and evader

    def after(ghost, end):
        onward = np.tile(cost[end] * (np.arange(16) != end), (16, 1))
        onward[end, ghost] *= not swaps
        onward[:, 2] = 99
        return 1 + (chances * onward).sum(axis=1)

    for _ in range(150):
        each = [[after(ghost, end) for end in world.moves(ghost)] for ghost in range(16)]
        cost = np.array([speed * np.min(ends, axis=0) + (1 - speed) * ends[0] for ends in each])
    (table,) = costs_for(scenario.prior, world).tables
    playing = ~np.eye(16, dtype=bool) & (np.arange(16) != 2)
    assert (table / TICK)[playing] == pytest.approx(cost[playing], abs=0.1)


@pytest.mark.parametrize("tables", ["no", "yes"])
@pytest.mark.parametrize("swaps", [False, True])
def test_a_blind_search_is_charged_what_the_game_would_charge(swaps, tables):
    blind = {"vision": 0, "capture_range": 0, "tip_rate": 0, "swap_captures": swaps}
    actors = {"start": "anywhere", "pursuer_starts": [0], "hypotheses": "wanderer"}
    ring = f"edges: {[[node, (node + 1) % 5] for node in range(5)]}"  # all of it is near
    team = f"tts:horizon=5:tables={tables}"
    game = new_game(drawn(ring, goal="none", **actors, **blind), ghosts=team)
    mass, chances, plan = game.frame.heat, plain_chances(game), game._team._planner
    path, spent = actions_in(game.world).listed["end"][plan._plan[:, 0]].tolist(), 0.0
    sweep = 1 / (mass**2).sum()
    for origin, end in itertools.pairwise(path):
        spent, flows = spent + mass.sum(), mass[:, None] * chances
        flows[end, origin] *= not swaps
        mass = flows.sum(axis=0) * (np.arange(5) != end)
    gaps = np.array(plain.distances(game.world.layout)[path[-1]])
    left = mass @ (np.hypot(gaps, sweep) + TIE_BREAK * gaps)
    if tables == "yes":  # the solved chase takes the place of the walk
        left += mass @ (plan._costs.tables[0, path[-1]] / TICK - gaps)
    assert plan._beam.kept[-1, 0]["score"] == pytest.approx(spent + left, rel=1e-5)


def first_move(monkeypatch, change):
    """Of a ghost on a path, with a wanderer that is as likely two steps to either side."""
    path = f"edges: {[[node, node + 1] for node in range(6)]}"
    rules = {"vision": 0, "capture_range": 0, "tip_rate": 0, "goal": "none"}
    game = new_game(
        drawn(path, pursuer_starts=3, start=[1, 5], hypotheses="wanderer", **rules), seed=0
    )
    _, listed, price, _ = actions_in(game.world)
    actions = actions_in(game.world)._replace(listed=listed.copy(), price=price.copy())
    actions = actions._replace(least_price=actions.price)
    change(actions)
    monkeypatch.setattr(planner, "actions_in", lambda _: actions)
    return game.frame.decision.moves[0]


@pytest.mark.parametrize(("side", "other"), [(2, 4), (4, 2)])
def test_it_follows_the_actions_reach_notice_and_prices(monkeypatch, side, other):
    def reach(actions):
        actions.listed["reach"][actions.listed["end"] == side] = 2

    def notice(actions):
        actions.listed["notice"][(actions.listed["end"].astype(int) - 3) * (other - 3) > 0] = 0.1

    def price(actions):
        actions.price[(np.arange(7) - 3) * (other - 3) > 0] = 50

    assert [first_move(monkeypatch, change) for change in (reach, notice, price)] == [side] * 3


@pytest.mark.parametrize("seed", range(4))
def test_a_ghost_between_two_far_hiding_places_picks_one(seed):
    corridor = f"edges: {[[node, node + 1] for node in range(16)]}"
    blind = {"vision": 0, "capture_range": 0, "tip_rate": 0, "max_ticks": 80}
    actors = {"start": [0, 16], "pursuer_starts": [8], "hypotheses": "coward", "evader": "coward"}
    *_, last = new_game(drawn(corridor, goal="none", **actors, **blind), seed=seed)
    assert last.outcome == "captured"

"""One world for each way in which a planner can lose to a trivial team."""

import itertools

import networkx
import numpy as np
import pytest

from benchmarks import holes, worlds
from pacpursuit import load_scenario, new_game, run_batch, solve
from pacpursuit.belief.news import hear_news, sources_in
from pacpursuit.ghosts.tts.problem import PARTICLE
from pacpursuit.support.compiled import kernel
from pacpursuit.world.senses import network_of, tip_likelihood

pytestmark = pytest.mark.filterwarnings("ignore")


def costs(scenario, games, *rivals):
    batch = {"evaders": "prior", "games": games, "seed": 0, "jobs": 1}
    return [row["cost"] for row in run_batch(scenario, ghosts=["tts", *rivals], **batch)]


def test_it_waits_for_a_camera():
    ours, hasty = costs(worlds.fork(), 30, "global-max")
    assert ours < 12 < hasty / 3


def test_it_acts_at_once_on_a_cameras_silence():
    _, graph, settings = holes.world(1457)
    # This route misses the camera that the others pass on tick 3, and leaves no tick to spare.
    _, *route = settings["hypotheses"][1]["route"]
    scenario = load_scenario(graph, **settings)
    for seed in range(5):
        game = new_game(scenario, ghosts="tts:trust=0:doubt=0", seed=seed)
        *_, last = (game.step(game.world.cell(name)) for name in route[:9])
        assert last.outcome == "captured"


def test_it_searches_far_hiding_places_one_after_another():
    ours, greedy = costs(worlds.corners(), 8, "global-max")
    assert ours <= 1.1 * greedy < 100


def test_it_turns_round_to_meet_a_patrol():
    assert costs(worlds.patrol(), 2)[0] <= 29


def test_a_slight_heading_changes_little_and_a_better_sensor_helps():
    plain, headed, deaf = (
        costs(worlds.river(detect, kind="style", weights={"to_goal": 3} | more), 80)[0]
        for detect, more in ((0.95, {}), (0.95, {"straight": 0.01}), (0.02, {}))
    )
    assert headed == pytest.approx(plain, rel=0.15) and plain < deaf / 2


def test_it_goes_to_meet_the_evader_where_no_news_can_come():
    edges = [*itertools.pairwise([*range(9), "fork"]), *itertools.pairwise(["fork", "post"])]
    edges += [
        pair for way in "LR" for pair in itertools.pairwise([6, *(way * n for n in (1, 2, 3))])
    ]
    runs = [{"kind": "drift", "drift": 0.9, "goal": way * 3} for way in "LR"]
    actors = {"start": 0, "goal": "LLL", "pursuer_starts": "post", "hypotheses": runs}
    scenario = load_scenario(networkx.Graph(edges), vision=0, capture_range=0, **actors)
    assert costs(scenario, 40)[0] < 1.2 * solve(scenario, 0.02).cost


def test_doubts_cost_little_where_the_prior_is_right():
    number = next(n for n in itertools.count() if holes.world(n)[0] == "routes")
    _, graph, settings = holes.world(number)
    ours, trusting = costs(load_scenario(graph, **settings), 40, "tts:doubt=0")
    assert ours < 1.25 * trusting


def test_it_pays_a_zones_price_for_an_evader_that_will_never_leave():
    still = [{"kind": "style", "weights": {"stay": 20}}]
    park = [{"name": "park", "cells": [0, 1], "price": 30}]
    scenario = load_scenario(
        "grid-6", goal="none", start=0, hypotheses=still, zones=park, pursuer_starts=35
    )
    assert costs(scenario, 2)[0] < 30 + 12


def test_slow_ghosts_all_plan_before_their_first_step():
    scenario = load_scenario(
        "grid-9", goal="none", hypotheses="wanderer", ghost_speed=0.5, tip_rate=0
    )
    game = new_game(scenario, seed=0)
    before, after = game.step().ghosts, game.step().ghosts
    assert all(one != other for one, other in zip(before, after, strict=True))


def test_the_finder_finds_a_hole_in_a_planner_that_never_moves(monkeypatch):
    scenario = worlds.fork()
    settings = scenario.settings | {
        "hypotheses": [{"kind": "drift", "drift": 1, "goal": way} for way in "LR"],
        "evader": "prior",
    }
    settings = {
        key: settings[key]
        for key in (
            "start",
            "goal",
            "pursuer_starts",
            "hypotheses",
            "evader",
            "vision",
            "capture_range",
            "sensors",
        )
    }
    names = scenario.world().name
    graph = networkx.Graph((names(one), names(other)) for one, other in scenario.mazes[0].edges)
    monkeypatch.setattr(holes, "world", lambda _: ("fork", graph, settings))
    monkeypatch.setattr(holes, "SECOND_LOOK", 60)
    assert not holes.holes_in(0)
    monkeypatch.setattr("pacpursuit.ghosts.tts.planner.search", lambda *_: None)
    assert holes.holes_in(0)


def test_news_finds_the_share_that_the_likelihoods_tell_apart():
    wire = {"name": "w", "regions": [[0, 1], [7]], "detect": 0.7, "false_alarm": 0.2}
    world = load_scenario("grid-4", sensors=[wire], tip_rate=0.4, tip_truth=0.8).world()
    live, rng = np.zeros(16, PARTICLE), np.random.default_rng(0)
    live["cell"], live["weight"], live["lost"] = range(16), rng.dirichlet(np.ones(16)), 1
    hear(sources_in(world), live, np.empty(17))
    tips = [0.4 * tip_likelihood(world, tip) for tip in world.region_names]
    readings = [network_of(world).likelihood(one) for one in ({}, {"w": 0}, {"w": 1})]
    shares = [
        sum((chance - chance @ live["weight"]).clip(0) for chance in source)
        for source in (tips, readings)
    ]
    assert live["lost"] == pytest.approx((1 - shares[0]) * (1 - shares[1]), abs=1e-5)


@kernel
def hear(sources, live, spare):
    hear_news(sources, live, spare)


def test_a_lone_pursuer_herds_a_coward_that_it_could_never_run_down():
    herding, trailing = run_batch(
        worlds.loops(), ghosts=["tts", "tts:tables=no"], games=16, seed=0, jobs=1
    )
    assert herding["cost"] < 0.8 * trailing["cost"]


def test_a_blind_pursuer_does_not_guard_for_ever_against_an_evader_that_backs_off():
    _, graph, settings = holes.world(112)
    (row,) = run_batch(load_scenario(graph, **settings), games=60, seed=0, jobs=1)
    assert row["capture_rate"] + row["win_rate"] == pytest.approx(1) and row["mean_ticks"] < 22


def test_a_patrol_is_met_where_it_leaves_a_dear_zone():
    actors = {"start": 0, "pursuer_starts": 20, "goal": "none", "evader": "prior"}
    patrol, park = {"kind": "route", "route": [*range(60), 0]}, [*range(19)]
    more = {"hypotheses": [patrol], "zones": [{"name": "park", "cells": park, "price": 50}]}
    ring = load_scenario(networkx.cycle_graph(60), vision=0, tip_rate=0, **actors | more)
    assert run_batch(ring, games=2, seed=0, jobs=1)[0]["cost"] == 19


def test_a_lone_pursuer_cuts_off_a_patrol_on_one_way_streets():
    _, graph, settings = holes.world(415)
    ours, walking = costs(load_scenario(graph, **settings), 10, "tts:tables=no")
    assert ours < 17 < walking / 2


def test_a_doubt_about_best_play_does_not_double_the_cost_of_a_blind_search():
    _, graph, settings = holes.world(782)
    ours, trusting = costs(load_scenario(graph, **settings), 120, "tts:doubt=0")
    assert ours < 2 * trusting


def test_no_ghost_stays_ready_for_an_evader_that_a_partner_is_sure_to_stop():
    _, graph, settings = holes.world(1082)
    ours, greedy = costs(load_scenario(graph, **settings), 40, "global-max")
    assert ours < 1.1 * greedy

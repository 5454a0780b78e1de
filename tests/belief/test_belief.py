import itertools
import math
from collections import Counter
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pacpursuit import InputError, load_scenario, new_game
from pacpursuit.belief.belief import update
from pacpursuit.game.referee import Luck, Referee
from pacpursuit.world.rules import step
from tests import plain
from tests.helpers import ROOT, SIX_KINDS, SMALL_ARCADE, drawn

CORRIDORS = """
    #######
    #G   o#
    # # #.#
    #  . .#
    #.# # #
    #.  P #
    #######
"""
PEOPLE = {"vision": 1, "pellet_ticks": 9, "release_ticks": 3, "fruit_ticks": 5, "flee": 2}
WORLDS = {
    "vision, tips and goals": lambda: load_scenario("grid-5", vision=1, tip_rate=0.8),
    "unreliable tips": lambda: load_scenario("grid-5", vision=0, tip_rate=2, tip_truth=0.6),
    "unknown start": lambda: load_scenario("grid-4", start="anywhere", pursuers=1, vision=1),
    "escapes, from starts that are goals": lambda: load_scenario(
        "grid-4", start="11,14,15", goal=11, prior_goals="11,14,7", vision=1, notice=0.7
    ),
    "swaps": lambda: load_scenario("grid-3", capture_range=0, vision=0, slip=0.2, switch=0.1),
    "graph, weights, goal sets, mixes": lambda: load_scenario(ROOT / "examples/harbour.yaml"),
    "runners": lambda: load_scenario(
        "grid-5", slip=0.1, hypotheses=[{"kind": "runner", "goal": 3}]
    ),
    "dodgers, and swaps that pass": lambda: load_scenario("tag", hypotheses=["dodger", "coward"]),
    "best play": lambda: load_scenario(
        "grid-4",
        vision=1,
        capture_range=0,
        hypotheses=[
            {"kind": "shrewd", "drift": 0.8, "foresight": True, "goal": 2},
            {"kind": "shrewd", "drift": 0.8},
        ],
    ),
    "dots and fleeing": lambda: drawn(CORRIDORS, rules="paper", vision=1, flee=3),
    "arcade": lambda: drawn(SMALL_ARCADE, levels=2, **PEOPLE),
    "arcade, blind": lambda: drawn(SMALL_ARCADE, levels=2, **PEOPLE | {"vision": 0}),
    "arcade, with theories that have no heading": lambda: drawn(
        SMALL_ARCADE, levels=2, hypotheses=SIX_KINDS, **PEOPLE
    ),
    "a style, a table, a route and likings": lambda: load_scenario(
        "grid-4",
        vision=1,
        goal=0,
        pursuer_starts=[3],
        capture_range=0,
        switch=0.05,
        hypotheses=[
            {"kind": "style", "goal": 0, "weights": {"straight": 2, "back": -1, "to_goal": 1}},
            {"kind": "table", "slip": 0.2, "table": {15: {14: 0.7, 15: 0.3}, 14: {15: 1}}},
            {"kind": "route", "slip": 0.3, "route": [15, 14, 10, 9, 13, 14, 10, 6, 5, 9, 8]},
            {"kind": "wanderer", "likings": {"15 > 14": {13: 5}, 11: {7: 0.1}}},
        ],
    ),
    "sensors": lambda: load_scenario(
        "grid-5",
        vision=0,
        sensors=[
            {"name": "wire", "regions": ["r3c0:r3c4"], "detect": 0.8, "false_alarm": 0.1},
            {
                "name": "spy",
                "regions": ["r2c0:r4c2", "r2c3:r3c4"],
                "detect": 0.5,
                "false_alarm": 0.3,
                "assumed": {"detect": 0.7},
            },
        ],
    ),
    "scans": lambda: load_scenario("grid-6", vision=0, scan_range=2),
    "dashes": lambda: load_scenario("grid-6", vision=2, dash_notice=0.4),
    "poor senses": lambda: load_scenario("grid-4", vision=2, notice=0.3, capture_range=0),
    "arcade, with all three": lambda: drawn(
        SMALL_ARCADE, levels=2, scan_range=1, dash_notice=0.3, notice=0.6, **PEOPLE
    ),
}
MOST_PATHS = 400  # past this, paths that end alike are added together


def starts(scenario, observation, weights):
    world = observation.world
    return [
        (index, cell, cell, weights[index] * chance / off_goal(world, hypothesis))
        for index, hypothesis in enumerate(scenario.prior.hypotheses)
        for cell, chance in world.layout.start_prior
        if cell not in hypothesis.goals and sighting(observation, cell) == observation.seen
    ]


def off_goal(world, hypothesis):
    return sum(chance for cell, chance in world.layout.start_prior if cell not in hypothesis.goals)


def sighting(observation, cell, noticed=()):
    awake = list(itertools.compress(observation.ghosts, noticed or itertools.repeat(True)))
    gaps = plain.distances(observation.world.layout)[cell, awake]
    return cell if (gaps <= observation.world.rules.vision).any() else None


def switches(prior, index):
    weights = [hypothesis.weight for hypothesis in prior.hypotheses]
    for other, weight in enumerate(weights):
        elsewhere = prior.switch * weight / (sum(weights) - weights[index])
        yield other, 1 - prior.switch if other == index else elsewhere


def longer(paths, prior, before, orders, after):
    """Every path, a move longer, that would have shown the ghosts just what they saw."""
    world, found, known = after.world, [], {}

    @cache
    def fits(origin, target):
        chance = 0.0
        for noticed in itertools.product((True, False), repeat=len(orders) * world.rules.has_rolls):
            board, rolls = before.board.copy(), np.where(noticed, -1.0, 2.0)
            ends = after.escaped is not None
            step(world.arena, board, origin, target, ends, np.array(orders, np.int32), rolls)
            same = all((board[part] == after.board[part]).all() for part in range(3))
            if same and sighting(after, target, noticed) == after.seen:
                odds = {"step": world.rules.notice, "scan": 1, "dash": world.rules.dash_notice}
                each = zip(after.actions, noticed, strict=False)
                chance += math.prod(odds[done] if yes else 1 - odds[done] for done, yes in each)
        truth, regions = world.rules.tip_truth, len(world.region_names)
        if after.tip is not None:
            chance *= truth if world.regions[target] == after.tip else (1 - truth) / (regions - 1)
        for sensor in world.layout.sensors:
            inside = [at for at, cells in enumerate(sensor.regions) if target in cells]
            said = after.readings.get(sensor.name)
            if said is None:
                chance *= 1 - (sensor.detect if inside else sensor.false_alarm)
            else:
                chance *= (
                    sensor.detect * (inside == [said])
                    if inside
                    else sensor.false_alarm / len(sensor.regions)
                )
        return chance

    def moves(index, cell, previous):
        if (index, cell, previous) not in known:
            strategy = prior.hypotheses[index]
            chances = plain.move_chances(
                strategy, prior.slip, before, cell, after.ghosts, previous
            ).items()
            known[index, cell, previous] = [
                (move, chance * fits(cell, move))
                for move, chance in chances
                if after.escaped == (move if move in strategy.goals else None)
            ]
        return known[index, cell, previous]

    for old, cell, previous, weight in paths:
        for index, change in switches(prior, old):
            found += [
                (index, move, cell, weight * change * p)
                for move, p in moves(index, cell, previous)
                if p
            ]
    found = [path for path in found if path[3] > 0]
    if len(found) > MOST_PATHS:
        ends = Counter()
        for *end, weight in found:
            ends[tuple(end)] += weight
        found = [(*end, weight) for end, weight in ends.items()]
    return found


@pytest.mark.filterwarnings("ignore:.*never starts")
@pytest.mark.parametrize("name", WORLDS)
def test_the_filter_equals_enumeration_of_paths(name, restless):
    scenario, compared, events = WORLDS[name](), 0, set()
    prior, arcade = scenario.prior, scenario.rules.name == "arcade"
    for seed in range(6):
        evader = ("hunter:slip=0.3", "coward")[seed % 2] if arcade else "wanderer"
        ghosts = restless if scenario.rules.has_actions else "random"
        game = new_game(scenario, ghosts=ghosts, evader=evader, seed=seed)
        referee, before, orders = game._referee, None, None
        weights = [hypothesis.weight for hypothesis in prior.hypotheses]
        for frame in game:
            after = referee.observation
            if frame.tick > (70 if arcade else 10):
                break
            if after.previous is None:
                paths = starts(scenario, after, weights)
            else:
                paths = longer(paths, prior, before, orders, after)
            assert frame.restarted == (not paths)
            if not paths:
                break
            joint = np.zeros(referee.belief.location.shape)
            for index, cell, _, weight in paths:
                joint[index, cell] += weight
            joint /= joint.sum()
            ours = referee.belief.posterior[:, None] * referee.belief.location
            np.testing.assert_allclose(ours, joint, rtol=0, atol=1e-9)
            np.testing.assert_allclose(frame.heat, joint.sum(axis=0), rtol=0, atol=1e-9)
            weights, before, orders = (
                joint.sum(axis=1),
                after,
                frame.decision and frame.decision.orders,
            )
            compared, events = compared + 1, events | set(frame.events)
    assert compared >= 15
    assert not arcade or events >= {"dot", "pellet", "ghost", "caught"}


def test_it_is_calibrated():
    scenario = load_scenario("grid-7", vision=1, tip_rate=0.6, tip_truth=0.8)
    rng, claims = np.random.default_rng(0), {"strategy": [], "region": []}
    for seed in range(1500):
        truth = rng.integers(4)
        hypothesis = scenario.prior.hypotheses[truth]
        evader = f"drift:goal={hypothesis.goals[0]}:drift={hypothesis.behaviours[0].drift}"
        game = new_game(scenario, ghosts="random", evader=evader, seed=seed)
        for frame in game:
            if frame.tick == 3 + seed % 6 and frame.outcome is None:  # one claim a game
                claims["strategy"].append((sum(frame.posterior[:2]), truth < 2))
                claims["region"].append((frame.heat[28:].sum(), frame.evader >= 28))
                break
    for pairs in claims.values():
        said, happened = np.array(pairs).T
        for low in (0.0, 0.2, 0.4, 0.6, 0.8):
            among = (said >= low) & (said <= low + 0.2)
            error = np.sqrt((said[among] * (1 - said[among])).sum())
            assert among.sum() >= 30
            assert abs(happened[among].sum() - said[among].sum()) <= 3.5 * error


def test_an_impossible_observation_restarts_from_the_reachable_cells():
    scenario = load_scenario("grid-10", prior_goals=7, prior_drifts=1, vision=1, tip_rate=0)
    game = new_game(scenario, ghosts="random", seed=1)
    frames = [game.frame]
    while not frames[-1].restarted:  # under drift 1 it would have had to reach its goal
        frames.append(game.step(99))
    frame = frames[-1]
    assert frame.heat.sum() == pytest.approx(1)
    assert frame.heat[99] > 0
    assert all(game.world.distance(99, cell) <= frame.tick for cell in np.flatnonzero(frame.heat))


def test_a_long_game_does_not_underflow_a_hypothesis():
    scenario = load_scenario("grid-6", prior_goals=3, prior_drifts="0.01,0.99", vision=99)
    referee = Referee(scenario, 35, scenario.prior)
    for _ in range(600):
        referee.advance(35, (0, 1), Luck(), False)
    assert np.isfinite(referee.belief.log_weights).all()
    assert referee.belief.log_weights[1] - referee.belief.log_weights[0] < -2000


def test_a_wrong_prior_over_the_start_is_survived():
    scenario = load_scenario("grid-8", start=63, prior_start=40, tip_rate=5)
    frames = list(new_game(scenario, ghosts="global-max", seed=0))
    assert any(frame.restarted for frame in frames)
    assert all(frame.heat.sum() == pytest.approx(1) for frame in frames)


def test_the_posterior_follows_a_change_of_style():
    scenario = load_scenario("classic", ghost_speed=0, levels=1, vision=99, hypotheses=SIX_KINDS)
    names = [hypothesis.name for hypothesis in scenario.prior.hypotheses]
    game, rng = new_game(scenario, ghosts="random", seed=0), np.random.default_rng(0)
    for style in ("rusher", "hider", "forager"):
        believed = np.zeros(len(names))
        for tick in range(11 if style == "rusher" else 40):
            strategy = scenario.prior.hypotheses[names.index(style)]
            chances = plain.move_chances(strategy, 0, game._referee.observation, game.frame.evader)
            frame = game.step(rng.choice(list(chances), p=list(chances.values())))
            believed += np.array(frame.posterior) * (tick >= 8)
        ranked = [names[index] for index in np.argsort(-believed)]
        # With no ghost to eat, a hunter forages too.
        assert ranked[0] == style or {style, ranked[0]} == {"forager", "hunter"}


def test_what_was_learnt_is_kept_across_lives_and_levels():
    scenario = drawn(SMALL_ARCADE, levels=3, lives=9)
    frames = list(new_game(scenario, ghosts="random", evader="forager", seed=2))
    kept = [(a, b) for a, b in pairwise(frames) if a.between_lives]
    assert {"cleared"} <= {event for before, _ in kept for event in before.events}
    for before, after in kept:
        assert after.posterior == pytest.approx(before.posterior)
        assert max(after.posterior) > 1.2 / len(after.posterior)


def test_the_belief_is_a_function_of_the_observations_alone():
    game, belief = new_game("grid-10", seed=4), None
    for frame in game:
        belief = update(game.scenario.prior, belief, game._referee.observation)
        assert tuple(belief.posterior) == frame.posterior


def test_the_last_belief_includes_the_escape():
    *_, last = new_game("grid-10", ghosts="tts-paper:lookahead=0", evader="prior", seed=25)
    assert (last.outcome, last.evader, last.restarted) == ("escaped", 70, False)
    assert last.heat[70] == pytest.approx(1) and last.posterior[:2] == (0, 0)


def test_an_escape_by_a_goal_that_nobody_expected_restarts_there():
    scenario = load_scenario("grid-8", goal=7, prior_goals=56, ghost_speed=0)
    *_, last = new_game(scenario, seed=0)
    assert last.outcome == "escaped" and last.restarted and last.heat[7] == pytest.approx(1)


@pytest.mark.filterwarnings("ignore")
@settings(max_examples=60)
@given(
    goals=st.lists(st.integers(5, 24), min_size=1, max_size=3, unique=True),
    start=st.just("anywhere") | st.lists(st.integers(10, 24), min_size=4, unique=True),
    rules=st.fixed_dictionaries(
        {"vision": st.integers(0, 2), "lives": st.integers(1, 3)},
        optional={"notice": st.just(0.5), "prior_drifts": st.just(1), "slip": st.just(0.2)},
    ),
    seed=st.integers(0, 1000),
)
def test_the_true_cell_of_an_evader_of_the_prior_always_has_a_chance(goals, start, rules, seed):
    scenario = load_scenario("grid-5", start=start, prior_goals=goals, max_ticks=40, **rules)
    game = new_game(scenario, ghosts="global-max", evader="prior", seed=seed)
    for frame in game:
        assert frame.heat[frame.evader] > 0 and frame.posterior[game.truth] > 0
        assert not frame.restarted


def test_a_start_is_never_the_goal_and_says_nothing_of_which_goal(cli):
    words = "sim grid-10 --set start=99,55 --goal 55 --prior-goals 55,7 --games 1"
    assert "never starts on its own goal (55)" in cli(*words.split())[2]
    scenario = load_scenario("grid-10", start="99,55", goal=55, prior_goals="55,7")
    with pytest.warns(UserWarning, match="never starts"):
        frames = [new_game(scenario, seed=seed).frame for seed in range(20)]
    assert {frame.evader for frame in frames} == {99}
    assert frames[0].posterior == pytest.approx([0.25] * 4)
    with pytest.raises(InputError, match="starts on its goal"):
        new_game("grid-10", evader="drift:goal=99")

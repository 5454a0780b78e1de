"""Decoys, the chain and the ambush."""

import itertools
from datetime import date

import numpy as np
import pytest

from benchmarks.memory import opening
from pacpursuit import load_scenario, new_game, new_memory, new_tracker, read_replay
from pacpursuit.storage.scores import Hunt
from pacpursuit.tui.matches import daily_line, daily_match
from tests.helpers import drawn, record
from tests.storage.replays.test_replay import FROZEN

pytestmark = pytest.mark.filterwarnings("ignore")
RING = f"edges: {[[node, (node + 1) % 60] for node in range(60)]}"
SPLIT = {"goal": "none", "start": 0, "pursuer_starts": 30, "vision": 1, "hypotheses": "wanderer"}


def thrown(**settings):
    """A walk along a ring, as far as a decoy: the frames before and after it."""
    game = new_game(drawn(RING, decoys=2, **SPLIT | settings), seed=0)
    while (before := game.frame).decoy_cell is None:
        assert game.step(before.evader + 1, decoy=True).decoys == 2  # none can land
    return game, before, game.step(before.evader, decoy=True)


def test_a_noise_is_weighed_by_bayes_rule_and_lands_on_the_hottest_far_cell():
    game, before, after = thrown(ghost_speed=0)
    far = [cell for cell in range(60) if game.world.distance(cell, before.evader) >= 8]
    assert after.noise == max(far, key=before.heat.__getitem__) and after.events == ("decoy",)
    weighed = before.heat * np.where(np.arange(60) == after.noise, 0.99, 0.01 / 59)
    moved = weighed + np.roll(weighed, 1) + np.roll(weighed, -1)
    assert after.heat == pytest.approx(moved / moved.sum()) and after.decoys == 1


def test_trust_falls_only_when_they_find_it_out():
    game, _, after = thrown(ghost_speed=0)
    assert {game.step(after.evader).trust for _ in range(30)} == {0.99}
    game, _, frame = thrown(ghost_speed=0, pursuer_starts=14)
    while not frame.seen:  # sooner than it could have come from the noise
        assert frame.trust == 0.99
        frame = game.step(frame.evader + 1)
    assert game.frame.trust == pytest.approx(33 / 34)


@pytest.fixture(scope="module")
def tricked():
    scenario = load_scenario("classic", levels=1, lives=1, max_ticks=250)
    games = ([*new_game(scenario, evader="trickster:lag=2", seed=seed)] for seed in range(20))
    seed, frames = next(one for one in enumerate(games) if any(f.chain > 2 for f in one[1]))
    return scenario, seed, frames


def test_the_chain_doubles_at_a_trick_multiplies_dots_and_ends_in_sight(tricked):
    for before, frame in itertools.pairwise(tricked[2]):
        chain = 1 if frame.seen else min(8, before.chain * (1 + ("fooled" in frame.events)))
        assert frame.chain == chain
        if frame.events == ("dot",):
            assert frame.score - before.score == 10 * before.chain


def test_a_replay_and_a_tracker_give_the_same_noises_and_belief(tricked, tmp_path):
    scenario, seed, frames = tricked
    record(new_game(scenario, evader="trickster:lag=2", seed=seed), path := tmp_path / "a.jsonl")
    replay, tracker = read_replay(path, check=True), new_tracker(scenario)
    assert [one.noise for one in replay] == [one.noise for one in frames] != [None] * len(frames)
    for frame in itertools.takewhile(lambda one: "ghost" not in one.events, frames[:-1]):
        sensed = {key: frame.evader if getattr(frame, key) else None for key in ("seen", "heard")}
        scared = [mode == "frightened" for mode in frame.modes]
        belief = tracker.observe(frame.ghosts, frightened=scared, noise=frame.noise, **sensed)
        assert belief.heat == pytest.approx(frame.heat, abs=1e-9)


def test_your_evader_can_throw_one_and_only_the_arcade_gives_any():
    def thrower(view, rng):
        return view.cell + (view.decoy_cell is None), True

    frames = [
        *itertools.islice(new_game(drawn(RING, decoys=1, **SPLIT), evader=thrower, seed=0), 12)
    ]
    assert sum(frame.noise is not None for frame in frames) == 1
    for name, rules, count in (
        ("classic", "arcade", 3),
        ("classic", "paper", 0),
        ("grid-5", None, 0),
    ):
        assert new_game(load_scenario(name, rules=rules), seed=0).frame.decoys == count
    assert new_game("classic", ghosts="chase", seed=0).frame.decoys == 0


def after_three_games(seeds):
    scenario = load_scenario("classic", levels=1, lives=1, max_ticks=40)
    memory = new_memory(scenario)
    for seed in seeds:
        game = new_game(scenario, seed=seed, memory=memory)
        for cell in opening(game, seed):
            if game.frame.outcome is None:
                game.step(cell)
    return new_game(scenario, seed=0, memory=memory)


def test_later_lives_do_not_hide_an_opening_and_a_saved_memory_keeps_it(tmp_path):
    scenario = load_scenario("classic", levels=1, max_ticks=150)
    memory, deaths = new_memory(scenario), []
    for seed in range(3):
        game = new_game(scenario, seed=seed, memory=memory)
        route = opening(game, 1)
        while game.frame.outcome is None:
            if game.frame.lives < 3 and not route:
                route = opening(game, 10 * seed + game.frame.lives)
            here, step = game.frame.evader, route.pop(0) if route else None
            frame = game.step(step if step in game.world.evader_moves(here) else here)
            route = [] if {"ready", "caught"} & {*frame.events} else route
        deaths.append(3 - frame.lives)
    memory.save(path := tmp_path / "memory.json")
    game = new_game(scenario, memory=new_memory(scenario, path))
    assert min(deaths) and [*game.world.layout.expected[1:6]] == opening(game, 1)[:5]


def test_a_memory_of_the_second_version_keeps_its_opening():
    game = new_game("classic", memory=new_memory("classic", FROZEN / "memory-v2.json"))
    assert [*game.world.layout.expected[1:6]] == opening(game, 1)[:5]


def test_a_ghost_waits_on_a_known_opening_and_leaving_it_pays(tmp_path):
    game = after_three_games([1, 1, 1])
    route = game.world.layout.expected
    assert [*route[1:]] == opening(game, 1)[: len(route) - 1] and game.frame.ghosts[-1] == route[-1]
    world, frame = game.world, game.frame
    off = np.flatnonzero(world.outside & (world.gaps(route) == 3))
    steps = world.distance_to(tuple(off.tolist()))
    while steps[frame.evader]:
        frame = game.step(min(world.evader_moves(frame.evader), key=steps.__getitem__))
    assert "habit_broken" in frame.events and frame.bonus == 500
    record(after_three_games([1, 1, 1]), tmp_path / "a.jsonl")
    assert read_replay(tmp_path / "a.jsonl", check=True)[0].ghosts[-1] == route[-1]
    assert not after_three_games([1, 2, 3]).world.layout.expected


def test_the_daily_start_is_no_dead_end_and_a_streak_needs_days_in_a_row(monkeypatch):
    monkeypatch.setattr("pacpursuit.tui.matches._bots_score", lambda *_: 1234)
    for day, streak in ((28, 1), (29, 2), (29, 2), (31, 1)):
        match = daily_match(day=date(2026, 12, day))
        frame = new_game(match.scenario, seed=0).frame
        assert len(match.scenario.world().evader_moves(frame.evader)) > 2
        assert f"The bot got 1,234. Streak: {streak} day" in daily_line(match, frame, 0)


@pytest.mark.parametrize(
    ("outcome", "cost", "hints", "stars"),
    [
        ("escaped", 9, 0, 0),
        ("captured", 26, 0, 1),
        ("captured", 25, 0, 2),
        ("captured", 20, 1, 2),
        ("captured", 20, 0, 3),
    ],
)
def test_stars(outcome, cost, hints, stars):
    facts = {"maze": "m", "difficulty": "d", "seed": 0, "date": "d", "tts_cost": 20}
    assert Hunt(outcome=outcome, cost=cost, hints=hints, **facts).stars == stars

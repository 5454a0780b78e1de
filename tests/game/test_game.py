import os

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pacpursuit import InputError, load_scenario, new_game
from tests.helpers import comparable, drawn, run


def check_invariants(game, rng, ticks):
    before = game.frame
    while before.outcome is None and before.tick < ticks:
        world = game.world
        after = game.step(rng.choice(world.evader_moves(before.evader)))
        assert after.tick == before.tick + 1
        assert after.score >= before.score
        assert after.lives == before.lives - ("caught" in after.events) + (
            "extra_life" in after.events
        )
        assert not game.world.layout.in_house(after.evader)
        if not before.between_lives:
            assert after.dots_left == before.dots_left - ("dot" in after.events)
            for old, new, home in zip(before.ghosts, after.ghosts, world.layout.homes, strict=True):
                assert new in world.moves(old) or (new == home and "ghost" in after.events)
            gap = min(world.distance(after.evader, cell) for cell in after.ghosts)
            assert after.seen == (gap <= world.rules.vision)
        assert after.fright > 0 or "frightened" not in after.modes
        assert (sum(after.posterior), after.heat.sum()) == pytest.approx((1, 1))
        assert after.heat[after.evader] > 0 or after.outcome == "escaped"
        before = after


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.sampled_from(["arcade", "paper"]), st.integers(1, 6))
def test_random_play_on_random_mazes_keeps_the_invariants(seed, rules, pursuers):
    scenario = load_scenario(f"random-{seed}", rules=rules, pursuers=pursuers, levels=1)
    ghosts = ("random", "chase", "global-max", "classic", "tts:particles=2")[seed % 5]
    check_invariants(new_game(scenario, ghosts=ghosts, seed=seed), np.random.default_rng(seed), 150)


@settings(max_examples=150)
@given(
    st.lists(st.text("###   ....oGP-", min_size=6, max_size=6), min_size=2, max_size=6),
    st.integers(0, 99),
)
def test_random_play_on_scribbled_mazes_keeps_the_invariants(rows, seed):
    try:
        scenario = drawn("\n".join(rows), vision=seed % 3)
    except InputError:
        return
    ghosts = ("random", "tts:particles=4", "classic", "local-max", "tts-paper:lookahead=0")[
        seed % 5
    ]
    game = new_game(scenario, ghosts=ghosts, evader="wanderer", seed=seed)
    if len({hypothesis.goals for hypothesis in scenario.prior.hypotheses}) == 1:
        check_invariants(game, np.random.default_rng(seed), 40)
    assert list(new_game(scenario.model_copy(), ghosts=ghosts, seed=seed).step().ghosts)


def test_a_seed_gives_the_same_game_in_another_process_under_another_hash_seed(tmp_path):
    replays = []
    for hash_seed in ("1", "2"):
        folder = tmp_path / hash_seed
        flags = ["--games", 1, "--seed", 7, "--save-replays", folder, "--set", "max_ticks=60"]
        environment = os.environ | {"PYTHONHASHSEED": hash_seed}
        done = run("sim", "grid-10", "random-5", *flags, env=environment)
        assert done.returncode == 0, done.stderr
        replays.append([path.read_text() for path in sorted(folder.iterdir())])
    assert replays[0] == replays[1]
    assert len(replays[0]) == 2


def test_frames_do_not_change_as_the_game_goes_on():
    game = new_game("classic", seed=0)
    first = game.frame
    copy = comparable(first)
    for _ in range(10):
        game.step()
    assert comparable(first) == copy
    with pytest.raises(ValueError, match="read-only"):
        first.heat[0] = 1


def test_an_illegal_move_and_a_step_past_the_end_are_refused():
    game = new_game("grid-10", ghosts="chase", seed=0)
    with pytest.raises(InputError, match="cannot move to 0"):
        game.step(0)
    assert list(game)[-1].outcome
    with pytest.raises(InputError, match="ended"):
        game.step()


def test_a_game_ends_at_its_tick_limit():
    frames = list(new_game(load_scenario("grid-20", max_ticks=3), ghosts="random", seed=0))
    assert (frames[-1].tick, frames[-1].outcome) == (3, "timeout")

import copy
import subprocess
import sys

import numpy as np
import pytest
import supersuit
from pettingzoo.test import parallel_api_test, parallel_seed_test, state_test
from pettingzoo.utils import parallel_to_aec

from pacpursuit import InputError, load_scenario, new_game, parallel_env
from tests.helpers import ROOT


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("name", "sides"),
    [
        ("grid-6", {}),
        ("tag", {"evader": "dodger"}),
        ("classic", {"ghosts": "tts"}),
        (ROOT / "examples/harbour.yaml", {}),
    ],
)
def test_it_passes_pettingzoos_own_tests(name, sides):
    def make():
        return parallel_env(load_scenario(name, max_ticks=60), **sides)

    parallel_api_test(make(), 100)
    parallel_seed_test(make)
    state_test(parallel_to_aec(make()), make())


def test_it_plays_the_very_game_of_new_game_and_pays_the_papers_rewards():
    env, outcomes = parallel_env("grid-10", evader="drift"), set()
    for seed in range(12):
        frames, total = list(new_game("grid-10", ghosts="global-max", seed=seed)), 0
        seen, _ = env.reset(seed=seed)
        for frame in frames[:-1]:
            assert seen["pursuer_1"]["observation"][400:500] == pytest.approx(frame.heat, abs=1e-6)
            steps = np.subtract(frame.decision.moves, frame.ghosts).tolist()
            actions = [(0, -10, -1, 1, 10).index(step) for step in steps]
            seen, rewards, ended, *_ = env.step(dict(zip(env.agents, actions, strict=True)))
            total += rewards["pursuer_0"]
        assert all(ended.values()) and env.state()[frames[-1].evader] == 1
        assert total == -frames[-1].tick - 99 * (frames[-1].outcome == "escaped")
        outcomes.add(frames[-1].outcome)
    assert outcomes == {"captured", "escaped"} and "G" in env.render()


def test_pursuers_observe_nothing_of_a_hidden_evader():
    views = []
    for goal, way in ((7, 1), (70, 2)):
        env = parallel_env(load_scenario("grid-10", goal=goal, tip_rate=0))
        env.reset(seed=0)
        seen, *_ = env.step({"pursuer_0": 4, "pursuer_1": 3, "evader": way})
        views.append({agent: seen[agent]["observation"].tobytes() for agent in seen})
    assert [views[0][agent] == views[1][agent] for agent in views[0]] == [True, True, False]


def test_misuse_is_named():
    with pytest.raises(InputError, match="none to learn"):
        parallel_env("grid-5", "tts", "drift")
    env = parallel_env("grid-5", ghosts="chase")
    env.reset()
    with pytest.raises(InputError, match="evader needs an action from 0 to 4"):
        env.step({"evader": 5})


def test_the_example_learns():
    lines = subprocess.check_output(
        [sys.executable, ROOT / "examples/learn_to_pursue.py"], text=True
    )
    random, learnt = (float(line.split()[3]) for line in lines.splitlines())
    assert learnt > random + 30


def starts(env, seed=None):
    return [env.reset(seed=seed if at == 0 else None) and env.state().tobytes() for at in range(4)]


def test_copies_play_other_games_unless_they_are_seeded():
    env = parallel_env(load_scenario("grid-10", start="anywhere"), evader="drift")
    env.reset()
    assert starts(copy.deepcopy(env)) != starts(copy.deepcopy(env))
    assert starts(copy.deepcopy(env), 1) == starts(copy.deepcopy(env), 1)


def test_supersuit_stacks_and_vectorises_a_flat_environment():
    scenario = load_scenario("grid-10", start="anywhere", vision=20)
    env = supersuit.frame_stack_v1(parallel_env(scenario, evader="drift", flat=True), 2)
    many = supersuit.concat_vec_envs_v1(supersuit.pettingzoo_env_to_vec_env_v1(env), 6)
    observations, infos = many.reset()
    assert len({row.tobytes() for row in observations}) > 2 and infos[0]["action_mask"][0] == 1
    assert (many.reset(seed=3)[0] == many.reset(seed=3)[0]).all()


def test_the_picture_is_that_of_the_gif():
    env = parallel_env("grid-10", evader="drift", render_mode="rgb_array")
    env.reset(seed=0)
    before = env.render()
    env.step(dict.fromkeys(env.agents, 4))
    assert before.shape == (440, 802, 3) and before.dtype == "uint8"
    assert (env.render() != before).any()


WRAPPERS = {
    "agent_indicator_v0": (),
    "black_death_v3": (),
    "clip_reward_v0": (),
    "delay_observations_v0": (2,),
    "dtype_v0": (np.float64,),
    "flatten_v0": (),
    "frame_skip_v0": ((1, 3),),
    "frame_stack_v1": (2,),
    "max_observation_v0": (2,),
    "normalize_obs_v0": (),
    "pad_action_space_v0": (),
    "pad_observations_v0": (),
    "reshape_v0": ((21, 24),),
    "sticky_actions_v0": (0.5,),
    "reward_lambda_v0": (lambda reward: reward / 10,),
    "observation_lambda_v0": (lambda seen, _: seen / 2,),
    "action_lambda_v1": (lambda action, _: action, lambda space: space),
}


@pytest.mark.parametrize("wrapper", WRAPPERS)
@pytest.mark.parametrize("evader", ["drift", None])
def test_each_of_supersuits_wrappers_plays_a_seeded_game_the_same_twice(wrapper, evader):
    def play():
        env = parallel_env("grid-10", evader=evader, flat=True)
        env, seen = getattr(supersuit, wrapper)(env, *WRAPPERS[wrapper]), []
        env.reset(seed=1)
        while env.agents and len(seen) < 40:
            observations, *_ = env.step(dict.fromkeys(env.agents, 2 + len(seen) % 3))
            assert all(env.observation_space(one).contains(at) for one, at in observations.items())
            seen.append(observations["pursuer_0"].tobytes())
        return seen

    assert play() == play() != []


def test_an_evader_that_learns_may_be_given_decoys():
    scenario = load_scenario("classic", levels=1, ghost_speed=0)
    plain, env = (parallel_env(scenario, ghosts="local-max", decoys=on) for on in (False, True))
    assert (plain.action_space("evader").n, env.action_space("evader").n) == (5, 10)
    seen = env.reset(seed=0)[0]["evader"]
    while not seen["action_mask"][5]:  # stand still, until the heat has spread
        seen = env.step({"evader": 0})[0]["evader"]
    after = env.step({"evader": 5})[0]["evader"]
    assert env.observation_space("evader").contains(after)
    assert (seen["observation"][-3], after["observation"][-3]) == pytest.approx((3 / 6, 2 / 6))
    with pytest.raises(InputError, match="decoys"):
        parallel_env("grid-10", ghosts="chase", decoys=True)

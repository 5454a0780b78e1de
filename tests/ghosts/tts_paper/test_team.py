import itertools

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from pacpursuit import InputError, load_scenario, new_game, run_batch
from pacpursuit.ghosts.baselines.heuristics import (
    COVERAGE,
    GLOBAL_MAX,
    LOCAL_MAX,
    match,
    matching_buffers,
    new_steering,
    rank,
    steer,
)
from pacpursuit.ghosts.tts_paper.path_values import value_paths
from pacpursuit.ghosts.tts_paper.team import joint_paths
from pacpursuit.world.actions import actions_in
from tests.helpers import SMALL_ARCADE, drawn


def steered(policy, ghosts, chances):
    world = load_scenario("grid-5", pursuer_starts=ghosts).world()
    outlook, steering = np.zeros(25), new_steering(len(ghosts))
    outlook[list(chances)] = list(chances.values())
    steer(world.arena, world.new_board(0, 1), policy, rank(outlook, 25), 0.3, steering)
    return steering.targets.tolist(), steering.orders.tolist()


def test_coverage_sends_ghosts_to_the_likeliest_cells_by_least_total_distance():
    chances = {20: 0.3, 24: 0.5, 12: 0.2}
    assert steered(COVERAGE, [0, 4], chances) == ([20, 24], [5, 9])
    assert steered(GLOBAL_MAX, [4, 20], chances) == ([24, 24], [9, 21])


def test_local_max_takes_the_step_most_likely_to_capture():
    assert steered(LOCAL_MAX, [12], {24: 0.7, 10: 0.1, 6: 0.1, 14: 0.1})[1] == [11]


def test_matching_agrees_with_scipy():
    rng = np.random.default_rng(0)
    for size in [1, 2, 3, 4, 7, 12] * 20:
        costs, (numbers, links) = rng.integers(0, 9, (size, size)), matching_buffers(size)
        numbers[:size, :size] = costs
        match(numbers, links)
        assert sorted(links[0, :size]) == list(range(size))
        assert (
            costs[links[0, :size], range(size)].sum() == costs[linear_sum_assignment(costs)].sum()
        )


def test_joint_paths_are_all_enumerated():
    world = load_scenario("grid-5").world()
    walks = [[(a, b) for a in world.moves(cell) for b in world.moves(a)] for cell in (0, 12)]
    ends = actions_in(world).listed["end"]
    ours = {tuple(map(tuple, ends[path].T.tolist())) for path in joint_paths(world, (0, 12), 2)}
    assert ours == set(itertools.product(*walks))


@pytest.mark.parametrize("world", ["grid-6", SMALL_ARCADE])
def test_sharing_rollouts_between_paths_changes_no_value(monkeypatch, world):
    compared = []

    def together_and_alone(board, particles, paths, simulation, values):
        value_paths(board, particles, paths, simulation, values)
        for index in range(len(paths)):
            alone = np.zeros(1)
            one = paths[index : index + 1]
            value_paths(board, particles, one, simulation, alone)
            compared.append(alone[0] == pytest.approx(values[index]))

    monkeypatch.setattr("pacpursuit.ghosts.tts_paper.team.value_paths", together_and_alone)
    scenario = drawn(world if "#" in world else f"maze: {world}", max_ticks=25, release_ticks=0)
    list(new_game(scenario, ghosts="tts-paper:lookahead=2:samples=4", evader="coward", seed=0))
    assert len(compared) > 500 and all(compared)


def test_a_known_strategy_is_nearly_always_caught():
    scenario = load_scenario("grid-10", prior_goals=7, prior_drifts=0.75)
    (row,) = run_batch(scenario, ghosts="tts-paper:lookahead=2", games=60, seed=0)
    assert row["capture_rate"] >= 0.93
    assert row["capture_time"] < 10.1


def test_the_likeliest_cell_shortcut_ignores_the_rest_of_the_belief():
    corridor = "#" * 13 + "\n#X    G    X#\n" + "#" * 13
    # The single likeliest cell is on the left, but most of the weight is on the right.
    settings = {"prior_start": {2: 3, 7: 2, 8: 2.1}, "start": 2, "vision": 0, "prior_drifts": 0}
    scenario = drawn(corridor, prior_goals=[[0, 10]], **settings)

    def move(location):
        ghosts = f"tts-paper:location={location}:samples=200:base=global-max:discount=0.5"
        return new_game(scenario, ghosts=ghosts, seed=0).frame.decision.moves

    assert (move("likeliest"), move("belief")) == ((4,), (6,))


@pytest.mark.parametrize("options", ["lookahead=0", "lookahead=1", "base=local-max:samples=2"])
def test_it_plays_pac_man_with_four_ghosts(options):
    game = new_game(load_scenario("classic", rules="paper"), ghosts=f"tts-paper:{options}", seed=0)
    start = game.frame.ghosts
    assert [game.step() for _ in range(6)][-1].ghosts != start


def test_an_enumeration_too_large_is_refused_with_its_size_and_an_alternative():
    with pytest.raises(InputError, match=r"390,625 joint paths.*shorter lookahead, or tts"):
        new_game("classic", ghosts="tts-paper:lookahead=2")


def test_a_draw_for_each_simulation_guards_both_goals():
    teams = ["tts-paper", "tts-paper:draws=each"]
    once, each = run_batch("grid-10", ghosts=teams, games=60, seed=0)
    assert each["capture_rate"] > once["capture_rate"] + 0.08

import copy
import json

import numpy as np
import pytest

from pacpursuit import InputError, load_scenario, new_game, new_memory, read_replay
from pacpursuit.storage.memories import KeptMemory, _dump
from pacpursuit.support import limits
from pacpursuit.support.folders import memory_folder
from tests.helpers import SMALL_ARCADE, comparable, drawn, record
from tests.storage.replays.test_replay import FROZEN

ROUTE = [63, 62, 61, 60, 59, 51, 43, 44, 45, 46, 47, 39, 31, 23, 15, 7, 6, 5]
MIRROR = [cell % 8 * 8 + cell // 8 for cell in ROUTE]


def walk(route, memory, seed, ghosts="tts", **settings):
    game = new_game(
        load_scenario("grid-8", goal=route[-1], **settings), ghosts=ghosts, seed=seed, memory=memory
    )
    for cell in route[1:]:
        if game.frame.outcome is None:
            game.step(cell)
    return game.frame


def cost(frame):
    return frame.tick + 99 * (frame.outcome == "escaped")


@pytest.mark.parametrize("ghosts", ["tts", "global-max"])
def test_a_habit_is_learnt_and_a_change_of_habit_is_followed(ghosts):
    memory = new_memory("grid-8")
    for route in (ROUTE, MIRROR):
        costs = [cost(walk(route, memory, seed, ghosts)) for seed in range(12)]
        strangers = [cost(walk(route, None, seed, ghosts)) for seed in range(12)]
        assert np.mean(costs[6:]) < np.mean(strangers)
        assert np.mean(costs[6:]) < 0.9 * np.mean(strangers) or set(costs[6:]) == {6}  # the least
    assert memory.games == 24


def test_a_goal_that_nobody_expected_joins_the_prior():
    memory = new_memory("grid-8")
    assert walk([63, 62, 61, 60, 59, 58], memory, 0).outcome == "escaped"
    frame = new_game("grid-8", memory=memory, seed=0).frame
    assert new_game("grid-8", memory=memory).scenario.hypotheses[-1] == "habit to 58"
    assert frame.posterior[-1] > 0.5


def test_what_is_learnt_holds_nothing_that_was_hidden():
    learnt, rules = [], {"ghost_speed": 0, "tip_rate": 0, "max_ticks": 4}
    for route, goal in (([63, 62, 61, 60, 59], 5), ([63, 55, 47, 47, 55], 40)):
        memory = new_memory("grid-8")
        assert walk([*route, goal], memory, 0, **rules).outcome == "timeout"
        learnt.append(json.dumps(_dump(memory.knowledge)))
    assert learnt[0] == learnt[1] and json.loads(learnt[0])["habits"]


def test_it_stays_bounded_and_a_copy_of_a_game_teaches_nothing():
    scenario = load_scenario("grid-5", goal="none", hypotheses="wanderer", max_ticks=10)
    memory, sizes = new_memory(scenario), []
    for seed in range(120):
        game = new_game(scenario, ghosts="global-max", seed=seed, memory=memory)
        assert list(map(comparable, copy.copy(game))) == list(map(comparable, game))
        sizes.append(len(json.dumps(_dump(memory.knowledge))))
    assert (
        memory.games == 120 and len(game.scenario.hypotheses) == 2 and sizes[-1] < 1.3 * sizes[59]
    )


def test_a_full_prior_gains_no_more_hypotheses():
    listed = [{"kind": "drift", "goal": 3, "drift": at / 100} for at in range(limits.HYPOTHESES)]
    scenario = load_scenario("grid-5", hypotheses=listed)
    memory = new_memory(scenario)
    list(new_game(scenario, ghosts="random", seed=0, memory=memory))
    assert (
        len(new_game(scenario, ghosts="random", memory=memory).frame.posterior) == limits.HYPOTHESES
    )


def test_it_is_saved_whole_and_a_replay_needs_none(tmp_path):
    scenario = drawn(SMALL_ARCADE, levels=2, max_ticks=80)
    memory = new_memory(scenario)
    for seed in range(3):
        list(new_game(scenario, evader="person", seed=seed, memory=memory))
    memory.save(tmp_path / "memory.json")
    games = [
        new_game(scenario, seed=9, memory=one)
        for one in (memory, new_memory(scenario, tmp_path / "memory.json"))
    ]
    frames = record(games[0], tmp_path / "game.jsonl")
    assert list(map(comparable, frames)) == list(map(comparable, games[1]))
    replay = read_replay(tmp_path / "game.jsonl", check=True)
    assert replay.scenario.hypotheses[-1] == "habit" and replay[-1].heat == pytest.approx(
        frames[-1].heat
    )


def test_another_worlds_memory_is_refused(tmp_path):
    new_memory("grid-8").save(tmp_path / "memory.json")
    for attempt in (
        lambda: new_game("grid-9", memory=new_memory("grid-8")),
        lambda: new_memory("grid-9", tmp_path / "memory.json"),
    ):
        with pytest.raises(InputError, match="another world, 'grid-8'"):
            attempt()


def test_a_memory_of_the_first_version_opens():
    memory = new_memory("grid-5", FROZEN / "memory-v1.json")
    assert (
        memory.games == 3 and "habit to 3" in new_game("grid-5", memory=memory).scenario.hypotheses
    )


def test_the_players_own_is_shared_set_aside_if_damaged_and_left_alone_if_newer(cli):
    scenario, warnings = load_scenario("grid-5"), []
    for memory in [KeptMemory(scenario, pytest.fail) for _ in range(2)]:
        list(new_game(scenario, seed=0, memory=memory))
    assert KeptMemory(scenario, pytest.fail).games == 2
    (path,) = memory_folder().glob("*.json")
    path.write_text(newer := path.read_text().replace('"version":2', '"version":3'))
    list(new_game(scenario, seed=0, memory=KeptMemory(scenario, warnings.append)))
    assert path.read_text() == newer and "newer" in warnings[0]
    path.write_text(newer[:99])
    list(new_game(scenario, seed=0, memory=KeptMemory(scenario, warnings.append)))
    (aside,) = memory_folder().glob("*-damaged-*")
    assert aside.read_text() == newer[:99] and aside.name in warnings[-1]
    assert "none" in cli("forget", "classic")[1] and "grid-5" in cli("forget", "grid-5")[1]
    assert KeptMemory(scenario, pytest.fail).games == 0

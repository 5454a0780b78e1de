from collections import Counter

import pytest

from pacpursuit import InputError, ReplayError, load_scenario, new_game, read_replay, run_batch
from tests.helpers import record

SPY = {"name": "spy", "regions": ["r4c3:r4c4", "0,1"], "detect": 0.6, "false_alarm": 0.3}


@pytest.mark.parametrize(
    ("start", "due"), [(24, {0: 0.6, None: 0.4}), (12, {0: 0.15, 1: 0.15, None: 0.7})]
)
def test_it_reports_at_its_true_chances_whatever_is_assumed(start, due):
    rules = {"ghost_speed": 0, "start": start, "max_ticks": 2000}
    game = new_game(
        load_scenario("grid-5", sensors=SPY | {"assumed": {"detect": 0.1}}, **rules),
        ghosts="random",
        seed=0,
    )
    said = Counter(game.step(start).readings.get("spy") for _ in range(2000))
    assert {key: count / 2000 for key, count in said.items()} == pytest.approx(due, abs=0.035)
    assert game.world.layout.sensors[0].detect == 0.1  # all that a team is handed


def test_they_leave_the_other_random_numbers_alone():
    games = [
        new_game(load_scenario("grid-5", sensors=sensors), ghosts="chase", seed=4)
        for sensors in ([], [SPY])
    ]
    assert len({tuple((one.evader, one.ghosts, one.tip) for one in game) for game in games}) == 1


def test_sensors_that_are_wrongly_trusted_and_contradict_each_other_are_survived():
    wires = [
        {"name": at, "regions": [at], "false_alarm": 0.7, "assumed": {"false_alarm": 0}}
        for at in (5, 19)
    ]
    frames = list(new_game(load_scenario("grid-6", sensors=wires), seed=0))
    assert any(len(one.readings) == 2 for one in frames)
    assert all(one.heat.sum() == pytest.approx(1) for one in frames)


def test_tts_finds_a_wanderer_sooner_with_tripwires():
    blind = {
        "goal": "none",
        "vision": 0,
        "tip_rate": 0,
        "start": "anywhere",
        "hypotheses": "wanderer",
        "pursuers": 1,
    }
    wires = [{"name": at, "regions": [at]} for at in (*range(16, 24), *range(40, 48))]
    rows = run_batch(
        load_scenario("grid-8", **blind), games=60, seed=0, sweep={"sensors": [[], wires]}
    )
    assert rows[1]["mean_ticks"] < 0.75 * rows[0]["mean_ticks"]


def test_a_replay_records_them_and_checks_them(tmp_path):
    frames = record(new_game("border", seed=1), path := tmp_path / "game.jsonl")
    replay = read_replay(path, check=True)
    assert [one.readings for one in replay] == [one.readings for one in frames] and any(
        one.readings for one in frames
    )
    assert [row["sensor_informant"] for row in replay.records()] == [
        one.readings.get("informant") for one in frames
    ]
    path.write_text(path.read_text().replace('"readings":{"', '"readings":{"x', 1))
    with pytest.raises(ReplayError, match="unknown sensor"):
        read_replay(path)


@pytest.mark.parametrize(
    ("sensors", "words"),
    [
        ([SPY, SPY], "two sensors are called 'spy'"),
        ([SPY | {"regions": ["1,2", "2"]}], "2 is in two regions"),
        ([SPY | {"detect": 2}], "detect"),
        ([SPY | {"name": at} for at in range(65)], "limit is 64"),
    ],
)
def test_bad_sensors_are_refused(sensors, words):
    with pytest.raises(InputError, match=words):
        load_scenario("grid-5", sensors=sensors)

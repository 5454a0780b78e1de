import csv
import json
import threading
from functools import partial

import networkx
import pytest

from pacpursuit import InputError, load_scenario, new_game, run_batch
from tests.helpers import ROOT

EVADER = ROOT / "examples/evader.py"


def test_each_combination_is_the_batch_with_those_settings_and_resumes(tmp_path):
    sweep, out = {"vision": [0, 2], "tip_rate": [0, 0.5], "trust": [0, 1]}, tmp_path / "out.csv"
    batch = {"games": 4, "seed": 1, "sweep": sweep, "out": out}
    rows, whole = run_batch(load_scenario("grid-6", drift=0.5), **batch), out.read_text()
    assert len(rows) == 8 and [row["baseline_row"] for row in rows] == [None, *[0] * 7]
    for row in rows:
        scenario = load_scenario(
            "grid-6", drift=0.5, vision=row["vision"], tip_rate=row["tip_rate"]
        )
        assert (
            row["cost"]
            == run_batch(scenario, ghosts=f"tts:trust={row['trust']}", games=4, seed=1)[0]["cost"]
        )
    assert {(one["vision"], one["trust"]) for one in csv.DictReader(whole.splitlines())} == {
        ("0", "0"),
        ("0", "1"),
        ("2", "0"),
        ("2", "1"),
    }
    out.write_text("".join(whole.splitlines(keepends=True)[:12]))
    assert (
        run_batch(load_scenario("grid-6", drift=0.5), **batch, resume=True) == rows
        and out.read_text() == whole
    )


def test_the_command_sweeps_lists_sensors_and_a_files_option_and_plots(cli):
    words = ["sim", "grid-6", "--games", 2, "--evader", EVADER, "--plot", "--sweep", "berth=1,4"]
    words += ["--set", "sensors={name: gate, regions: [20]}", "--sweep", "sensors.detect=0.5"]
    status, out, plot = cli(*words, "--sweep", "prior_goals=[4,24],4", "--format", "json")
    assert status == 0 and "Cost against berth" in plot and "berth=4 |" in plot
    assert [(row["berth"], row["prior_goals"]) for row in json.loads(out)] == [
        (1, "4,24"),
        (1, 4),
        (4, "4,24"),
        (4, 4),
    ]


@pytest.mark.parametrize(
    ("sweep", "words"),
    [
        ({"visoin": [1]}, "did you mean 'vision'"),
        ({"vision": [-1]}, "sweep: vision"),
        ({"vision": 1}, "a list"),
        ({"vision": []}, "no values"),
        ({"vision": range(40), "flee": range(40)}, "over the limit"),
    ],
)
def test_a_bad_sweep_is_refused(sweep, words):
    with pytest.raises(InputError, match=words):
        run_batch("grid-5", games=1, sweep=sweep)


def test_a_function_plays_takes_options_and_travels_to_workers():
    def team(observation, belief, rng, pace=1.0):
        target, world = int(belief.heat.argmax()), observation.world
        return [
            min(world.moves(at), key=lambda to: world.distance(to, target))
            if rng.random() < pace
            else at
            for at in observation.ghosts
        ]

    batch = {"ghosts": team, "games": 6, "seed": 0, "sweep": {"pace": [0, 1]}}
    rows = run_batch("grid-6", **batch)
    assert rows == run_batch("grid-6", **batch, jobs=2) and rows[1]["ghosts"] == "team:pace=1"
    assert rows[0]["cost"] > rows[1]["cost"]
    assert {frame.ghosts for frame in new_game("grid-6", ghosts=partial(team, pace=0), seed=0)} == {
        (0, 1)
    }


def test_a_function_that_cannot_travel_says_so(monkeypatch):
    lock = threading.Lock()

    def still(view, rng):
        with lock:
            return view.cell

    with pytest.raises(InputError, match="still: it cannot travel to workers"):
        run_batch("grid-5", evaders=still, games=2, jobs=2)
    monkeypatch.setattr("pacpursuit.batch.running.runner.default_jobs", lambda: 2)
    with pytest.warns(UserWarning, match="played in this process"):
        assert run_batch("grid-5", evaders=still, games=2)[0]["games"] == 2


def test_a_file_refuses_an_option_that_it_lacks():
    with pytest.raises(InputError, match="unknown option 'birth'; did you mean 'berth'"):
        new_game("grid-5", evader=f"{EVADER}:birth=2")


def test_names_go_in_and_come_out():
    settings = {
        "start": 10,
        "pursuer_starts": 1,
        "goal": 5,
        "prior_goals": [5, 7],
        "regions": [[1, 2], [3]],
    }
    scenario = load_scenario(
        networkx.path_graph(range(1, 11)), **settings, tip_rate=1, cells_by="name"
    )
    world = scenario.world()
    assert [*map(world.name, scenario.goals)] == scenario.settings["goal"] == ["5"] and world.cell(
        5
    ) == 4
    assert world.region(0) == (0, 1) and scenario.settings["vision"] == 2
    games = [new_game(scenario, evader="prior", seed=seed) for seed in range(20)]
    assert {game.hypothesis for game in games} == set(scenario.hypotheses)
    assert all(
        game.hypothesis.startswith(f"to {world.name(*game.scenario.goals)}") for game in games
    )
    with pytest.raises(InputError, match="unknown node '0'"):
        world.cell(0)


def test_a_gap_is_not_said_to_be_from_a_team_of_another_combination(cli):
    table = cli("sim", "grid-5", "--ghosts", "tts,chase", "--sweep", "d=0,1", "--games", 3)[1]
    assert "difference from the first team of its combination" in table

import csv
import json

import numpy as np
import pytest

from pacpursuit import load_scenario, new_game, new_memory, read_replay, run_batch
from pacpursuit.batch.plan import cross
from pacpursuit.batch.results import Result
from pacpursuit.batch.tally import Privileges, Tally
from pacpursuit.game.choice import Choice
from tests.helpers import ROOT

BATCH = {"ghosts": ["tts", "chase"], "evaders": "runner", "games": 11, "series": 4, "seed": 3}


def test_a_series_is_the_games_of_one_memory_for_any_jobs_and_after_any_stop(tmp_path):
    out = tmp_path / "out.csv"
    rows = run_batch("grid-6", **BATCH, out=out, save_replays=tmp_path / "games")
    assert [point["games"] for point in rows[1]["curve"]] == [3, 3, 3, 2]
    whole = out.read_text()
    for line in (one for one in csv.DictReader(whole.splitlines()) if one["ghosts"] == "tts"):
        if line["place"] == "0":
            memory = new_memory("grid-6")
        *_, last = new_game("grid-6", evader="runner", seed=int(line["seed"]), memory=memory)
        assert last.tick == int(line["ticks"])
    assert len([read_replay(path, check=True) for path in (tmp_path / "games").iterdir()]) == 22
    out.write_text("".join(whole.splitlines(keepends=True)[:11]))
    assert run_batch("grid-6", **BATCH, out=out, resume=True, jobs=2) == rows
    assert out.read_text() == whole


def test_players_are_told_their_place_and_keep_their_own_notes():
    seen = []

    def evader(view, rng):
        if view.observation.tick == 0:
            view.notes["games"] = view.notes.get("games", 0) + 1
            seen.append((view.place, view.notes["games"], view.observation.notes))
        return view.cell

    def ghosts(observation, belief, rng):
        observation.notes[observation.place] = True
        assert [*observation.notes] == [*range(observation.place + 1)]
        return observation.ghosts

    run_batch(
        load_scenario("grid-5", max_ticks=2), ghosts=ghosts, evaders=evader, games=4, series=2
    )
    assert seen == [(0, 1, None), (1, 2, None)] * 2


def test_the_command_plots_a_curve_for_the_evader_that_adapts(cli):
    words = "sim grid-6 --goal 4,24 --games 6 --series 3 --seed 0 --plot --format json --evader"
    status, out, plot = cli(*words.split(), ROOT / "examples/adaptive_evader.py")
    assert status == 0 and len(json.loads(out)[0]["curve"]) == 3 and "game 3 |" in plot


@pytest.mark.parametrize(
    ("series", "odds"), [(12, (0.1, 0.9)), (20, (0.0, 1.0)), (20, (0.02, 0.06))]
)
def test_intervals_cover_where_whole_series_fare_alike(series, odds):
    plan = cross([load_scenario("grid-5")], [Choice("tts")], [], 5 * series, 0)._replace(series=5)
    rng, covered, errors, means = np.random.default_rng(0), [], [], []
    escapes = 0.8 * odds[0] + 0.2 * odds[1]
    truth = {"win_rate": escapes, "mean_ticks": 12, "cost": 12 + 99 * escapes}
    for _ in range(200):
        tally, hard = Tally(plan, [Privileges(False, False, None, False)]), rng.random(series) < 0.2
        for task in plan.tasks():
            kind = int(hard[task.game // 5])
            outcome = "escaped" if rng.random() < odds[kind] else "captured"
            tally.add(Result(task, outcome, int(rng.poisson(10 + 10 * kind)), 0, False))
        (row,) = tally.rows()
        covered.append([row[f"{key}_low"] <= truth[key] <= row[f"{key}_high"] for key in truth])
        errors.append(row["cost_se"])
        means.append(row["cost"])
    assert np.mean(covered, axis=0).min() >= 0.92
    assert np.sqrt(np.mean(np.square(errors))) == pytest.approx(np.std(means), rel=0.2)

import csv
import json

import numpy as np
import pytest
from scipy import stats

from pacpursuit import load_scenario, new_game, run_batch
from pacpursuit.game.catalogue import TEAMS


def test_the_table_is_the_statistics_of_the_games(tmp_path):
    out = tmp_path / "games.csv"
    rows = run_batch("grid-10", ghosts=["chase", "global-max"], games=80, seed=1, out=out, jobs=1)
    lines = list(csv.DictReader(out.read_text().splitlines()))
    costs = []
    for row in rows:
        own = [line for line in lines if line["ghosts"] == row["ghosts"]]
        ticks = np.array([int(line["ticks"]) for line in own])
        caught = np.array([line["outcome"] == "captured" for line in own])
        costs.append(ticks + 99 * ~caught)
        assert (row["capture_rate"], row["win_rate"]) == pytest.approx(
            (caught.mean(), 1 - caught.mean())
        )
        for name, values in (
            ("capture_time", ticks[caught]),
            ("mean_ticks", ticks),
            ("cost", costs[-1]),
        ):
            assert (row[name], row[f"{name}_se"]) == pytest.approx(
                (values.mean(), stats.sem(values))
            )
        assert row["score"] is row["score_se"] is None
    gaps = costs[1] - costs[0]
    assert (rows[1]["cost_diff"], rows[1]["cost_diff_se"]) == pytest.approx(
        (gaps.mean(), stats.sem(gaps))
    )
    assert (rows[0]["cost_diff"], rows[1]["baseline_row"]) == (None, 0)


def test_shortest_is_a_capture_on_the_first_tick_that_one_was_possible():
    found = set()
    for seed in range(40):
        frames = list(new_game("grid-10", ghosts="chase", seed=seed))
        steps_from_cell_1 = [
            f.evader // 10 + min(f.evader % 10, abs(f.evader % 10 - 1)) for f in frames
        ]
        first = next((tick for tick, gap in enumerate(steps_from_cell_1) if gap - 1 <= tick), None)
        expected = frames[-1].outcome == "captured" and frames[-1].tick == first
        (row,) = run_batch("grid-10", ghosts="chase", games=1, seed=seed)
        assert row["shortest_rate"] == expected
        found.add(expected)
    assert found == {True, False}


def test_scores_are_compared_without_tricks_where_only_some_teams_can_be_fooled(cli, tmp_path):
    words = "sim classic --evader trickster:lag=2 --set max_ticks=250 --games 3 --seed 71"
    words = [*words.split(), "--out", tmp_path / "out.csv", "--resume", "--ghosts", "tts,chase"]
    table = cli(*words)[1]
    tts, chase = json.loads(cli(*words, "--format", "json")[1])
    scenario, tricks = load_scenario("classic", max_ticks=250), []
    for line in list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))[::2]:
        frames = new_game(scenario, evader="trickster:lag=2", seed=int(line["seed"]))
        *_, last = frames
        tricks.append(last.score - int(frames._referee.observation.board.status["score"][0]))
    assert tts["score"] - tts["board_score"] == pytest.approx(np.mean(tricks)) and any(tricks)
    assert chase["score_diff"] == pytest.approx(chase["score"] - tts["score"])
    assert chase["board_score_diff"] == pytest.approx(chase["score"] - tts["board_score"])
    assert (
        f" {tts['board_score']:.0f} ± " in table and f"{chase['board_score_diff']:+.0f} ±" in table
    )
    assert "Scores leave out tricks" in table and max(map(len, table.splitlines())) <= 80
    assert "| score | score less tricks |" in cli(*words, "--format", "markdown")[1]
    alike = "sim classic --ghosts chase,random --set max_ticks=9 --games 1"
    assert "tricks" not in cli(*alike.split())[1]


def test_a_row_says_whether_its_games_pay_for_tricks():
    scenario = load_scenario("classic", max_ticks=1)
    teams = [team for team in TEAMS if team not in ("minimax-q", "solver")]  # those need no dots
    for row in run_batch(scenario, ghosts=teams, games=1):
        game = new_game(scenario, ghosts=row["ghosts"])
        assert row["can_trick"] == (game.scenario.rules.trick_points > 0)

import csv

import numpy as np
import pytest
from scipy import stats

from pacpursuit import new_game, run_batch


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

import json
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pacpursuit.storage.scores import KEPT, Score, add_score, read_scores
from tests.scenario.test_loading import spliced
from tests.storage.replays.test_replay import FROZEN


def score(points, maze="classic"):
    rest = {"level": 1, "outcome": "quit", "seed": 0, "date": "2026-01-01"}
    return Score(maze=maze, difficulty="normal", ghosts="tts", score=points, **rest)


def test_each_table_keeps_its_best():
    places = [add_score(score(points), pytest.fail) for points in [*range(10, 130, 10), 5, 115]]
    assert places[-3:] == [1, None, 2]
    assert add_score(score(1, "rings"), pytest.fail) == 1
    best = read_scores(pytest.fail)["classic", "normal", "tts"]
    assert [entry.score for entry in best][:3] == [120, 115, 110] and len(best) == KEPT


def test_games_that_end_at_once_all_keep_their_scores():
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda index: add_score(score(9, f"m{index}"), pytest.fail), range(24)))
    assert len(read_scores(pytest.fail)) == 24


def test_a_crash_while_saving_leaves_the_old_scores(monkeypatch):
    add_score(score(10), pytest.fail)
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr("os.fsync", lambda _: 1 / 0)
        add_score(score(20), pytest.fail)
    assert list(read_scores(pytest.fail).values()) == [[score(10)]]


@given(st.binary(max_size=40) | spliced([(FROZEN / "scores-v1.json").read_bytes()]))
def test_a_damaged_file_is_kept_aside_and_scores_go_on(home, data):
    shutil.rmtree(home, ignore_errors=True)
    home.mkdir()
    (home / "scores.json").write_bytes(data)
    warnings = []
    place = add_score(score(10, "new"), warnings.append)
    if warnings:
        assert data in [path.read_bytes() for path in home.glob("scores*.json")]
    assert place == 1 or "newer format" in warnings[0]


def test_a_newer_file_is_left_alone(home):
    home.mkdir()
    (home / "scores.json").write_text('{"version": 99}')
    warnings = []
    assert add_score(score(10), warnings.append) is None
    assert (home / "scores.json").read_text() == '{"version": 99}' and "newer" in warnings[0]


def test_frozen_scores_are_listed(cli, home):
    assert "No scores yet" in cli("scores")[1]
    home.mkdir()
    shutil.copy(FROZEN / "scores-v1.json", home / "scores.json")
    assert "classic, normal (old difficulties), tts" in cli("scores")[1]
    assert [row["score"] for row in json.loads(cli("scores", "--format", "json")[1])] == [2450, 870]


def test_scores_of_old_difficulties_stay_and_come_last(home):
    home.mkdir()
    stored = json.loads((FROZEN / "scores-v1.json").read_text())
    stored["scores"].append(stored["scores"][0] | {"difficulty": "full strength, paper rules"})
    (home / "scores.json").write_text(json.dumps(stored))
    assert add_score(score(10), pytest.fail) == 1
    tables = read_scores(pytest.fail)
    assert [(key[1], len(table)) for key, table in tables.items()] == [
        ("full strength, paper rules", 1),
        ("normal", 1),
        ("normal (old difficulties)", 2),
    ]
    shutil.copy(FROZEN / "scores-v2.json", home / "scores.json")
    later = read_scores(pytest.fail)
    (second,) = later.pop(("classic", "normal (old ghosts)", "tts"))
    assert [second.model_copy(update={"difficulty": "normal", "retired": False})] == tables.pop(
        ("classic", "normal", "tts")
    )
    assert later == tables

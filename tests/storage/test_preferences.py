import json
import shutil

import pytest

from pacpursuit.scenario.loading import load
from pacpursuit.storage.preferences import Preferences, read_preferences, remember
from tests.storage.replays.test_replay import FROZEN


def test_choices_add_up():
    remember(difficulty="hard")
    remember(lessons=2)
    assert read_preferences() == Preferences(difficulty="hard", lessons=2)


@pytest.mark.parametrize(
    "text",
    ["", "[1]", "[" * 10_000, '{"difficulty": "epic", "lessons": "2"}', '{"difficulty": []}'],
)
def test_damage_reads_as_a_newcomer(home, text):
    home.mkdir()
    (home / "preferences.json").write_text(text)
    assert read_preferences() == Preferences()


def test_a_newer_file_is_left_alone(home):
    home.mkdir()
    (path := home / "preferences.json").write_text('{"version": 3}')
    remember(difficulty="hard")
    assert json.loads(path.read_text()) == {"version": 3}


def test_a_frozen_file_opens_whole(home):
    home.mkdir()
    shutil.copy(FROZEN / "preferences-v1.json", home / "preferences.json")
    assert read_preferences() == Preferences("hard", "rings", lessons=3, played=True)
    shutil.copy(FROZEN / "preferences-v2.json", home / "preferences.json")
    assert read_preferences() == Preferences(played=True, last_daily=739981, streak=2)


def test_a_remembered_difficulty_gives_way_to_a_file_and_to_other_rules(tmp_path):
    (path := tmp_path / "mine.yaml").write_text("maze: classic\nvision: 7")
    scenario = load(path, difficulty="easy").scenario
    assert (scenario.difficulty, scenario.rules.vision) == ("easy", 7)
    path.write_text("maze: classic\ndifficulty: hard")
    assert load(path, difficulty="easy").scenario.difficulty == "hard"
    assert load("classic", {"rules": "paper"}, difficulty="easy").scenario.difficulty is None

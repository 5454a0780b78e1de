"""What was written with a release, or against it, still works. The files are as it left them."""

import csv
import json
import pickle
import re
import shutil
import subprocess
import sys

import pytest

from pacpursuit import InputError, __version__, load_scenario, new_game, new_memory, run_batch
from pacpursuit.scenario import loading
from pacpursuit.storage.migrations.scenarios import BEFORE_DECOYS
from pacpursuit.storage.scores import read_scores
from tests.helpers import ROOT, drawn
from tests.storage.replays.test_replay import FROZEN


def test_a_program_for_the_first_release_gets_what_it_got_then(tmp_path):
    upgraded = (
        (FROZEN / "program_v1.py").read_text().replace(":hedge=1", "")
    )  # as the changelog says
    words = [
        sys.executable,
        "-c",
        f"__file__ = {str(FROZEN / 'program_v1.py')!r}\n{upgraded}",
        tmp_path,
    ]
    now, then = (
        json.loads(subprocess.check_output(words)),
        json.loads((FROZEN / "program-v1.json").read_text().replace(":hedge=1", "")),
    )
    assert set(now.pop("fields")) >= set(then.pop("fields"))
    assert now["replay"][2].pop() == "paths"
    assert now == then


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("anywhere-v1", f"sim {FROZEN}/scenario-v1.yaml grid-6 --set start=anywhere --games 3"),
        ("paper-v1", "paper vision --games 2"),
    ],
)
def test_its_batch_files_resume_with_a_note_of_which_release_played_what(
    cli, tmp_path, name, command
):
    lines = (FROZEN / f"batch-{name}.csv").read_text().splitlines(keepends=True)
    (out := tmp_path / "out.csv").write_text("".join(lines[:4]))
    for _ in range(2):
        status, _, notes = cli(*command.split(), "--out", out, "--resume", "--jobs", 1)
        assert status == 0, notes
        assert (
            f"games 1 to 3 are by 0.1.0, and games 4 to {len(lines) - 1} are by {__version__}"
            in notes
        )
    before, after = (list(csv.DictReader(text)) for text in (lines, out.read_text().splitlines()))
    assert [line["ticks"] for line in after[:3]] == [line["ticks"] for line in before[:3]]
    assert [line["release"] for line in after[2:4]] == ["0.1.0", __version__]


@pytest.mark.parametrize("version", [2, 3])
def test_a_batch_file_of_each_later_format_resumes(cli, tmp_path, version):
    out = shutil.copy(FROZEN / f"batch-v{version}.csv", tmp_path / "out.csv")
    status, table, _ = cli(
        "sim", "tag", "--ghosts", "chase", "--games", 4, "--out", out, "--resume"
    )
    assert status == 0 and "4 games" in table


@pytest.mark.parametrize("version", [1, 2])
def test_an_arcade_batch_goes_on_in_the_edition_that_it_began_in(cli, tmp_path, version):
    lines = (FROZEN / f"batch-arcade-v{version}.csv").read_text().splitlines(keepends=True)
    (out := tmp_path / "out.csv").write_text("".join(lines[:2]))
    command = "sim classic random-3 --ghosts chase --evader forager --levels 2 --games 2 --jobs 1"
    for _ in range(2):
        status, _, notes = cli(*command.split(), "--out", out, "--resume")
        assert status == 0 and "edition 1" in notes
    before, after = (list(csv.DictReader(text)) for text in (lines, out.read_text().splitlines()))
    assert [(one["ticks"], one["score"]) for one in after] == [
        (one["ticks"], one["score"]) for one in before
    ]


@pytest.mark.parametrize("version", [1, 2])
def test_a_program_resumes_them_with_scenarios_that_it_holds(tmp_path, version):
    lines = (FROZEN / f"batch-arcade-v{version}.csv").read_text().splitlines(keepends=True)
    (out := tmp_path / "out.csv").write_text("".join(lines[:2]))
    batch = {"ghosts": "chase", "evaders": "forager", "games": 2, "out": out, "resume": True}
    other, held = (
        pickle.loads(
            pickle.dumps([load_scenario(name, levels=n) for name in ("classic", "random-3")])
        )
        for n in (3, 2)
    )
    with pytest.raises(InputError, match="other settings"):
        run_batch(other, **batch)
    assert out.read_text() == "".join(lines[:2])
    with pytest.warns(UserWarning, match="edition 1|are by 0"):
        assert [row["score"] for row in run_batch(held, **batch)] == [3100, 1540]


def test_games_whose_tricks_were_not_recorded_are_left_out_of_that_comparison_alone(cli, tmp_path):
    text = (FROZEN / "batch-tricks-v2.csv").read_text()
    (out := tmp_path / "out.csv").write_text("".join(text.splitlines(keepends=True)[:3]))
    words = "sim classic --ghosts tts,chase --evader trickster:lag=2 --set max_ticks=150 --games 3"
    words = [*words.split(), "--out", out, "--resume"]
    assert "leave out 1 resumed game(s)" in cli(*words)[1]
    rows = json.loads(cli(*words, "--format", "json")[1])
    assert [(row["games"], row["board_games"]) for row in rows] == [(3, 2), (3, 3)]

    out.write_text(text := text.replace("release\n", "release,Trick_Score\n"))
    status, _, notes = cli(*words)
    assert (status, out.read_text()) == (2, text) and "your column `trick_score`" in notes


def test_nodes_that_a_release_knew_only_by_their_ids_still_answer_to_those(cli, tmp_path):
    graph, out = FROZEN / "named.graphml", shutil.copy(FROZEN / "batch-named-v3.csv", tmp_path)
    assert cli("sim", graph, "--ghosts", "chase", "--games", 2, "--out", out, "--resume")[0] == 0
    by_name, by_id = (loading.load(graph, {"goal": goal}) for goal in ("barn", "n2"))
    assert by_name.scenario.goals == by_id.scenario.goals == (2,)
    assert load_scenario(graph, goal="n2", cells_by="id").settings["goal"] == ["n2"]
    with pytest.raises(InputError, match="unknown node 'n9'; choose from dock"):
        load_scenario(graph, goal="n9")


@pytest.mark.parametrize("name", ["Person", "prior"])
def test_a_scenarios_own_hypothesis_is_not_displaced_by_a_newer_bot_of_its_name(name):
    listed = [{"kind": "drift", "goal": 3, "weight": 1e9}, {"name": name, "kind": "wanderer"}]
    scenario = load_scenario("grid-5", goal="none", hypotheses=listed)
    assert new_game(scenario, ghosts="chase", evader=name, seed=0).hypothesis == name


def test_todays_files_run_no_old_code_and_build_a_scenario_once(tmp_path, monkeypatch):
    built, place_goals = [], loading.place_goals
    monkeypatch.setattr(loading, "place_goals", lambda *a: built.append(1) or place_goals(*a))
    monkeypatch.delattr("pacpursuit.storage.migrations.batches._built")
    scenario = load_scenario("classic", name="mine", prior_start="anywhere", max_ticks=5)
    for _ in range(2):
        run_batch(scenario, ghosts="chase", games=2, out=tmp_path / "out.csv", resume=True)
    assert len(built) == 1


def test_only_one_folder_knows_an_earlier_release():
    package = ROOT / "pacpursuit"
    words = re.compile(r"\b0\.\d\.0\b|first.release|edition", re.IGNORECASE)
    knowing = {path for path in package.rglob("*.py") if words.search(path.read_text())}
    assert {path.parent.name for path in knowing - {package / "support/version.py"}} == {
        "migrations"
    }


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("import-module-v3", "grid-5 --ghosts importing.py"),
        ("by-index-v3", "by-index.json --ghosts chase --goal 3"),
        ("swept-v3", "grid-5 --ghosts importing.py --sweep w=[1,2],3 --sweep prior_goals=3,[3,15]"),
        ("hedge-v3", "edition-2.yaml"),
        ("v4", "grid-5 --ghosts importing.py --series 2"),
    ],
)
def test_a_finished_batch_of_a_release_can_grow(cli, tmp_path, monkeypatch, name, words):
    monkeypatch.chdir(FROZEN)
    out = shutil.copy(f"batch-{name}.csv", tmp_path / "out.csv")
    before = [(one["ticks"], one["release"]) for one in csv.DictReader(out.open())]
    for games in (3, 4):
        status, _, notes = cli("sim", *words.split(), "--games", games, "--out", out, "--resume")
        assert status == 0, notes
    after = [(one["ticks"], one["release"]) for one in csv.DictReader(out.open())]
    assert after[: len(before)] == before and len(after) == 2 * len(before)


@pytest.mark.parametrize(("text", "then"), json.loads((FROZEN / "scenarios-v1.json").read_text()))
def test_a_scenario_file_of_format_1_gives_the_scenario_that_it_gave(text, then):
    # One of the latest edition asks for today's arcade.
    flags = BEFORE_DECOYS if then["rules"].get("trick_points") and "edition: 2" not in text else {}
    assert drawn(text, **flags).model_dump(mode="json", exclude_defaults=True) == then


@pytest.mark.parametrize("version", [4, 5])
def test_later_scores_open_whole_and_those_before_decoys_stand_apart(home, version):
    home.mkdir()
    path = shutil.copy(FROZEN / f"scores-v{version}.json", home / "scores.json")
    stored = json.loads(path.read_text())["scores"]
    for one in stored if version == 4 else ():
        if one["difficulty"] == "easy":
            one |= {"difficulty": "easy (before decoys)", "retired": True}
    read = [one.model_dump() for table in read_scores(pytest.fail).values() for one in table]
    assert sorted(map(repr, read)) == sorted(map(repr, stored))


def on_one_way_streets(**settings):
    places = {"start": "mill", "goal": "kiln", "pursuer_starts": "well", "vision": 1}
    return load_scenario(FROZEN / "one-way.csv", edge_length="length", **places, **settings)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("settings", [{}, {"true_times": False}])
def test_a_batch_from_before_one_way_streets_goes_on_with_its_own_cells(tmp_path, settings):
    lines = (FROZEN / "batch-one-way-v3.csv").read_text().splitlines(keepends=True)
    (out := tmp_path / "out.csv").write_text("".join(lines[:3]))
    scenario = on_one_way_streets(step=7, **settings)
    assert scenario.mazes[0].barred
    with pytest.warns(UserWarning, match="its streets still go both ways"):
        run_batch(scenario, ghosts="chase", games=4, jobs=1, out=out, resume=True)
    before, after = (list(csv.DictReader(text)) for text in (lines, out.read_text().splitlines()))
    assert [line["ticks"] for line in after] == [line["ticks"] for line in before]


@pytest.mark.filterwarnings("ignore")
def test_a_memory_from_before_one_way_streets_opens_on_the_cells_that_it_knew():
    path = FROZEN / "memory-one-way-v1.json"
    with pytest.raises(InputError, match="directed=no and true_times=no"):
        new_memory(on_one_way_streets(step=7), path)
    assert new_memory(on_one_way_streets(step=7, directed="no", true_times=False), path).games == 3

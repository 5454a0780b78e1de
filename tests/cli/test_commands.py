import csv
import json
import subprocess
import sys

import pytest

from pacpursuit.cli import output
from pacpursuit.support import report
from tests.helpers import run, wait_for

FIELDS = (
    "capture_rate",
    "win_rate",
    "capture_time",
    "mean_ticks",
    "shortest_rate",
    "cost",
    "score",
)
SIM = ("sim", "grid-6", "--ghosts", "chase,random", "--games", 8, "--jobs", 1)
HOSTILE = 'name: "=[red]$x|<b>\\e[2J"\nmaze: grid-5\n'


def test_json_is_a_list_of_rows_and_nothing_else(cli):
    status, out, notes = cli(*SIM, "--format", "json", "--plot")
    rows = json.loads(out)
    assert status == 0 and f"Seed {rows[0]['seed']}" in notes and "Capture times" in notes
    assert [(row["ghosts"], row["evader"], row["games"]) for row in rows] == [
        ("chase", "drift", 8),
        ("random", "drift", 8),
    ]
    assert all(name in rows[0] and f"{name}_se" in rows[0] for name in FIELDS)


def test_the_other_formats_hold_the_same_figures(cli):
    rate = json.loads(cli(*SIM, "--seed", 1, "--format", "json")[1])[0]["capture_rate"]
    lines = cli(*SIM, "--seed", 1, "--format", "csv")[1].splitlines()
    assert float(next(csv.DictReader(lines))["capture_rate"]) == rate
    assert (
        f"| chase (sees all) | 8 | {rate:.3f} ±"
        in cli(*SIM, "--seed", 1, "--format", "markdown")[1]
    )
    table = cli(*SIM, "--seed", 1, "--plot")[1]
    assert f"{rate:.3f} ±" in table and "difference from chase" in table and "█" in table
    assert max(map(len, table.splitlines())) <= 80


@pytest.mark.parametrize(
    ("words", "headings"),
    [
        ("grid-10 --ghosts tts,tts-paper,chase", "ghosts captured capture time cost cost gap"),
        ("classic --ghosts chase --set max_ticks=9", "ghosts evader won score ticks"),
        ("grid-5 grid-6 --ghosts chase --evader drift,coward", "scenario ghosts evader captured"),
    ],
)
def test_the_score_table_is_one_table_with_a_line_a_pairing(cli, words, headings):
    flags = ("sim", *words.split(), "--games", 3, "--seed", 1, "--jobs", 1)
    lines = cli(*flags)[1].splitlines()
    assert " ".join(lines[1].split()).startswith(headings)
    assert "" not in lines and max(map(len, lines)) <= 80
    pairings = len(json.loads(cli(*flags, "--format", "json")[1]))
    assert sum(" ± " in line for line in lines) == pairings


def test_names_from_files_stay_text(cli, tmp_path):
    (path := tmp_path / "odd.yaml").write_text(HOSTILE)
    flags = ("sim", path, "--games", 2, "--jobs", 1)
    assert "=[red]$x|<b>?[2J" in cli(*flags)[1]
    assert "\n'=[red]" in cli(*flags, "--format", "csv", "--out", tmp_path / "out.csv")[1]
    assert "\n'=[red]" in (tmp_path / "out.csv").read_text()
    assert r"=\[red\]$x\|\<b\>" in cli(*flags, "--format", "markdown")[1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("simm", "did you mean 'sim'"),
        ("sim --gosts tts", "did you mean '--ghosts'"),
        ("sim clasic", "did you mean 'classic'"),
        ("sim missing.yaml", "missing.yaml: cannot read it"),
        ("sim grid-10 --ghosts tss", "did you mean 'tts'"),
        ("sim grid-10 --ghosts tts:trost=1", "did you mean 'trust'"),
        ("sim grid-10 --ghosts tts:d=2", "d: should be less than or equal to 1"),
        ("sim grid-10 --ghosts tts:trust=nan", "trust"),
        ("sim grid-10 --ghosts tts,", "name is empty"),
        ("sim grid-10 --vision -1", "--vision"),
        ("sim grid-10 --drift nan", "--drift"),
        ("sim grid-10 --set tip_rat=1", "did you mean 'tip_rate'"),
        ("sim grid-10 --games 0", "--games"),
        ("sim grid-10 --resume", "--out"),
        ("sim grid-501", "limit"),
        ("sim classic --evader drift", "needs a goal"),
        ("paper sumary", "did you mean 'summary'"),
        ("replay --check", "needs a FILE"),
        ("play --evader forager", "use `watch`"),
        ("play", "use `pacpursuit sim`"),
        ("watch grid-10", "use `pacpursuit sim`"),
        ("", "use `pacpursuit sim`"),
    ],
)
def test_bad_input_exits_2_with_one_line(cli, monkeypatch, request, words, message):
    monkeypatch.chdir(request.config.rootpath)
    status, out, notes = cli(*words.split())
    assert (status, out) == (2, "")
    assert message in notes and notes.count("\n") == 1


def test_the_built_in_mazes_are_listed(cli):
    assert all(name in cli("mazes")[1] for name in ("classic", "warren", "random-SEED"))


@pytest.mark.parametrize(
    ("statement", "absent"),
    [
        ("main(['sim', 'grid-5', '--games', '2'])", ["textual", "distributed"]),
        ("main(['scores'])", ["numba", "textual"]),
        ("parse([])", ["numba", "numpy", "textual", "pydantic"]),
        ("import pacpursuit.tui.app", ["numba", "numpy"]),
    ],
)
def test_a_command_imports_only_what_it_needs(statement, absent):
    code = (
        f"import sys; from pacpursuit.cli.main import main, parse; {statement}; print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "pacpursuit" in modules and not set(absent) & set(modules)


def test_help_names_every_command():
    listed = run("--help").stdout
    assert all(
        name in listed for name in ("play", "watch", "replay", "sim", "paper", "mazes", "scores")
    )


def test_a_flag_given_twice_gets_a_note(cli):
    words = ("sim", "grid-5", "--ghosts", "random", "--games", 3, "--seed", 1, "--vision")
    status, out, notes = cli(*words, 0, "--vision", 2)
    assert (status, out) == cli(*words, 2)[:2] and "--vision is given 2 times" in notes


def test_an_unknown_key_lists_every_known_one(cli):
    notes = cli("sim", "grid-5", "--set", "qqq=1")[2]
    assert all(key in notes for key in ("hypotheses", "prior_goals", "zones", "switch"))


def test_a_gap_between_equal_teams_is_not_given_a_standard_error(cli):
    words = ("sim", "grid-5", "--games", 20, "--seed", 1, "--ghosts")
    assert "+0.00 ± 6.36*" in (out := cli(*words, "chase,chase")[1]) and "an\n  allowance" in out
    assert "*" not in cli(*words, "chase,random")[1]


def test_a_resumed_batch_does_not_save_a_replay_twice(cli, tmp_path):
    out, kept = tmp_path / "games.csv", tmp_path / "kept"
    words = ("sim", "grid-5", "--ghosts", "chase", "--games", 3, "--out", out)
    cli(*words, "--save-replays", kept)
    out.write_text("".join(out.read_text().splitlines(keepends=True)[:2]))
    assert cli(*words, "--save-replays", kept, "--resume")[0] == 0
    assert len(list(kept.iterdir())) == 3 == len(out.read_text().splitlines()) - 1


def test_work_that_reports_nothing_still_shows_life(monkeypatch, capsys):
    monkeypatch.setattr(output, "LOG_SECONDS", 0)
    with output.progress_bar():
        report("Building the world", 0, 0)
        wait_for(lambda: "Building the world: 0 s so far" in capsys.readouterr().err)

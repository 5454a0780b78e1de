"""The manual's quick examples run, and its lists are complete."""

import re
import shlex
import subprocess
import sys

import pytest

import pacpursuit
from pacpursuit import load_scenario, new_game, run_batch
from pacpursuit.evaders.kinds import FEATURES
from pacpursuit.game.catalogue import TEAMS
from pacpursuit.scenario.settings import Settings
from pacpursuit.storage.replays.lines import Header, Tick
from tests.helpers import ROOT

PAGES = {path.name: path.read_text() for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    return [
        pytest.param(block, id=name)
        for name in sorted(PAGES)
        for block in pattern.findall(PAGES[name])
    ]


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("block", blocks("console"))
def test_commands_after_a_prompt_run(cli, block):
    commands = re.findall(r"^\$ pacpursuit (.*)", block, re.MULTILINE)
    assert commands
    for command in commands:
        status, out, notes = cli(*shlex.split(command, comments=True))
        assert status == 0 and out, notes


@pytest.mark.parametrize("block", blocks("python"))
def test_python_runs(block, capsys):
    exec(block, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("block", blocks("yaml"))
def test_scenarios_play(block, tmp_path):
    (tmp_path / "page.yaml").write_text(block)
    assert new_game(load_scenario("page.yaml"), seed=0).step().tick == 1


def test_links_lead_somewhere():
    for name, text in PAGES.items():
        for link in re.findall(r"\]\(([^)#]+)", text):
            assert ((ROOT if name == "README.md" else ROOT / "docs") / link).exists(), link


def test_every_name_is_documented():
    row = run_batch("grid-4", ghosts="random", games=1)[0]
    for page, names in {
        "api.md": pacpursuit.__all__,
        "scenarios.md": Settings.model_fields,
        "models.md": FEATURES,
        "formats.md": [*Header.model_fields, *Tick.model_fields],
        "ghosts.md": [
            *TEAMS,
            *(key for team in TEAMS.values() for key in team.load().Options.model_fields),
        ],
        "experiments.md": {re.sub("(_diff)?(_se|_low|_high)?$", "", key) for key in row},
    }.items():
        assert not [name for name in names if not re.search(rf"`{name}[`(=]", PAGES[page])], page
    assert all(getattr(pacpursuit, name) for name in pacpursuit.__all__)


def test_the_worked_study_runs_small(tmp_path):
    words = [sys.executable, ROOT / "examples/study.py", "20"]
    figures = re.findall(r"\d\.\d\d", subprocess.check_output(words, text=True))
    before, after, poor_wires, _, good_wires = map(float, figures)
    assert after < before and poor_wires < good_wires and (tmp_path / "study.png").stat().st_size


def test_each_folder_says_what_it_holds_and_is_not_crowded():
    for start in (ROOT / "pacpursuit").rglob("__init__.py"):
        assert re.match(r'"""(?!Private)\S', start.read_text()), start
        assert len([*start.parent.glob("*.py")]) <= 14, start

"""Nothing is imported from the current folder unless the user named it."""

import subprocess
import sys
import sysconfig

import pytest

from pacpursuit.support.folders import python_command
from tests.helpers import COMMAND, ROOT

TEAM = "import kit\ndef move(seen, *_):\n    return kit.stay(seen)"
KIT = "def stay(seen):\n    return seen.ghosts"


@pytest.fixture(autouse=True)
def among_strays(tmp_path, monkeypatch):
    """A module that Python has, and one that Numba only looks for. Each leaves a mark if run."""
    for name in ("json", "cffi"):
        (tmp_path / f"{name}.py").write_text("open('ran', 'w').close()")
    monkeypatch.chdir(tmp_path)


def test_a_batch_runs_no_stray_file_but_a_player_still_finds_its_modules(tmp_path):
    (tmp_path / "bots").mkdir()
    (tmp_path / "bots/team.py").write_text(TEAM)
    (tmp_path / "kit.py").write_text(KIT)
    flags = ["sim", "grid-5", "--ghosts", "bots/team.py", "--games", "2", "--jobs", "2"]
    done = subprocess.run([*COMMAND, *flags], capture_output=True, text=True)
    assert "2 games" in done.stdout and not (tmp_path / "ran").exists(), done.stderr


def child_finds(name):
    code = f"from importlib.util import find_spec; print(bool(find_spec({name!r})))"
    return subprocess.check_output(python_command(f"import json; {code}")).strip() == b"True"


@pytest.mark.parametrize("entry", ["", ".", "{}", "{}/"])
def test_a_child_is_not_handed_the_folder_however_it_is_spelt(tmp_path, monkeypatch, entry):
    (tmp_path / "kit.py").write_text(KIT)
    monkeypatch.setattr(sys, "path", [entry.format(tmp_path), *sys.path])
    assert not child_finds("kit") and not (tmp_path / "ran").exists()


def test_a_folder_in_pythonpath_is_named(tmp_path, monkeypatch):
    (tmp_path / "kit.py").write_text(KIT)
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path)])
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert child_finds("kit")


def test_the_folder_of_the_libraries_is_kept(monkeypatch):
    monkeypatch.chdir(sysconfig.get_path("platlib"))
    assert child_finds("numba")


def test_a_checkout_that_is_not_installed_lends_a_child_the_package_alone(monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    code = "import pacpursuit.cli; print(pacpursuit.cli.__file__, *sys.path, sep='\\n')"
    module, *path = subprocess.check_output(python_command(code), text=True).splitlines()
    assert module.startswith(str(ROOT)) and str(ROOT) not in path

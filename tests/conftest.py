import gc
import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)  # the compiler leaves a large heap, and each full collection walks it
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Every test has a user folder of its own, and a terminal with full colour."""
    monkeypatch.setenv("PACPURSUIT_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("COLORTERM", "truecolor")
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.delenv("PACPURSUIT_DEBUG", raising=False)
    return tmp_path / "home"


@pytest.fixture(autouse=True)
def one_job(monkeypatch):
    """The tests fill every core already, so a batch starts workers only when it is told to."""
    monkeypatch.setattr("pacpursuit.batch.running.runner.default_jobs", lambda: 1)


@pytest.fixture
def cli(capsys):
    """Run a command in this process; returns its status, output and notes."""
    from pacpursuit.cli.main import main

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def restless(tmp_path):
    """A user's team that steps, scans and dashes at random."""
    (path := tmp_path / "restless.py").write_text(
        "from pacpursuit import SCAN\n"
        "def move(observation, belief, rng):\n"
        "    world = observation.world\n"
        "    scans = [SCAN] * (world.scan_range is not None)\n"
        "    lists = [[*world.moves(at), *world.dashes(at), *scans] for at in observation.ghosts]\n"
        "    return [options[rng.integers(len(options))] for options in lists]\n"
    )
    return path

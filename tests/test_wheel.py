import json
import os
import subprocess
import sys
import zipfile

from tests.helpers import ROOT
from tests.tui.terminal import Terminal


def test_the_wheel_plays_simulates_and_shows_its_samples_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    (wheel,) = tmp_path.glob("*.whl")
    assert "pacpursuit/py.typed" in zipfile.ZipFile(wheel).namelist()
    site = tmp_path / "site"
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-index", "--no-deps"]
    subprocess.run([*install, "--target", site, wheel], check=True)
    where = {
        "cwd": tmp_path,
        "env": os.environ | {"PYTHONPATH": str(site), "PACPURSUIT_CACHE": str(tmp_path / "cache")},
    }

    def output(*words):
        return subprocess.check_output(words, text=True, **where)

    assert str(site) in output(
        sys.executable, "-c", "import pacpursuit; print(pacpursuit.__file__)"
    )
    script, module = [site / "bin/pacpursuit"], [sys.executable, "-m", "pacpursuit"]
    flags = ["--ghosts", "chase", "--rules", "paper"]
    rows = json.loads(output(*script, "sim", "rings", *flags, "--games", "2", "--format", "json"))
    assert rows[0]["score"] > 0
    assert "OK" in output(*module, "replay", "pincer", "--check")
    for words, shown in ((["play", *flags], "READY!"), (["replay"], "pincer")):
        with Terminal([*script, *words], **where) as terminal:
            terminal.sees(shown)

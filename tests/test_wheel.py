"""A wheel, installed read-only outside the checkout with an empty cache, compiles nothing."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

from pacpursuit.game.catalogue import EVADERS, TEAMS
from tests.helpers import ROOT
from tests.tui.terminal import Terminal


def built(root, folder):
    words = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(words, cwd=root, check=True)
    (wheel,) = folder.glob("*.whl")
    return wheel


def test_a_wheel_plays_every_team_bot_and_command_with_no_compiling(tmp_path):
    wheel, site, cache = built(ROOT, tmp_path), tmp_path / "site", tmp_path / "cache"
    platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
    assert wheel.name.endswith(f"-cp3{sys.version_info.minor}-{platform}.whl")
    assert "pacpursuit/py.typed" in zipfile.ZipFile(wheel).namelist()
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-index", "--no-deps"]
    subprocess.run([*install, "--target", site, wheel], check=True)
    subprocess.run(["chmod", "-R", "a-w", site], check=True)
    files = sorted(site.rglob("*"))
    where = {
        "cwd": tmp_path,
        "env": os.environ | {"PYTHONPATH": str(site), "PACPURSUIT_CACHE": str(cache)},
    }

    def output(*words):
        return subprocess.check_output([*map(str, words)], text=True, **where)

    assert str(site) in output(
        sys.executable, "-c", "import pacpursuit; print(pacpursuit.__file__)"
    )
    script, module = [site / "bin/pacpursuit"], [sys.executable, "-m", "pacpursuit"]
    teams = ",".join(TEAMS).replace("minimax-q", "minimax-q:episodes=9")
    sim, few = [*script, "sim"], ["--games", 2, "--jobs", 1, "--set", "max_ticks=30"]
    output(*sim, "grid-6", "--ghosts", teams, "--evader", ",".join(EVADERS), *few)
    output(*sim, "smuggler", "border", "tag", "grid-19", "--series", 2, *few)
    flags = ["--ghosts", "tts,classic,chase", "--save-replays", "saved", "--format", "json"]
    assert json.loads(output(*sim, "rings", *flags, *few))[0]["score"] > 0
    assert "fitted" in output(*script, "fit", "rings", "saved")
    assert "OK" in output(*module, "replay", "pincer", "--check")
    output(*script, "replay", "pincer", "--export", "pincer.gif", "--ticks", "0:1")
    for words, shown in ((["play"], "READY!"), (["hunt", "6"], "READY!"), (["replay"], "pincer")):
        with Terminal([*script, *words], **where) as terminal:
            terminal.sees(shown)
    assert not list(cache.rglob("*.kernel")) and sorted(site.rglob("*")) == files

    subprocess.run(["chmod", "-R", "u+w", site], check=True)
    with (site / "pacpursuit/world/rules.py").open("a") as source:
        source.write("# edited\n")
    output(sys.executable, "-c", "import pacpursuit; pacpursuit.load_scenario('grid-4').world()")
    assert list(cache.rglob("*.kernel")), "code that no longer matches its source was used"


def test_if_compiling_fails_the_wheel_is_still_built_for_any_platform(tmp_path):
    for name in ("pacpursuit", "mazes", "replays"):
        shutil.copytree(ROOT / name, tmp_path / name)
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "pacpursuit/cli/rehearsal.py").write_text("raise SystemExit('no compiler')")
    assert built(tmp_path, tmp_path).name.endswith("-py3-none-any.whl")

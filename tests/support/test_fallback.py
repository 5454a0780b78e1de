"""On a Numba that was not tested, the same games come from its documented interface."""

import os
import re
import subprocess
import sys

from pacpursuit.support.compiled import TESTED_NUMBAS
from pacpursuit.support.folders import PACKAGE
from tests.helpers import ROOT

# A later release, on which the shortcuts cannot even be imported.
NEW_NUMBA = """
import sys, numba
numba.__version__ = "9.9.9"
sys.modules["pacpursuit.support.shortcuts"] = None
"""
# With no belief, which is the slowest part to compile.
PLAY = """
from pacpursuit import Game, load_scenario
from pacpursuit.game.choice import Choice
scenario = load_scenario("classic", max_ticks=200)
for seed in range(3):
    print(*Game(scenario, seed, Choice("chase"), Choice("survivor"), keep_belief=False))
"""
USE_A_KERNEL = """
import numpy as np
from pacpursuit.support.compiled import when_compiling
from pacpursuit.ghosts.minimax_q.learning import state_number
with when_compiling(lambda: print("compiling")):
    print(state_number(10, 7, np.zeros(0, np.int32)))
"""


def output(code, cache):
    environment = os.environ | {"PACPURSUIT_CACHE": str(cache)}
    command = [sys.executable, "-c", NEW_NUMBA + code]
    return subprocess.check_output(command, env=environment, text=True)


def test_the_games_are_the_same(tmp_path, capsys):
    exec(PLAY, {})
    assert output(PLAY, tmp_path) == capsys.readouterr().out != ""


def test_code_is_kept_and_damaged_code_is_compiled_again(tmp_path):
    assert output(USE_A_KERNEL, tmp_path) == "compiling\n7\n"
    (path,) = tmp_path.rglob("*.nbc")
    data = bytearray(path.read_bytes())
    data[300:900] = b"\xcc" * 600
    path.write_bytes(data)
    assert output(USE_A_KERNEL, tmp_path) == "compiling\n7\n"
    assert output(USE_A_KERNEL, tmp_path) == "7\n"


def test_with_nowhere_to_write_no_other_cache_is_used(tmp_path):
    (tmp_path / "file").touch()
    assert output(USE_A_KERNEL, tmp_path / "file" / "cache") == "compiling\n7\n"
    assert not list(PACKAGE.rglob("*.nbi"))


def test_only_the_shortcuts_reach_into_numba():
    private = re.compile(r"numba\.core(?! import event\b)|llvmlite|_nrt|no_c\w+_wrapper")
    found = [path.name for path in PACKAGE.rglob("*.py") if private.search(path.read_text())]
    assert found == ["shortcuts.py"]


def test_the_oldest_numba_is_tested_with_the_shortcuts():
    oldest = re.search(r"numba==(.*)", (ROOT / "constraints-oldest.txt").read_text())
    assert oldest[1] in TESTED_NUMBAS

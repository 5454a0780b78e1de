import os
import subprocess
import sys

from pacpursuit.support.compiled import COMPILED_LAYERS
from pacpursuit.support.folders import PACKAGE

USE_A_KERNEL = """
from pacpursuit import load_scenario
from pacpursuit.support.compiled import when_compiling
with when_compiling(lambda: print("compiling")):
    print(load_scenario("grid-4").world().distance(0, 15))
"""


def output(cache):
    environment = os.environ | {"PACPURSUIT_CACHE": str(cache)}
    return subprocess.check_output([sys.executable, "-c", USE_A_KERNEL], env=environment).split()


def test_a_damaged_cache_is_compiled_again_and_mended(tmp_path):
    assert output(tmp_path) == [b"compiling", b"6"]
    for index in tmp_path.rglob("*.nbi"):
        index.write_bytes(b"")
    assert output(tmp_path) == [b"compiling", b"6"]
    assert output(tmp_path) == [b"6"]


def test_an_unwritable_cache_does_not_stop_the_game(tmp_path):
    (tmp_path / "file").touch()
    assert output(tmp_path / "file" / "cache") == [b"compiling", b"6"]


def test_the_cache_is_keyed_on_every_layer_that_compiles():
    sources = [path for path in PACKAGE.rglob("*.py") if "kernel\ndef" in path.read_text()]
    assert {path.relative_to(PACKAGE).parts[0] for path in sources} <= set(COMPILED_LAYERS)

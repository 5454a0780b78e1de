import os
import re
import signal
import subprocess
import sys
import time

import pytest
from numba.core.compiler_lock import global_compiler_lock

import pacpursuit.support.compiled.compiler  # noqa: F401
from pacpursuit.support import caches
from pacpursuit.support.compiled.cache import COMPILED_LAYERS, compiled_folder
from pacpursuit.support.folders import PACKAGE, cache_folder
from pacpursuit.support.process.interrupts import as_interrupts
from tests.helpers import ROOT, run, wait_for

USE_A_KERNEL = """
from pacpursuit import load_scenario
from pacpursuit.support import COMPILING, showing
compiled = []
with showing(lambda what, *_: what == COMPILING and compiled.append(what)):
    steps = load_scenario("grid-4").world().distance(0, 15)
print(*["compiling"] * bool(compiled), steps)
"""


def output(cache, program=USE_A_KERNEL, checked="0"):
    environment = os.environ | {"PACPURSUIT_CACHE": str(cache), "NUMBA_BOUNDSCHECK": checked}
    return subprocess.check_output([sys.executable, "-c", program], env=environment).split()


MISUSE_A_KERNEL = """
import numpy as np
from pacpursuit.support.compiled import direct
from pacpursuit.world.distances import fill_steps
fill, (first, moves) = direct(fill_steps), np.array([[0, 2, 4, 4], [0, 1, 1, 0]], np.uint32)
row, queue = np.zeros(9, np.int16), np.zeros(9, np.int32)
for given in (row[:2], row[:4:2], row[:1]):
    try:
        print(fill((first, moves, np.full(4, 3, np.uint8)), 0, given, queue, 1))
    except (TypeError, IndexError) as error:
        print(type(error).__name__)
"""


def test_checked_mode_finds_a_strided_array_and_a_bad_index_though_the_cache_is_warm(tmp_path):
    assert output(tmp_path, MISUSE_A_KERNEL) == [b"None"] * 3
    assert output(tmp_path, MISUSE_A_KERNEL, "1") == [b"None", b"TypeError", b"IndexError"]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Numba has symbols to provide")
def test_a_warm_start_does_not_import_numba():
    program = USE_A_KERNEL + "import sys; print('numba' in sys.modules)"
    assert [output(cache_folder(), program) for _ in range(2)][1] == [b"6", b"False"]


def test_a_damaged_cache_is_compiled_again_and_mended(tmp_path):
    assert output(tmp_path) == [b"compiling", b"6"]
    for index in tmp_path.rglob("*.kernel"):
        index.write_bytes(b"")
    assert output(tmp_path) == [b"compiling", b"6"]
    assert output(tmp_path) == [b"6"]


def test_damaged_machine_code_is_compiled_again(tmp_path):
    output(tmp_path)
    for path in tmp_path.rglob("*.kernel"):
        data = bytearray(path.read_bytes())
        data[300:900] = b"\xcc" * 600
        path.write_bytes(data)
    assert output(tmp_path) == [b"compiling", b"6"]


def test_running_uncompiled_is_refused_by_name():
    done = run("sim", "grid-5", env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    assert done.returncode == 2 and "NUMBA_DISABLE_JIT" in done.stderr


def test_an_interrupt_inside_the_compiler_waits_for_a_safe_point():
    reached, handler = [], signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), global_compiler_lock:
            signal.raise_signal(signal.SIGINT)
            reached.append("the end of the pass")
        assert reached and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, handler)


def test_an_interrupt_in_a_finaliser_is_raised_again():
    class Swallower:
        def __del__(self):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), as_interrupts():
        Swallower()
        wait_for(lambda: False)


def test_an_unwritable_cache_does_not_stop_the_game(tmp_path):
    (tmp_path / "file").touch()
    assert output(tmp_path / "file" / "cache") == [b"compiling", b"6"]


def test_the_cache_is_keyed_on_every_layer_that_compiles():
    sources = [
        path
        for path in PACKAGE.rglob("*.py")
        if re.search(r"(?m)^@(kernel|inline|direct)$", path.read_text())
    ]
    assert {path.relative_to(PACKAGE).parts[0] for path in sources} <= set(COMPILED_LAYERS)


def test_only_the_compiler_and_the_loader_reach_into_numba_whose_version_is_bounded():
    private = re.compile(r"import numba|from numba|_nrt|no_c\w+_wrapper")
    found = [path.name for path in PACKAGE.rglob("*.py") if private.search(path.read_text())]
    assert sorted(found) == ["compiler.py", "loader.py"]
    assert re.search(r'"numba>=[\d.]+,<[\d.]+"', (ROOT / "pyproject.toml").read_text())


def test_only_our_own_folders_are_removed_and_only_when_long_unused(tmp_path, monkeypatch):
    ages = {"0" * 16 + "/a.nbc": 40, "1" * 16 + "/a.nbc": 3, "2" * 16 + "/a.txt": 40, "b/a.nbc": 40}
    for name, days in ages.items():
        (path := tmp_path / name).parent.mkdir()
        path.touch()
        for each in (path, path.parent):
            os.utime(each, (time.time() - days * 86400,) * 2)
    monkeypatch.setenv("PACPURSUIT_CACHE", str(tmp_path))
    compiled_folder.__wrapped__()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["1" * 16, "2" * 16, "b"]


def test_a_table_that_cannot_be_saved_leaves_no_draft(tmp_path, monkeypatch):
    def fill_the_disk(file, *_):
        file.write(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(caches, "compiled_folder", lambda: tmp_path)
    monkeypatch.setattr(caches.np, "savez", fill_the_disk)
    caches._save("key", ())
    assert not list(tmp_path.iterdir())

import csv
import json
import multiprocessing
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
import tracemalloc
import warnings

import psutil
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pacpursuit import InputError, PlayerError, __version__, load_scenario, read_replay, run_batch
from pacpursuit.batch.results import Result
from pacpursuit.batch.running.runner import default_jobs
from tests.formats.mazes.test_formats import SAVED_AS
from tests.helpers import COMMAND, PATIENCE, ROOT, run, wait_for
from tests.scenario.test_loading import spliced
from tests.storage.replays.test_replay import FROZEN

V1 = FROZEN / "batch-v1.csv"
SMALL = {"ghosts": ["chase", "random"], "games": 6, "seed": 3}
LONG = ["sim", "grid-10", "--ghosts", "chase,global-max", "--games", "400", "--format", "json"]


def test_every_pairing_is_a_row_in_order_and_jobs_change_nothing(tmp_path):
    players = {"ghosts": ["tts", "chase"], "evaders": ["drift", "wanderer"], "games": 5, "seed": 1}
    outs = {jobs: tmp_path / f"{jobs}.csv" for jobs in (1, 3)}
    one, three = (run_batch(["grid-6", "grid-5"], jobs=n, out=outs[n], **players) for n in outs)
    assert one == three and outs[1].read_bytes() == outs[3].read_bytes()
    assert [(row["scenario"], row["ghosts"], row["evader"]) for row in one][:5] == [
        ("grid-6", "tts", "drift"),
        ("grid-6", "tts", "wanderer"),
        ("grid-6", "chase", "drift"),
        ("grid-6", "chase", "wanderer"),
        ("grid-5", "tts", "drift"),
    ]
    assert [row["baseline_row"] for row in one] == [None, None, 0, 1, None, None, 4, 5]


def test_each_lines_seed_gives_that_very_game_again(tmp_path):
    run_batch("grid-10", games=4, seed=8, out=tmp_path / "out.csv", save_replays=tmp_path / "all")
    for line in csv.DictReader((tmp_path / "out.csv").read_text().splitlines()):
        run_batch("grid-10", games=1, seed=int(line["seed"]), save_replays=tmp_path / "again")
    for path in (tmp_path / "all").iterdir():
        assert path.read_text() == (tmp_path / "again" / path.name).read_text()
        assert read_replay(path, check=True).finished
    assert len(list((tmp_path / "again").iterdir())) == 4


def test_resuming_from_any_byte_gives_the_unbroken_table_and_file(tmp_path):
    rows = run_batch("grid-6", out=(out := tmp_path / "out.csv"), jobs=1, **SMALL)
    whole = out.read_bytes()
    for end in [*range(0, len(whole), 17), *range(len(whole) - 35, len(whole) + 1)]:
        out.write_bytes(whole[:end])
        with warnings.catch_warnings(record=True) as notes:
            assert run_batch("grid-6", out=out, resume=True, jobs=1, **SMALL) == rows
        assert out.read_bytes() == whole
        inside_a_game = end > whole.index(b"\n") and b"\n" not in whole[end - 1 : end + 1]
        assert ["cut short" in str(note.message) for note in notes] == [True] * inside_a_game
    assert [path.name for path in tmp_path.iterdir()] == ["out.csv"]


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_a_frozen_file_resumes_however_it_was_saved(tmp_path, saved_as):
    text = V1.read_text()
    (out := tmp_path / "out.csv").write_bytes(SAVED_AS[saved_as](text))
    rows = run_batch("grid-6", out=out, resume=True, jobs=1, **SMALL | {"seed": None})
    assert rows == run_batch("grid-6", jobs=1, **SMALL)


@settings(max_examples=150)
@given(st.binary(max_size=40) | spliced([V1.read_bytes()]))
def test_any_bytes_resume_or_are_refused_and_left_alone(tmp_path, data):
    (out := tmp_path / "out.csv").write_bytes(data)
    try:
        assert run_batch("grid-6", out=out, resume=True, jobs=1, **SMALL)[1]["games"] == 6
    except InputError:
        assert out.read_bytes() == data


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"resume": False}, "the file exists"),
        ({"seed": 4}, "other settings"),
        ({"games": 5}, "more games than are asked for"),
        ({"ghosts": ["chase", "tts"]}, "other settings"),
        ({"scenarios": load_scenario("grid-6", vision=1)}, "other settings"),
    ],
)
def test_a_file_is_never_overwritten_or_mixed(tmp_path, change, message):
    out = shutil.copy(V1, tmp_path / "out.csv")
    with pytest.raises(InputError, match=message):
        run_batch(**{"scenarios": "grid-6", "out": out, "resume": True} | SMALL | change)
    assert out.read_bytes() == V1.read_bytes()


def test_memory_does_not_grow_with_the_games(monkeypatch):
    def play_at_once(plan, task, *_):
        return Result(task, "captured", 9, 0, True)

    monkeypatch.setattr("pacpursuit.batch.results._play", play_at_once)

    def peak(games):
        tracemalloc.start()
        run_batch("grid-4", ghosts="random", games=games, seed=0, jobs=1)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    assert peak(30_000) < peak(5_000) + 100_000


@pytest.fixture(scope="module")
def unbroken():
    return run_batch("grid-10", ghosts=["chase", "global-max"], games=400, seed=5, jobs=1)


def as_in_a_terminal():
    """A background job inherits these signals as ignored."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


def start(out, *flags):
    words = [*COMMAND, *LONG, "--seed", "5", "--out", out, *flags]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    process = subprocess.Popen(words, start_new_session=True, preexec_fn=as_in_a_terminal, **pipes)
    wait_for(lambda: out.exists() and out.read_text().count("\n") > 20)
    return process


def alive(processes):
    return [one for one in processes if one.is_running() and one.status() != psutil.STATUS_ZOMBIE]


@pytest.mark.parametrize("blow", ["ctrl+c", "hang up", "kill", "dead worker"])
def test_a_broken_batch_ends_with_the_table_of_an_unbroken_one(cli, tmp_path, unbroken, blow):
    process = start(out := tmp_path / "out.csv", "--jobs", "2")
    workers = psutil.Process(process.pid).children()
    assert len(workers) == 2
    if blow == "ctrl+c":  # a terminal sends it to the whole group
        os.killpg(process.pid, signal.SIGINT)
    elif blow == "hang up":
        process.send_signal(signal.SIGHUP)
    else:
        (process if blow == "kill" else workers[0]).kill()
    table, notes = process.communicate(timeout=PATIENCE)
    wait_for(lambda: not alive(workers))
    assert "Traceback" not in notes
    if blow in ("ctrl+c", "hang up"):
        assert process.returncode == 130 and 0 < json.loads(table)[0]["games"] < 400
    elif blow == "dead worker":
        assert "A worker died" in notes and json.loads(table) == unbroken
    assert json.loads(cli(*LONG, "--out", out, "--resume")[1]) == unbroken


def test_resuming_keeps_the_users_columns_where_they_are(tmp_path):
    lines = V1.read_text().splitlines()[:5]
    own = ["mine", "=A1", '"two\nlines"', "café", ""]
    text = "".join(f"{cell},{line},{cell}\n" for cell, line in zip(own, lines, strict=True))
    (out := tmp_path / "out.csv").write_bytes(text.encode("cp1252"))
    with pytest.warns(UserWarning, match="1 to 4 are by 0.1.0"):
        run_batch("grid-6", out=out, resume=True, jobs=1, **SMALL)
    rows = list(csv.reader(out.open(encoding="utf-8")))
    kept = ["mine", "=A1", "two\nlines", "café", *[""] * 9]
    assert [row[0] for row in rows] == [row[15] for row in rows] == kept


@pytest.mark.filterwarnings("ignore:.*are by 0.0.9")
@pytest.mark.parametrize("own", ["", ",mine", ',"a, ""b""\nc"', ","])
@pytest.mark.parametrize("end", ["", " ", "\n", "\r\n", "\r", "\n\n \n ", "\x1a"])
@pytest.mark.parametrize("release", ["", "0.0.9"])
def test_a_whole_last_line_is_kept_however_the_file_ends(tmp_path, own, end, release):
    run_batch("grid-6", out=(out := tmp_path / "out.csv"), **SMALL)
    text = out.read_text().replace(__version__, release) if release else V1.read_text()
    heading, *lines = text.splitlines()[:4]
    lines[-1] = re.sub(r"(captured|escaped),\d+", r"\1,777", lines[-1])  # no replay gives this
    out.write_text("\n".join([heading + ",own" * bool(own), *lines]) + own + end, newline="")
    run_batch("grid-6", out=out, resume=True, **SMALL)
    rows = list(csv.DictReader(out.read_text().splitlines(keepends=True)))
    assert (len(rows), rows[2]["ticks"], rows[2]["release"]) == (12, "777", release or "0.1.0")
    assert rows[2].get("own", "").strip() == "".join(next(csv.reader([own])))


@pytest.mark.parametrize("whole", [0, 2])
def test_a_line_cut_short_is_named_and_played_again_with_the_users_cells(tmp_path, whole):
    heading, *lines = V1.read_text().splitlines()
    text = "\nmine,".join([f"own,{heading}", *lines[: whole + 1]])
    (out := tmp_path / "out.csv").write_text(text[:-1])
    with pytest.warns(UserWarning, match=f"line {whole + 2}: it was cut short.*mine,grid-6"):
        assert run_batch("grid-6", out=out, resume=True, **SMALL) == run_batch("grid-6", **SMALL)
    owns = [row["own"] for row in csv.DictReader(out.read_text().splitlines())]
    assert owns == ["mine"] * (whole + 1) + [""] * (11 - whole)


def test_a_score_cut_short_is_not_taken_for_a_smaller_one(tmp_path):
    batch = {"ghosts": "chase", "games": 1, "seed": 1, "out": tmp_path / "out.csv", "resume": True}
    rows = run_batch(scenario := load_scenario("classic", max_ticks=30), **batch)
    batch["out"].write_text(batch["out"].read_text()[:-2])
    with pytest.warns(UserWarning, match="cut short"):
        assert run_batch(scenario, **batch) == rows and rows[0]["score"] > 9


def test_words_after_the_last_game_are_not_dropped(tmp_path):
    (out := tmp_path / "out.csv").write_text(text := V1.read_text() + "my total,12")
    with pytest.raises(InputError, match="line 14"):
        run_batch("grid-6", out=out, resume=True, **SMALL)
    assert out.read_text() == text


def test_a_batch_leaves_its_callers_other_children_alone(monkeypatch):
    child = multiprocessing.get_context("spawn").Process(target=time.sleep, args=(PATIENCE,))
    monkeypatch.setattr("pacpursuit.batch.running.runner.warm_up", lambda *_: child.start())
    try:
        run_batch("grid-5", ghosts="random", games=50, jobs=2)
        assert child.is_alive()
    finally:
        child.kill()


def test_a_closed_progress_stream_does_not_stop_a_batch(tmp_path):
    (player := tmp_path / "loud.py").write_text(
        "def move(view, _):\n    print(1); return view.cell"
    )
    words = [*COMMAND, "sim", "grid-5", "--ghosts", "chase", "--evader", player, "--jobs", "2"]
    words += ["--games", "20", "--set", "max_ticks=50"]
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*words, "--out", tmp_path / "out.csv"], stdout=writer, stderr=writer)
    os.close(writer)
    assert (done.returncode, (tmp_path / "out.csv").read_text().count("\n")) == (0, 21)


def test_a_failed_write_gives_one_line_and_the_table_so_far(tmp_path, unbroken):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    done = run(
        *LONG, "--seed", 5, "--jobs", 1, "--out", tmp_path / "out.csv", preexec_fn=small_disk
    )
    assert done.returncode == 1 and "cannot write to it" in done.stderr.splitlines()[-1]
    assert "Traceback" not in done.stderr and json.loads(done.stdout)[0]["games"] > 10


def test_the_default_number_of_workers_is_capped_on_windows(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(128))
    assert default_jobs() == 128
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        capped = default_jobs()
    assert capped == 61


def test_a_dask_cluster_gives_the_same_results_though_a_worker_stops(cli, tmp_path, unbroken):
    def dask(folder, *words):
        (tmp_path / folder).mkdir()
        command = [sys.executable, "-m", "dask", *words, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0"]
        return subprocess.Popen(command, cwd=tmp_path / folder, stderr=subprocess.DEVNULL)

    card = tmp_path / "scheduler.json"
    cluster = [dask("scheduler", "scheduler", "--port", "0", "--scheduler-file", card)]
    try:
        wait_for(lambda: card.exists() and card.read_text().endswith("}"))
        address = json.loads(card.read_text())["address"]
        cluster += [dask(name, "worker", address, "--nthreads", "1", "--no-nanny") for name in "ab"]
        import distributed

        with distributed.Client(address) as client:
            client.wait_for_workers(2, PATIENCE)
        process = start(tmp_path / "out.csv", "--scheduler", address)
        cluster[1].kill()
        assert process.poll() is None
        assert json.loads(process.communicate(timeout=PATIENCE)[0]) == unbroken

        # A player's file and the replays travel with the work, not through a shared folder.
        with pytest.MonkeyPatch.context() as patch:
            patch.chdir(ROOT)
            job = {"ghosts": "examples/ghost_team.py", "games": 3, "seed": 0}
            remote = run_batch("grid-6", scheduler=address, save_replays=tmp_path / "kept", **job)
            assert remote == run_batch("grid-6", **job)
        assert len(list((tmp_path / "kept").iterdir())) == 3
        (tmp_path / "helper.py").write_text("import time\ndef move(*_):\n    time.sleep(3)")
        (tmp_path / "slow.py").write_text("from helper import move")
        with pytest.raises(PlayerError, match=r"slow.py: move\(\) did not return"):
            run_batch(
                "grid-6", ghosts=tmp_path / "slow.py", games=1, scheduler=address, move_timeout=0.3
            )

        process = start(tmp_path / "lost.csv", "--scheduler", address)
        cluster[0].kill()
        table, notes = process.communicate(timeout=PATIENCE)
        assert process.returncode == 1 and json.loads(table)[0]["games"] > 0
        assert [line for line in notes.splitlines() if "Playing" not in line] == [
            f"pacpursuit: the Dask scheduler at '{address}' was lost"
        ]
    finally:
        for member in cluster:
            member.kill()
            member.wait()

"""Speed beside an earlier release, in one run: python -m benchmarks.beside COMMIT [SECTION...]

Each is installed from a clone of this repository, as a user would. The two take turns, and the best
of each is kept, since load on the machine only ever slows a run.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.strength import line
from tests.helpers import ROOT
from tests.tui.terminal import Terminal

_SCRATCH = tempfile.TemporaryDirectory()
FOLDER = Path(_SCRATCH.name)
SIDES = ("then", "now")

# Each prints microseconds of CPU, and uses only the public API.
_TIMED = """
import random, time, pacpursuit as p
def games(scenario, count, **players):
    return sum(len(list(p.new_game(scenario, seed=seed, **players))) for seed in range(count))
def steps(count):
    env, rng = p.parallel_env("grid-10", evader="drift"), random.Random(0)
    for step in range(count):
        env.agents or env.reset(seed=step)
        env.step({{agent: rng.randrange(5) for agent in env.agents}})
    return count
grid, paper = p.load_scenario("grid-10"), p.load_scenario("classic", rules="paper")
arcade = p.load_scenario("classic", levels=1, difficulty="nightmare", max_ticks=250)
def once():
    began = time.process_time()
    count = {}
    return (time.process_time() - began) / count * 1e6
print(min(once() for _ in range(3)))
"""
ENGINE = {
    "a grid-10 game in a batch, µs": "p.run_batch(grid, games=200, seed=0, jobs=1)[0]['games']",
    "a grid-10 game from `new_game`, µs": "games(grid, 200) and 200",
    "a step of `parallel_env` on grid-10, µs": "steps(6000)",
    "a tick with random ghosts, µs": "games(paper, 20, ghosts='random', evader='wanderer')",
    "a tick on `classic`, µs": "games(arcade, 3, evader='survivor')",
}


def settings(side, cache="cache"):
    own = {"PACPURSUIT_CACHE": str(FOLDER / side / cache), "TERM": "xterm-256color"}
    home = {"PACPURSUIT_HOME": tempfile.mkdtemp(dir=FOLDER), "OPENBLAS_NUM_THREADS": "1"}
    return {key: value for key, value in os.environ.items() if "PYTHON" not in key} | own | home


def installed(side, program="pacpursuit"):
    return FOLDER / side / "venv/bin" / program


def install(commit):
    for side, version in zip(SIDES, (commit, "HEAD"), strict=True):
        subprocess.run(["git", "clone", "-q", ROOT, clone := FOLDER / side / "clone"], check=True)
        subprocess.run(["git", "checkout", "-q", version], cwd=clone, check=True)
        uv = [sys.executable, "-m", "uv", "-q"]
        subprocess.run([*uv, "venv", FOLDER / side / "venv"], check=True)
        wanted = ["--compile-bytecode", f"pacpursuit[pettingzoo] @ git+file://{clone}"]
        subprocess.run(
            [*uv, "pip", "install", "-p", installed(side, "python"), *wanted], check=True
        )


def compare(what, measure, rounds=3):
    then, now = map(min, zip(*([*map(measure, SIDES)] for _ in range(rounds)), strict=True))
    line(what, f"{then:,.1f}", f"{now:,.1f}", f"{now / then:.2f}")


def to_first_tick(words, **options):
    began = time.monotonic()
    with Terminal(words, **options) as terminal:
        terminal.sees("READY")
        return time.monotonic() - began


def starts():
    def play(side):
        return to_first_tick([installed(side), "play"], env=settings(side), cwd=FOLDER)

    compare("the first start ever, s", play, rounds=1)
    compare("a warm start to the first tick of `play`, s", play, rounds=5)


def clones():
    def make_play(side):
        began, own = time.monotonic(), settings(side, "the clone's cache")
        with Terminal(["make", "play"], env=own, cwd=FOLDER / side / "clone") as terminal:
            terminal.sees("Difficulty")
            terminal.send("j\r")
            terminal.sees("READY")
            return time.monotonic() - began

    compare("a fresh clone to the first tick, by `make play`, s", make_play, rounds=1)


def engine():
    for what, code in ENGINE.items():

        def timed(side, code=code):
            words = [installed(side, "python"), "-W", "ignore", "-c", _TIMED.format(code)]
            return float(subprocess.check_output(words, env=settings(side), cwd=FOLDER))

        compare(what, timed)


def playing():
    memory = {}

    def load(side):
        words = [installed(side), "watch", "--seed", "1", "--evader", "survivor"]
        with Terminal(words, env=settings(side), cwd=FOLDER) as terminal:
            terminal.sees("HEARD")
            (process := psutil.Process(terminal.process.pid)).cpu_percent()
            for _ in range(100):
                time.sleep(0.1)
                terminal.read()
            memory[side] = process.memory_info().rss / 1e6
            return process.cpu_percent()

    compare("CPU while playing at 80x24, %", load, rounds=2)
    compare("memory while playing, MB", memory.get, rounds=1)


if __name__ == "__main__":
    install(sys.argv[1])
    for section in (starts, clones, engine, playing):
        if section.__name__ in sys.argv[2:] or not sys.argv[2:]:
            section()

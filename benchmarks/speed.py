"""Measures speed and memory: python -m benchmarks.speed [SECTION...]

Engine figures are CPU time on one core, after compilation. Start-up figures are wall time.
MAZES in the environment names other mazes for the rate of plain ticks, and MAPS city maps.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from pacpursuit import load_scenario, new_game, parallel_env, read_replay
from pacpursuit.game.choice import Choice
from pacpursuit.game.game import Game
from tests.helpers import COMMAND, record
from tests.tui.terminal import Terminal

_SCRATCH = tempfile.TemporaryDirectory()
FOLDER = Path(_SCRATCH.name)


def report(what, figure):
    print(f"| {what} | {figure} |", flush=True)


def costs(scenario, ghosts, games, evader=None):
    """The CPU milliseconds of every tick of these games, with each decision explained."""
    players, ticks = (Choice(ghosts), Choice(evader or scenario.evader)), []
    Game(scenario, 0, *players).step()
    for seed in range(games):
        before = time.process_time()
        for frame in Game(scenario, seed, *players, keep_belief=False):
            if frame.outcome is None:
                ticks.append(1000 * (time.process_time() - before))
                before += ticks[-1] / 1000
        ticks[-1] += 1000 * (time.process_time() - before)
    return ticks


def lattice(blocks):
    """A maze of corridors around square blocks, with about 5 * blocks**2 cells."""
    size = 3 * blocks + 1
    rows = [["#" if y % 3 and x % 3 else "." for x in range(size)] for y in range(size)]
    rows[0][:4], rows[-1][-1] = "GGGG", "P"
    lines = ["#" * (size + 2), *(f"#{''.join(row)}#" for row in rows), "#" * (size + 2)]
    (path := FOLDER / f"lattice-{blocks}.txt").write_text("\n".join(lines))
    return path


def engine():
    grid = {size: load_scenario(f"grid-{size}") for size in (10, 20)}
    report("tts, grid-10", f"{sum(costs(grid[10], 'tts', 300)) / 300:.1f} ms a game")
    report("tts, grid-20", f"{sum(costs(grid[20], 'tts', 60)) / 60:.1f} ms a game")
    for size, games in ((10, 60), (20, 10)):
        mean = statistics.mean(costs(grid[size], "tts-paper:lookahead=2", games))
        report(f"tts-paper:lookahead=2, grid-{size}", f"{mean:.1f} ms a decision")
    for name, settings, games in (
        ("paper rules", {"rules": "paper"}, 60),
        ("arcade, nightmare, with survivor", {"difficulty": "nightmare", "levels": 1}, 8),
    ):
        ticks = costs(load_scenario("classic", **settings), "tts", games)
        figure = (
            f"{statistics.mean(ticks):.1f} ms, 99%: {statistics.quantiles(ticks, n=100)[-1]:.1f}"
        )
        report(f"tts tick, classic, {name}", figure)
    for maze in os.environ.get("MAZES", "classic").split():
        ticks = costs(load_scenario(maze, rules="paper"), "random", 300, "wanderer")
        rate = 1000 / statistics.mean(ticks)
        report(f"random, wanderer, {Path(maze).stem}", f"{rate:,.0f} ticks a second")


def growth():
    def tick(what, scenario, evader):
        report(what, f"{statistics.mean(costs(scenario, 'tts', 4, evader)):.1f} ms a tick")

    brief = {"rules": "paper", "max_ticks": 100}
    for blocks in (7, 24, 46):
        scenario = load_scenario(lattice(blocks), **brief)
        tick(f"{scenario.mazes[0].size:,} cells", scenario, "forager")
    for ghosts in (2, 4, 8, 32):
        tick(f"{ghosts} ghosts", load_scenario("classic", pursuers=ghosts, **brief), "forager")
    for count in (4, 16, 64):
        hypotheses = [{"kind": "forager", "drift": index / count} for index in range(count)]
        scenario = load_scenario("classic", hypotheses=hypotheses, **brief)
        tick(f"{count} hypotheses", scenario, "coward")


def cities():
    for maze in os.environ.get("MAPS", "grid-220").split():
        seconds, _ = until_shown(["watch", maze, "--seed", 0], "TICK 1")
        words = [*COMMAND, "sim", maze, "--games", "1", "--seed", "0", "--set", "max_ticks=300"]
        process = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        memory = os.wait4(process.pid, 0)[2].ru_maxrss / 1000
        scenario = load_scenario(maze, max_ticks=300)
        tick = statistics.median(costs(scenario, "tts", 1))
        what = (
            f"{Path(maze).stem}, {scenario.mazes[0].size:,} cells: first move, median tick, memory"
        )
        report(what, f"{seconds:.1f} s, {tick:.0f} ms, {memory:.0f} MB")


def learning():
    env, rng, began = parallel_env("grid-10", evader="drift"), random.Random(0), 0.0
    for step in range(-100, 20_000):
        began = time.process_time() if step == 0 else began
        if not env.agents:
            env.reset(seed=step + 100)
        env.step({agent: rng.randrange(5) for agent in env.agents})
    report("parallel_env, grid-10", f"{20_000 / (time.process_time() - began):,.0f} steps a second")


def cores():
    def seconds(jobs):
        flags = f"sim grid-10 --games 6000 --seed 0 --jobs {jobs}".split()
        began = time.monotonic()
        subprocess.run([*COMMAND, *flags], check=True, capture_output=True)
        return time.monotonic() - began

    one, two = seconds(1), seconds(2)
    report("--jobs 2 against --jobs 1", f"{one:.1f} / {two:.1f} s = {one / two:.2f}")


def until_shown(words, shown, **options):
    """Seconds until a command's screen shows some words, and its megabytes by then."""
    began = time.monotonic()
    with Terminal([*COMMAND, *map(str, words)], **options) as terminal:
        terminal.sees(shown)
        seconds, ended = time.monotonic() - began, terminal.process.poll() is not None
        return seconds, 0 if ended else psutil.Process(terminal.process.pid).memory_info().rss / 1e6


def startup():
    cold = os.environ | {"PACPURSUIT_CACHE": str(FOLDER / "cache")}
    report("first-ever start", f"{until_shown(['play'], 'READY', env=cold)[0]:.1f} s")
    until_shown(["watch"], "HEARD")
    for what, words, shown in (
        ("--help", ["--help"], "--ascii  "),
        ("the menu", [], "Difficulty"),
        ("the first tick", ["play"], "READY"),
    ):
        median = statistics.median(until_shown(words, shown)[0] for _ in range(5))
        report(what, f"{median:.2f} s")
    for blocks in (24, 46):
        cells = load_scenario(lattice(blocks)).mazes[0].size
        seconds, memory = until_shown(["watch", lattice(blocks)], "HEARD")
        report(f"first move on {cells:,} cells", f"{seconds:.1f} s, {memory:.0f} MB")


def playing():
    for size in ((80, 24), (160, 50)):
        with Terminal([*COMMAND, "watch", "--seed", "1"], *size) as terminal:
            terminal.sees("HEARD")
            process, loads = psutil.Process(terminal.process.pid), []
            for _ in ("playing", "paused"):
                process.cpu_percent()
                for _ in range(200):
                    time.sleep(0.05)
                    terminal.read()
                loads.append(f"{process.cpu_percent():.1f}%")
                terminal.send("p")
                time.sleep(0.5)
            figure = f"{', '.join(loads)}, {process.memory_info().rss / 1e6:.0f} MB"
            report("CPU playing and paused, memory, {}x{}".format(*size), figure)


def seeking():
    scenario = load_scenario("classic", max_ticks=10_000, ghost_speed=0, level_speed_gain=0)
    record(new_game(scenario, ghosts="random", evader="wanderer", seed=0), FOLDER / "long.jsonl")
    words = ["replay", FOLDER / "long.jsonl"]
    median = statistics.median(until_shown(words, "SCORE")[0] for _ in range(5))
    report("the first frame of a replay of 10,000 ticks", f"{median:.2f} s")
    began = time.monotonic()
    replay, seeks = read_replay(FOLDER / "long.jsonl"), []
    report("reading and checking all of it", f"{time.monotonic() - began:.1f} s")
    for step in range(500):
        began = time.monotonic()
        replay[step * 7919 % len(replay)]
        seeks.append(1000 * (time.monotonic() - began))
    report("the slowest of 500 seeks in it", f"{max(seeks):.0f} ms")


if __name__ == "__main__":
    os.environ |= {"PACPURSUIT_HOME": str(FOLDER), "TERM": "xterm-256color"}
    sections = (engine, growth, cities, learning, cores, startup, playing, seeking)
    for section in sections:
        if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
            section()

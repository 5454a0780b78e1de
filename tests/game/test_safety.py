"""Cells out of range, threads, copies and caches: none may crash a game or change it."""

import copy
import pickle
import re
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from pacpursuit import InputError, load_scenario, new_game, read_replay
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.support import caches
from pacpursuit.world import distances
from pacpursuit.world import world as worlds
from tests.helpers import ROOT, comparable, drawn, record


def forget_worlds():
    for cached in (worlds.world_for, worlds._graph_tables, tabulate):
        cached.cache_clear()


@pytest.fixture(params=["whole table", "kept rows"])
def any_world(request, monkeypatch):
    """Small worlds as they are, and then with their distances kept as a large one's are."""
    if request.param == "kept rows":
        monkeypatch.setattr(distances, "TABLE_CELLS", 0)
        monkeypatch.setattr(distances, "KEPT_ROWS", 40)
    forget_worlds()
    yield
    forget_worlds()


@pytest.fixture
def hasty_threads():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)


def played(game):
    return [*map(comparable, game)]


@pytest.mark.parametrize("cell", [-1, 81, 10**8, 2**70, 1.5, "3", None, np.arange(2)])
def test_what_is_not_a_cell_is_refused_at_every_entry(any_world, cell):
    game = new_game("grid-9", ghosts="random", seed=0)
    world = game.world
    asks = [world.moves, world.evader_moves, world.position]
    for ask in (*asks, lambda at: world.distance(at, 0), lambda at: world.distance(0, at)):
        with pytest.raises(InputError, match="not a cell; give a number from 0 to 80"):
            ask(cell)
    if cell is not None:
        with pytest.raises(InputError, match="cannot move"):
            game.step(cell)
    assert world.distance(np.uint8(80), np.int64(0)) == 16


@pytest.mark.parametrize("level", [0, -1, 1.5, None])
def test_what_is_not_a_level_is_refused(level):
    with pytest.raises(InputError, match="level should be a whole number"):
        load_scenario("classic").world(level)


def test_threads_read_one_replay_and_play_one_world_alike(any_world, hasty_threads, tmp_path):
    scenario = load_scenario("classic", max_ticks=45)
    players = {"ghosts": "global-max", "seed": 3}
    expected = record(new_game(scenario, **players), tmp_path / "game.jsonl")
    replay = read_replay(tmp_path / "game.jsonl")

    def read(stride):
        ticks = [tick * stride % len(replay) for tick in range(20)]
        heats = all((replay[tick].heat == expected[tick].heat).all() for tick in ticks)
        return heats and played(new_game(scenario, **players)) == [*map(comparable, expected)]

    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(read, (1, 3, 5, 7, 11, 13)))


def test_threads_that_share_a_game_take_turns(hasty_threads):
    scenario = load_scenario("classic", ghost_speed=0, max_ticks=60)
    game, alone = (new_game(scenario, ghosts="global-max", seed=0) for _ in range(2))
    with ThreadPoolExecutor(6) as pool:
        frames = sorted(pool.map(lambda _: game.step(), range(60)), key=lambda frame: frame.tick)
    assert [*map(comparable, frames)] == played(alone)[1:]


REMEMBERS = """
import itertools
count = itertools.count()
def move(observation, belief, rng):
    moves = map(observation.world.moves, observation.ghosts)
    return [own[(next(count) + rng.integers(2)) % len(own)] for own in moves]
"""


@pytest.mark.parametrize(
    ("name", "ghosts", "evader"),
    [
        ("grid-9", "tts", "runner"),
        ("classic", "tts", "trickster:lag=2"),
        ("classic", "classic", "forager"),
        ("grid-9", None, "drift"),
    ],
)
def test_a_copy_plays_on_as_the_original_does(any_world, tmp_path, name, ghosts, evader):
    (path := tmp_path / "mine.py").write_text(REMEMBERS)
    scenario = load_scenario(name, max_ticks=20)
    game = new_game(scenario, ghosts=ghosts or path, evader=evader, seed=1)
    for _ in range(4):
        game.step()
    copies = [copy.copy(game), copy.deepcopy(game), pickle.loads(pickle.dumps(game))]
    stray = copy.deepcopy(game)
    stray.step(stray.frame.evader)
    expected = played(game)
    assert len(expected) > 2 and all(played(one) == expected for one in copies)


def test_scenarios_give_the_same_games_in_any_order_from_any_cache(tmp_path, monkeypatch):
    rooms = ["#P      G#", "#        #", "#   X   G#"]
    forager = {"hypotheses": [{"kind": "forager", "goal": "r3c4"}], "rules": "paper"}

    def with_dots(row, dots, **settings):
        rows = [line[:2] + dots + line[8:] if at == row else line for at, line in enumerate(rooms)]
        return drawn("\n".join(["#" * 10, *rows, "#" * 10]), max_ticks=12, **forager, **settings)

    scenarios = [
        with_dots(0, "..    "),
        with_dots(1, "    .."),
        with_dots(1, "    ..", slip=0.5),
        with_dots(1, "    ..", capture_range=0),
        load_scenario("grid-6"),
        load_scenario("grid-6", capture_range=0),
        load_scenario("grid-6", capture_range=0, swap_captures=False),
        load_scenario("grid-6", pursuers=1),
    ]
    monkeypatch.setattr(caches, "WORTH_SAVING_SECONDS", 0)

    def play(order, folder):
        (folder := tmp_path / folder).mkdir(exist_ok=True)
        monkeypatch.setattr(caches, "compiled_folder", lambda: folder)
        caches._in_memory.clear()
        forget_worlds()
        return {
            at: [played(new_game(scenarios[at], seed=seed)) for seed in range(3)] for at in order
        }

    order = range(len(scenarios))
    alone = {at: play([at], f"alone-{at}")[at] for at in order}
    assert play(order, "cold") == play(order[::-1], "other") == play(order[::-1], "cold") == alone


def test_a_solver_can_read_nothing_that_is_not_in_its_key():
    hidden = np.arange(3)
    with pytest.raises(TypeError, match="not in its key"):
        caches.kept(lambda: (hidden,))
    with pytest.raises(TypeError, match="unhashable"):
        caches.kept(lambda array: (array,), hidden)


def test_only_the_world_and_the_loaders_read_the_ranges():
    readers = {
        path.relative_to(ROOT / "pacpursuit").parts[0]
        for path in (ROOT / "pacpursuit").rglob("*.py")
        if re.search(r"rules\.(capture_range|vision|swap_captures)", path.read_text())
    }
    assert "world" in readers and readers <= {"world", "scenario"}

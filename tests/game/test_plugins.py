import sys

import pytest

from pacpursuit import load_scenario, new_game, run_batch
from pacpursuit.batch.plan import Plan
from tests.helpers import ROOT

EXAMPLES = ROOT / "examples"


def test_the_example_team_beats_random_ghosts():
    teams = [EXAMPLES / "ghost_team.py", "random"]
    example, floor = run_batch("grid-10", ghosts=teams, games=40, seed=0)
    assert example["capture_rate"] > floor["capture_rate"] + 0.4


def test_the_example_evader_beats_drifting_and_plays_mazes():
    evaders = [EXAMPLES / "evader.py", "drift"]
    example, drift = run_batch("grid-10", ghosts="global-max", evaders=evaders, games=40, seed=0)
    assert example["win_rate"] > drift["win_rate"]
    scenario = load_scenario("classic", max_ticks=60)
    game = new_game(scenario, ghosts=EXAMPLES / "ghost_team.py", evader=evaders[0], seed=0)
    assert list(game)[-1].score > 100


def test_the_example_graph_rewards_reasoning():
    ours, floor = run_batch(EXAMPLES / "harbour.yaml", ghosts=["tts", "random"], games=60, seed=0)
    assert ours["capture_rate"] > floor["capture_rate"] + 0.2


def test_a_file_gets_the_same_random_stream_as_a_built_in_team(tmp_path):
    (tmp_path / "twin.py").write_text(
        "def move(observation, belief, rng):\n"
        "    print('chatter'); belief.heat[:] = 0; belief.location[:] = 0\n"
        "    choices = [observation.world.moves(cell) for cell in observation.ghosts]\n"
        "    return [moves[int(rng.random() * len(moves))] for moves in choices]\n"
    )
    games = [new_game("grid-10", ghosts=team, seed=3) for team in (tmp_path / "twin.py", "random")]
    for twin, built_in in zip(*games, strict=True):
        assert (twin.ghosts, twin.posterior) == (built_in.ghosts, built_in.posterior)


@pytest.mark.parametrize(
    ("side", "body", "cause"),
    [
        ("ghosts", "return [50, 50] if a[0].tick == 2 else a[0].ghosts", "illegal move: ghost 0"),
        ("ghosts", "return [0] if a[0].tick == 2 else a[0].ghosts", "a list of 2 cells"),
        ("ghosts", "return [0, [1]] if a[0].tick == 2 else a[0].ghosts", "illegal move: ghost 1"),
        ("ghosts", "return 1 / (a[0].tick - 2) and a[0].ghosts", "line 2: ZeroDivisionError"),
        ("evader", "return 'up' if a[0].observation.tick == 2 else a[0].cell", "illegal move"),
    ],
)
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_misstep_names_the_file_the_tick_and_the_seed(cli, tmp_path, side, body, cause, jobs):
    (path := tmp_path / "mine.py").write_text(f"def move(*a):\n    {body}\n")
    status, out, notes = cli("sim", "grid-10", f"--{side}", path, "--seed", 41, "--jobs", jobs)
    assert (status, out) == (2, "")
    assert "mine.py" in notes and cause in notes and "(tick 2, seed 41)" in notes


@pytest.mark.parametrize(
    ("text", "cause"), [("def move(:", "SyntaxError"), ("", "define a function")]
)
def test_a_file_that_cannot_play_is_refused(cli, tmp_path, text, cause):
    (path := tmp_path / "mine.py").write_text(text)
    status, _, notes = cli("sim", "grid-10", "--ghosts", path)
    assert status == 2 and cause in notes


def test_a_file_must_declare_that_it_sees_all(cli, tmp_path):
    body = (
        "def move(observation, *_):\n    assert observation.seen\n    return observation.ghosts\n"
    )
    (path := tmp_path / "mine.py").write_text(body)
    assert cli("sim", "grid-10", "--ghosts", path, "--games", 1)[0] == 2
    path.write_text("SEES_ALL = True\n" + body)
    assert "mine.py (sees all)" in cli("sim", "grid-10", "--ghosts", path, "--games", 1)[1]


def test_two_players_each_import_their_own_helpers(tmp_path):
    for name, index in (("still", 0), ("last", -1)):
        (tmp_path / name / "kit").mkdir(parents=True)
        (tmp_path / name / "kit/__init__.py").write_text("from .numbers import INDEX")
        (tmp_path / name / "kit/numbers.py").write_text(f"INDEX = {index}")
        (tmp_path / name / "helper.py").write_text("from kit import INDEX\ncalls = []")
        (tmp_path / name / "team.py").write_text(
            "def move(seen, *_):\n"
            "    import helper\n"
            "    helper.calls.append(0)\n"
            "    assert len(helper.calls) == seen.tick + 1\n"
            "    return [seen.world.moves(cell)[helper.INDEX] for cell in seen.ghosts]\n"
        )
    teams = [tmp_path / name / "team.py" for name in ("still", "last")]
    games = [new_game("grid-6", ghosts=team, seed=0) for team in teams]
    assert [game.step().ghosts for game in games] == [(0, 1), (6, 7)]
    one, two = (run_batch("grid-6", ghosts=teams, games=9, seed=0, jobs=jobs) for jobs in (1, 2))
    assert one == two and one[0]["mean_ticks"] != one[1]["mean_ticks"]


def test_a_model_is_loaded_once_a_worker_and_threads_do_not_hang_it(tmp_path):
    (path := tmp_path / "mine.py").write_text(
        "import os, pacpursuit\n"
        "from concurrent.futures import ThreadPoolExecutor\n"
        "@pacpursuit.once_per_worker\n"
        "def model():\n"
        f"    print(os.getpid(), file=open({str(tmp_path / 'loads')!r}, 'a'), flush=True)\n"
        "    return ThreadPoolExecutor(1)\n"
        "model().submit(int).result()  # in a forked worker, its thread would be gone\n"
        "def move(seen, *_):\n"
        "    return model().submit(lambda: seen.ghosts).result()\n"
    )
    run_batch("grid-5", ghosts=path, games=30, seed=0, jobs=2)
    loads = (tmp_path / "loads").read_text().split()
    assert 2 <= len(loads) == len(set(loads)) <= 3


@pytest.mark.parametrize(("jobs", "stall"), [(1, "while True: pass"), (2, "time.sleep(999)")])
def test_a_move_that_never_returns_ends_the_batch_and_keeps_its_games(cli, tmp_path, jobs, stall):
    (path := tmp_path / "mine.py").write_text(
        "import time\n"
        "def move(view, rng):\n"
        "    if view.observation.tick == 2 and rng.random() < 0.1:\n"
        f"        {stall}\n"
        "    return view.cell\n"
    )
    flags = ("--evader", path, "--ghosts", "chase", "--seed", 1, "--out", tmp_path / "out.csv")
    status, out, notes = cli("sim", "grid-6", *flags, "--move-timeout", 0.5, "--jobs", jobs)
    kept = len((tmp_path / "out.csv").read_text().splitlines()) - 1
    assert status == 2 and kept > 1 and f"{kept} games" in out
    seed = Plan((), 1).game_seed(kept)
    assert "mine.py" in notes and f"(tick 2, seed {seed})" in notes


@pytest.mark.parametrize(
    "loading",
    [
        "import pickle, nets\nnet = pickle.loads(SAVED)\nassert isinstance(net, nets.Net)",
        "import pickle\nnet = pickle.loads(SAVED)",
        "import pickle\nnet = pickle._loads(SAVED)",
        "import importlib\nnet = importlib.import_module('nets').Net()",
        "import importlib\nnet = importlib.import_module('pack' + '.deep').Net()",
    ],
)
def test_pickle_and_importlib_find_each_players_own_modules(tmp_path, loading):
    for name in ("one", "two"):
        (folder := tmp_path / name).mkdir()
        (folder / "pack").mkdir()
        for module in ("nets.py", "pack/deep.py"):
            (folder / module).write_text(f"class Net:\n    name = {name!r}\n")
        body = f"{loading}\nassert net.name == {name!r}\nreturn view.cell".replace("\n", "\n    ")
        text = f"SAVED = b'cnets\\nNet\\n)R.'\ndef move(view, rng):\n    {body}\n"
        (folder / "bot.py").write_text(text)
    games = [
        new_game("grid-5", ghosts="random", evader=tmp_path / name / "bot.py", seed=0)
        for name in ("one", "two")
    ]
    assert [game.step().tick for game in games * 2] == [1, 1, 2, 2]
    assert not {"nets", "pack", "pack.deep"} & sys.modules.keys()

import pytest

from pacpursuit import load_scenario, new_game, run_batch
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
    assert list(game)[-1].score > 200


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

import os
import signal
import termios

import pytest

from pacpursuit import load_scenario, read_replay
from pacpursuit.storage.replays.shelf import saved
from tests.helpers import COMMAND, PATIENCE
from tests.tui.terminal import Terminal


@pytest.mark.parametrize("ending", ["\x03", signal.SIGTERM, signal.SIGHUP])
def test_ctrl_c_or_a_signal_saves_the_game_and_restores_the_terminal(cli, ending):
    with Terminal([*COMMAND, "play", "rings", "--seed", "1"]) as terminal:
        terminal.sees("READY!")
        terminal.send("\x1b[D")
        terminal.sees("SCORE 40")
        (terminal.send if isinstance(ending, str) else terminal.process.send_signal)(ending)
        assert terminal.status() == 0
        assert termios.tcgetattr(terminal.slave) == terminal.modes
    assert terminal.raw.rindex(b"\x1b[?1049l") > terminal.raw.rindex(b"\x1b[?1049h")
    assert b"Replay: " in terminal.raw and b"Traceback" not in terminal.raw
    assert read_replay(saved()[0], check=True)[-1].score == 40
    assert "quit" in cli("scores")[1]


def test_a_game_ends_with_its_terminal_and_keeps_the_score(cli):
    with Terminal([*COMMAND, "play", "rings", "--seed", "1"]) as terminal:
        terminal.sees("READY!")
        terminal.send("\x1b[D")
        terminal.sees("SCORE 40")
        terminal.send("p")
        os.close(terminal.master)
        assert terminal.process.wait(PATIENCE) == 0
    assert "quit" in cli("scores")[1]


def test_play_begins_on_easy_and_a_flag_holds_for_one_run():
    for flags in ([], ["--difficulty", "hard"], []):
        with Terminal([*COMMAND, "play", "--ghosts", "random", *flags]) as terminal:
            terminal.sees("READY!")
    chosen = sorted(read_replay(path).scenario.difficulty for path in saved())
    assert chosen == ["easy", "easy", "hard"] and load_scenario().difficulty == "normal"


def test_the_screen_says_when_the_ghosts_know_the_goal(tmp_path):
    (path := tmp_path / "room.txt").write_text("#######\n#G   P#\n#     #\n#######")
    with Terminal([*COMMAND, "play", path, "--goal", "r2c1", "--ghosts", "random"]) as terminal:
        terminal.sees("They know the goal")
        terminal.sees("--prior-goals")


def test_a_killed_game_leaves_a_replay_that_opens_as_unfinished():
    with Terminal([*COMMAND, "watch", "--seed", "1"]) as terminal:
        terminal.sees("HEARD")
    assert not read_replay(saved()[0], check=True).finished
    with Terminal([*COMMAND, "replay", saved()[0]]) as terminal:
        terminal.sees("unfinished")


def test_a_players_exception_is_reported_once_the_terminal_is_back(tmp_path):
    (path := tmp_path / "mine.py").write_text(
        "def move(seen, *_):\n    return [None][seen.tick] or seen.ghosts\n"
    )
    with Terminal([*COMMAND, "watch", "grid-10", "--ghosts", path, "--seed", "7"]) as terminal:
        assert terminal.status() == 2
    assert b"IndexError" in terminal.raw and b"(tick 1, seed 7)" in terminal.raw
    assert b"Traceback" not in terminal.raw

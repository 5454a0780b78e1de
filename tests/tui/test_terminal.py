import termios

from pacpursuit import read_replay
from pacpursuit.files.replays.shelf import saved
from tests.helpers import COMMAND
from tests.tui.terminal import Terminal


def test_ctrl_c_saves_the_game_and_restores_the_terminal(cli):
    with Terminal([*COMMAND, "play", "--seed", "1"]) as terminal:
        terminal.sees("READY!")
        terminal.send("\x1b[D")
        terminal.sees("SCORE 40")
        terminal.send("\x03")
        assert terminal.status() == 0
        assert termios.tcgetattr(terminal.slave) == terminal.modes
    assert terminal.raw.rindex(b"\x1b[?1049l") > terminal.raw.rindex(b"\x1b[?1049h")
    assert b"Replay: " in terminal.raw and b"Traceback" not in terminal.raw
    assert read_replay(saved()[0], check=True)[-1].score == 40
    assert "quit" in cli("scores")[1]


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

"""`pacpursuit replay`."""

import argparse

from pacpursuit.cli.output import COMPILING, note
from pacpursuit.cli.terminal import require_terminal, show
from pacpursuit.files.replays.shelf import find_replay
from pacpursuit.support.errors import InputError, ReplayError, plain

_NO_SCREEN = "`pacpursuit replay FILE --check` verifies a replay, and `pacpursuit sim` plays games"


def run(arguments: argparse.Namespace) -> int:
    if arguments.file is None:
        if arguments.check:
            raise InputError("--check needs a FILE to check")
        require_terminal(_NO_SCREEN)
        return show(arguments, "replays")

    from pacpursuit.files.replays.replay import Replay
    from pacpursuit.support.compiled import when_compiling

    try:
        with when_compiling(lambda: note(COMPILING)):
            replay = Replay(find_replay(arguments.file), arguments.check)
    except ReplayError as error:
        if not arguments.check:
            raise
        note(f"pacpursuit: {error}")
        return 1
    if not arguments.check:
        require_terminal(_NO_SCREEN)
        return show(arguments, replay)
    last = replay[-1]
    ending = last.outcome or "the game is unfinished, and its record stops there"
    print(f"{plain(replay.path)}: OK, every tick to {last.tick} follows the rules; {ending}")
    return 0

"""`pacpursuit replay`."""

import argparse
from importlib.util import find_spec
from pathlib import Path

from pacpursuit.cli.output import COMPILING, note, progress_bar
from pacpursuit.cli.terminal import has_terminal, require_terminal, show
from pacpursuit.files.replays.shelf import find_replay
from pacpursuit.support.errors import InputError, ReplayError, plain

_NO_SCREEN = "`pacpursuit replay FILE --check` verifies a replay, and `pacpursuit sim` plays games"


def run(arguments: argparse.Namespace) -> int:
    _check_flags(arguments)
    if arguments.file is None:
        require_terminal(_NO_SCREEN)
        return show(arguments, "replays")

    from pacpursuit.files.replays.replay import OPENING_TICKS, Replay
    from pacpursuit.support.compiled import when_compiling

    at_once = not arguments.check and (arguments.export or has_terminal())
    try:
        with when_compiling(lambda: note(COMPILING)):
            path = find_replay(arguments.file)
            replay = Replay(path, arguments.check, OPENING_TICKS if at_once else None)
    except ReplayError as error:
        if not arguments.check:
            raise
        note(f"pacpursuit: {error}")
        return 1
    if arguments.check:
        last = replay[-1]
        ending = last.outcome or "the game is unfinished, and its record stops there"
        print(f"{plain(replay.path)}: OK, every tick to {last.tick} follows the rules; {ending}")
    if arguments.export:
        from pacpursuit.tui.pictures.gif import export_gif

        with progress_bar() as progress:
            ticks = export_gif(replay, arguments.export, arguments.ticks, progress)
        size = f"{arguments.export.stat().st_size / 1e6:.2f} MB"
        print(f"{plain(arguments.export)}: ticks {ticks[0]} to {ticks[-1]}, {size}")
    elif not arguments.check:
        require_terminal(_NO_SCREEN)
        return show(arguments, replay)
    return 0


def _check_flags(arguments: argparse.Namespace) -> None:
    target: Path | None = arguments.export
    if arguments.file is None and (arguments.check or target):
        raise InputError(
            "--check needs a FILE to check" if arguments.check else "--export needs a FILE to draw"
        )
    if target is None:
        if arguments.ticks is not None:
            raise InputError("--ticks picks a part to export; add --export FILE.gif")
        return
    if target.suffix.lower() != ".gif":
        raise InputError(f"--export: it writes only GIFs, so end {plain(target)} in .gif")
    if find_spec("PIL") is None:
        raise InputError("--export needs Pillow; install the extra: pip install '.[gif]'")

"""`pacpursuit replay`."""

import argparse
from importlib.util import find_spec
from pathlib import Path
from typing import Any, BinaryIO

from pacpursuit.batch.reports.tables import render
from pacpursuit.cli.output import note, progress_bar
from pacpursuit.cli.terminal import has_terminal, require_terminal, show
from pacpursuit.storage.replays.shelf import find_replay
from pacpursuit.support import InputError, ReplayError, plain
from pacpursuit.support.saving import check_replaceable, saving

_NO_SCREEN = "`pacpursuit replay FILE --check` verifies a replay, and `pacpursuit sim` plays games"


def replay(arguments: argparse.Namespace) -> int:
    _check_flags(arguments)
    if arguments.file is None:
        require_terminal(_NO_SCREEN)
        return show(arguments, "replays")

    from pacpursuit.storage.replays.replay import OPENING_TICKS, Replay

    at_once = not arguments.check and (arguments.export or has_terminal())
    try:
        with progress_bar():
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
        with progress_bar(), saving(arguments.export, "export", arguments.force) as file:
            if arguments.export.suffix.lower() == ".csv":
                ticks = _export_table(replay.records(), arguments.ticks, file)
            else:
                from pacpursuit.pictures.gif import export_gif

                ticks = export_gif(replay, file, arguments.ticks)
        size = f"{arguments.export.stat().st_size / 1e6:.2f} MB"
        print(f"{plain(arguments.export)}: ticks {ticks[0]} to {ticks[-1]}, {size}")
    elif not arguments.check:
        require_terminal(_NO_SCREEN)
        return show(arguments, replay)
    return 0


def _export_table(records: list[dict[str, Any]], span: range | None, file: BinaryIO) -> range:
    rows = [row for row in records if span is None or row["tick"] in span]
    if not rows:
        raise InputError(f"--ticks: the replay ends at tick {len(records) - 1}")
    file.write(render("csv", rows, []).encode())
    return range(rows[0]["tick"], rows[-1]["tick"] + 1)


def _check_flags(arguments: argparse.Namespace) -> None:
    target: Path | None = arguments.export
    if arguments.file is None and (arguments.check or target):
        flag, use = ("--check", "check") if arguments.check else ("--export", "draw")
        raise InputError(f"{flag} needs a FILE to {use}")
    if target is None:
        if arguments.ticks is not None:
            raise InputError("--ticks picks a part to export; add --export FILE.gif")
        return
    if target.suffix.lower() not in (".gif", ".csv"):
        choices = ".gif for a picture, or .csv for a table"
        raise InputError(f"--export: end {plain(target)} in {choices}")
    if target.suffix.lower() == ".gif" and find_spec("PIL") is None:
        raise InputError("--export needs Pillow; install the extra: pip install '.[gif]'")
    check_replaceable(target, "export", arguments.force)

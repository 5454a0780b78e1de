"""Notes and progress, which go to standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pacpursuit.support.errors import plain

COMPILING = "Compiling the engine. This happens once, and takes up to half a minute..."
LOG_SECONDS = 10  # between progress lines, where there is no terminal to draw a bar on


def note(text: str) -> None:
    print(plain(text), file=sys.stderr, flush=True)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        progress.TextColumn("left"),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        disable=not sys.stderr.isatty(),
    )
    tasks: dict[str, progress.TaskID] = {}
    shown = time.monotonic()

    def show(what: str, done: int, total: int) -> None:
        nonlocal shown
        if what not in tasks or done == 0:
            for task in bar.task_ids:
                bar.remove_task(task)
            tasks[what] = bar.add_task(what, total=total, completed=done)
        bar.update(tasks[what], completed=done)
        if time.monotonic() - shown < (LOG_SECONDS if bar.disable else 0.1):
            return
        shown = time.monotonic()
        bar.refresh()
        if bar.disable and (left := bar.tasks[0].time_remaining):
            note(f"{what}: {done:,} of {total:,}, {left:.0f} s left")

    try:
        bar.start()
        yield show
    finally:
        if not bar.disable:
            bar.stop()

"""Notes and progress, which go to standard error."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from pacpursuit.support import plain, showing

DRAW_SECONDS = 0.2
LOG_SECONDS = 10  # between progress lines, where there is no terminal to draw a bar on


def note(text: str) -> None:
    print(plain(text), file=sys.stderr, flush=True)


@contextmanager
def progress_bar() -> Iterator[None]:
    """It is drawn from a thread, so that it shows life even while the work reports nothing."""
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.SpinnerColumn("line", finished_text="-"),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TextColumn("{task.fields[state]}"),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        disable=not sys.stderr.isatty(),
    )
    latest, ended = ("Starting", 0, 0), threading.Event()

    def show(what: str, done: int, total: int) -> None:
        nonlocal latest
        latest = what, done, total

    def draw() -> None:
        shown, logged = None, time.monotonic()
        while not ended.wait(DRAW_SECONDS):
            what, done, total = latest
            if (what, total) != shown or done < bar.tasks[0].completed:
                for earlier in bar.task_ids:
                    bar.remove_task(earlier)
                shown = what, total
                bar.add_task(what, total=total or None, completed=done, state="")
            task = bar.tasks[0]
            state = [f"{done:,} of {total:,}"] * bool(total) + [f"{task.elapsed:.0f} s so far"]
            state += [f"{task.time_remaining:.0f} s left"] if task.time_remaining else []
            bar.update(task.id, completed=done, state=", ".join(state), refresh=True)
            if bar.disable and time.monotonic() - logged >= LOG_SECONDS:
                logged = time.monotonic()
                note(f"{what}: {', '.join(state)}")

    drawing = threading.Thread(target=draw, daemon=True)
    try:
        bar.start()
        drawing.start()
        with showing(show):
            yield
    finally:
        ended.set()
        if drawing.is_alive():
            drawing.join()
        if not bar.disable:
            bar.stop()

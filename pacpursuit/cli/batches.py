"""What `sim` and `paper` share: running a plan with a progress bar, and surviving Ctrl+C."""

import argparse
import logging
import os
import sys
from collections.abc import Callable

from pacpursuit.batch.plan import Plan
from pacpursuit.batch.running.journal import batch_seed
from pacpursuit.batch.running.runner import Setup, new_tally, run
from pacpursuit.batch.tally import Tally
from pacpursuit.cli.output import note, progress_bar
from pacpursuit.old.batches import as_begun
from pacpursuit.support.errors import InputError
from pacpursuit.support.interrupts import is_interrupt
from pacpursuit.support.progress import Progress
from pacpursuit.support.streams import Forgiving


def seed_of(arguments: argparse.Namespace) -> int:
    return batch_seed(arguments.seed, arguments.out, arguments.resume)


def play(plan: Plan, arguments: argparse.Namespace, report: Callable[[Tally], str]) -> int:
    """Print the report, on all the games or on those played before something stopped them."""
    if arguments.scheduler and not os.environ.get("PACPURSUIT_DEBUG"):
        logging.disable()  # Dask logs tracebacks, and we say what went wrong in one line
    with progress_bar():
        tally = new_tally(as_begun(plan, arguments.out, arguments.resume, note), note)
    if arguments.seed is None:
        note(f"Seed {plan.seed}")
    try:
        with progress_bar() as progress:
            run(tally, _setup(arguments, progress))
    except BaseException as error:
        if is_interrupt(error):
            onward = "; add --resume to go on" if arguments.out else ""
            note(f"Stopped after {tally.games:,} of {plan.total:,} games{onward}.")
        # A file that is refused part way has no table, and a closed reader must not hide why.
        if tally.games and not isinstance(error, InputError):
            print(report(tally), end="", file=Forgiving(sys.stdout), flush=True)
        raise
    print(report(tally), end="")
    return 0


def _setup(arguments: argparse.Namespace, progress: Progress) -> Setup:
    return Setup(
        jobs=arguments.jobs,
        scheduler=arguments.scheduler,
        out=arguments.out,
        resume=arguments.resume,
        replays=arguments.save_replays,
        move_timeout=arguments.move_timeout,
        progress=progress,
        note=note,
    )

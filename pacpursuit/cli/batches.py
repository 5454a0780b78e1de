"""What `sim` and `paper` share: running a plan with a progress bar, and surviving Ctrl+C."""

import argparse
import signal
from collections.abc import Callable

from pacpursuit.batch.plan import Plan
from pacpursuit.batch.running.journal import batch_seed
from pacpursuit.batch.running.runner import Setup, new_tally, run
from pacpursuit.batch.tally import Tally
from pacpursuit.cli.output import COMPILING, note, progress_bar
from pacpursuit.support.compiled import when_compiling


def seed_of(arguments: argparse.Namespace) -> int:
    return batch_seed(arguments.seed, arguments.out, arguments.resume)


def play(plan: Plan, arguments: argparse.Namespace, report: Callable[[Tally], str]) -> int:
    """Print the report, on all the games or on those played before an interruption."""
    try:
        with when_compiling(lambda: note(COMPILING)), progress_bar() as progress:
            tally = new_tally(plan, note)
            if arguments.seed is None:
                note(f"Seed {plan.seed}")
            setup = Setup(
                jobs=arguments.jobs,
                scheduler=arguments.scheduler,
                out=arguments.out,
                resume=arguments.resume,
                replays=arguments.save_replays,
                progress=progress,
                note=note,
            )
            signal.signal(signal.SIGTERM, signal.default_int_handler)
            try:
                run(tally, setup)
            except (KeyboardInterrupt, SystemError) as error:
                # Numba wraps an interrupt that arrives while it calls back into Python.
                if isinstance(error, SystemError) and not _from_interrupt(error):
                    raise
                onward = "; add --resume to go on" if arguments.out else ""
                note(f"Stopped after {tally.games:,} of {plan.total:,} games{onward}.")
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if tally.games:
        print(report(tally), end="")
    if tally.games < plan.total:
        raise KeyboardInterrupt
    return 0


def _from_interrupt(error: BaseException | None) -> bool:
    return error is not None and (
        isinstance(error, KeyboardInterrupt) or _from_interrupt(error.__cause__)
    )

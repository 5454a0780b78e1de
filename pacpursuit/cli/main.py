"""The entry point: run a command, and turn whatever goes wrong into a message and a status."""

import atexit
import gc
import io
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import redirect_stderr
from pkgutil import resolve_name
from typing import TextIO, cast

from pacpursuit.cli.arguments import parse
from pacpursuit.cli.output import note
from pacpursuit.support import InputError, PacpursuitError, PlayerError, reason
from pacpursuit.support.process.interrupts import as_interrupts, is_interrupt
from pacpursuit.support.process.streams import Forgiving, silence

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130
START_SECONDS = 2


def main(argv: Sequence[str] | None = None) -> int:
    # Nothing here multiplies matrices, and BLAS's idle threads would spin on every core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Or pydantic would read every installed package's metadata.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    if argv is None:  # the process is ours
        _spare_collector()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    with as_interrupts(), redirect_stderr(cast(TextIO, Forgiving(sys.stderr))):
        try:
            arguments = parse(sys.argv[1:] if argv is None else argv)
            # Imported by name, so that each command pays only for what it uses.
            status: int = resolve_name(f"pacpursuit.cli.commands.{arguments.function}")(arguments)
            sys.stdout.flush()
        except (Exception, KeyboardInterrupt) as error:
            return _status_after(error)
    return status


def _spare_collector() -> None:
    """Starting makes many objects and little garbage. Collecting them slows start and exit."""

    def resume() -> None:
        gc.freeze()
        gc.enable()

    gc.disable()
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    timer = threading.Timer(START_SECONDS, resume)
    timer.daemon = True
    timer.start()


def _status_after(error: BaseException) -> int:
    if isinstance(error, PacpursuitError):
        note(f"pacpursuit: {error}")
        return BAD_INPUT if isinstance(error, InputError | PlayerError) else FAILED
    if is_interrupt(error):
        return INTERRUPTED
    if isinstance(error, BrokenPipeError):  # the reader, such as `head`, has all it wants
        silence(sys.stdout)
        return 0
    if os.environ.get("PACPURSUIT_DEBUG"):
        raise error
    note(f"pacpursuit: {_unexpected(error)}")
    return FAILED


def _unexpected(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "out of memory; use a smaller world, or fewer --jobs"
    if isinstance(error, OSError):
        return reason(error)
    return f"internal error: {error!r}; set PACPURSUIT_DEBUG=1 for a traceback to report"

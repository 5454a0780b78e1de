"""The entry point: run a command, and turn whatever goes wrong into a message and a status."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from pacpursuit.cli.arguments import parse
from pacpursuit.cli.output import note
from pacpursuit.support.errors import InputError, PacpursuitError, PlayerError, reason

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    # Nothing here multiplies matrices, and BLAS's idle threads would spin on every core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing Numba makes many objects and little garbage. Collecting them slows start and exit.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        arguments = parse(sys.argv[1:] if argv is None else argv)
        # Imported by name, so that each command pays only for what it uses.
        status: int = import_module(f"pacpursuit.cli.{arguments.module}").run(arguments)
        sys.stdout.flush()
    except PacpursuitError as error:
        note(f"pacpursuit: {error}")
        return BAD_INPUT if isinstance(error, InputError | PlayerError) else FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        if os.environ.get("PACPURSUIT_DEBUG"):
            raise
        note(f"pacpursuit: {_unexpected(error)}")
        return FAILED
    return status


def _unexpected(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory; use a smaller world, or fewer --jobs"
    if isinstance(error, OSError):
        return reason(error)
    return f"internal error: {error!r}; set PACPURSUIT_DEBUG=1 for a traceback to report"

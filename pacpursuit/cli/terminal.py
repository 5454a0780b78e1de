"""Hands the terminal to the screens, and reports when they give it back."""

import argparse
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from pacpursuit.cli.output import note
from pacpursuit.support import InputError
from pacpursuit.support.process.interrupts import ENDINGS
from pacpursuit.support.process.streams import silence

if TYPE_CHECKING:
    from pacpursuit.tui.app import Opening, PursuitApp

WATCH_SECONDS, GRACE_SECONDS = 0.5, 3


def has_terminal() -> bool:
    return bool(sys.stdin and sys.stdin.isatty() and sys.stdout.isatty())


def require_terminal(instead: str = "use `pacpursuit sim` to play games") -> None:
    if not has_terminal():
        raise InputError(f"this needs a terminal; without one, {instead}")
    if os.environ.get("TERM") == "dumb":
        raise InputError(f"this terminal cannot draw the game (TERM=dumb); here, {instead}")


def show(arguments: argparse.Namespace, opening: "Opening") -> int:
    from pacpursuit.tui.app import PursuitApp
    from pacpursuit.tui.background import settle

    unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    app = PursuitApp(opening, ascii_only=arguments.ascii or not unicode)
    with _ending_with_terminal(app):
        app.run()
    idle = settle(1.0)
    for line in app.parting_notes():
        note(line)
    if app.failure and os.isatty(0):  # once the terminal has closed, failing to draw is no news
        raise app.failure
    if not idle:  # a compilation cannot be stopped, and may crash if Python shuts down under it
        os._exit(0)
    return 0


@contextmanager
def _ending_with_terminal(app: "PursuitApp") -> Iterator[None]:
    """Quit as for Ctrl+C on a signal, or when the terminal closes, which need not send one."""
    ended = threading.Event()

    def watch() -> None:
        while os.isatty(0):
            if ended.wait(WATCH_SECONDS):
                return
        app.hang_up()
        if not ended.wait(GRACE_SECONDS):  # it is stuck, writing to what is no longer there
            app.parting_notes()
            os._exit(0)

    handlers = {number: signal.signal(number, lambda *_: app.hang_up()) for number in ENDINGS}
    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
        if not os.isatty(0):
            silence(sys.stdout)
        for number, handler in handlers.items():
            signal.signal(number, handler)

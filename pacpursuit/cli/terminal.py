"""Hands the terminal to the screens, and reports when they give it back."""

import argparse
import os
import sys
from typing import TYPE_CHECKING

from pacpursuit.cli.output import note
from pacpursuit.support.errors import InputError

if TYPE_CHECKING:
    from pacpursuit.tui.app import Opening


def require_terminal(instead: str = "use `pacpursuit sim` to play games") -> None:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise InputError(f"this needs a terminal; without one, {instead}")
    if os.environ.get("TERM") == "dumb":
        raise InputError(f"this terminal cannot draw the game (TERM=dumb); here, {instead}")


def show(arguments: argparse.Namespace, opening: "Opening") -> int:
    from pacpursuit.tui.app import PursuitApp
    from pacpursuit.tui.background import settle

    unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    app = PursuitApp(opening, ascii_only=arguments.ascii or not unicode)
    app.run()
    idle = settle(1.0)
    for line in app.parting_notes():
        note(line)
    if app.failure:
        raise app.failure
    if not idle:  # a compilation cannot be stopped, and may crash if Python shuts down under it
        os._exit(0)
    return 0

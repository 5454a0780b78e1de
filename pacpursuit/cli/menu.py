"""`pacpursuit`, with no command."""

import argparse

from pacpursuit.cli.terminal import require_terminal, show


def run(arguments: argparse.Namespace) -> int:
    require_terminal()
    return show(arguments, "menu")

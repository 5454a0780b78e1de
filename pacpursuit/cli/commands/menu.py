"""`pacpursuit` with no command, and `learn`."""

import argparse

from pacpursuit.cli.terminal import require_terminal, show


def menu(arguments: argparse.Namespace) -> int:
    require_terminal()
    return show(arguments, "menu")


def learn(arguments: argparse.Namespace) -> int:
    require_terminal()
    from pacpursuit.tui.lessons import LESSONS, next_lesson

    lesson = LESSONS[arguments.lesson - 1] if arguments.lesson else next_lesson()
    return show(arguments, lesson.match(arguments.turns))

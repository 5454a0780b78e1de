"""Reads the ghosts or evader that a user names: a built-in strategy, or a Python file."""

import os
from pathlib import Path

from pacpursuit.files.text import read_text
from pacpursuit.game.choice import Choice
from pacpursuit.support.errors import InputError, plain

Player = str | os.PathLike[str]


def read_choice(player: Player) -> Choice:
    text = os.fspath(player).strip()
    if not text:
        raise InputError("a strategy's name is empty; give one such as tts or forager")
    if text.lower().endswith(".py"):
        return Choice(plain(text), read_text(Path(text).expanduser()))
    return Choice(plain(text))

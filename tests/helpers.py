"""What many tests share."""

import os
import subprocess
import sys
import time
from functools import cache
from itertools import islice
from pathlib import Path

from pacpursuit.formats.kinds import Hints
from pacpursuit.game.choice import Choice
from pacpursuit.game.game import DrivenGame, Game
from pacpursuit.game.plugins.reading import read_choice
from pacpursuit.scenario.loading import build
from pacpursuit.scenario.settings import Settings
from pacpursuit.scenario.sources import parse_source
from pacpursuit.storage.replays.lines import tick_line
from pacpursuit.storage.replays.writer import header_line
from pacpursuit.support.validation import validate, within

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "pacpursuit"]
PATIENCE = int(os.environ.get("PATIENCE", 120))  # seconds; only a failing test waits this long

SMALL_ARCADE = """
    #########
    #o.....o#
    #.##-##.#
     .#G G#.
    #.#####.#
    #  .P.  #
    #########
"""


def loaded(text, **settings):
    asked = validate(Settings, settings, within("flags"))
    hints = Hints({}, asked.columns, asked.read_as)
    return build(parse_source(text, "test.yaml", "test", hints), settings, within("flags"), None)


# The arcade's six theories as built-in kinds, which have no heading.
SIX_KINDS = ["wanderer", "coward", {"kind": "forager", "drift": 0.8}, "rusher", "hunter", "hider"]


def drawn(text, **settings):
    """The scenario that a file with this text gives."""
    return loaded(text, **settings).scenario


def driven(scenario, *, ghosts=None, evader=None, seed, memory=None):
    """As `new_game`, for a test that takes a tick apart."""
    players = read_choice(ghosts or scenario.ghosts), read_choice(evader or scenario.evader)
    return DrivenGame(scenario, seed, *players, memory=memory)


def record(game, path):
    """Play a game to its end into a replay file, and return its frames."""
    frames = list(game)
    path.write_text(header_line(game) + "".join(map(tick_line, frames)))
    return frames


def comparable(frame):
    return frame._replace(heat=None if frame.heat is None else frame.heat.tobytes())


def plays_otherwise(one, other, seeds):
    """Whether two (scenario, ghosts, evader) give other frames, reasons aside, from some seed."""
    return any(_frames(*one, seed) != _frames(*other, seed) for seed in seeds)


@cache
def _frames(scenario, ghosts, evader, seed):
    game = Game(
        scenario, seed, Choice(ghosts or scenario.ghosts), Choice(evader or scenario.evader)
    )
    return hash(tuple(comparable(frame)._replace(decision=None) for frame in islice(game, 80)))


def run(*words, **options):
    """Run a command in a process of its own."""
    words = [*COMMAND, *map(str, words)]
    return subprocess.run(words, capture_output=True, text=True, timeout=PATIENCE, **options)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found

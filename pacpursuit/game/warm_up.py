"""Does a game's one-off work ahead of time: compiling, solving and training."""

import os
import subprocess

from pacpursuit.game.choice import Choice
from pacpursuit.game.game import Game
from pacpursuit.game.scenario import Scenario
from pacpursuit.support.compiled import when_compiling
from pacpursuit.support.folders import python_command
from pacpursuit.support.progress import Progress, showing
from pacpursuit.world.layout import DOT

_FIRST_SEARCH = "from pacpursuit import new_game; new_game('tag', ghosts='tts:doubt=0').frame"


def warm_up(scenario: Scenario, ghosts: Choice, evader: Choice | None, progress: Progress) -> None:
    """Play one tick of a game that is thrown away. A user's file is not run for it."""
    if ghosts.source is not None:
        ghosts = Choice("local-max")
    if evader is not None and evader.source is not None:
        evader = None
    helpers: list[subprocess.Popen[bytes]] = []

    def share_the_work() -> None:
        # A maze needs two planners, and another core can compile the one that comes second.
        if ghosts.name == "tts" and DOT in scenario.mazes[0].tiles and (os.cpu_count() or 1) > 1:
            command = python_command(_FIRST_SEARCH)
            nowhere = subprocess.DEVNULL
            helpers.append(subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere))

    try:
        with showing(progress), when_compiling(share_the_work):
            Game(scenario, 0, ghosts, evader).step()
            for helper in helpers:
                helper.wait()
            Game(scenario, 0, ghosts, evader).rehearse()
    finally:
        for helper in helpers:
            helper.kill()
            helper.wait()

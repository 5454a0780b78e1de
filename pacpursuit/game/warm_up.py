"""Does a game's one-off work ahead of time: compiling, solving and training."""

import os
import subprocess

from pacpursuit.game.choice import Choice
from pacpursuit.game.game import Game
from pacpursuit.game.roster import TEAMS
from pacpursuit.game.scenario import Scenario
from pacpursuit.support.compiled import when_compiling
from pacpursuit.support.folders import python_command
from pacpursuit.support.progress import Progress, showing

_FIRST_DECISION = "from pacpursuit import new_game; new_game({!r}, ghosts={!r}).frame"


def warm_up(scenario: Scenario, ghosts: Choice, evader: Choice | None, progress: Progress) -> None:
    """Play one tick of a game that is thrown away. A user's file is not run for it."""
    if ghosts.source is not None:
        ghosts = Choice("local-max")
    if evader is not None and evader.source is not None:
        evader = None
    helpers: list[subprocess.Popen[bytes]] = []

    def share_the_work() -> None:
        aside = ghosts.name in TEAMS and TEAMS[ghosts.name].load().compiled_aside(scenario.mazes[0])
        if aside and (os.cpu_count() or 1) > 1:
            command = python_command(_FIRST_DECISION.format(*aside))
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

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

_REHEARSAL = "from pacpursuit import new_game; new_game('tag', ghosts={!r}).rehearse(True)"


def warm_up(scenario: Scenario, ghosts: Choice, evader: Choice | None, progress: Progress) -> None:
    """Play one tick of a game that is thrown away. A user's file is not run for it."""
    if ghosts.source is not None:
        ghosts = Choice("local-max")
    if evader is not None and evader.source is not None:
        evader = None
    helpers: list[subprocess.Popen[bytes]] = []

    def share_the_work() -> None:
        aside = ghosts.name in TEAMS and TEAMS[ghosts.name].load().compiles_aside
        if aside and (os.cpu_count() or 1) > 1:
            command = python_command(_REHEARSAL.format(ghosts.name))
            nowhere = subprocess.DEVNULL
            helpers.append(subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere))

    try:
        with showing(progress), when_compiling(share_the_work):
            game = Game(scenario, 0, ghosts, evader)
            if helpers:
                game.rehearse(aside=False)
                game.advance(orders=game.undecided.ghosts)
                for helper in helpers:
                    helper.wait()
            Game(scenario, 0, ghosts, evader).step()
    finally:
        for helper in helpers:
            helper.kill()
            helper.wait()

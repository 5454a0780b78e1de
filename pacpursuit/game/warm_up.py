"""Does a game's one-off work ahead of time: compiling, solving and training."""

from pacpursuit.game.choice import Choice
from pacpursuit.game.game import Game
from pacpursuit.game.scenario import Scenario
from pacpursuit.support.progress import Progress, showing


def warm_up(scenario: Scenario, ghosts: Choice, evader: Choice | None, progress: Progress) -> None:
    """Play one tick of a game that is thrown away. A user's file is not run for it."""
    if ghosts.source is not None:
        ghosts = Choice("local-max")
    if evader is not None and evader.source is not None:
        evader = None
    with showing(progress):
        game = Game(scenario, 0, ghosts, evader)
        game.rehearse()
        game.step()

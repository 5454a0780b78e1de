"""Does a game's one-off work ahead of time: compiling, solving and training."""

from pacpursuit.belief.working import working_of
from pacpursuit.game.choice import Choice
from pacpursuit.game.game import DrivenGame
from pacpursuit.game.scenario import Scenario
from pacpursuit.memory.learner import Learner


def warm_up(scenario: Scenario, ghosts: Choice, evader: Choice | None, learns: bool) -> None:
    """Play one tick of a game that is thrown away. A user's player is not run for it."""
    if ghosts.source is not None:
        ghosts = Choice("local-max")
    if evader is not None and evader.source is not None:
        evader = None
    memory = Learner(scenario.blank_knowledge()) if learns else None
    game = DrivenGame(scenario, 0, ghosts, evader, memory=memory)
    game.step()
    if game.mind:
        working_of(game.mind)  # which uses what the odds of a catch need, later in a game
    game.leave()

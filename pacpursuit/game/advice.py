"""What a team would do, given observations that come from elsewhere."""

import numpy as np

from pacpursuit.belief.belief import Belief, update
from pacpursuit.game.choice import Choice
from pacpursuit.game.players import make_team
from pacpursuit.game.scenario import Scenario
from pacpursuit.ghosts.team import Decision, Reflex
from pacpursuit.support import InputError, quoted
from pacpursuit.world import Observation


class Adviser:
    """It does no work until it is asked. Then it decides on each tick so far, as in a game."""

    def __init__(self, scenario: Scenario, choice: Choice, rng: np.random.Generator) -> None:
        self._team, self._rng = make_team(choice, scenario), rng
        if self._team.sees_all:
            label = quoted(choice.label)
            raise InputError(f"{label} must see the evader; choose a team such as tts")
        self._prior, self._ticks = self._team.with_doubts(scenario.prior), 0
        self._belief: Belief | None = None

    def decision(self, observations: list[Observation]) -> Decision:
        """For the last of these, which begin with those that it was given before."""
        for seen in observations[self._ticks :]:
            if isinstance(self._team, Reflex):
                found = self._team.decide(seen, self._rng)
            else:
                self._belief = update(self._prior, self._belief, seen)
                found = self._team.decide(seen, self._belief, self._rng)
            self._latest, self._ticks = found.with_paths(), self._ticks + 1
        return self._latest


class Advisers:
    """For a user's team: any built-in one, on what the ghosts know of the scenario."""

    def __init__(self, scenario: Scenario, rng: np.random.Generator) -> None:
        self._scenario, self._rng = scenario.as_the_ghosts_know_it(), rng
        self._asked, self.observations = dict[str, Adviser](), list[Observation]()

    def __call__(self, ghosts: str) -> Decision:
        if ghosts not in self._asked:
            self._asked[ghosts] = Adviser(self._scenario, Choice(ghosts), self._rng)
        return self._asked[ghosts].decision(self.observations)

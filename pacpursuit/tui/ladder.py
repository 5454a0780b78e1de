"""The ladder of `pacpursuit hunt`: small hunts, each with one idea."""

from typing import NamedTuple

from pacpursuit.game.catalogue import COURSE
from pacpursuit.game.choice import Choice
from pacpursuit.game.game import Game
from pacpursuit.memory.learner import Learner
from pacpursuit.scenario.loading import load
from pacpursuit.storage.preferences import read_preferences, remember
from pacpursuit.support.folders import shipped_folder
from pacpursuit.tui.match import Match


class Rung(NamedTuple):
    number: int
    name: str  # of its scenario file, in mazes/hunts
    title: str
    words: str
    watched: int = 0  # games that the ghosts have learnt from, before yours

    @property
    def title_line(self) -> str:
        return f"Hunt {self.number} of {len(RUNGS)}: {self.title}"

    def match(self, seed: int | None = None) -> Match:
        scenario = load(shipped_folder("mazes") / "hunts" / f"{self.name}.yaml").scenario
        players = Choice(scenario.ghosts), Choice(scenario.evader)
        return Match(scenario, *players, seed, hunt=True, rung=self.number)

    def memory(self, match: Match) -> Learner | None:
        memory = Learner(match.scenario.blank_knowledge()) if self.watched else None
        for seed in range(self.watched):
            *_, _ = Game(match.scenario, seed, match.ghosts, match.evader, memory=memory)
        return memory

    def passed(self) -> None:
        if read_preferences().hunts == self.number - 1:
            remember(hunts=self.number)


RUNGS = tuple(Rung(number, **hunt) for number, hunt in enumerate(COURSE["hunts"], 1))


def next_rung() -> Rung:
    """The first that has not been won; or if all have, the first."""
    return RUNGS[read_preferences().hunts % len(RUNGS)]

"""The ladder of `pacpursuit hunt`: small hunts, each with one idea."""

from typing import NamedTuple

from pacpursuit.game.catalogue import HUNTS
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
    watched: int = 0  # games that the ghosts have learnt from, before yours

    @property
    def title_line(self) -> str:
        return f"Hunt {self.number} of {len(RUNGS)}: {HUNTS[self.number - 1]}"

    @property
    def words(self) -> str:
        return _WORDS[self.name]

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


_WORDS = {
    "heat": "You are the ghost, and see only the grey cells. Purple, the heat, is where the evader "
    "may be. It is making for A: get between the heat and A.",
    "tip": "It is going to A or to B, and you cannot cover both. Keep to the middle until a tip "
    "says which side it is on, and then go.",
    "goals": "This evader takes whichever goal is left open. Your partner can cover only one, so "
    "take the other, and then close in together.",
    "scan": "It is hiding, and time is short. You are blind, but o scans: you stand still, and "
    "catch anything within three steps. Walk into the heat, scan, and move on.",
    "sensor": "Each ◇ is a tripwire, which flashes when the evader crosses it, and now and then "
    "for no reason. Let them tell you which way it is coming.",
    "habit": "No tips, and no sensors. But this evader has been watched for five games, and it has "
    "a habit. The heat now shows it: wait on its usual way.",
}
RUNGS = (
    Rung(1, "heat"),
    Rung(2, "tip"),
    Rung(3, "goals"),
    Rung(4, "scan"),
    Rung(5, "sensor"),
    Rung(6, "habit", watched=5),
)


def next_rung() -> Rung:
    """The first that has not been won; or if all have, the first."""
    return RUNGS[read_preferences().hunts % len(RUNGS)]

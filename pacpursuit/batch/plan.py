"""Which games a batch plays, in what order, and with what seeds."""

import hashlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from pacpursuit.game.choice import Choice
from pacpursuit.game.scenario import Scenario
from pacpursuit.world.rules import RULES_VERSION

_SEEDS = 2**48  # fifteen digits, which a spreadsheet keeps whole
_STRIDE = 0x9E3779B97F4B  # odd, and near the golden section, so that batches do not overlap


class Pairing(NamedTuple):
    """One row of a table."""

    scenario: Scenario
    ghosts: Choice
    evader: Choice
    games: int
    baseline: int | None = None  # an earlier pairing to take paired differences from
    track_draws: bool = False
    swept: tuple[tuple[str, Any], ...] = ()  # each swept setting, and its value here

    @property
    def names(self) -> tuple[str, str, str]:
        return self.scenario.name, self.ghosts.label, self.evader.label


class Task(NamedTuple):
    pairing: int
    game: int


class Earlier(NamedTuple):
    """The release that began a batch, and the fingerprint that it gave the same plan."""

    release: str
    fingerprint: str


class Plan(NamedTuple):
    pairings: tuple[Pairing, ...]
    seed: int
    earlier: Earlier | None = None  # where its file does not say so in today's terms
    series: int | None = None  # games in a run that shares a memory

    @property
    def total(self) -> int:
        return sum(pairing.games for pairing in self.pairings)

    @property
    def has_files(self) -> bool:
        """Whether any player is a user's file."""
        return any(one.ghosts.source or one.evader.source for one in self.pairings)

    def tasks(self) -> Iterator[Task]:
        """A game or a series of each pairing in turn, so that a batch cut short is still paired."""
        length = self.series or 1
        for first in range(0, max(pairing.games for pairing in self.pairings), length):
            for index, pairing in enumerate(self.pairings):
                for game in range(first, min(first + length, pairing.games)):
                    yield Task(index, game)

    def turn_of(self, task: Task) -> tuple[int, ...]:
        """Sorts as `tasks` does."""
        return task.game // (self.series or 1), *task

    def series_of(self, task: Task) -> tuple[int, int]:
        return task.pairing, task.game // (self.series or 1)

    def game_seed(self, game: int) -> int:
        """The first game takes the batch's own seed, so `--games 1` plays any game again."""
        return (self.seed + game * _STRIDE) % _SEEDS if game else self.seed

    def fingerprint(self) -> str:
        """A digest of all that can change a game's result, which the number of games cannot.

        Defaults are left out, so that a setting added later does not disown stored files.
        """
        digest = hashlib.sha256(f"{RULES_VERSION} {self.seed} {self.series}".encode())
        for pairing in self.pairings:
            players = [one.facts() for one in (pairing.ghosts, pairing.evader)]
            digest.update(pairing.scenario.model_dump_json(exclude_defaults=True).encode())
            digest.update(ascii((*players, *pairing.swept)).encode())
        return "s" + digest.hexdigest()[:15]  # the letter stops it being read as a number


def cross(
    scenarios: list[Scenario], ghosts: list[Choice], evaders: list[Choice], games: int, seed: int
) -> Plan:
    """Every pairing. An empty list stands for each scenario's own choice.

    Teams are compared with the first team; with only one team, evaders with the first evader.
    """
    pairings: list[Pairing] = []
    for scenario in scenarios:
        first = len(pairings)
        for team in ghosts or [Choice(scenario.ghosts)]:
            for column, evader in enumerate(evaders or [Choice(scenario.evader)]):
                baseline = first + (column if len(ghosts) > 1 else 0)
                compared = baseline if baseline < len(pairings) else None
                pairings.append(Pairing(scenario, team, evader, games, compared))
    return Plan(tuple(pairings), seed)

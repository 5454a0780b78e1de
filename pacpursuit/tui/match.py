"""A game that is waiting for its screen."""

from typing import TYPE_CHECKING, NamedTuple

from pacpursuit.game.choice import Choice

if TYPE_CHECKING:
    from pacpursuit.game.scenario import Scenario


class Match(NamedTuple):
    scenario: "Scenario"
    ghosts: Choice
    evader: Choice | None  # None for a person
    seed: int | None = None  # None for a new one each game
    turns: bool = False  # a tick for each key
    custom: bool = False  # flags changed the rules, so its scores are kept apart
    notes: tuple[str, ...] = ()  # to show as the game starts
    lesson: int | None = None  # its number, from 1
    hunt: bool = False  # a person steers a ghost

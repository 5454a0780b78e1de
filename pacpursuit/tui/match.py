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
    rung: int | None = None  # its number on the ladder of hunts, from 1
    guided: bool = False
    remembers: bool = False  # the ghosts use the player's own memory, and add to it
    series: int | None = None  # games to watch, in which the ghosts learn the bot
    daily: bool = False

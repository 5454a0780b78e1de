"""The lines of a replay file. docs/formats.md describes each field."""

import json
from typing import Any, Literal

from pydantic import Field

from pacpursuit.game.frame import Frame, Outcome
from pacpursuit.game.scenario import Scenario
from pacpursuit.ghosts.team import Decision
from pacpursuit.storage.replays.shelf import FORMAT_NAME
from pacpursuit.support import limits
from pacpursuit.support.validation import Chance, Model, Text
from pacpursuit.world.layout import Cell
from pacpursuit.world.rules import RULES_VERSION

REPLAY_FORMAT = 6  # earlier ones lack some fields, whose defaults are what they meant
EXACT_ODDS_SINCE = 4  # before it, `catch_chance` was a rough guess at a whole plan's success
DIGITS = 6  # significant, in a probability
_DECIDED = Decision._fields[:-1]  # paths are not recorded

Role = Literal["chase", "cut off", "search", "guard", "scatter", "flee", "wait", "go home", "scan"]


class Header(Model):
    """The first line."""

    format: str = FORMAT_NAME
    version: int = REPLAY_FORMAT
    rules_version: int = RULES_VERSION
    seed: int = Field(ge=0, le=limits.SEED)
    ghosts: Text
    evader: Text | None  # None for a person
    sees_all: bool
    foresight: bool = False
    truth: int | None = Field(ge=0)  # the bot's strategy, if it is among the hypotheses
    title: Text = ""
    hunted: bool = False  # a person steered one of the ghosts
    scenario: Scenario

    def line(self) -> str:
        return json.dumps(self.model_dump(mode="json")) + "\n"


class Tick(Model):
    """Every later line: a frame without its dots and heat, which the rules give back."""

    tick: int
    level: int
    evader: Cell
    ghosts: tuple[Cell, ...]
    modes: tuple[Text, ...]
    score: int
    lives: int
    events: tuple[Text, ...]
    seen: bool
    heard: bool
    tip: Cell | None
    outcome: Outcome | None
    posterior: tuple[Chance, ...]
    restarted: bool
    actions: tuple[Text, ...] = ()
    rolls: tuple[Chance, ...] = ()
    readings: dict[Text, int] = Field(default={})
    noise: Cell | None = None
    moves: tuple[Cell, ...] = ()
    targets: tuple[Cell | None, ...] = ()
    roles: tuple[Role, ...] = ()
    draw: int | None = None
    kept: tuple[int, ...] = ()
    catch_chance: Chance | None = None
    hedged: bool = False

    @property
    def decision(self) -> Decision | None:
        fields = (getattr(self, name) for name in _DECIDED)
        return Decision(*fields) if self.moves else None

    @property
    def orders(self) -> tuple[int, ...]:
        return Decision(self.moves, roles=self.roles).orders


FRAME_FIELDS = tuple(name for name in Tick.model_fields if name in Frame._fields)


def tick_line(frame: Frame) -> str:
    record: dict[str, Any] = {name: getattr(frame, name) for name in FRAME_FIELDS}
    record["posterior"] = [_rounded(chance) for chance in frame.posterior]
    if frame.decision:
        record |= zip(_DECIDED, frame.decision, strict=False)
        if frame.decision.catch_chance is not None:
            record["catch_chance"] = _rounded(frame.decision.catch_chance)
    for name in ("actions", "rolls", "readings", "noise"):
        if record[name] in (None, (), {}):
            del record[name]
    return json.dumps(record, separators=(",", ":")) + "\n"


def _rounded(chance: float) -> float:
    return float(f"{chance:.{DIGITS}g}")

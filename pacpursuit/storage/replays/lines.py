"""A replay's lines, written and read. docs/formats.md describes each field."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from pacpursuit.game.frame import Frame, Outcome
from pacpursuit.game.scenario import Scenario
from pacpursuit.ghosts.team import Decision
from pacpursuit.storage.migrations.replays import upgraded_header
from pacpursuit.storage.replays.shelf import FORMAT_NAME
from pacpursuit.support import InputError, ReplayError, limits, plain
from pacpursuit.support.text import read_json_text
from pacpursuit.support.validation import Chance, Model, Text, validate, within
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
        return Decision(*(getattr(self, name) for name in _DECIDED)) if self.moves else None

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


def read_lines(path: Path) -> tuple[Header, int, Iterator[Tick]]:
    """The header, how many lines follow it, and their ticks as they are asked for.

    A last line that was cut short gives none.
    """
    text, place = read_json_text(path, limits.REPLAY_BYTES), plain(path)
    start = max(0, text.find("}\n"))
    if text.count("{", start) - text.count('"readings":', start) > limits.TICKS + 2:
        raise InputError(f"{place}: the replay is over the limit of {limits.TICKS:,} ticks")
    pieces = text.split("\n", 3 * limits.TICKS)
    lines = [(number, line) for number, line in enumerate(pieces, 1) if line.strip()]
    header = _header(lines[0][1] if lines else "", place)
    return header, len(lines) - 1, _ticks(lines[1:], place, cut_short=bool(pieces[-1].strip()))


def _header(line: str, place: str) -> Header:
    if len(line) > limits.REPLAY_LINE_BYTES:
        limit = f"{limits.REPLAY_LINE_BYTES // 1024**2} MB"
        raise InputError(f"{place}, line 1: the line is over the limit of {limit}")
    data = _parse(line)
    if not isinstance(data, dict) or data.get("format") != FORMAT_NAME:
        if FORMAT_NAME in line[:100]:
            raise InputError(f"{place}, line 1: the header is damaged or nested too deeply")
        raise InputError(f"{place}: this is not a pacpursuit replay; to play a maze, use `play`")
    readable = ("version", "format", REPLAY_FORMAT), ("rules_version", "rules", RULES_VERSION)
    for key, word, newest in readable:
        version = data.get(key)
        if type(version) is not int or version < 1:
            raise InputError(f"{place}, line 1: the header is damaged: it has no valid `{key}`")
        if version > newest:
            problem = f"its {word} version, {version}, is newer than this program reads ({newest})"
            raise InputError(f"{place}: {problem}; upgrade pacpursuit")
    header = validate(Header, upgraded_header(data), within(f"{place}, line 1"))
    if (header.truth or 0) >= len(header.scenario.prior.hypotheses):
        raise InputError(f"{place}, line 1: truth: there is no such hypothesis")
    return header


def _ticks(lines: list[tuple[int, str]], place: str, cut_short: bool) -> Iterator[Tick]:
    for tick, (number, line) in enumerate(lines):
        data = _parse(line) if len(line) <= limits.REPLAY_LINE_BYTES else None
        if data is None and cut_short and tick == len(lines) - 1:
            return
        where = f"{place}, line {number}: tick {tick} is damaged"
        if data is None:
            raise ReplayError(f"{where}; delete from this line on to see the game up to it")
        try:
            yield validate(Tick, data, within(where))
        except InputError as error:
            raise ReplayError(str(error)) from None


def _parse(line: str) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None

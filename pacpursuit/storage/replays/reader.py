"""Reads the lines of a replay, and refuses those that are damaged or too new."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pacpursuit.storage.migrations.replays import upgraded_header
from pacpursuit.storage.replays.lines import REPLAY_FORMAT, Header, Tick
from pacpursuit.storage.replays.shelf import FORMAT_NAME
from pacpursuit.support import InputError, limits, plain
from pacpursuit.support.errors import ReplayError
from pacpursuit.support.text import read_json_text
from pacpursuit.support.validation import validate, within
from pacpursuit.world.rules import RULES_VERSION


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

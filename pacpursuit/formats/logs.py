"""The rows of a log of a search, as arguments of `Tracker.observe`. See docs/models.md."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from pacpursuit.formats.tracks import BLANKS, FLAGS, cell_in, mode_in, plain_text, records, whole_in
from pacpursuit.formats.yaml_reader import normal_key
from pacpursuit.game.scenario import Scenario
from pacpursuit.support import InputError, quoted, unknown
from pacpursuit.world.state import FRIGHTENED

_OWN = ("game", "tick", "level", "life", "evader", "seen", "heard", "tip")


class Entry(NamedTuple):
    line: int
    tick: int
    life: tuple[int, int]
    ghosts: list[int | None]  # None for one that has not moved
    sensed: dict[str, Any]


def read_log(scenario: Scenario, text: str, place: str) -> Iterator[Entry]:
    for line, row in records(text, place, ("tick", "ghost_1")):
        try:
            yield _entry(scenario, line, row)
        except ValueError as error:
            raise InputError(f"{place}, line {line}: {error}") from None


def _entry(scenario: Scenario, line: int, row: dict[str, str]) -> Entry:
    life = whole_in(row, "level"), whole_in(row, "life")
    world, find = scenario.world(life[0]), partial(cell_in, scenario, life[0])
    evader = find(row.get("evader", ""), True)
    numbers = sorted(int(name[6:]) for name in row if re.fullmatch(r"ghost_\d+", name))
    ghosts = [find(row[f"ghost_{number}"], False) for number in numbers]
    scared = [mode_in(row.get(f"frightened_{number}", "")) == FRIGHTENED for number in numbers]
    sensed: dict[str, Any] = {"frightened": scared, "seen": evader, "readings": {}}
    for key in {"seen", "heard"} & {*row}:  # as a replay's table has them, or else a cell
        flag = FLAGS.get(plain_text(row[key].lower()) or "0") if "evader" in row else None
        sensed[key] = find(row[key], True) if flag is None else evader if flag else None
    sensed["noise"] = find(row.get("noise", ""), True)
    sensed["actions"] = [row.get(f"action_{number}", "").lower() or "step" for number in numbers]
    if (tip := row.get("tip", "")).lower() not in BLANKS:
        named = {normal_key(world.layout.region_name(at)): at for at in world.region_names}
        sensed["tip"] = named[normal_key(tip)] if normal_key(tip) in named else whole_in(row, "tip")
    columns = {normal_key(name): name for name in world.sensors if normal_key(name) not in _OWN}
    columns |= {normal_key(f"sensor {name}"): name for name in world.sensors}
    if strange := [key for key in row if key.startswith("sensor_") and key not in columns]:
        raise ValueError(unknown("sensor", strange[0][7:], world.sensors))
    for key in columns.keys() & row.keys():
        if (region := _region(row, key, len(world.sensors[columns[key]]))) is not None:
            sensed["readings"][columns[key]] = region
    return Entry(line, whole_in(row, "tick"), life, ghosts, sensed)


def _region(row: dict[str, str], key: str, regions: int) -> int | None:
    """A region's index. A sensor with one region may say `yes`."""
    word = row[key].lower()
    if word in BLANKS or word in ("no", "false"):
        return None
    if regions == 1 and word in ("yes", "true", "x"):
        return 0
    if whole_in(row, key) >= regions:
        advice = "write a region's index from 0, or yes, and leave it empty for no report"
        raise ValueError(f"`{key}` is {quoted(word)}; {advice}")
    return whole_in(row, key)

"""The rows of a CSV track, and of a log of a search. docs/models.md describes the columns."""

import io
import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

from pacpursuit.formats.tables import FORMULA_ERROR, read_rows, separator
from pacpursuit.formats.yaml_reader import normal_key
from pacpursuit.game.scenario import Scenario
from pacpursuit.support import InputError, limits, quoted, report, unknown
from pacpursuit.support.validation import blaming, within
from pacpursuit.world.names import plain_number
from pacpursuit.world.state import FRIGHTENED, HUNTING

NEEDED = ("game", "tick", "evader")
BLANKS = {"", "na", "<na>", "n/a", "#n/a", "nan", "none", "null", "-", "?"}
FLAGS = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}
_OWN = ("game", "tick", "level", "life", "evader", "seen", "heard", "tip")


class Row(NamedTuple):
    tick: int
    line: int
    life: tuple[int, int]  # its level, and its number
    evader: int | None
    ghosts: tuple[int | None, ...]
    modes: tuple[int, ...]


def read_games(scenario: Scenario, text: str, place: str, length: int | None) -> list[list[Row]]:
    """Each game's rows, by tick. `length` is the time that a move takes."""
    if (lines := text.count("\n")) > limits.TRACK_TICKS:
        raise InputError(f"{place}: it is over the limit of {limits.TRACK_TICKS:,} ticks")
    games = defaultdict[tuple[str, str], list[Row]](list)
    find = cache(partial(cell_in, scenario))
    for line, row in records(text, place, NEEDED):
        if line % 10_000 == 0:
            report("Reading", line, lines)
        try:
            if row["game"].lower() in BLANKS or FORMULA_ERROR.fullmatch(row["game"]):
                raise ValueError(f"it names no `game`: {quoted(row['game'])} is a missing value")
            life = whole_in(row, "level"), whole_in(row, "life")
            numbers = [name[6:] for name in row if re.fullmatch(r"ghost_\d+", name)]
            ghosts = tuple(find(life[0], row[f"ghost_{number}"], False) for number in numbers)
            modes = tuple(mode_in(row.get(f"frightened_{number}", "")) for number in numbers)
            evader = find(life[0], row["evader"], True)
            found = Row(whole_in(row, "tick"), line, life, evader, ghosts, modes)
        except ValueError as error:
            raise InputError(f"{place}, line {line}: {error}") from None
        games[plain_text(row.get("who", "")), plain_text(row["game"])].append(found)
    steps = (row.tick - rows[0].tick for rows in games.values() for row in rows)
    if length is None and (factor := math.gcd(*steps)) > 1:
        raise InputError(
            f"{place}: its rows are all a multiple of {factor:,} ticks apart; if {factor:,} is the "
            f"time that one move takes, give --tick-length {factor} (tick_length={factor}), or if "
            "the evader was only seen that seldom, --tick-length 1"
        )
    return [_in_ticks(sorted(rows), length or 1, place) for rows in games.values()]


def _in_ticks(rows: list[Row], length: int, place: str) -> list[Row]:
    if length > 1:
        rows = [row._replace(tick=round((row.tick - rows[0].tick) / length)) for row in rows]
    for before, row in pairwise(rows):
        if row.tick == before.tick:
            raise InputError(f"{place}, line {row.line}: line {before.line} has that game and tick")
    if rows[-1].tick - rows[0].tick > limits.TICKS:
        raise InputError(f"{place}, line {rows[-1].line}: a game is over {limits.TICKS:,} ticks")
    return rows


def records(text: str, place: str, needed: Sequence[str]) -> Iterator[tuple[int, dict[str, str]]]:
    """The rows under the heading, which a title may come before."""
    lacks = "it is no replay, nor has it" if needed == NEEDED else "it lacks one of"
    for skipped, heading in enumerate(text.split("\n", 20)[:20], 1):
        mark = separator([heading]) or " "
        with blaming(within(place)):
            _, cells = next(read_rows([heading], mark, skipped), (0, list[str]()))
        names = [re.sub(r"^(ghost|frightened)(?=\d)", r"\1_", normal_key(cell)) for cell in cells]
        names = [re.sub(r"^(unit|pursuer)_?(?=\d)", "ghost_", name) for name in names]
        if set(names) >= set(needed):
            break
    else:
        raise InputError(f"{place}: {lacks} the columns {', '.join(needed)}")
    if twice := [name for name in (*needed, "life", "level", "who") if names.count(name) > 1]:
        raise InputError(f"{place}, line {skipped}: two columns are called `{twice[0]}`")
    body = io.StringIO("".join(text.split("\n", skipped)[skipped:]))
    with blaming(within(place)):
        for line, cells in read_rows(body, mark, skipped + 1):
            cells = [cell.strip() for cell in cells] + [""] * (len(names) - len(cells))
            if normal_key(cells[names.index("tick")]) != "tick" and cells[0] != "```":
                yield line, dict(zip(names, cells, strict=False))


def plain_text(text: str) -> str:
    """A column with gaps is saved as decimals, perhaps with a decimal comma."""
    if text.isascii() and text.isdigit():
        return text
    return plain_number(re.sub(r"^(\d+),0$", r"\1", unicodedata.normalize("NFKC", text)))


def whole_in(row: dict[str, str], column: str) -> int:
    if not re.fullmatch(r"[0-9]{1,15}", text := plain_text(row.get(column, "1"))):
        raise ValueError(f"`{column}` should be a whole number, not {quoted(text)}")
    return int(text)


def mode_in(text: str) -> int:
    if (flag := FLAGS.get(plain_text(text.lower()) or "0")) is None:
        raise ValueError(f"`frightened` should be 1 or 0, not {quoted(text)}")
    return FRIGHTENED if flag else HUNTING


def cell_in(scenario: Scenario, level: int, text: str, outside: bool) -> int | None:
    layout = scenario.mazes[(level - 1) % len(scenario.mazes)]
    if layout.nodes and (cell := layout.names.named(text)) is not None:
        return cell
    if text.lower() in BLANKS:
        return None
    name = plain_text(text.removeprefix("'"))  # an export puts that before a seeming formula
    return layout.find(name, outside=outside)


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

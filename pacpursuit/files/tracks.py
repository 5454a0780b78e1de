"""Reads recorded games for `fit`: replays, and CSV files with a row for each tick."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pacpursuit.files.replays.replay import Replay
from pacpursuit.files.replays.shelf import FORMAT_NAME, SUFFIX
from pacpursuit.files.scenarios.yaml_reader import normal_key
from pacpursuit.files.text import read_text
from pacpursuit.game.scenario import Scenario
from pacpursuit.learner.lives import tracked
from pacpursuit.learner.trellis import Life
from pacpursuit.support import limits
from pacpursuit.support.errors import InputError, plain, quoted
from pacpursuit.support.progress import report
from pacpursuit.world.boards import board_after, with_ghosts
from pacpursuit.world.state import FRIGHTENED, HUNTING, NOTHING, Board
from pacpursuit.world.world import World

_NEEDED = ("game", "tick", "evader")
_BLANKS = {"", "na", "n/a", "#n/a", "nan", "none", "null", "-", "?"}
_FLAGS = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}


class Recorded(NamedTuple):
    """One game."""

    lives: Callable[[int | None], Iterator[Life]]  # given the goal that it ended on, if any
    path: list[int]  # the cells that it is known to have been on
    escaped: bool | None  # None if the record does not say
    moves: int  # those whose end is known


class _Row(NamedTuple):
    tick: int
    line: int
    life: tuple[int, int]  # its level, and its number
    evader: int | None
    ghosts: tuple[int | None, ...]
    modes: tuple[int, ...]


def read_tracks(scenario: Scenario, paths: Iterable[Path]) -> list[Recorded]:
    games, files = list[Recorded](), [file for path in paths for file in _files(path)]
    for done, path in enumerate(files):
        report("Reading", done, len(files))
        text = read_text(path, limits.REPLAY_BYTES)
        is_replay = text.lstrip().startswith("{") and FORMAT_NAME in text[:100]
        games += [_replayed(scenario, path)] if is_replay else _tabled(scenario, text, plain(path))
        if sum(game.moves for game in games) > limits.TRACK_TICKS:
            raise InputError(f"the tracks are over the limit of {limits.TRACK_TICKS:,} ticks")
    return [game for game in games if game.moves]


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    found = sorted(one for one in path.iterdir() if one.suffix.lower() in (SUFFIX, ".csv", ".tsv"))
    if not found:
        raise InputError(f"{plain(path)}: the folder holds no replay or CSV file")
    return found


def _replayed(scenario: Scenario, path: Path) -> Recorded:
    replay = Replay(path, keep_belief=False)
    if replay.scenario.mazes[0].digest != scenario.mazes[0].digest:
        raise InputError(
            f"{plain(path)}: it was played on {replay.scenario.name}, which is another world "
            f"than {scenario.name}"
        )
    cells = [record.evader for record in replay.ticks]
    starts = [record.tick for record in replay.ticks if "ready" in record.events]

    def lives(goal: int | None) -> Iterator[Life]:
        for start, end in pairwise([*starts, len(cells)]):
            seen = (replay.referee_at(tick).observation for tick in range(start + 1, end))
            boards = (
                one.previous._replace(coming=one.board.ghosts) for one in seen if one.previous
            )
            world = replay.referee_at(start).observation.world
            yield tracked(world, cells[start:end], boards, goal if end == len(cells) else None)

    return Recorded(lives, cells, replay.ticks[-1].outcome == "escaped", len(cells) - len(starts))


def _tabled(scenario: Scenario, text: str, place: str) -> Iterator[Recorded]:
    if text.count("\n") > limits.TRACK_TICKS:
        raise InputError(f"{place}: it is over the limit of {limits.TRACK_TICKS:,} ticks")
    games = defaultdict[tuple[str, str], list[_Row]](list)
    find = cache(partial(_cell, scenario))
    for line, row in _rows(text, place):
        if line % 10_000 == 0:
            report("Reading", line, text.count("\n"))
        try:
            if not row["game"]:
                raise ValueError("it names no `game`")
            life = _whole(row, "level", 1), _whole(row, "life", 1)
            numbers = [name[6:] for name in row if re.fullmatch(r"ghost_\d+", name)]
            ghosts = tuple(find(life[0], row[f"ghost_{number}"], False) for number in numbers)
            modes = tuple(_mode(row.get(f"frightened_{number}", "")) for number in numbers)
            evader = find(life[0], row["evader"], True)
            found = _Row(_whole(row, "tick"), line, life, evader, ghosts, modes)
        except ValueError as error:
            raise InputError(f"{place}, line {line}: {error}") from None
        games[row.get("who", ""), row["game"]].append(found)
    for rows in games.values():
        yield _recorded(scenario, sorted(rows), place)


def _rows(text: str, place: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Those under the heading, which a title may come before."""
    lines = text.split("\n", 20)[:20]
    for skipped in range(1, len(lines) + 1):
        heading = lines[skipped - 1]
        mark = max(",;\t|", key=heading.count)
        mark = mark if mark in heading else " "
        cells = next(csv.reader([heading], delimiter=mark, skipinitialspace=True), [])
        names = [re.sub(r"^(ghost|frightened)(?=\d)", r"\1_", normal_key(cell)) for cell in cells]
        if set(names) >= set(_NEEDED):
            break
    else:
        raise InputError(f"{place}: it is no replay, nor has it the columns {', '.join(_NEEDED)}")
    if twice := [name for name in _NEEDED if names.count(name) > 1]:
        raise InputError(f"{place}, line {skipped}: two columns are called `{twice[0]}`")
    body = io.StringIO("".join(text.split("\n", skipped)[skipped:]))
    reader = csv.reader(body, delimiter=mark, skipinitialspace=True)
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells] + [""] * (len(names) - len(cells))
            if any(cells) and normal_key(cells[names.index("tick")]) != "tick":
                yield skipped + reader.line_num, dict(zip(names, cells, strict=False))
    except csv.Error as error:
        raise InputError(f"{place}, line {skipped + reader.line_num}: {error}") from None


def _plain_number(text: str) -> str:
    """A column with gaps is saved as decimals."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text)


def _whole(row: dict[str, str], column: str, usual: int | None = None) -> int:
    text = row.get(column, "")
    if not text and usual:
        return usual
    if not re.fullmatch(r"[0-9]{1,15}", text := text if text.isdigit() else _plain_number(text)):
        raise ValueError(f"`{column}` should be a whole number, not {quoted(text)}")
    return int(text)


def _mode(text: str) -> int:
    if (flag := _FLAGS.get(_plain_number(text.lower()) or "0")) is None:
        raise ValueError(f"`frightened` should be 1 or 0, not {quoted(text)}")
    return FRIGHTENED if flag else HUNTING


def _cell(scenario: Scenario, level: int, text: str, outside: bool) -> int | None:
    """By name; or by number, on a graph none of whose names is one."""
    layout, number = scenario.mazes[(level - 1) % len(scenario.mazes)], _plain_number(text)
    for name in (text, number, text.removeprefix("'")):
        try:
            cell = layout.find(name)
            break
        except ValueError:
            pass
    else:
        if text.lower() in _BLANKS:
            return None
        by_number = number.isdecimal() and not any(map(str.isdecimal, layout.nodes))
        cell = int(number) if by_number and int(number) < layout.size else layout.find(text)
    layout.check_outside([cell] * outside)
    return cell


def _recorded(scenario: Scenario, rows: list[_Row], place: str) -> Recorded:
    for before, row in pairwise(rows):
        if row.tick == before.tick:
            raise InputError(f"{place}, line {row.line}: line {before.line} has that game and tick")
    if rows[-1].tick - rows[0].tick > limits.TICKS:
        raise InputError(f"{place}, line {rows[-1].line}: a game is over {limits.TICKS:,} ticks")
    grouped = ([*found] for _, found in groupby(rows, lambda row: row.life))
    stretches = [one for one in grouped if any(row.evader is not None for row in one)]
    paths = [_path(scenario.world(one[0].life[0]), one, place) for one in stretches]

    def lives(goal: int | None) -> Iterator[Life]:
        latest: dict[World, Board] = {}
        for stretch, (first, cells) in zip(stretches, paths, strict=True):
            world = scenario.world(stretch[0].life[0])
            boards = _boards(world, latest, stretch, first, cells)
            yield tracked(world, cells, boards, goal if stretch is stretches[-1] else None)

    last = next((row for row in reversed(rows) if row.evader is not None), rows[-1])
    reach = scenario.world(last.life[0]).beyond_reach(tuple(set(last.ghosts) - {None}))  # type: ignore[arg-type]
    path = [row.evader for row in rows if row.evader is not None]
    escaped = False if last is not rows[-1] or not path or reach[path[-1]] <= 0 else None
    return Recorded(lives, path, escaped, len(path) - len(stretches))


def _path(world: World, rows: list[_Row], place: str) -> tuple[int, list[int | None]]:
    """The first tick on which it is seen, and its cell on each from then, if that is known."""
    seen = [(row.tick, row.evader, row) for row in rows if row.evader is not None]
    cells: list[int | None] = [seen[0][1]]
    for (start, origin, _), (end, cell, row) in pairwise(seen):
        if (steps := world.distance(origin, cell)) > end - start:
            raise InputError(
                f"{place}, line {row.line}: the evader cannot go from {world.name(origin)} to "
                f"{world.name(cell)} in {end - start} tick(s), as that takes {steps}"
            )
        if end - start > 1:  # where only one cell is on the way, it was there, and ate
            there, onward = (world.distance_to((at,)).astype(int) for at in (origin, cell))
            for tick in range(start + 1, end):
                ways = np.flatnonzero(
                    world.outside & (there <= tick - start) & (onward <= end - tick)
                )
                cells.append(int(ways[0]) if len(ways) == 1 else None)
        cells.append(cell)
    return seen[0][0], cells


def _boards(
    world: World,
    latest: dict[World, Board],
    rows: list[_Row],
    first: int,
    cells: Sequence[int | None],
) -> Iterator[Board]:
    """A ghost with no cell stays where it was last, or is at first where it will be."""
    by_tick, columns = (
        {row.tick: row for row in rows},
        zip(*(row.ghosts for row in rows), strict=True),
    )
    firsts = [next((cell for cell in column if cell is not None), None) for column in columns]
    ghosts = {at: cell for at, cell in enumerate(firsts) if cell is not None}
    modes = [HUNTING] * len(ghosts)
    board = world.next_life(latest[world]) if world in latest else world.new_board(0, 1)
    board = with_ghosts(board, [*ghosts.values()], modes)
    for tick, cell in enumerate(cells, first):
        if row := by_tick.get(tick):
            ghosts |= {at: there for at, there in enumerate(row.ghosts) if there is not None}
            modes = [row.modes[at] for at in ghosts]
        eaten = cell if cell is not None and board.items[cell] != NOTHING else None
        latest[world] = board = board_after(world, board, [*ghosts.values()], modes, eaten)
        yield board

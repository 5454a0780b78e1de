"""Reads recorded games for `fit`, from replays and tables, as lives that can be followed."""

import os
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.formats.tracks import NEEDED, Row, read_games
from pacpursuit.game.scenario import Scenario
from pacpursuit.memory.lives import Known, tracked
from pacpursuit.memory.trellis import MOST_NUMBERS, Life
from pacpursuit.storage.replays.replay import Replay
from pacpursuit.storage.replays.shelf import FORMAT_NAME, SUFFIX
from pacpursuit.support import InputError, Warn, limits, plain, quoted, report
from pacpursuit.support.text import read_text
from pacpursuit.world import Board, World
from pacpursuit.world.boards import board_after, with_ghosts
from pacpursuit.world.state import FAR, HUNTING, NOTHING

# Moves that the evader could have made: in a stretch that fits a trellis, and in one gap.
STRETCH_MOVES = MOST_NUMBERS // (2 * limits.HYPOTHESES)
GAP_MOVES = STRETCH_MOVES * 2 // 3
MOST_LISTED = 5  # impossible moves, in a refusal


class Stretch(NamedTuple):
    """A life, or a part of one, that starts and ends with the evader's cell known."""

    world: World
    cells: Known  # for each tick
    boards: Callable[[Board | None], Iterator[Board]]  # given the game's last one on this world
    breadth: int  # the moves that it could have made


class Recorded(NamedTuple):
    """One game."""

    stretches: list[Stretch]
    path: list[int]  # the cells that it is known to have been on
    escaped: bool | None  # None if the record does not say
    moves: int  # those whose end is known
    long_gaps: int = 0  # at which it was split

    def lives(self, goal: int | None) -> Iterator[Life]:
        """`goal` is the one that it ended on, if any."""
        latest: dict[World, Board] = {}
        for one in self.stretches:
            boards = [*one.boards(latest.get(one.world))]
            if len(one.cells) > 1:
                latest[one.world] = boards[-1]
                escaped = goal if one is self.stretches[-1] else None
                yield tracked(one.world, one.cells, boards, escaped)


def read_tracks(scenario: Scenario, tracks: Any, tick: int | None, note: Warn) -> list[Recorded]:
    """Each of the tracks is a file, a folder of them, or a DataFrame. A move takes `tick`."""
    games, sources = list[Recorded](), [one for track in tracks for one in _files(track, note)]
    ticks = breadth = 0
    for done, source in enumerate(sources):
        report("Reading", done, len(sources))
        for game in _games_in(scenario, source, tick):
            games.append(game)
            ticks += sum(len(one.cells) for one in game.stretches)
            breadth += sum(one.breadth for one in game.stretches)
            if ticks > limits.TRACK_TICKS or breadth > limits.TRACK_MOVES:
                raise InputError(
                    f"the tracks, with their gaps, are over the limit of {limits.TRACK_TICKS:,} "
                    f"ticks or {limits.TRACK_MOVES:,} possible moves; fit fewer games"
                )
    if gaps := sum(game.long_gaps for game in games):
        note(f"split the tracks at {gaps:,} gap(s) that are too long to follow")
    if still := sum(not game.moves for game in games):
        note(f"left out {still:,} game(s) with no move that can be followed")
    return [game for game in games if game.moves]


def _files(track: Any, note: Warn) -> list[Any]:
    if hasattr(track, "to_csv"):
        return [track]
    if not isinstance(track, str | os.PathLike):
        raise InputError(f"tracks: give paths or DataFrames, not {quoted(track)}")
    if not (path := Path(track)).is_dir():
        return [path]
    inside = sorted(one for one in path.iterdir() if not one.name.startswith("."))
    found = [one for one in inside if one.suffix.lower() in (SUFFIX, ".csv", ".tsv")]
    if not found:
        raise InputError(f"{plain(path)}: the folder holds no replay or CSV file")
    if others := sorted({*inside} - {*found}):
        note(f"{plain(path)}: left out {len(others):,} file(s), such as {quoted(others[0].name)}")
    return found


def _games_in(scenario: Scenario, source: Any, tick_length: int | None) -> Iterator[Recorded]:
    if isinstance(source, Path):
        text, place = read_text(source, limits.REPLAY_BYTES), plain(source)
        if text.lstrip().startswith("{") and FORMAT_NAME in text[:100]:
            yield _replayed(scenario, source)
            return
    else:
        text = source.to_csv(index=not set(NEEDED) <= set(source), lineterminator="\n")
        place = "the DataFrame, saved as CSV"
    games = read_games(scenario, text, place, tick_length)
    if faults := [fault for rows in games for fault in _impossible(scenario, rows)]:
        listed = "; ".join(words for _, words in sorted(faults)[:MOST_LISTED])
        raise InputError(f"{place} has {len(faults):,} impossible move(s); {listed}")
    yield from (_recorded(scenario, rows) for rows in games)


def _replayed(scenario: Scenario, path: Path) -> Recorded:
    replay = Replay(path, keep_belief=False)
    if replay.scenario.mazes[0].digest != scenario.mazes[0].digest:
        other = f"{replay.scenario.name}, which is another world than {scenario.name}"
        raise InputError(f"{plain(path)}: it was played on {other}")
    cells = [record.evader for record in replay.ticks]
    starts = [record.tick for record in replay.ticks if "ready" in record.events]

    def stretch(start: int, end: int) -> Stretch:
        def boards(_: object) -> Iterator[Board]:
            seen = (replay.referee_at(tick).observation for tick in range(start + 1, end))
            return (one.previous._replace(coming=one.board.ghosts) for one in seen if one.previous)

        world = replay.scenario.world(replay.ticks[start].level)
        return Stretch(world, [*cells[start:end]], boards, end - start)

    stretches = [stretch(*span) for span in pairwise([*starts, len(cells)])]
    escaped = replay.ticks[-1].outcome == "escaped"
    return Recorded(stretches, cells, escaped, len(cells) - len(starts))


def _lives(scenario: Scenario, rows: list[Row]) -> Iterator[tuple[World, list[Row], list[Row]]]:
    """Each one's world and rows, and those on which the evader is seen."""
    for (level, _), found in groupby(rows, lambda row: row.life):
        life = [*found]
        if seen := [row for row in life if row.evader is not None]:
            yield scenario.world(level), life, seen


def _impossible(scenario: Scenario, rows: list[Row]) -> Iterator[tuple[int, str]]:
    for world, _, seen in _lives(scenario, rows):
        for before, row in pairwise(seen):
            ends, ticks = (before.evader or 0, row.evader or 0), row.tick - before.tick
            if (steps := world.distance(*ends)) > ticks:
                way = " to ".join(map(world.name, ends))
                why = "no street leads there" if steps == FAR else f"that takes {steps}"
                words = f"the evader cannot go from {way} in {ticks} tick(s), as {why}"
                yield row.line, f"line {row.line}: {words}"


def _recorded(scenario: Scenario, rows: list[Row]) -> Recorded:
    stretches, moves, long_gaps = list[Stretch](), 0, 0
    for world, life, seen in _lives(scenario, rows):
        by_tick, first, cells = {row.tick: row for row in life}, seen[0], [seen[0].evader]
        breadth = 0
        for before, row in pairwise(seen):
            between, ways = _gap(world, before.evader or 0, row.evader or 0, row.tick - before.tick)
            if between is None or breadth + ways > STRETCH_MOVES:
                stretches.append(_stretch(world, by_tick, first, cells, breadth))
                first = row if between is None else before
                cells, breadth = [first.evader], 0
            if between is not None:
                cells += [*between, row.evader]
                breadth += ways
            moves, long_gaps = moves + (between is not None), long_gaps + (between is None)
        stretches.append(_stretch(world, by_tick, first, cells, breadth))
    last = next((row for row in reversed(rows) if row.evader is not None), rows[-1])
    ghosts = tuple(cell for cell in last.ghosts if cell is not None)
    reach = scenario.world(last.life[0]).beyond_reach(ghosts)
    path = [row.evader for row in rows if row.evader is not None]
    escaped = False if last is not rows[-1] or not path or reach[path[-1]] <= 0 else None
    return Recorded(stretches, path, escaped, moves, long_gaps)


def _gap(world: World, origin: int, end: int, ticks: int) -> tuple[Known | None, int]:
    """The cells between two sightings, or None if that is too long; and the moves on the way."""
    if ticks == 1:
        return [], len(world.moves(origin))
    there, onward = world.distances_from(origin).astype(int), world.distance_to((end,)).astype(int)
    visits = np.maximum(0, ticks + 1 - there - onward) * world.outside
    ways = int(visits @ np.diff(world.arena.first).astype(int) ** 2)  # from each way of arriving
    if ways > GAP_MOVES:
        return None, 0
    near = np.flatnonzero(visits)
    each = (near[(there[near] <= at) & (onward[near] <= ticks - at)] for at in range(1, ticks))
    # Where only one cell is on the way, it was there, and ate.
    return [int(cells[0]) if len(cells) == 1 else None for cells in each], ways


def _stretch(world: World, rows: dict[int, Row], first: Row, cells: Known, breadth: int) -> Stretch:
    def boards(latest: Board | None) -> Iterator[Board]:
        """A ghost with no cell stays where it was last, or is at first where it will be."""
        ticks = range(first.tick, first.tick + len(cells))
        placed = (enumerate(rows[tick].ghosts) for tick in reversed(ticks) if tick in rows)
        ghosts = {at: cell for row in placed for at, cell in row if cell is not None}
        ghosts, modes = dict(sorted(ghosts.items())), [HUNTING] * len(ghosts)
        board = world.next_life(latest) if latest else world.new_board(0, 1)
        board = with_ghosts(board, [*ghosts.values()], modes)
        for tick, cell in zip(ticks, cells, strict=True):
            if row := rows.get(tick):
                ghosts |= {at: there for at, there in enumerate(row.ghosts) if there is not None}
                modes = [row.modes[at] for at in ghosts]
            eaten = cell if cell is not None and board.items[cell] != NOTHING else None
            yield (board := board_after(world, board, [*ghosts.values()], modes, eaten))

    return Stretch(world, [*cells], boards, breadth)

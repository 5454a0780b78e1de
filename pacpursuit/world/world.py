"""One level's graph and rules, for Python callers."""

import operator
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pacpursuit.support import InputError, quoted, unknown
from pacpursuit.support.compiled import Bytes, Cells, Flags, Floats, Ints, Shorts, direct
from pacpursuit.world import state
from pacpursuit.world.distances import Distances, fill_nearest, fill_steps, row_number
from pacpursuit.world.layout import DOOR, DOT, HOUSE, PELLET, Layout, WeightedCells
from pacpursuit.world.names import is_flag, label_of
from pacpursuit.world.rules import move_ghosts
from pacpursuit.world.settings import Rules
from pacpursuit.world.state import FAR, FULL_SPEED, INWARD, NOTHING, OUTWARD, Arena, Board

_row_number, _fill_nearest = direct(row_number), direct(fill_nearest)


class World:
    """The graph that a level is played on. It holds nothing that the ghosts may not know."""

    def __init__(self, layout: Layout, rules: Rules, level: int = 1) -> None:
        self.layout, self.rules, self.level = layout, rules, level
        self.size, self._moves = layout.size, lru_cache(4096)(self._moves_of)
        streets, self._distances = _graph_tables(layout.bare)
        ways = int(bool(layout.barred)), int(bool(layout.barred) and not layout.contraflow)
        homes = np.array(layout.homes, np.int32)
        self._time_factor = rules.level_time_factor ** (level - 1)
        tables = self._distances.whole or (np.empty((0, 0), np.int16), np.empty((0, 0), np.int32))
        self._arena = Arena(*streets, *ways, *tables, homes, self._level_rules())
        self.most_moves = int(np.diff(streets[0]).max())
        self.outside = np.array([tile not in (DOOR, HOUSE) for tile in layout.tiles])
        self.regions = np.array(layout.region_of)
        self.region_names = sorted(set(layout.region_of))
        items = {DOT: state.DOT_ITEM, PELLET: state.PELLET_ITEM}
        self._items = np.array([items.get(tile, NOTHING) for tile in layout.tiles], np.uint8)

    @property
    def arena(self) -> Arena:
        """Private. For compiled code on this thread: do not keep it."""
        if self._distances.whole:
            return self._arena
        distance, rows = self._distances.for_this_thread()
        return self._arena._replace(distance=distance, rows=rows)

    @cached_property
    def start_prior(self) -> Floats:
        """Private. The ghosts' chance for each cell that the evader starts there."""
        return self.chances(self.layout.start_prior)

    @cached_property
    def unpeopled(self) -> "World":
        """Private. The graph, its items and what a capture takes: all that a solved chase needs."""
        keys = {"capture_range", "swap_captures", "scan_range", "dash_notice", "notice"}
        layout = self.layout.bare.model_copy(update={"zones": self.layout.zones})
        speed = self._arena.rules.ghost_speed / FULL_SPEED
        return world_for(layout, Rules(**self.rules.model_dump(include=keys), ghost_speed=speed), 1)

    @cached_property
    def zone_of(self) -> Ints:
        """Private. For each cell, the index of its zone, or -1."""
        indices = np.full(self.size, -1, np.int32)
        for index, zone in enumerate(self.layout.zones):
            indices[list(zone.cells)] = index
        return indices

    @cached_property
    def prices(self) -> Floats:
        """Private."""
        prices: Floats = np.array([*(zone.price for zone in self.layout.zones), 0.0])[self.zone_of]
        return prices

    @cached_property
    def origins(self) -> Ints:
        """Private. The cell that each of `arena.moves` is from."""
        return np.repeat(np.arange(self.size, dtype=np.int32), np.diff(self._arena.first))

    @cached_property
    def evader_may(self) -> Flags:
        """Private. For each of `arena.moves`."""
        return np.arange(len(self.origins)) < self._arena.evader_end[self.origins]

    @cached_property
    def turns(self) -> Ints:
        """Private. Two rows, with an entry for each of `arena.moves`.

        The first has the opposite move. The second has, for an evader that came by that opposite
        move, which of its cell's moves goes straight on; or 0.
        """
        layout, cells, previous = self.layout, self.origins, self._arena.moves
        if layout.rows:
            squares, shape = np.array(layout.squares), (layout.height, layout.width)
            cell_at = np.full(shape, -1)
            cell_at[tuple(squares.T)] = np.where(self.outside, np.arange(self.size), -1)
            onward = cell_at[tuple(((2 * squares[cells] - squares[previous]) % shape).T)]
        else:
            onward = np.array([*map(layout.straight_on, previous.tolist(), cells.tolist())])
        straight = self.move_numbers(cells, onward)
        ahead = np.maximum(0, straight - self._arena.first[cells]) * self.evader_may[straight]
        return np.array([self.move_numbers(previous, cells), ahead], np.int32)

    def move_numbers(self, cells: ArrayLike, targets: ArrayLike) -> Ints:
        """Private. The place of each such move in `arena.moves`, or -1."""
        keys, order = self._move_keys
        wanted = np.asarray(cells, np.int64) * 2**32 + np.asarray(targets, np.int64)
        found = np.minimum(keys.searchsorted(wanted), len(keys) - 1)
        return np.where(keys[found] == wanted, order[found], -1)

    @cached_property
    def _move_keys(self) -> tuple[NDArray[np.int64], Ints]:
        keys = self.origins.astype(np.int64) * 2**32 + self._arena.moves
        return np.sort(keys), keys.argsort().astype(np.int32)

    def name(self, cell: int) -> str:
        """What a file calls this cell: a node's name, `r3c5`, or on a grid its number."""
        return self.layout.cell_name(self._checked(cell))

    def region(self, tip: int) -> tuple[int, ...]:
        """The cells of the region that this tip names."""
        if tip not in self.region_names or is_flag(tip):
            raise InputError(unknown("region", tip, map(str, self.region_names)))
        return tuple(np.flatnonzero(self.regions == tip).tolist())

    @property
    def sensors(self) -> dict[str, tuple[tuple[int, ...], ...]]:
        """For each sensor's name, the cells of each of its regions."""
        return {sensor.name: sensor.regions for sensor in self.layout.sensors}

    def cell(self, name: object) -> int:
        """The cell of this name."""
        try:
            return self.layout.find(label_of(name), "name")
        except ValueError as error:
            raise InputError(str(error)) from None

    @property
    def scan_range(self) -> int | None:
        return self.rules.scan_range

    def price(self, cell: int) -> float:
        """What a capture of the evader on this cell costs."""
        return float(self.prices[self._checked(cell)])

    def dashes(self, cell: int) -> tuple[int, ...]:
        """The cells two steps away, if ghosts may dash."""
        near = self.moves(cell)
        if self.rules.dash_notice is None:
            return ()
        return tuple(sorted({end for step in near for end in self.moves(step)}.difference(near)))

    def __repr__(self) -> str:
        """All that it is made of, so that it can be part of a key."""
        return f"World({self.layout!r}, {self.rules!r}, {self.level})"

    def __reduce__(self) -> tuple[object, ...]:
        return world_for, (self.layout, self.rules, self.level)

    def __deepcopy__(self, _: object) -> "World":
        return self

    def moves(self, cell: int) -> tuple[int, ...]:
        """Where a ghost on this cell may be next, staying first."""
        return self._moves(self._checked(cell), True)

    def evader_moves(self, cell: int) -> tuple[int, ...]:
        """The same for the evader, which may not enter the ghost house."""
        return self._moves(self._checked(cell), False)

    def _moves_of(self, cell: int, ghost: bool) -> tuple[int, ...]:
        ends = self._arena.ghost_end if ghost else self._arena.evader_end
        return tuple(self._arena.moves[self._arena.first[cell] : ends[cell]].tolist())

    def distance(self, one: int, other: int, *, ghost: bool = False) -> int:
        """Steps on a shortest path from one to the other, or FAR if none leads there."""
        one, other = self._checked(one), self._checked(other)
        way = self._arena.ghost_way if ghost else self._arena.evader_way
        # Where only some rows are kept, many cells are more often asked about one target.
        return int(self._row(other, INWARD * way)[one])

    def distances_from(self, cell: int) -> Shorts:
        """Private. The evader's steps to every cell, to be read at once and not changed."""
        return self._row(self._checked(cell), OUTWARD * self._arena.evader_way)

    def _row(self, cell: int, along: int) -> Shorts:
        arena, number = self.arena, cell + along * self.size
        return np.asarray(arena.distance[_row_number(arena, number) if len(arena.rows) else number])

    def position(self, cell: int) -> tuple[int, int] | None:
        """A cell's row and column, or None if the world has no drawing."""
        cell = self._checked(cell)
        return self.layout.squares[cell] if self.layout.rows else None

    def distance_to(self, cells: tuple[int, ...]) -> Shorts:
        """Private. The evader's steps from every cell to the nearest of these, or FAR."""
        return self.gaps(cells, INWARD * self._arena.evader_way)

    def gaps(self, cells: tuple[int, ...], along: int = 0) -> Shorts:
        """Private. The same, but by default with no regard to one-way streets."""
        if not cells:
            return np.full(self.size, FAR, np.int16)
        if not self._distances.whole:
            row, queue = np.empty(self.size, np.int16), np.empty(self.size + len(cells), np.int32)
            queue[: len(cells)], arena = [*map(self._checked, cells)], self._arena
            fill_steps((arena.first, arena.moves, arena.traffic), along, row, queue, len(cells))
            return row
        nearest: Shorts = self._arena.distance[cells[0] + along * self.size].copy()
        for cell in cells[1:]:
            np.minimum(nearest, self._arena.distance[cell + along * self.size], out=nearest)
        return nearest

    def beyond_reach(self, ghosts: tuple[int, ...]) -> Shorts:
        """Private. For each cell, the steps that these ghosts are short of a contact there."""
        return self.gaps(ghosts) - np.int16(self.rules.capture_range)

    def beyond_sight(self, ghosts: tuple[int, ...]) -> Shorts:
        """Private. The same for seeing it. Both are 0 or less where they do."""
        return self.gaps(ghosts) - np.int16(self.rules.vision)

    def home_cells(self) -> list[int]:
        """Private. Where scattered ghosts may start: off the evader's start, if that is known."""
        (start, _), *others = self.layout.start_prior
        clear = self.outside & np.isin(range(self.size), [*self.layout.stranded], invert=True)
        clear &= (self.beyond_reach((start,)) > 0) | bool(others)
        return np.flatnonzero(clear if clear.any() else self.outside).tolist()

    def uncaught(self, starts: WeightedCells, homes: tuple[int, ...]) -> WeightedCells:
        """Private. The starts that are out of these ghosts' reach, if any are."""
        gap = self.beyond_reach(homes).tolist()
        return tuple(start for start in starts if gap[start[0]] > 0) or starts

    def chances(self, weighted: WeightedCells) -> Floats:
        """Weighted cells as a probability for every cell."""
        cells, weights = zip(*weighted, strict=True)
        return np.bincount(cells, weights, self.size) / float(sum(weights))

    def new_board(self, score: int, lives: int) -> Board:
        """The board at the start of this level."""
        board = self._first_board.copy()
        board.status["score"], board.status["lives"] = score, lives
        return board

    @cached_property
    def _first_board(self) -> Board:
        status, nobody = np.zeros(1, state.STATUS), np.zeros(0, state.GHOST)
        status["dots_left"] = self.arena.rules.dots
        empty = Board(status, nobody, self._items, np.zeros((2, 0), np.int32), nobody)
        return self.with_nearest(self.next_life(empty))

    def next_life(self, board: Board) -> Board:
        """The same dots and score, with the ghosts at home and the clocks stopped."""
        status, homes = board.status.copy(), self.arena.homes
        status["fright"] = status["fruit_left"] = 0
        ghosts = np.zeros(len(homes), state.GHOST)
        starts = [*homes[:-1], *(self.layout.expected or homes)[-1:]]
        ghosts["cell"] = ghosts["origin"] = ghosts["arrival"] = starts
        ghosts["wait"] = np.arange(len(homes)) * round(self.rules.release_ticks * self._time_factor)
        items = board.items.copy()
        items[items == state.FRUIT_ITEM] = NOTHING
        return Board(status, ghosts, items, board.nearest, ghosts)

    def with_nearest(self, board: Board) -> Board:
        """The board with a fresh table of nearest items."""
        fresh = board._replace(nearest=np.empty((2 * state.GAPS, self.size), np.int32))
        _fill_nearest(self.arena, fresh, np.empty(self.size, np.int32))
        return fresh

    def foreseen(self, board: Board, orders: tuple[int, ...]) -> Board:
        """The board, with where these orders will take the ghosts."""
        after = board.copy()
        move_ghosts(self.arena, after, np.array(orders, np.int32))
        return board._replace(coming=after.ghosts)

    def _checked(self, cell: int) -> int:
        """Compiled code trusts its cells, and Python would count a negative one from the end."""
        try:
            if 0 <= (number := operator.index(cell)) < self.size and type(cell) is not bool:
                return number
        except TypeError:
            pass
        raise InputError(f"{quoted(cell)} is not a cell; give a number from 0 to {self.size - 1}")

    def _level_rules(self) -> state.LevelRules:
        rules, fruit = self.rules, self.layout.fruit
        speed = min(1.0, rules.ghost_speed + rules.level_speed_gain * (self.level - 1))
        own = {
            "ghost_speed": round(speed * FULL_SPEED),
            "frightened_speed": round(rules.frightened_speed * FULL_SPEED),
            "pellet_ticks": round(rules.pellet_ticks * self._time_factor),
            "fruit_cell": fruit or 0,
            "fruit_points": rules.fruit_points * self.level,
            "fruit_ticks": 0 if fruit is None else rules.fruit_ticks,
            "dots": self.layout.tiles.count(DOT),
            "scan_range": -1 if rules.scan_range is None else rules.scan_range,
            "stride": 1 + (rules.dash_notice is not None),
            "dash_notice": float(rules.dash_notice or 0),
            "notice": float(rules.notice),
        }
        return state.LevelRules._make(map((dict(rules) | own).get, state.LevelRules._fields))


@lru_cache(maxsize=32)
def world_for(layout: Layout, rules: Rules, level: int) -> World:
    """A shared `World`, since a batch plays the same level many times."""
    return World(layout, rules, level)


@lru_cache(maxsize=8)
def _graph_tables(layout: Layout) -> tuple[tuple[Cells, Cells, Cells, Cells, Bytes], Distances]:
    """The first fields of an `Arena`."""
    counts, size = [len(others) + 1 for others in layout.neighbours], layout.size
    cells, first = np.repeat(np.arange(size), counts), np.cumsum([0, *counts], dtype=np.uint32)
    moves = np.array([to for at, others in enumerate(layout.neighbours) for to in (at, *others)])
    barred = np.array(layout.barred, np.int64).reshape(-1, 2) @ (size, 1)
    outward, inward = ~np.isin([cells * size + moves, moves * size + cells], barred)
    housed = np.isin([*layout.tiles], (DOOR, HOUSE))[moves] & (moves != cells)
    evader, ghost = outward & ~housed, outward | layout.contraflow
    order = np.lexsort((~ghost, ~evader, cells))
    ends = (first[:-1] + np.bincount(cells, may).astype(np.uint32) for may in (evader, ghost))
    targets = moves[order].astype(np.uint32)
    traffic = (OUTWARD * outward + INWARD * inward)[order].astype(np.uint8)
    distances = Distances(first, targets, traffic, bool(layout.barred))
    return (first, next(ends), next(ends), targets, traffic), distances

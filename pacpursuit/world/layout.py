"""A graph, with a drawing if it has one.

Cells are numbered from 0: a drawing's in row order, or the nodes and then those along long edges.
"""

import hashlib
import math
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import chain, product, repeat
from typing import Annotated, Any, Self, TypeVar

from pydantic import Field, model_validator

from pacpursuit.support import limits, quoted
from pacpursuit.support.validation import Chance, Model, Name, Weight
from pacpursuit.world.names import CellsBy, Ids, NodeNames, folded

WALL, FLOOR, DOT, PELLET, DOOR, HOUSE = "#", " ", ".", "o", "-", "="
UP, DOWN, LEFT, RIGHT = (-1, 0), (1, 0), (0, -1), (0, 1)
DIRECTIONS = (UP, LEFT, RIGHT, DOWN)
MOST_BENDS = 16  # a node with more edges has no way that is straight on
QUADRANTS = ("north-west", "north-east", "south-west", "south-east")

Goals = tuple[int, ...]  # any of which will do
Square = tuple[int, int]  # row, column
Cell = Annotated[int, Field(ge=0, lt=limits.CELLS)]
Steps = tuple[tuple[Cell, Cell], ...]
Coordinate = Annotated[float, Field(ge=-1e15, le=1e15)]
Position = tuple[Coordinate, Coordinate]  # rightwards and upwards
Price = Annotated[float, Field(ge=0, le=1_000_000)]
WeightedCells = Annotated[tuple[tuple[Cell, Weight], ...], Field(max_length=limits.CELLS)]

T = TypeVar("T", bound=Hashable)


def spread(sources: Iterable[T], neighbours: Callable[[T], Iterable[T]]) -> dict[T, int]:
    """Steps from the nearest source to everything that can be reached, nearest first."""
    steps = dict.fromkeys(sources, 0)
    for here in (queue := [*steps]):
        for there in neighbours(here):
            if there not in steps:
                steps[there] = steps[here] + 1
                queue.append(there)
    return steps


def squares_around(rows: Sequence[str], wrap: bool, square: Square) -> list[Square | None]:
    """In each of DIRECTIONS, the open square one step away, through a tunnel if need be."""
    height, width, found = len(rows), len(rows[0]), []
    for down, right in DIRECTIONS:
        row, column = square[0] + down, square[1] + right
        if wrap:
            row, column = row % height, column % width
        is_open = 0 <= row < height and 0 <= column < width and rows[row][column] != WALL
        found.append((row, column) if is_open and (row, column) != square else None)
    return found


class Zone(Model):
    name: Name
    cells: tuple[Cell, ...] = Field(min_length=1, max_length=limits.CELLS)
    price: Price


class Rates(Model):
    detect: Chance = 1.0  # of a report, with the evader in one of the sensor's regions
    false_alarm: Chance = 0.0  # of one, with the evader in none


class Sensor(Rates):
    """With the chances that the ghosts assume."""

    name: Name
    regions: tuple[Annotated[tuple[Cell, ...], Field(min_length=1)], ...] = Field(min_length=1)


class Layout(Model):
    """What everyone knows about a world before the game starts."""

    name: Name
    rows: tuple[str, ...] = ()
    wrap: bool = False
    nodes: tuple[Name, ...] = Field(default=(), max_length=limits.CELLS)
    edges: Steps = Field(default=(), max_length=limits.EDGES)
    lengths: tuple[Annotated[int, Field(ge=1)], ...] = ()  # of the edges in steps, unless all are 1
    positions: tuple[Position, ...] = ()  # of the nodes, if they have their own
    aliases: tuple[tuple[Name, Cell], ...] = ()  # nodes that were merged into another's cell
    # Steps against the traffic, each from a cell to its neighbour. With `contraflow`, ghosts may.
    barred: Steps = Field(default=(), max_length=limits.EDGES + limits.CELLS)
    contraflow: bool = False
    regions: tuple[tuple[Cell, ...], ...] = Field(default=(), max_length=limits.CELLS)
    homes: tuple[Cell, ...] = Field(min_length=1, max_length=limits.GHOSTS)
    start_prior: WeightedCells = Field(min_length=1)
    fruit: Cell | None = None
    # The opening that a memory expects of the evader. The last ghost lies in wait at its end.
    expected: tuple[Cell, ...] = Field(default=(), max_length=limits.TICKS)
    scattered: bool = False  # each game draws its own `homes`
    zones: tuple[Zone, ...] = Field(default=(), max_length=limits.ZONES)
    sensors: tuple[Sensor, ...] = Field(default=(), max_length=limits.SENSORS)

    @cached_property
    def bare(self) -> Self:
        """The graph alone, which layouts that differ only in their actors share."""
        actors = {"name": "", "regions": (), "homes": (), "start_prior": (), "fruit": None}
        unwatched = {"scattered": False, "zones": (), "sensors": (), "expected": ()}
        return self.model_copy(update=actors | unwatched)

    @cached_property
    def digest(self) -> str:
        """The same for layouts with the same cells and edges, whatever is on them."""
        walls = [[tile == WALL for tile in row] for row in self.rows]
        graph = walls, self.nodes, self.neighbours, *self.barred, *[True] * self.contraflow
        return "w" + hashlib.sha256(repr(graph).encode()).hexdigest()[:15]

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    @property
    def size(self) -> int:
        return len(self.tiles)

    @cached_property
    def tiles(self) -> str:
        """What is drawn on each cell."""
        return "".join(self.rows).replace(WALL, "") or FLOOR * (len(self.nodes) + len(self.between))

    @cached_property
    def between(self) -> list[tuple[int, int]]:
        """For each cell after the nodes: its edge, and its steps from that edge's first end."""
        return [(edge, at) for edge, length in enumerate(self.lengths) for at in range(1, length)]

    @cached_property
    def squares(self) -> list[Square]:
        every = product(range(self.height), range(self.width))
        return [(row, column) for row, column in every if self.rows[row][column] != WALL]

    @cached_property
    def cell_at(self) -> dict[Square, int]:
        return {square: cell for cell, square in enumerate(self.squares)}

    @cached_property
    def neighbours(self) -> list[list[int]]:
        if self.nodes:
            return _joined(len(self.nodes), self.edges, self.lengths)
        around = (squares_around(self.rows, self.wrap, square) for square in self.squares)
        return [sorted({self.cell_at[other] for other in one if other}) for one in around]

    def onward(self, cell: int) -> list[int]:
        """The neighbours that traffic may go on to."""
        return [other for other in self.neighbours[cell] if (cell, other) not in self._barred]

    @cached_property
    def _barred(self) -> set[tuple[int, int]]:
        return {*self.barred}

    @cached_property
    def stranded(self) -> set[int]:
        """Cells outside the largest part in which traffic can get from anywhere to anywhere."""
        if not self.barred:
            return set()
        import networkx

        streets: Any = networkx.DiGraph()
        streets.add_edges_from((at, to) for at in range(self.size) for to in (at, *self.onward(at)))
        return {*streets} - max(networkx.strongly_connected_components(streets), key=len)

    @cached_property
    def region_of(self) -> list[int]:
        """The region that a true tip names for each cell: its quadrant, unless listed."""
        if self.regions:
            listed = {cell: index for index, cells in enumerate(self.regions) for cell in cells}
            return [listed.get(self.nearest_node(at), len(self.regions)) for at in range(self.size)]
        quadrants = [2 * (2 * y >= self.height) + (2 * x >= self.width) for y, x in self.squares]
        return quadrants or [0] * self.size

    def region_name(self, region: int) -> str:
        return f"region {region}" if self.regions or not self.rows else QUADRANTS[region]

    def beside(self, cell: int, direction: Square) -> int | None:
        around = squares_around(self.rows, self.wrap, self.squares[cell])
        square = around[DIRECTIONS.index(direction)]
        return None if square is None else self.cell_at[square]

    def heading(self, origin: int, target: int) -> Square | None:
        """The direction of one step, or None if the cells are not side by side."""
        return next((way for way in DIRECTIONS if self.beside(origin, way) == target), None)

    def straight_on(self, previous: int, cell: int) -> int:
        """On a graph, the only way on, or one that bends by under 45 degrees; or else the cell."""
        if previous == cell:
            return cell
        if len(around := self.neighbours[cell]) == 2:
            return sum(around) - previous
        if not self.positions or len(around) > MOST_BENDS:
            return cell
        back = self._bearing(cell, previous)
        least, onward = min((math.cos(self._bearing(cell, at) - back), at) for at in around)
        return onward if least < -math.cos(math.pi / 4) else cell

    def _bearing(self, node: int, towards: int) -> float:
        if towards >= len(self.nodes):
            towards = sum(self.edges[self.between[towards - len(self.nodes)][0]]) - node
        (x, y), (to_x, to_y) = self.positions[node], self.positions[towards]
        return math.atan2(to_y - y, to_x - x)

    def in_house(self, cell: int) -> bool:
        """Whether only ghosts may stand here."""
        return self.tiles[cell] in (DOOR, HOUSE)

    def is_place(self, cell: int) -> bool:
        """Whether a start or a goal may be put here unasked."""
        free = not self.in_house(cell) and self.nearest_node(cell) == cell
        return free and (cell not in self.stranded or self.size - len(self.stranded) < 5)

    def nearest_node(self, cell: int) -> int:
        """The cell itself, unless it lies along an edge."""
        if self.rows or cell < len(self.nodes):
            return cell
        edge, steps = self.between[cell - len(self.nodes)]
        return self.edges[edge][2 * steps > self.lengths[edge]]

    def label(self, cell: int) -> str:
        """A cell as a user would name it."""
        if self.nodes:
            node = self.nearest_node(cell)
            return "near " * (node != cell) + self.nodes[node]
        if self.size == self.width * self.height:
            return str(cell)
        return "r{}c{}".format(*self.squares[cell])

    def cell_name(self, cell: int) -> str:
        """As `label`, but one that `find` takes: `mill~farm+2` is two steps along that edge."""
        if self.rows or cell < len(self.nodes):
            return self.label(cell)
        edge, steps = self.between[cell - len(self.nodes)]
        return "~".join(self.nodes[end] for end in self.edges[edge]) + f"+{steps}"

    @cached_property
    def names(self) -> NodeNames:
        return NodeNames(self.nodes, [*map(self.cell_name, range(self.size))], dict(self.aliases))

    def find(
        self, label: str, by: CellsBy | None = None, ids: Ids = None, outside: bool = False
    ) -> int:
        """Raises ValueError. With `outside`, the evader must be able to stand on the cell."""
        cell = self.names.find(label, by, ids) if self.nodes else self._square(folded(label))
        self.check_outside([cell] if outside else [])
        return cell

    def _square(self, label: str) -> int:
        if match := re.fullmatch(r"r([0-9]{1,6})c([0-9]{1,6})", label):
            row, column = int(match[1]), int(match[2])
            if row >= self.height or column >= self.width:
                corner = f"r{self.height - 1}c{self.width - 1}"
                raise ValueError(f"{label} is outside the drawing, which ends at {corner}")
            if (row, column) not in self.cell_at:
                raise ValueError(f"{label} is in a wall; rows and columns count from 0")
            return self.cell_at[row, column]
        if re.fullmatch(r"[0-9]{1,6}", label) and int(label) < self.size:
            return int(label)
        advice = f"give a number from 0 to {self.size - 1}, or a row and column such as r3c5"
        raise ValueError(f"{quoted(label)} is not a cell; {advice}")

    def check_outside(self, cells: Iterable[int]) -> None:
        for cell in cells:
            if cell >= self.size:
                raise ValueError(f"there is no cell {cell}")
            if self.in_house(cell):
                raise ValueError(f"{self.label(cell)} is in the ghost house")

    def check_edge(self, cell: int, move: int) -> None:
        """Raises ValueError unless the evader can make this move."""
        self.check_outside((cell, move))
        if move != cell and move not in self.onward(cell):
            why = "; that street is one-way" * (move in self.neighbours[cell])
            ends = f"{self.cell_name(cell)} to {self.cell_name(move)}"
            raise ValueError(f"no edge leads from {ends}{why}")

    @model_validator(mode="after")
    def _check(self) -> Self:
        # Compiled code trusts these bounds, and a replay's header can hold anything.
        if bool(self.rows) == bool(self.nodes) or (self.rows and self.edges):
            raise ValueError("a world has either rows, or nodes and edges")
        if len(self.positions) not in (0, len(self.nodes)):
            raise ValueError("the positions are not one for each node")
        if len(self.lengths) not in (0, len(self.edges)):
            raise ValueError("the lengths are not one for each edge")
        check_size(0, len(self.nodes) + sum(self.lengths) - len(self.lengths))
        if max(chain(*self.edges), default=-1) >= len(self.nodes):
            raise ValueError(f"a cell is past the last one, {len(self.nodes) - 1}")
        if any(len(row) != self.width for row in self.rows):
            raise ValueError("the rows differ in length")
        check_size(self.width * self.height, self.size)
        if set(self.tiles) - {FLOOR, DOT, PELLET, DOOR, HOUSE}:
            raise ValueError("the rows hold an unknown tile")
        listed = chain(*self.regions, self.homes, self.expected, *self.barred)
        if max(*listed, *dict(self.aliases).values(), 0) >= self.size:
            raise ValueError(f"a cell is past the last one, {self.size - 1}")
        self.check_outside(cell for cell, _ in self.start_prior)
        self.check_outside(cell for zone in self.zones for cell in zone.cells)
        self.check_outside(cell for one in self.sensors for cells in one.regions for cell in cells)
        self.check_outside([] if self.fruit is None else [self.fruit])
        steps = spread([0], self.neighbours.__getitem__)
        if len(steps) < self.size:
            raise ValueError("the world is not connected")
        if max(steps.values()) > limits.RADIUS:
            raise ValueError(f"a way through it is over the limit of {limits.RADIUS:,} steps")
        return self


@lru_cache(maxsize=2)  # a layout is built several times over as it is loaded
def _joined(nodes: int, edges: Steps, lengths: Sequence[int]) -> list[list[int]]:
    found: list[list[int]] = [[] for _ in range(nodes + sum(lengths) - len(lengths))]
    for (first, last), length in zip(edges, lengths or repeat(1), strict=False):
        for cell in range(nodes, nodes := nodes + length - 1):
            found[first].append(cell)
            found[cell].append(first)
            first = cell
        found[first].append(last)
        found[last].append(first)
    return [sorted({*others} - {cell}) for cell, others in enumerate(found)]


def check_size(squares: int, open_cells: int) -> None:
    """Refuse a world past the limits. Raises ValueError."""
    if squares > limits.SQUARES:
        raise ValueError(f"{squares:,} squares is over the limit of {limits.SQUARES:,}; crop it")
    if open_cells > limits.CELLS:
        problem = f"{open_cells:,} open cells is over the limit of {limits.CELLS:,}"
        raise ValueError(f"{problem}; use a smaller world or crop this one")

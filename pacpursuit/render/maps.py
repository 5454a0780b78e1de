"""What never changes on the board: a maze, a graph, or either one shrunk to fit."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pacpursuit.formats.mazes.legends import border
from pacpursuit.render import look as art
from pacpursuit.render.canvas import Chars, quadrants, spelt_out
from pacpursuit.render.placing import growth, node_points, spots
from pacpursuit.support.compiled import Flags, Floats, Ints
from pacpursuit.world import Layout, World
from pacpursuit.world.layout import DOOR, DOT, WALL

NAME_WIDTH, ROOM_FOR_A_NAME = 8, 45  # the second is characters of board for each node
MUCH_LARGER = 2  # times the board, across or down

FLOOR, SOLID, LINE, GATE, NAME = range(5)  # what a character is part of
SHADES, LEVELS = "░▒▓", (0.02, 0.2, 0.6)  # from these shares of the hottest place's chance


class Map(NamedTuple):
    chars: Chars  # (lines, columns)
    parts: NDArray[np.uint8]  # (lines, columns)
    owners: Ints  # (some, lines, columns); the cells that may tint a character, or -1
    spots: Ints  # (cells, 2); line and column
    scale: int  # of the sprites: 0 is one line, 1 is two, and 2 is three
    patches: Ints | None = None  # (cells,); where cells share a character, its number

    def pooled(self, values: Floats | Flags) -> Floats:
        """For each cell, the sum over the cells that are drawn in its place."""
        if self.patches is None:
            return np.asarray(values, float)
        return np.bincount(self.patches, values)[self.patches].astype(float)


@lru_cache(maxsize=8)
def map_for(world: World, width: int, height: int, whole: bool) -> Map:
    """The whole view of a world that fits is its close view."""
    if whole and overflow(world, width, height) > 1:
        return _shrunk(world, width, height)
    return _maze(world.layout, width, height) if world.layout.rows else _graph(world, width, height)


def overflow(world: World, width: int, height: int) -> float:
    """How many boards the close view takes, across or down."""
    layout = world.layout
    if layout.rows:
        return max((2 * layout.width - 1) / width, layout.height / height)
    return growth(world, width, height)


def _maze(layout: Layout, width: int, height: int) -> Map:
    """Square (row, column) is at line `scale * row` and column `2 * scale * column`."""
    scale, framed = _fit(layout, width, height)
    tiles = np.pad(_tiles(layout), int(framed), "empty")
    if framed:
        tiles[[0, -1]] = tiles[:, [0, -1]] = WALL
    cells = np.full(tiles.shape, -1, np.int32)
    cells[tiles != WALL] = range(layout.size)
    # Floor at the edge of the drawing needs a margin, for the sprites that stand on it.
    margin = 0 if framed or not _has_open_edge(layout) else scale - 1
    sides = []
    for count, stride in zip(tiles.shape, (scale, 2 * scale), strict=True):
        rim = margin * stride // 2 + margin * (stride > scale)
        at = np.clip(np.arange(-rim, stride * (count - 1) + rim + 1) / stride, 0, count - 1)
        sides.append((np.floor(at).astype(int), np.ceil(at).astype(int)))
    # A character between squares belongs to them all, and is wall only if they all are.
    around = [np.ix_(lines, columns) for lines, columns in product(*sides)][: 2 * scale]
    owners = np.array([cells[squares] for squares in around])
    barred = np.all([np.isin(tiles, (WALL, DOOR))[squares] for squares in around], axis=0)
    parts = np.where(barred, np.where(owners.max(axis=0) < 0, SOLID, GATE), FLOOR).astype(np.uint8)
    chars = np.array([" ", "█", " ", art.GATE])[parts]
    placed = (np.argwhere(cells >= 0) * (scale, 2 * scale) + (margin, 3 * margin)).astype(np.int32)
    # Open ground needs marks to count by.
    if DOT not in layout.tiles and WALL not in layout.rows[0]:
        chars[tuple(placed.T)] = art.DOT
    left = {cell for cell, _ in layout.barred}
    for ahead, gate in layout.barred:
        if gate in left and (way := layout.heading(gate, ahead)):
            chars[tuple(placed[gate])], parts[tuple(placed[gate])] = art.ONE_WAY[way], NAME
    return Map(chars, parts, owners, placed, scale)


def _tiles(layout: Layout) -> Chars:
    return np.array(layout.rows).view("U1").reshape(layout.height, -1)


def _fit(layout: Layout, width: int, height: int) -> tuple[int, bool]:
    """The scale, and whether to frame an open edge. A frame is given up for a larger scale."""
    edge = _has_open_edge(layout)
    for scale, framed in ((2, edge), (2, False), (1, edge), (1, False)):
        overhang = 2 * scale if framed else 3 * (scale - 1) * edge
        lines = scale * (layout.height - 1) + min(overhang, 2 * scale if framed else 2)
        if lines < height and 2 * (scale * (layout.width - 1) + overhang) < width:
            return scale, framed
    return 1, edge


def _has_open_edge(layout: Layout) -> bool:
    """Whether floor meets the edge of the drawing other than at a tunnel."""
    return not layout.wrap and set(border(layout.rows)) != {WALL}


def _graph(world: World, width: int, height: int) -> Map:
    layout = world.layout
    scrolls = growth(world, width, height) > 1
    named = not scrolls and len(layout.nodes) * ROOM_FOR_A_NAME <= width * height
    names = [spelt_out(node, NAME_WIDTH) if named else art.NODE for node in layout.nodes]
    label = max(map(len, names))
    placed = np.array(spots(world, width, height, label), np.int32)
    rim = np.array([1, max(3, label) // 2 + 1], np.int32)
    placed += rim - placed.min(axis=0)
    shape = tuple(placed.max(axis=0) + rim + 1)
    chars = _strokes(placed, layout, shape)
    parts, owners = np.full(shape, LINE, np.uint8), np.full((1, *shape), -1, np.int32)
    for side in (-1, 1, 0):
        owners[0, placed[:, 0], placed[:, 1] + side] = range(len(placed))
    chars[tuple(placed[len(names) :].T)] = art.FOOTSTEP
    for ahead, behind in placed[np.array(layout.barred, int).reshape(-1, 2)].tolist():
        down, across = ahead[0] - behind[0], ahead[1] - behind[1]
        way = (np.sign(down), 0) if 2 * abs(down) > abs(across) else (0, np.sign(across) or 1)
        middle = behind[0] + down // 2, behind[1] + across // 2
        chars[middle], parts[middle] = art.ONE_WAY[int(way[0]), int(way[1])], NAME
    for cell, ((line, column), name) in enumerate(zip(placed.tolist(), names, strict=False)):
        start = column - len(name) // 2
        chars[line, start : start + len(name)] = list(name)
        parts[line, start : start + len(name)] = NAME
        owners[0, line, start - 1 : start + len(name) + 1] = cell
    return Map(chars, parts, owners, placed, int(named or scrolls))


def _strokes(placed: Ints, layout: Layout, shape: tuple[int, ...]) -> Chars:
    """Edges as dots at three heights, so that a line can run at any angle; or as straight rules."""
    chars = np.full(shape, " ")
    points, ways = _along_edges(placed, layout)
    steep = 2 * np.abs(ways[:, 0]) > np.abs(ways[:, 1])
    off_line = np.rint(points[steep, :1]) - points[steep, :1]
    points[steep] += off_line * ways[steep] / ways[steep, :1]  # so each line gets one mark
    heights = np.floor(3 * (points[:, 0] + 0.5)).astype(int)
    marks = np.array(list(art.STROKES))[heights % 3]
    marks[steep] = np.where(ways[steep, 0] * ways[steep, 1] > 0, "╲", "╱")
    marks[np.abs(ways[:, 0]) > 2 * np.abs(ways[:, 1])] = "│"
    marks[ways[:, 0] == 0] = "─"
    chars[heights // 3, np.rint(points[:, 1]).astype(int)] = marks
    return chars


def _along_edges(places: Ints | Floats, layout: Layout) -> tuple[Floats, Floats]:
    """Points on every edge, at most one apart, and for each its edge's way: two of (points, 2)."""
    ends = np.asarray(places, float)[np.array(layout.edges, int).reshape(-1, 2)]
    ways = ends[:, 1] - ends[:, 0]
    lengths = np.maximum(1, np.ceil(np.abs(ways).max(axis=1))).astype(int)
    edge = np.repeat(np.arange(len(lengths)), lengths + 1)
    step = np.arange(len(edge)) - (np.cumsum(lengths + 1) - lengths - 1)[edge]
    return ends[edge, 0] + ways[edge] * (step / lengths[edge])[:, None], ways[edge]


def _shrunk(world: World, width: int, height: int) -> Map:
    """A maze's walls, or a graph's edges, at four pixels a character."""
    layout = world.layout
    if layout.rows:
        points, extent = np.array(layout.squares) + 0.5, np.array([layout.height, layout.width])
    else:
        points = node_points(world)[:, ::-1] - node_points(world)[:, ::-1].min(axis=0)
        extent = np.maximum(points.max(axis=0), 1e-9)
    zoom = np.array([2 * height, 2 * width - 4]) / (extent * (1 + 1e-9))
    if layout.rows or layout.positions:  # keep its shape; a pixel is twice as tall as it is wide
        zoom = min(zoom[0], zoom[1] / 2) * np.array([1, 2])
    shape = np.maximum(1, np.ceil(extent * zoom / 2)).astype(int)
    placed = (points * zoom // 2).astype(np.int32)
    if layout.rows:
        share = (_tiles(layout) == WALL).astype(float)
        for axis in (0, 1):
            firsts = np.minimum(np.arange(2 * shape[axis]) / zoom[axis], extent[axis] - 1)
            share = np.add.reduceat(share, firsts.astype(int), axis)
        pixels = share > max(share.max(), 1) / 2
    else:
        pixels = np.zeros(2 * shape, bool)
        pixels[tuple(_along_edges(points * zoom, layout)[0].astype(int).T)] = True
    owners = np.full((1, *shape), -1, np.int32)
    if layout.rows:  # where squares are wider than characters, some lie between two cells' places
        cells = np.full(extent, -1, np.int32)
        cells[_tiles(layout) != WALL] = range(layout.size)
        sides = zip(shape, zoom, extent, strict=True)
        under = (np.minimum((2 * np.arange(n) + 1) / z, e - 1).astype(int) for n, z, e in sides)
        owners[0] = cells[np.ix_(*under)]
    owners[0, placed[:, 0], placed[:, 1]] = range(len(placed))
    parts = np.full(shape, LINE, np.uint8)
    chars = quadrants(pixels)
    if not layout.rows and pixels.mean() > 0.5:  # so dense that its edges would be one block
        chars[chars != " "] = art.DOT
    return Map(chars, parts, owners, placed, 0, placed[:, 0] * shape[1] + placed[:, 1])


def heat_map(world: World, heat: Floats, units: Sequence[int]) -> list[str]:
    plan = map_for(world, 78, 20, True)
    chars, pooled = plan.chars.copy(), plan.pooled(heat)
    shades = np.searchsorted(LEVELS, pooled / pooled.max())
    for cell in sorted(np.flatnonzero(shades).tolist(), key=shades.__getitem__):
        line, column = plan.spots[cell]
        chars[line, max(0, column - 1) : column + 2] = SHADES[shades[cell] - 1]
    for number, cell in enumerate(units, 1):
        chars[tuple(plan.spots[cell])] = str(number)[-1]
    key = f"{SHADES} where the evader may be, likeliest last; digits are units"
    return [*("".join(line).rstrip() for line in chars), key]

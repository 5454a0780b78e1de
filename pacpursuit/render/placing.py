"""Where a graph's nodes go on the screen: by their own positions, or by a seeded layout."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product

import numpy as np

from pacpursuit.render.look import Heading
from pacpursuit.support.compiled import Floats
from pacpursuit.world import Layout, World

SMALL_BOARD = (54, 21)  # at 80x24
ROOM = 17  # characters for each node, at the least
PIVOTS, MOST_RELAXED, ROUNDS = 24, 600, 150

Spot = tuple[int, int]  # line, column


@lru_cache(maxsize=8)
def spots(world: World, width: int, height: int, label: int = 1) -> list[Spot]:
    """A place for each cell. A node has room for `label` characters. It may overflow the board."""
    points = node_points(world)[: len(world.layout.nodes)]
    own = bool(world.layout.positions)
    boards = growth(world, width, height)
    columns = round(width * boards) - 2 * (max(3, label) // 2) - 3
    lines = round(height * boards) - 3
    scale = np.array([columns, lines]) / np.maximum(np.ptp(points, axis=0), 1e-9)
    if own:  # keep its shape; a character is twice as tall as it is wide
        scale = min(scale[0], 2 * scale[1]) * np.array([1, 0.5])
    wanted = np.rint((points - points.min(axis=0)) * scale).astype(int).tolist()
    reach, taken = max(3, label), set[Spot]()
    placed = []
    for column, line in wanted:
        spot = _nearest_free((line, column), taken, lines, max(columns, reach))
        steps = range(-reach + (label == 1), reach + (label > 1))
        taken.update((spot[0], spot[1] + step) for step in steps)
        placed.append(spot)
    cells = np.rint(_with_cells_between(np.array(placed, float), world.layout)).astype(int)
    return [(line, column) for line, column in cells.tolist()]


def growth(world: World, width: int, height: int) -> float:
    """How many boards across, and down, a graph needs."""
    room = ROOM * (2 if world.layout.positions else 1) * world.size / (width * height)
    return 1.5 * float(room**0.5) if room > 1 else 1.0  # if it scrolls, it may as well have space


def heading(world: World, cell: int, other: int) -> Heading | None:
    """The way that a move goes, as near as a sprite can face."""
    if world.layout.rows:
        return world.layout.heading(cell, other)
    across, down = (node_points(world)[other] - node_points(world)[cell]).tolist()
    return (0, 1 if across > 0 else -1) if abs(across) > abs(down) else (1 if down > 0 else -1, 0)


def numbered_exits(world: World, cell: int, page: int, ghost: bool = False) -> list[int]:
    """The neighbours that the keys 1 to 9 lead to. Where there are more, Tab turns the page."""
    exits = (world.moves if ghost else world.evader_moves)(cell)[1:]
    first = 9 * (page % max(1, -(-len(exits) // 9)))
    return list(exits[first : first + 9])


def bearing(world: World, cell: int, other: int) -> tuple[float, float]:
    """The direction of an edge as it is drawn, down and across, with length 1."""
    placed, layout = spots(world, *SMALL_BOARD), world.layout
    if max(cell, other) >= len(layout.nodes):  # such cells may share a character
        edge, _ = layout.between[max(cell, other) - len(layout.nodes)]
        first, last = layout.edges[edge]
        backwards = cell == last or other == first or (other != last and other < cell)
        cell, other = (last, first) if backwards else (first, last)
    down, across = 2 * (placed[other][0] - placed[cell][0]), placed[other][1] - placed[cell][1]
    length = max(1e-9, (down**2 + across**2) ** 0.5)
    return down / length, across / length


def along(world: World, cell: int, way: Heading, exits: Sequence[int]) -> int | None:
    """The exit whose edge points most nearly this way, if any points this way at all."""
    fit = {other: float(np.dot(bearing(world, cell, other), way)) for other in exits}
    best = max(fit, key=fit.__getitem__, default=None)
    return best if best is not None and fit[best] > 0.1 else None


def _nearest_free(spot: Spot, taken: set[Spot], lines: int, columns: int) -> Spot:
    radius = 0
    while True:
        down, across = range(-radius, radius + 1), range(-2 * radius, 2 * radius + 1)
        around = {(spot[0] + y, spot[1] + x): 4 * y * y + x * x for y, x in product(down, across)}
        fit = (at for at in around if radius > 6 or (0 <= at[0] <= lines and 0 <= at[1] <= columns))
        if free := {*fit} - taken:
            return min(free, key=lambda at: (around[at], at))
        radius += 1 + radius // 4


@lru_cache(maxsize=8)
def node_points(world: World) -> Floats:
    """For each cell: across and down."""
    layout = world.layout
    points = np.array(layout.positions) * (1, -1) if layout.positions else _laid_out(world)
    return _with_cells_between(points[: len(layout.nodes)], layout)


def _with_cells_between(nodes: Floats, layout: Layout) -> Floats:
    edges, steps = np.array(layout.between, int).reshape(-1, 2).T
    first, last = nodes[np.array(layout.edges)[edges].T]
    shares = steps / np.array(layout.lengths)[edges]
    return np.concatenate([nodes, first + (last - first) * shares[:, None]])


def _laid_out(world: World) -> Floats:
    """Screen distance follows graph distance: pivot scaling, then stress."""
    rows = [world.gaps((0,))]
    while len(rows) < min(PIVOTS, world.size):
        rows.append(world.gaps((int(np.min(rows, axis=0).argmax()),)))
    squares = np.array(rows, float).T ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    vectors, sizes, _ = np.linalg.svd(squares, full_matrices=False)
    points: Floats = vectors[:, :2] * np.sqrt(sizes[:2])
    points *= float(rows[0].max()) / np.ptp(points[:, 0])
    points += np.random.default_rng(0).normal(0, 0.3, points.shape)  # parts nodes that are twins
    if world.size > MOST_RELAXED:
        return points
    steps = np.array([world.gaps((cell,)) for cell in range(world.size)], float)
    weights = np.divide(1, steps**2, out=np.zeros_like(steps), where=steps > 0)
    for _ in range(ROUNDS):
        pull = weights * steps / (np.hypot(*(points.T[:, :, None] - points.T[:, None, :])) + 1e-9)
        moved = weights @ points + pull.sum(axis=1)[:, None] * points - pull @ points
        points = (points + moved / weights.sum(axis=1)[:, None]) / 2
    return points

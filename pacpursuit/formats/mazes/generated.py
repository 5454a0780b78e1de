"""The worlds that are computed, not drawn: `grid-N` and `random-SEED`."""

import random
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product

from pacpursuit.formats.mazes.drawing import Drawing
from pacpursuit.formats.mazes.legends import GHOST, START
from pacpursuit.world.layout import DIRECTIONS, DOOR, DOT, FLOOR, PELLET, WALL, Square, spread

HEIGHT, WIDTH = 21, 27
_MIDDLE = WIDTH // 2
_START = (15, _MIDDLE)
_RING = {(row, column) for row in range(7, 12) for column in range(7, WIDTH - 7)}
_INSIDE_RING = {(row, column) for row in range(8, 11) for column in range(8, WIDTH - 8)}
_PATCHES = ((1, 1), (3, 9), (8, 3), (13, 7), (17, 1), (17, 12))  # of 3 by 3, on the left


def grid(size: int) -> Drawing:
    """An open square, with the evader on its last cell and pursuers on the first two."""
    cells = (2 * GHOST).ljust(size * size - 1, FLOOR) + START
    return Drawing([cells[row * size : (row + 1) * size] for row in range(size)], wrap=False)


@lru_cache(maxsize=16)
def random_maze(seed: int) -> Drawing:
    """From a full lattice of corridors, wall up mirrored pairs while it stays playable."""
    uniform = random.Random(seed).random  # the one method whose stream Python promises to keep
    inside = product(range(1, HEIGHT - 1), range(1, WIDTH - 1))
    floor = {(row, column) for row, column in inside if row % 2 or column % 2} - _INSIDE_RING
    tunnel = (5, 9, 13)[int(uniform() * 3)]
    pellets = _mirrored([((1, 3)[int(uniform() * 2)], 1), ((17, 19)[int(uniform() * 2)], 1)])
    floor |= _mirrored([(tunnel, 0)])
    needed = pellets | _mirrored([(tunnel, 0)]) | {_START} | (_RING - _INSIDE_RING)
    size = 225 + int(uniform() * 25)
    links = sorted(square for square in floor if sum(square) % 2 and square[1] <= _MIDDLE)
    for link in sorted(links, key=lambda _: uniform()):
        smaller = _without_dead_ends(floor - _mirrored([link]))
        # A small bite at a time, or whole districts would be walled up.
        if needed <= smaller and len(floor) - len(smaller) <= 6:
            joined = spread([_START], partial(_exits, smaller))
            floor = smaller if len(joined) == len(smaller) else floor
        if len(floor) <= size:
            break

    marks = {square: FLOOR if square in _RING else DOT for square in floor}
    marks |= dict.fromkeys(pellets, PELLET) | dict.fromkeys(_mirrored([(tunnel, 0)]), FLOOR)
    marks |= {(9, _MIDDLE + step): GHOST if step % 2 else FLOOR for step in range(-3, 4)}
    marks |= {(8, _MIDDLE): DOOR, _START: START}
    rows = ["".join(marks.get((row, at), WALL) for at in range(WIDTH)) for row in range(HEIGHT)]
    return Drawing(rows, wrap=True)


def with_fewer_dots(maze: Drawing) -> Drawing:
    """A random maze for arcade rules: patches of dots, with dark stretches between them."""
    steps = [*product(range(3), repeat=2)]
    lit = _mirrored((top + down, left + across) for top, left in _PATCHES for down, across in steps)
    rows = [list(line) for line in maze.rows]
    for row, column in set(maze.find(DOT)) - lit:
        rows[row][column] = FLOOR
    return replace(maze, rows=[*map("".join, rows)])


def _mirrored(squares: Iterable[Square]) -> set[Square]:
    return {(row, side) for row, column in squares for side in (column, WIDTH - 1 - column)}


def _exits(floor: set[Square], square: Square) -> list[Square]:
    around = ((square[0] + down, (square[1] + across) % WIDTH) for down, across in DIRECTIONS)
    return [other for other in around if other in floor]


def _without_dead_ends(floor: set[Square]) -> set[Square]:
    while dead := {square for square in floor if len(_exits(floor, square)) < 2}:
        floor = floor - dead
    return floor

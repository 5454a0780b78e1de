"""A maze's walls as joined lines, around the edge of each block of wall."""

from functools import lru_cache

from pacpursuit.world.layout import DOOR, WALL, Layout

DOOR_LINE = "┄"
_JOINS = "▪│││─╯╮┤─╰╭├─┴┬┼"  # by the bits: up 1, down 2, left 4, right 8


@lru_cache(maxsize=16)
def wall_art(layout: Layout, scale: int, framed: bool) -> tuple[str, ...]:
    """Square (row, column) is at line `scale * row` and column `2 * scale * column`.

    A frame is one more square of wall on every side.
    """
    rows = list(layout.rows)
    if framed:
        rows = [WALL * (layout.width + 2), *(WALL + row + WALL for row in rows)]
        rows.append(rows[0])
    height, width = len(rows), len(rows[0])

    def inside(row: int, column: int) -> bool:
        return 0 <= row < height and 0 <= column < width

    def solid(row: int, column: int) -> bool:
        return inside(row, column) and rows[row][column] in (WALL, DOOR)

    def joined(row: int, column: int, down: int, across: int) -> bool:
        """Two wall squares are joined by a line where floor runs beside them."""
        sides = [
            (row + down * step + across * side, column + across * step + down * side)
            for step in (0, 1)
            for side in (-1, 1)
        ]
        beside_floor = any(inside(*side) and not solid(*side) for side in sides)
        return solid(row + down, column + across) and beside_floor

    art = [[" "] * (2 * scale * (width - 1) + 1) for _ in range(scale * (height - 1) + 1)]
    for row in range(height):
        for column in range(width):
            if not solid(row, column):
                continue
            ways = ((-1, 0), (1, 0), (0, -1), (0, 1))
            up, down, left, right = (joined(row, column, *way) for way in ways)
            alone = not any(solid(row + way[0], column + way[1]) for way in ways)
            y, x = scale * row, 2 * scale * column
            if up or down or left or right or alone:
                art[y][x] = _JOINS[up + 2 * down + 4 * left + 8 * right]
            for step in range(1, 2 * scale * right):
                art[y][x + step] = DOOR_LINE if DOOR in rows[row][column : column + 2] else "─"
            for step in range(1, scale * down):
                art[y + step][x] = "│"
            if rows[row][column] == DOOR:
                art[y][x] = DOOR_LINE
    return tuple("".join(line) for line in art)


def has_open_edge(layout: Layout) -> bool:
    """Whether floor meets the edge of the drawing other than at a tunnel."""
    edge = layout.rows[0] + layout.rows[-1] + "".join(row[0] + row[-1] for row in layout.rows)
    return not layout.wrap and edge.count(WALL) < len(edge)

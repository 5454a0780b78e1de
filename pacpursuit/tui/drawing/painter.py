"""Paints the part of a scene that fits the board, in layers: walls, overlays, items, actors."""

from collections import defaultdict

from rich.segment import Segment

from pacpursuit.tui.drawing import look as art
from pacpursuit.tui.drawing.layers import (
    evader_shown,
    flatten,
    focus,
    goal_marks,
    is_blinking,
    scroll,
    shades_of,
    wall_colour,
)
from pacpursuit.tui.drawing.look import Glyph, Look
from pacpursuit.tui.drawing.scene import Overlays, Scene
from pacpursuit.tui.drawing.walls import has_open_edge, wall_art
from pacpursuit.world.layout import DOT, WALL, Layout
from pacpursuit.world.state import DOT_ITEM, FRUIT_ITEM, PELLET_ITEM

_ITEMS = {  # the glyph, the same at twice the scale, and the colour
    DOT_ITEM: (art.DOT, "▪", art.PEACH),
    PELLET_ITEM: (art.PELLET, "▐█▌", art.WHITE),
    FRUIT_ITEM: (art.FRUIT, "♦♦♦", art.RED),
}


class Painter:
    def __init__(
        self, scene: Scene, overlays: Overlays, look: Look, width: int, height: int
    ) -> None:
        self._scene, self._overlays, self._look = scene, overlays, look
        self._width, self._height = width, height
        self._layout = layout = scene.world.layout
        self._scale, framed = _fit(layout, width, height)
        self._big = self._scale == 2 and look.blocks
        self._walls = wall_art(layout, self._scale, framed)
        self._margin, self._top, self._left = int(framed), 0, 0
        y, x = self._spot(focus(scene, overlays))
        self._top = scroll(y, len(self._walls), height)
        self._left = scroll(x, len(self._walls[0]), width)
        self._shades: defaultdict[int, dict[int, int]] = defaultdict(dict)  # by line, then column
        self._glyphs: defaultdict[int, dict[int, Glyph]] = defaultdict(dict)

    def lines(self) -> list[list[Segment]]:
        cells = self._cells_in_view()
        self._shade(cells)
        self._place_items(cells)
        self._place_targets()
        self._place_trick()
        self._place_actors()
        return [self._line(y) for y in range(self._height)]

    def _spot(self, cell: int) -> tuple[int, int]:
        row, column = self._layout.squares[cell]
        y, x = self._scale * (row + self._margin), 2 * self._scale * (column + self._margin)
        return y - self._top, x - self._left

    def _cells_in_view(self) -> list[int]:
        down, across, cell_at = self._scale, 2 * self._scale, self._layout.cell_at
        rows = range(self._top // down - 1, (self._top + self._height) // down + 1)
        columns = range(self._left // across - 1, (self._left + self._width) // across + 1)
        return [cell_at[row, at] for row in rows for at in columns if (row, at) in cell_at]

    def _shade(self, cells: list[int]) -> None:
        down, across = self._scale - 1, 2 * self._scale - 1
        shade_of = shades_of(self._scene, self._overlays)
        # Neighbours share the gap between them, and the stronger shade takes it.
        for cell in sorted(filter(shade_of.__getitem__, cells), key=shade_of.__getitem__):
            y, x = self._spot(cell)
            for line in range(y - down, y + down + 1):
                span = range(x - across, x + across + 1)
                self._shades[line].update(dict.fromkeys(span, shade_of[cell]))

    def _place_items(self, cells: list[int]) -> None:
        scene, layout = self._scene, self._layout
        items, tip = scene.frame.items, scene.last_tip
        bare = DOT not in layout.tiles and (tip or WALL not in layout.rows[0])
        for cell in cells:
            if item := items[cell]:
                small, big, colour = _ITEMS[item]
                self._write(cell, big if self._big else small, colour)
            elif tip and layout.region_of[cell] == tip[0]:
                self._write(cell, art.TIPPED, art.OLIVE if tip[1] == 0 else art.GREY)
            elif bare and (self._look.fills or not self._shaded(cell)):
                self._write(cell, art.DOT, art.GREY)
        for goal, marks in goal_marks(scene, self._overlays).items():
            y, x = self._spot(goal)
            x -= self._scale * bool(items[goal])  # beside an item, not over it
            self._glyphs[y].update(enumerate(marks, x + 1 - len(marks)))

    def _place_trick(self) -> None:
        if trick := self._scene.fresh_trick:
            y, x = self._spot(trick.cell)
            label: list[Glyph] = [(char, art.BLACK, art.CYAN) for char in f" +{trick.points} "]
            self._glyphs[y][x] = ("?", art.BLACK, art.CYAN)
            left = max(0, min(x - len(label) // 2, self._width - len(label)))
            above = y - self._scale
            self._glyphs[above if above >= 0 else y + 1].update(enumerate(label, left))

    def _place_targets(self) -> None:
        decision = self._scene.frame.decision
        for index, target in enumerate(decision.targets if decision else ()):
            if target is not None and self._overlays.targets:
                y, x = self._spot(target)
                taken = self._scene.frame.items[target] or target in self._scene.cast.scenario.goals
                x += self._scale * bool(taken)
                self._glyphs[y][x] = (art.TARGET, self._look.ghost_colour(index), None)

    def _place_actors(self) -> None:
        frame = self._scene.frame
        blink = is_blinking(self._scene)
        for index, (cell, mode) in reversed(
            [*enumerate(zip(frame.ghosts, frame.modes, strict=True))]
        ):
            if mode == "eaten":
                self._sprite(cell, art.EYES, art.BIG_EYES, art.WHITE)
            elif mode == "hunting":
                self._sprite(cell, art.GHOST, art.BIG_GHOST, self._look.ghost_colour(index))
            elif blink:
                self._sprite(cell, art.RECOVERING, art.BIG_GHOST, art.WHITE)
            else:
                self._sprite(cell, art.SCARED, art.BIG_SCARED, art.PALE_BLUE)
        if not evader_shown(self._scene, self._overlays):
            return
        past, heading = self._scene.past, self._scene.heading
        if "caught" in frame.events:
            self._sprite(frame.evader, art.DEAD, art.BIG_DEAD, art.YELLOW)
        elif frame.tick % 3 == 2 and len(past) > 1 and past[-2].evader != frame.evader:
            face = art.LIPS[heading] if self._look.blocks else art.SHUT
            self._sprite(frame.evader, face, art.BIG_SHUT, art.YELLOW)
        else:
            self._sprite(frame.evader, art.MOUTHS[heading], art.BIG_MOUTHS[heading], art.YELLOW)

    def _shaded(self, cell: int) -> bool:
        y, x = self._spot(cell)
        return x in self._shades[y]

    def _write(self, cell: int, text: str, colour: str) -> None:
        y, x = self._spot(cell)
        for at, char in enumerate(text, x - len(text) // 2):
            self._glyphs[y][at] = (char, colour, None)

    def _sprite(self, cell: int, small: str, big: tuple[str, ...], colour: str) -> None:
        y, x = self._spot(cell)
        if not self._big:
            body = art.ROUND_BODY if colour == art.YELLOW else art.GHOST_BODY
            glyphs = self._look.actor(small, "" if small == art.EYES else body, colour)
            self._glyphs[y].update(enumerate(glyphs, x - len(glyphs) // 2))
            return
        eye = art.BLACK if colour == art.WHITE and big is not art.BIG_EYES else art.WHITE
        inks = {"#": colour, "o": eye}
        for line, (upper, lower) in enumerate(zip(big[::2], big[1::2], strict=True), y - 1):
            for at, (top, bottom) in enumerate(zip(upper, lower, strict=True), x - 2):
                if top != " ":
                    block = "█" if top == bottom else "▀"
                    self._glyphs[line][at] = (block, inks[top], inks.get(bottom))
                elif bottom != " ":
                    self._glyphs[line][at] = ("▄", inks[bottom], None)
                elif (line, at) == (y, x):
                    self._glyphs[y].pop(x, None)

    def _line(self, y: int) -> list[Segment]:
        whole = self._walls[y + self._top] if 0 <= y + self._top < len(self._walls) else ""
        walls = (" " * -self._left + whole[max(0, self._left) :])[: self._width].ljust(self._width)
        layers = tuple(self._glyphs[y].items()), tuple(self._shades[y].items())
        return flatten(walls, wall_colour(self._scene), *layers, self._look.fills, self._left % 2)


def _fit(layout: Layout, width: int, height: int) -> tuple[int, bool]:
    """The scale, and whether to frame an open edge. A frame is given up for a larger scale."""
    edge = has_open_edge(layout)
    for scale, framed in ((2, edge), (2, False), (1, edge), (1, False)):
        overhang = 2 * scale if framed else 2 * (scale - 1) * edge
        if (
            scale * (layout.height - 1) + overhang < height
            and 2 * (scale * (layout.width - 1) + overhang) < width
        ):
            return scale, framed
    return 1, edge

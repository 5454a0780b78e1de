"""Paints the part of a scene that fits the board, in layers: map, tints, marks and actors."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from rich.segment import Segment

from pacpursuit.render import layers, maps, sprites
from pacpursuit.render import look as art
from pacpursuit.render.canvas import Canvas, packed, spelt_out
from pacpursuit.render.look import Look
from pacpursuit.render.placing import heading, numbered_exits
from pacpursuit.render.scene import Overlays, Scene
from pacpursuit.support.compiled import Flags
from pacpursuit.world.state import DOT_ITEM, FRUIT_ITEM, PELLET_ITEM

_ITEMS = {  # the character, the same at twice the scale, and the colour
    DOT_ITEM: (art.DOT, "▪", art.PEACH),
    PELLET_ITEM: (art.PELLET, art.PELLET, art.WHITE),
    FRUIT_ITEM: (art.FRUIT, art.FRUIT, art.RED),
}
NOISE_TICKS = 5  # for which one stays on the board
_MARKS = np.array(list(layers.MARKS))


class Painter:
    def __init__(self, scene: Scene, shown: Overlays, look: Look, width: int, height: int) -> None:
        self._scene, self._overlays, self._look, self._size = scene, shown, look, (height, width)
        self._map = plan = maps.map_for(scene.world, width, height, bool(shown.whole))
        followed = plan.spots[layers.focus(scene, shown)].tolist()
        self._corner = tuple(map(_scroll, followed, plan.chars.shape, self._size))
        self._spots = plan.spots - self._corner
        self._in_view = np.asarray(((self._spots >= 0) & (self._spots < self._size)).all(axis=1))
        self._canvas = self._tinted_map()
        self._taken: list[tuple[int, int]] = []

    def lines(self) -> list[list[Segment]]:
        self._place_sensors()
        self._place_items()
        self._place_zones()
        self._place_actions()
        self._place_exhibit()
        self._place_signs()
        self._place_ghosts()
        self._place_evader()
        self._place_points()
        return self._canvas.lines()

    def _window(self, whole: NDArray[Any], beyond: object) -> NDArray[Any]:
        """The part of one of the map's arrays that is in view."""
        (top, left), (height, width) = self._corner, self._size
        part = whole[..., max(0, top) : top + height, max(0, left) : left + width]
        window = np.full((*whole.shape[:-2], height, width), beyond, whole.dtype)
        y, x = max(0, -top), max(0, -left)
        window[..., y : y + part.shape[-2], x : x + part.shape[-1]] = part
        return window

    def _tinted_map(self) -> Canvas:
        plan, flash = self._map, layers.wall_flash(self._scene, self._overlays.phase)
        chars, parts = self._window(plan.chars, " "), self._window(plan.parts, maps.FLOOR)
        by_cell = np.append(layers.shades_of(self._scene, self._overlays, plan.pooled), 0)
        shades = by_cell[self._window(plan.owners, -1)].max(axis=0)
        wall, shrunk = flash or art.WALL, plan.patches is not None
        line = flash or (art.WALL if shrunk else art.BLUE)
        inks = packed(art.GREY, wall if self._look.blocks else art.BLUE, line, art.PINK, art.WHITE)
        canvas = Canvas(chars, inks[parts], packed(*layers.FILLS)[shades * self._look.fills])
        canvas.fills[parts == maps.SOLID] = packed(wall)
        if shrunk:  # at this size, walls would hide the heat
            chars[shades >= layers.IN_VIEW] = " "
        if not self._look.fills:
            marked = (shades >= layers.ZONED) & (parts != maps.NAME) & (parts != maps.GATE)
            chars[marked] = _MARKS[shades[marked]]
            firsts = (layers.IN_VIEW, layers.SCANNED, layers.HEAT, layers.BET)
            inks = packed(art.GREEN, art.GREY, art.CYAN, art.HEAT_INK, art.BROWN)
            canvas.inks[marked] = inks[np.searchsorted(firsts, shades[marked], "right")]
        return canvas

    def _mark(self, cells: Flags, char: str, ink: str) -> None:
        at = tuple(self._spots[cells & self._in_view].T)
        self._canvas.chars[at], self._canvas.inks[at] = char, packed(ink)

    def _place_items(self) -> None:
        world, tip = self._scene.world, self._scene.last_tip
        if tip and self._overlays.vision and not self._beside:
            self._mark(layers.borders(world) & (world.regions == tip[0]), art.TIPPED, art.OLIVE)
        items = np.frombuffer(self._scene.frame.items, np.uint8)
        for item, (small, big, ink) in _ITEMS.items():
            self._mark(items == item, big if self._map.scale == 2 else small, ink)
        for y, x in self._spots[items == PELLET_ITEM].tolist() if self._map.scale == 2 else ():
            pellet = "▐█▌" if self._look.blocks else "(o)"
            self._canvas.write(y, x - 1, [(char, art.WHITE, None) for char in pellet])

    def _place_sensors(self) -> None:
        if self._scene.world.layout.sensors:
            watched, lit = layers.sensor_cells(self._scene)
            for cell in np.flatnonzero(watched & self._in_view).tolist():
                y, x = self._aside(cell, 1, False)
                self._canvas.put(y, x, (art.SENSOR, art.ORANGE, None))
                if lit[cell]:
                    self._canvas.write(y, x - 1, [(char, art.BLACK, art.ORANGE) for char in " ! "])

    def _place_zones(self) -> None:
        """Each one's name, above the part of it that is in view."""
        for zone in self._scene.world.layout.zones:
            cells = np.array(zone.cells)
            if len(spots := self._spots[cells[self._in_view[cells]]]):
                top, middle = int(spots[:, 0].min()), int(np.median(spots[:, 1]))
                words = spelt_out(layers.zone_name(zone), self._size[1] // 2)
                self._canvas.label(top - 1, middle, f" {words} ", art.GREEN)

    def _place_actions(self) -> None:
        scene, world, colour = self._scene, self._scene.world, self._look.ghost_colour
        for index in layers.having_done(scene, "scan"):
            rim = world.gaps((scene.frame.ghosts[index],)) == world.scan_range
            self._mark(rim, art.PULSE, colour(index))
        for index in layers.having_done(scene, "dash"):
            for y, x in self._spots[layers.trail(scene, index)].tolist():
                self._canvas.write(y, x - 1, [(art.TRAIL, colour(index), None)] * 3)

    def _place_exhibit(self) -> None:
        if (exhibit := self._overlays.exhibit) is None:
            return
        if exhibit.struck is not None:
            self._mark(exhibit.struck, art.STRUCK, art.WHITE)
        colours = [*map(self._look.ghost_colour, range(len(exhibit.routes))), art.YELLOW]
        for route, colour in zip([*exhibit.routes, exhibit.evader_route], colours, strict=True):
            self._mark(np.isin(np.arange(len(self._spots)), route), art.FOOTSTEP, colour)
        for cell, onward in exhibit.arrows:
            way = self._scene.world.layout.rows and heading(self._scene.world, cell, onward)
            glyph = art.ARROWS[way] if way else art.FOOTSTEP, art.YELLOW, None
            self._canvas.put(*self._aside(cell, 1, False), glyph)

    @property
    def _beside(self) -> bool:
        """Whether signs go beside a cell's place, because its name is there."""
        return not self._scene.world.layout.rows and self._map.scale > 0

    def _aside(self, cell: int, side: int, taken: bool) -> tuple[int, int]:
        """Where a sign goes: on its cell, or if that is taken, to the left (-1) or right (1)."""
        y, x = self._spots[cell].tolist()
        if self._beside:
            line, column = self._map.spots[cell].tolist()
            run = self._map.parts[line, column::side] == maps.NAME
            return y, x + side * max(2, int(run.argmin()))
        return y, x + side * taken * max(1, self._map.scale)

    def _place_signs(self) -> None:
        scene, overlays, frame = self._scene, self._overlays, self._scene.frame
        goals = layers.goal_marks(scene, overlays)
        for goal, marks in goals.items():
            y, x = self._aside(goal, -1, bool(frame.items[goal]))
            self._canvas.write(y, x + 1 - len(marks), marks)
        for index, target in enumerate(frame.decision.targets if frame.decision else ()):
            if target is not None and overlays.targets:
                spot = self._aside(target, 1, bool(frame.items[target]) or target in goals)
                self._canvas.put(*spot, (art.TARGET, self._look.ghost_colour(index), None))

    def _free_line(self, y: int, x: int) -> int:
        """Ghosts that would hide each other, on a shrunken map or as arrows, are stacked."""
        way = -1 if y > self._size[0] // 2 else 1
        while any(line == y and abs(column - x) < 3 for line, column in self._taken):
            y += way
        self._taken.append((y, x))
        return y

    def _stamp(self, cell: int, sprite: sprites.Sprite) -> None:
        y, x = self._spots[cell].tolist()
        if self._map.patches is not None:
            y = self._free_line(y, x)
        for down, across, glyph in sprite:
            self._canvas.put(y + down, x + across, glyph)

    def _place_ghosts(self) -> None:
        scene, look = self._scene, self._look
        blink, ghosts = layers.is_blinking(scene), range(len(scene.frame.ghosts))
        for index in sorted(ghosts, key=lambda at: (at == scene.yours, -at)):
            cell, mode = scene.frame.ghosts[index], scene.frame.modes[index]
            if not self._in_view[cell]:
                self._point_to(cell, look.ghost_colour(index))
            elif "caught" not in scene.frame.events or not 0 < (self._overlays.phase or 0) < 1:
                mode = "recovering" if blink and mode == "frightened" else mode
                sprite = sprites.ghost(look, self._map.scale, scene.heading(index), index, mode)
                self._stamp(cell, sprite)

    def _point_to(self, cell: int, colour: str) -> None:
        """An arrow where the line from the middle of the view to a cell leaves it."""
        middle = (np.array(self._size) - 1) / 2
        way = (self._spots[cell] - middle) / np.maximum(middle, 1)
        y, x = np.rint(middle + middle * way / np.abs(way).max()).astype(int).tolist()
        arrow = "↑↓"[int(way[0] > 0)] if abs(way[0]) > abs(way[1]) else "←→"[int(way[1] > 0)]
        steps = self._scene.world.distance(cell, layers.focus(self._scene, self._overlays))
        self._canvas.label(self._free_line(y, x), x, f"{arrow}{steps}", colour)

    def _place_evader(self) -> None:
        scene, frame, phase = self._scene, self._scene.frame, self._overlays.phase
        if not layers.evader_shown(scene, self._overlays):
            return
        way, gape = scene.heading(), sprites.OPEN
        if "caught" in frame.events:  # it opens until nothing is left
            way, gape = art.UP, gape + 30 * int(6 * (1 if phase is None else phase))
        elif frame.tick % 3 == 2 and len(scene.past) > 1 and scene.past[-2].evader != frame.evader:
            gape = sprites.SHUT
        self._stamp(frame.evader, sprites.pacman(self._look, self._map.scale, way, gape))

    def _place_points(self) -> None:
        """What must show over the actors."""
        scene, frame, overlays = self._scene, self._scene.frame, self._overlays
        if overlays.exits is not None and frame.outcome is None:
            hunting = scene.yours is not None
            exits = numbered_exits(scene.world, scene.steered, overlays.exits, hunting)
            for number, cell in enumerate(exits, 1):
                self._canvas.label(*self._aside(cell, 1, True), str(number), art.CYAN)
        if scene.yours is not None:
            y, x = self._spots[scene.steered].tolist()
            above = 0 if scene.halfway is not None else 1 + (self._map.scale > 0)
            place, mark = (y - above, "▼") if y >= above else (y + above, "▲")
            self._canvas.put(place, x, (mark, art.WHITE, None))
        noises = (one.noise for one in scene.past[-NOISE_TICKS:] if one.noise is not None)
        if (noise := next(noises, None)) is not None:
            y, x = self._spots[noise].tolist()
            self._canvas.label(y, x, f"({art.DECOY})", art.GREEN)
        elif frame.decoy_cell is not None and layers.evader_shown(scene, overlays):
            self._canvas.put(*self._aside(frame.decoy_cell, 1, False), (art.DECOY, art.GREEN, None))
        if trick := scene.fresh_trick:
            y, x = self._spots[trick.cell].tolist()
            self._canvas.label(y, x, "?", art.CYAN)
            self._canvas.label(y - 1 if y > 0 else 1, x, f" +{trick.points} ", art.CYAN)
        if "ghost" in frame.events and overlays.phase is not None and frame.score:
            y, x = self._spots[frame.evader].tolist()
            words = f" {frame.score - scene.past[-2].score} "
            self._canvas.label(y - int(3 * overlays.phase), x, words, art.CYAN)


def _scroll(focus: int, size: int, room: int) -> int:
    """Where the view begins: centred if the world fits, and else following the focus."""
    return -((room - size) // 2) if size <= room else max(0, min(focus - room // 2, size - room))

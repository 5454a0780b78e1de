"""One scene as a picture: the board, and beside it what the ghosts believe."""

import math
import textwrap
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFilter, ImageFont

from pacpursuit.explain.narration import ending, exposure, percent
from pacpursuit.game.choice import evader_label, team_label
from pacpursuit.render import layers
from pacpursuit.render import look as art
from pacpursuit.render.placing import node_points
from pacpursuit.render.scene import Overlays, Scene
from pacpursuit.support.compiled import Floats
from pacpursuit.world import World
from pacpursuit.world.layout import DOOR, WALL
from pacpursuit.world.state import DOT_ITEM, FRUIT_ITEM, PELLET_ITEM

BOARD = (560, 440)  # pixels
FINE = 2  # it is drawn this much larger, and reduced, for smooth edges
BORDER, LARGEST_CELL, LEAST_ACTOR = 10 * FINE, 44 * FINE, 6 * FINE

_SIZE = (FINE * BOARD[0], FINE * BOARD[1])
_ITEMS = {DOT_ITEM: (0.12, art.PEACH), PELLET_ITEM: (0.3, art.WHITE), FRUIT_ITEM: (0.3, art.RED)}
INKS = (
    *(art.BLACK, art.GREY, art.SILVER, art.WHITE, art.RED, art.PINK, art.CYAN, art.ORANGE),
    *(art.YELLOW, art.BLUE, art.MAGENTA, art.PEACH, art.PALE_BLUE, art.VISION_FILL),
    *(art.TEAL, art.TIP_FILL, art.ZONE_FILL, art.PULSE_FILL, art.GREEN, *art.HEAT_FILLS),
)
PANEL_WIDTH, MARGIN = 230, 12
LISTED = 6  # hypotheses


class _Map(NamedTuple):
    """What does not change during a level."""

    centres: Floats  # (cells, 2); across and down
    cell: float  # its width
    lines: Image.Image  # a mask of the walls or edges


@cache
def font(size: int) -> Any:
    return ImageFont.load_default(size)


def draw_board(scene: Scene) -> Image.Image:
    world = scene.world
    plan = _map_of_maze(world) if world.layout.rows else _map_of_graph(world)
    image = Image.new("RGB", _SIZE, art.BLACK)
    easel = _Easel(ImageDraw.Draw(image), plan)
    ink = ImageColor.getrgb(layers.wall_flash(scene) or art.BLUE)
    if world.layout.rows:
        easel.shades(scene)
        image.paste(ink, mask=plan.lines)
    else:
        image.paste(ink, mask=plan.lines)
        easel.shades(scene)
    easel.zones(scene)
    easel.actions(scene)
    easel.items(scene)
    easel.actors(scene)
    easel.trick(scene)
    return image.reduce(FINE)


class _Easel:
    def __init__(self, pen: ImageDraw.ImageDraw, plan: _Map) -> None:
        self._pen, self._plan = pen, plan
        self._radius = max(LEAST_ACTOR, min(0.55 * plan.cell, 0.42 * LARGEST_CELL))

    def shades(self, scene: Scene) -> None:
        is_maze = scene.world.layout.rows
        shape = self._pen.rectangle if is_maze else self._pen.ellipse
        for cell, shade in enumerate(layers.shades_of(scene, Overlays()).tolist()):
            if shade:
                shape(self._box(cell, self._plan.cell / 2), layers.FILLS[shade])
            if not is_maze:
                self._pen.ellipse(self._box(cell, self._plan.cell / 9), art.SILVER)

    def zones(self, scene: Scene) -> None:
        for zone in scene.world.layout.zones:
            centres = self._plan.centres[list(zone.cells)]
            top = max(10 * FINE, centres[:, 1].min() - self._plan.cell)
            place, words = (np.median(centres[:, 0]), top), layers.zone_name(zone)[:40]
            self._pen.rectangle(self._pen.textbbox(place, words, font(15 * FINE), "mm"), art.BLACK)
            self._pen.text(place, words, art.GREEN, font(15 * FINE), "mm")

    def actions(self, scene: Scene) -> None:
        colour, ghosts = art.Look().ghost_colour, scene.frame.ghosts
        for index in layers.having_done(scene, "scan"):
            for share in (1.5, 2.1, 2.7):
                box = self._box(ghosts[index], share * self._radius)
                self._pen.ellipse(box, outline=colour(index), width=FINE)
        for index in layers.having_done(scene, "dash"):
            for share, cell in zip((0.3, 0.55), layers.trail(scene, index), strict=False):
                self._pen.ellipse(self._box(cell, share * self._radius), colour(index))

    def items(self, scene: Scene) -> None:
        items = np.frombuffer(scene.frame.items, np.uint8)
        for cell in np.flatnonzero(items).tolist():
            share, ink = _ITEMS[items[cell]]
            self._pen.ellipse(self._box(cell, share * self._plan.cell), ink)
        for goal in scene.cast.scenario.goals:
            self._pen.ellipse(self._box(goal, self._radius), outline=art.YELLOW, width=2 * FINE)
        for goal, letter in scene.cast.names.letters.items():
            size = round(1.4 * self._radius)
            self._pen.ellipse(self._box(goal, self._plan.cell / 8), art.BLACK)  # over its node
            self._pen.text(tuple(self._plan.centres[goal]), letter, art.WHITE, font(size), "mm")

    def actors(self, scene: Scene) -> None:
        frame = scene.frame
        for index, (cell, mode) in enumerate(zip(frame.ghosts, frame.modes, strict=True)):
            scared = art.WHITE if layers.is_blinking(scene) else art.PALE_BLUE
            inks = {"hunting": art.Look().ghost_colour(index), "frightened": scared}
            self._ghost(cell, inks.get(mode))
        down, across = scene.heading()
        facing = math.degrees(math.atan2(down, across))
        gape = 130 if "caught" in frame.events else 40 if frame.tick % 2 else 15
        box = self._box(frame.evader, self._radius)
        self._pen.pieslice(box, facing + gape, facing + 360 - gape, art.YELLOW)

    def trick(self, scene: Scene) -> None:
        if trick := scene.fresh_trick:
            box = self._box(trick.cell, 1.3 * self._radius)
            self._pen.ellipse(box, outline=art.CYAN, width=2 * FINE)
            y = box[1] - 11 * FINE if box[1] > 24 * FINE else box[3] + 11 * FINE
            x = min(max(25 * FINE, self._plan.centres[trick.cell, 0]), _SIZE[0] - 25 * FINE)
            label = (x - 22 * FINE, y - 9 * FINE, x + 22 * FINE, y + 9 * FINE)
            self._pen.rounded_rectangle(label, 4 * FINE, art.CYAN)
            self._pen.text((x, y), f"+{trick.points}", art.BLACK, font(15 * FINE), "mm")

    def _ghost(self, cell: int, ink: str | None) -> None:
        """With no ink, only its eyes."""
        (x, y), radius = self._plan.centres[cell], self._radius
        if ink:
            self._pen.pieslice(self._box(cell, radius), 180, 360, ink)
            lows = (y + radius * (1 - 0.3 * (at % 2)) for at in range(7))
            hem = [(x + radius * (at / 3 - 1), low) for at, low in enumerate(lows)]
            self._pen.polygon([(x - radius, y), *hem, (x + radius, y)], ink)
        for side in (-0.4, 0.4):
            for share, colour in ((0.3, art.WHITE), (0.15, art.BLACK)):
                middle = (x + side * radius, y - 0.15 * radius)
                self._pen.ellipse(_around(*middle, share * radius), colour)

    def _box(self, cell: int, radius: float) -> tuple[float, float, float, float]:
        x, y = self._plan.centres[cell]
        return _around(x, y, radius)


def _around(x: float, y: float, radius: float) -> tuple[float, float, float, float]:
    return x - radius, y - radius, x + radius, y + radius


@lru_cache(maxsize=2)
def _map_of_maze(world: World) -> _Map:
    layout, room = world.layout, np.array(_SIZE) - 2 * BORDER
    cell = float(min(LARGEST_CELL, *(room / (layout.width, layout.height))))
    width, height = (max(1, round(cell * count)) for count in (layout.width, layout.height))
    left, top = (_SIZE[0] - width) // 2, (_SIZE[1] - height) // 2
    tiles = np.array([list(row) for row in layout.rows])
    squares = Image.fromarray(np.where(np.isin(tiles, (WALL, DOOR)), 255, 0).astype(np.uint8))
    lines = Image.new("L", _SIZE)
    lines.paste(squares.resize((width, height), Image.Resampling.NEAREST), (left, top))
    if cell >= 8 * FINE:  # a contour of the blurred walls is their rounded outline
        lines = lines.filter(ImageFilter.GaussianBlur(cell / 4))
        lines = lines.point(lambda depth: 255 * (165 < depth < 205))
    else:
        lines = lines.point(lambda depth: depth // 2)
    pen = ImageDraw.Draw(lines)
    if WALL not in layout.rows[0]:
        pen.rectangle((left - 4, top - 4, left + width + 4, top + height + 4), None, 255, 2 * FINE)
    centres = (np.array(layout.squares)[:, ::-1] + 0.5) * cell + (left, top)
    for x, y in centres.tolist() if WALL not in tiles and cell >= 8 * FINE else ():
        pen.ellipse(_around(x, y, 1.5 * FINE), 255)
    return _Map(centres, cell, lines)


@lru_cache(maxsize=2)
def _map_of_graph(world: World) -> _Map:
    points = node_points(world) - node_points(world).min(axis=0)
    room = np.array(_SIZE) - 2 * BORDER - LARGEST_CELL
    scale = room / np.maximum(points.max(axis=0), 1e-9)
    points = points * (scale.min() if world.layout.positions else scale)
    centres = points + (np.array(_SIZE) - points.max(axis=0)) / 2
    lines = Image.new("L", _SIZE)
    pen = ImageDraw.Draw(lines)
    for one, other in world.layout.edges:
        pen.line([tuple(centres[one]), tuple(centres[other])], 255, FINE + 1)
    cell = min(0.8 * LARGEST_CELL, 0.6 * math.sqrt(room.prod() / world.size))
    return _Map(centres, max(2.0 * FINE, cell), lines)


def picture(scene: Scene) -> Image.Image:
    image = Image.new("RGB", (BOARD[0] + PANEL_WIDTH + MARGIN, BOARD[1]), art.BLACK)
    image.paste(draw_board(scene))
    panel = _Panel(image)
    panel.senses(scene)
    panel.posterior(scene)
    panel.key()
    return image


class _Panel:
    def __init__(self, image: Image.Image) -> None:
        self._pen, self._top = ImageDraw.Draw(image), MARGIN
        self._left, self._right = BOARD[0] + MARGIN // 2, BOARD[0] + PANEL_WIDTH

    def senses(self, scene: Scene) -> None:
        frame, cast, trick = scene.frame, scene.cast, scene.fresh_trick
        self._line(f"{scene.world.layout.name}, tick {frame.tick}", art.WHITE)
        evader = evader_label(cast.evader or "you", cast.foresight)
        self._line(f"{evader} against {team_label(cast.ghosts, cast.sees_all)}", art.GREY, 13)
        self._top += 6
        badge, colour, why = exposure(scene)
        if frame.outcome:
            (badge, why), colour = ending(scene), art.YELLOW
        elif trick and not (frame.seen or frame.heard):
            badge, colour = f"FOOLED!  +{trick.points}", art.CYAN
        self._pen.rounded_rectangle((self._left, self._top, self._right, self._top + 26), 5, colour)
        middle = ((self._left + self._right) / 2, self._top + 13)
        self._pen.text(middle, badge, art.BLACK, font(16), "mm")
        self._top += 32
        for line in [*textwrap.wrap(why, 32), ""][:2]:
            self._line(line, art.SILVER, 14)

    def posterior(self, scene: Scene) -> None:
        chances, cast = scene.frame.posterior, scene.cast
        self._top += 6
        self._line("Theories (not used)" if cast.sees_all else "The ghosts' theories", art.WHITE)
        likeliest = sorted(range(len(chances)), key=lambda index: -chances[index])[:LISTED]
        for index in sorted(likeliest):
            figure = percent(chances[index])
            self._pen.text((self._right, self._top), figure, art.SILVER, font(14), "ra")
            name = cast.names.hypotheses[index] + " (true)" * (cast.truth == index)
            self._line(name, art.SILVER, 14, PANEL_WIDTH - 50)
            for share, ink in ((1.0, art.VISION_FILL), (chances[index], art.MAGENTA)):
                if length := round(share * (self._right - self._left)):
                    box = (self._left, self._top - 1, self._left + length, self._top + 4)
                    self._pen.rectangle(box, ink)
            self._top += 10
        if len(chances) > LISTED:
            self._line(f"and {len(chances) - LISTED} less likely", art.GREY, 13)

    def key(self) -> None:
        for top, inks, meaning in (
            (BOARD[1] - 50, art.HEAT_FILLS, "where they think it is"),
            (BOARD[1] - 30, (art.VISION_FILL,) * len(art.HEAT_FILLS), "what they can see"),
        ):
            for step, ink in enumerate(inks):
                left = self._left + 10 * step
                self._pen.rectangle((left, top + 2, left + 10, top + 14), ink)
            self._pen.text((self._left + 60, top), meaning, art.SILVER, font(14))

    def _line(self, words: str, ink: str, size: int = 16, room: int = PANEL_WIDTH) -> None:
        self._pen.text((self._left, self._top), _fitted(words, size, room), ink, font(size))
        self._top += size + 5


def _fitted(words: str, size: int, room: int) -> str:
    words = words[:80]
    while font(size).getlength(words) > room:
        words = words[:-4] + "..."
    return words

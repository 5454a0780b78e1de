"""What both painters share: shades for vision and heat, and layers flattened into one line."""

from functools import cache, lru_cache
from itertools import groupby

import numpy as np
from rich.segment import Segment
from rich.style import Style

from pacpursuit.tui.drawing import look as art
from pacpursuit.tui.drawing.look import Glyph
from pacpursuit.tui.drawing.scene import Overlays, Scene
from pacpursuit.tui.drawing.walls import DOOR_LINE

HEAT_STEPS = (0.01, 0.04, 0.12, 0.3, 0.6)  # as shares of the likeliest cell's probability
BLINK_SHARE, FLASH_TICKS = 0.4, 2  # of a fright; and of the walls, at a trick
IN_VIEW = -1  # a shade; 0 is none, and 1 up are heat

_THIN = (art.BLUE, art.GREY, art.OLIVE, art.HEAT_INK)  # not drawn bold


def shades_of(scene: Scene, overlays: Overlays) -> list[int]:
    frame, world = scene.frame, scene.world
    shades = np.zeros(world.size, np.int64)
    if overlays.vision:
        shades[world.beyond_sight(frame.ghosts) <= 0] = IN_VIEW
    if overlays.belief and frame.heat is not None:
        heat = np.searchsorted(HEAT_STEPS, frame.heat / frame.heat.max())
        shades = np.where(heat > 0, heat, shades)
    found: list[int] = shades.tolist()
    return found


def evader_shown(scene: Scene, overlays: Overlays) -> bool:
    return overlays.evader or scene.frame.seen or scene.frame.outcome is not None


def is_blinking(scene: Scene) -> bool:
    """Whether frightened ghosts show, on this tick, that they are about to recover."""
    fright = scene.frame.fright
    return fright <= BLINK_SHARE * scene.world.arena.rules.pellet_ticks and fright // 2 % 2 == 1


def wall_colour(scene: Scene) -> str:
    frame = scene.frame
    if "cleared" in frame.events:
        return art.WHITE
    return art.CYAN if frame.trick and frame.tick - frame.trick.tick < FLASH_TICKS else art.BLUE


def goal_marks(scene: Scene, overlays: Overlays) -> dict[int, list[Glyph]]:
    """A letter on each goal that the ghosts expect, and a flag on the true ones."""
    letters = scene.cast.names.letters
    marks: dict[int, list[Glyph]] = {
        cell: [(letters[cell], art.BLACK, art.SILVER)] for cell in letters
    }
    for goal in scene.cast.scenario.goals if overlays.evader else ():
        marks.setdefault(goal, []).append((art.GOAL, art.YELLOW, None))
    return marks


def focus(scene: Scene, overlays: Overlays) -> int:
    """The cell that the view follows, which must not give a hidden evader away."""
    frame = scene.frame
    return (
        frame.evader
        if evader_shown(scene, overlays) or frame.heat is None
        else int(frame.heat.argmax())
    )


@lru_cache(maxsize=512)  # most lines do not change from one tick to the next
def flatten(
    walls: str,
    wall_ink: str,
    glyphs: tuple[tuple[int, Glyph], ...],
    shades: tuple[tuple[int, int], ...],
    fills: bool,
    parity: int,
) -> list[Segment]:
    painted, glyph_at, shade_at = [], dict(glyphs), dict(shades)
    for x, wall in enumerate(walls):
        behind = (wall, art.PINK if wall == DOOR_LINE else wall_ink, None)
        (char, colour, fill), shade = glyph_at.get(x, behind), shade_at.get(x, 0)
        if shade and fills:
            fill = fill or (art.VISION_FILL if shade == IN_VIEW else art.HEAT_FILLS[shade - 1])
        elif shade and char == " " and (shade != IN_VIEW or (x + parity) % 2):
            char = art.VISION_MARK if shade == IN_VIEW else art.HEAT_MARKS[shade - 1]
            colour = art.GREY if shade == IN_VIEW else art.HEAT_INK
        painted.append((char, (colour, fill or art.BLACK)))
    return [
        Segment("".join(char for char, _ in run), _style(*colours))
        for colours, run in groupby(painted, key=lambda pair: pair[1])
    ]


def scroll(focus: int, size: int, room: int) -> int:
    """Where the view begins: centred if the world fits, and else following the focus."""
    if size <= room:
        return -((room - size) // 2)
    return max(0, min(focus - room // 2, size - room))


@cache
def _style(colour: str, fill: str) -> Style:
    return Style(color=colour, bgcolor=fill, bold=colour not in _THIN)

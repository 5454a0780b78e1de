"""What the screen and the pictures both draw: tints, goals, and whom the view follows."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from pacpursuit.render import look as art
from pacpursuit.render.look import Glyph
from pacpursuit.render.scene import Overlays, Scene
from pacpursuit.support.compiled import Flags, Ints
from pacpursuit.world import World
from pacpursuit.world.layout import Zone

HEAT_STEPS = (0.01, 0.04, 0.12, 0.3, 0.6)  # as shares of the likeliest cell's probability
BLINK_SHARE, FLASH_TICKS = 0.4, 2  # of a fright; and of the walls, at a trick
SMALL_REGION = 12  # cells; a sensor's larger regions are drawn as outlines
FLASHES = 3  # of the walls, at a cleared level

# A shade indexes these. Where two meet, the later one shows.
_PLAIN_FILLS = (art.BLACK, art.TIP_FILL, art.ZONE_FILL, art.VISION_FILL, art.PULSE_FILL)
FILLS = (*_PLAIN_FILLS, *art.HEAT_FILLS, *art.BET_FILLS)
MARKS = f"  {art.ZONE_MARK}{2 * art.VISION_MARK}{art.HEAT_MARKS}{art.BET_MARKS}"
TIPPED, ZONED, IN_VIEW, SCANNED, HEAT = range(1, 6)
BET = HEAT + len(HEAT_STEPS)


def shades_of(scene: Scene, overlays: Overlays, pooled: Callable[..., Any] = np.asarray) -> Ints:
    """For each cell. `pooled` adds up the cells that are drawn in one place."""
    frame, world, exhibit = scene.frame, scene.world, overlays.exhibit
    shades = np.zeros(world.size, np.int32)
    if (tip := scene.last_tip) and overlays.vision:
        shades[world.regions == tip[0]] = TIPPED
    shades[world.zone_of >= 0] = ZONED
    if overlays.vision:
        shades[pooled(world.beyond_sight(frame.ghosts) <= 0) > 0] = IN_VIEW
    if scanners := tuple(frame.ghosts[index] for index in having_done(scene, "scan")):
        shades[pooled(world.gaps(scanners) <= (world.scan_range or 0)) > 0] = SCANNED
    shown = exhibit.heat if exhibit else frame.heat
    if overlays.belief and shown is not None and shown.any():
        heat = pooled(shown)
        level = np.searchsorted(HEAT_STEPS, heat / heat.max())
        if exhibit and exhibit.bet is not None:
            level += (BET - HEAT) * ((level > 0) & (pooled(exhibit.bet) >= heat - 1e-12))
        shades = np.where(level > 0, HEAT - 1 + level, shades)
    return shades


def sensor_cells(scene: Scene) -> tuple[Flags, Flags]:
    """The edge of every sensor's regions, and of those that have just been reported."""
    edges, lit = _sensor_edges(scene.world), np.zeros(scene.world.size, bool)
    for reading in scene.frame.readings.items():
        lit[edges[reading]] = True
    return np.isin(np.arange(len(lit)), np.concatenate([*edges.values()])), lit


@lru_cache(maxsize=4)
def _sensor_edges(world: World) -> dict[tuple[str, int], Ints]:
    found = {}
    for name, regions in world.sensors.items():
        for index, cells in enumerate(regions):
            inside = set(cells)
            edge = [cell for cell in cells if not inside.issuperset(world.layout.neighbours[cell])]
            outlined = edge and len(cells) > SMALL_REGION
            found[name, index] = np.array(edge if outlined else cells, np.int32)
    return found


def having_done(scene: Scene, action: str) -> list[int]:
    """The ghosts that have just scanned, or dashed."""
    return [index for index, done in enumerate(scene.frame.actions) if done == action]


def trail(scene: Scene, ghost: int) -> list[int]:
    """The cells that a dash has just left behind."""
    if len(scene.past) < 2:
        return []
    origin, end, moves = scene.past[-2].ghosts[ghost], scene.frame.ghosts[ghost], scene.world.moves
    return [origin, *[at for at in sorted(moves(origin)) if end in moves(at)][:1]]


def zone_name(zone: Zone) -> str:
    return f"{zone.name} +{zone.price:g}"


@lru_cache(maxsize=4)
def borders(world: World) -> Flags:
    """The cells that lie beside another region."""
    arena, regions = world.arena, world.regions
    differs = regions[arena.moves] != np.repeat(regions, np.diff(arena.first))
    return np.asarray(np.logical_or.reduceat(differs, arena.first[:-1].astype(int)))


def evader_shown(scene: Scene, overlays: Overlays) -> bool:
    return overlays.evader or scene.frame.seen or scene.frame.outcome is not None


def is_blinking(scene: Scene) -> bool:
    """Whether frightened ghosts show, on this tick, that they are about to recover."""
    fright = scene.frame.fright
    return fright <= BLINK_SHARE * scene.world.arena.rules.pellet_ticks and fright // 2 % 2 == 1


def wall_flash(scene: Scene, phase: float | None = None) -> str | None:
    """The walls' colour, if it is not their usual one."""
    frame = scene.frame
    if "cleared" in frame.events:
        return art.WHITE if int(2 * FLASHES * (phase or 0)) % 2 == 0 else None
    return art.TEAL if frame.trick and frame.tick - frame.trick.tick < FLASH_TICKS else None


def goal_marks(scene: Scene, overlays: Overlays) -> dict[int, list[Glyph]]:
    """A letter on each goal that the ghosts expect, and a flag on the true ones."""
    marks: dict[int, list[Glyph]] = {}
    for cell, letter in scene.cast.names.letters.items():
        marks[cell] = [(letter, art.BLACK, art.SILVER)]
    for goal in scene.cast.scenario.goals if overlays.evader else ():
        marks.setdefault(goal, []).append((art.GOAL, art.YELLOW, None))
    return marks


def focus(scene: Scene, overlays: Overlays) -> int:
    """The cell that the view follows, which must not give a hidden evader away."""
    heat = scene.frame.heat
    if scene.yours is not None or evader_shown(scene, overlays) or heat is None:
        return scene.steered
    return int(heat.argmax())

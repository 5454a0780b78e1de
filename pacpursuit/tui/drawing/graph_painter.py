"""Paints the part of a graph that fits the board: edges as dotted lines, then nodes and actors."""

from collections import defaultdict
from functools import lru_cache

from rich.cells import cell_len
from rich.segment import Segment

from pacpursuit.tui.drawing import look as art
from pacpursuit.tui.drawing.layers import (
    evader_shown,
    flatten,
    focus,
    goal_marks,
    scroll,
    shades_of,
)
from pacpursuit.tui.drawing.look import Glyph, Look
from pacpursuit.tui.drawing.placing import Spot, spots
from pacpursuit.tui.drawing.scene import Overlays, Scene
from pacpursuit.world.world import World

NAME_WIDTH, ROOM_FOR_A_NAME = 8, 45  # the second is characters of board for each node
_BRAILLE = 0x2800
_DOT_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))  # by line and column


def paint_graph(
    scene: Scene, overlays: Overlays, look: Look, width: int, height: int
) -> list[list[Segment]]:
    world = scene.world
    named = world.size * ROOM_FOR_A_NAME <= width * height
    names = [_short(node) if named else art.NODE for node in world.layout.nodes]
    label = max(map(len, names))
    placed = spots(world, width, height, label)
    half = max(3, label) // 2
    first_line, first_column = (min(side) for side in zip(*placed, strict=True))
    last_line, last_column = (max(side) for side in zip(*placed, strict=True))
    y, x = placed[focus(scene, overlays)]
    top = first_line + scroll(y - first_line, last_line - first_line + 1, height)
    left = first_column - half
    left += scroll(x - left, last_column + half + 1 - left, width)

    glyphs: defaultdict[int, dict[int, Glyph]] = defaultdict(dict)
    shades: defaultdict[int, dict[int, int]] = defaultdict(dict)
    for cell, shade in enumerate(shades_of(scene, overlays)):
        line, column = placed[cell]
        if top <= line < top + height:
            start = column - left - len(names[cell]) // 2
            ink = art.WHITE if shade else art.SILVER
            glyphs[line].update(enumerate(((char, ink, None) for char in names[cell]), start))
            span = range(start - 1, start + len(names[cell]) + 1)
            shades[line].update(dict.fromkeys(span, shade) if shade else {})
            # Without colour a shade is a mark, which shows only on a blank.
            for end in (span[0], span[-1]) if shade and not look.fills else ():
                glyphs[line].setdefault(end, (" ", ink, None))
    for cell, side, marks in _marks(scene, overlays, look):
        line, column = placed[cell]
        start = column - left - len(marks) // 2
        if side == 0:
            glyphs[line].update(
                enumerate(
                    [(" ", art.BLACK, None)] * len(names[cell]),
                    column - left - len(names[cell]) // 2,
                )
            )
        else:
            gap = max(3 * named, len(names[cell])) // 2 + 1
            gap += not named and cell in scene.frame.ghosts
            start = column - left + (gap if side > 0 else 1 - gap - len(marks))
        glyphs[line].update(enumerate(marks, start))

    edges = _edges(world, width, height, label, look.blocks)
    return [
        flatten(
            "".join(edges.get((line, column), " ") for column in range(left, left + width)),
            art.BLUE,
            tuple(glyphs[line].items()),
            tuple(shades[line].items()),
            look.fills,
            0 if look.fills else 1,
        )
        for line in range(top, top + height)
    ]


def numbered_exits(world: World, cell: int, page: int) -> list[int]:
    """The neighbours that the keys 1 to 9 lead to. Where there are more, Tab turns the page."""
    exits = world.evader_moves(cell)[1:]
    first = 9 * (page % max(1, -(-len(exits) // 9)))
    return list(exits[first : first + 9])


def _marks(scene: Scene, overlays: Overlays, look: Look) -> list[tuple[int, int, list[Glyph]]]:
    """What goes on a node (side 0), or to its left (-1) or right (1). Later ones cover earlier."""
    frame = scene.frame
    marks: list[tuple[int, int, list[Glyph]]] = []
    if tip := scene.last_tip:
        told = (cell for cell, at in enumerate(scene.world.layout.region_of) if at == tip[0])
        marks += [
            (cell, 1, [(art.TIPPED, art.GREY if tip[1] else art.OLIVE, None)]) for cell in told
        ]
    marks += [(goal, -1, signs) for goal, signs in goal_marks(scene, overlays).items()]
    for index, target in enumerate(frame.decision.targets if frame.decision else ()):
        if target is not None and overlays.targets:
            marks.append((target, 1, [(art.TARGET, look.ghost_colour(index), None)]))
    if overlays.exits is not None and frame.outcome is None:
        exits = enumerate(numbered_exits(scene.world, frame.evader, overlays.exits), 1)
        marks += [(cell, 1, [(str(number), art.BLACK, art.CYAN)]) for number, cell in exits]
    for index, cell in reversed([*enumerate(frame.ghosts)]):
        marks.append((cell, 0, look.actor(art.GHOST, art.GHOST_BODY, look.ghost_colour(index))))
    if evader_shown(scene, overlays):
        face = art.DEAD if "caught" in frame.events else art.MOUTHS[art.RIGHT]
        marks.append((frame.evader, 0, look.actor(face, art.ROUND_BODY, art.YELLOW)))
    return marks


def _short(name: str) -> str:
    return "".join(char if cell_len(char) == 1 else "?" for char in name[:NAME_WIDTH])


@lru_cache(maxsize=4)
def _edges(world: World, width: int, height: int, label: int, braille: bool) -> dict[Spot, str]:
    """Each character holds two dots by four, so that a line can run at any angle."""
    placed, dots = spots(world, width, height, label), defaultdict[Spot, int](int)
    for one, other in world.layout.edges:
        (y, x), (to_y, to_x) = (
            (4 * placed[at][0] + 2, 2 * placed[at][1] + 1) for at in (one, other)
        )
        length = max(abs(to_y - y), abs(to_x - x), 1)
        for step in range(length + 1):
            line, down = divmod(round(y + (to_y - y) * step / length), 4)
            column, across = divmod(round(x + (to_x - x) * step / length), 2)
            dots[line, column] |= _DOT_BITS[down][across]
    return {spot: chr(_BRAILLE + bits) if braille else "." for spot, bits in dots.items()}

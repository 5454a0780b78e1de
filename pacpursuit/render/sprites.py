"""Pac-Man and the ghosts, in pixels where there is room, and else on one line."""

import math
from collections.abc import Iterable
from functools import cache

from rich.text import Text

from pacpursuit.render import look as art
from pacpursuit.render.look import DOWN, LEFT, RIGHT, UP, Glyph, Heading, Look

Sprite = list[tuple[int, int, Glyph]]  # lines down and columns across from the cell
SHUT, OPEN, GONE = 0, 38, 180  # degrees from the middle of the mouth to a lip

# By scale. A pixel is twice as tall as it is wide.
_DISCS = {
    1: ("", "######", "########", "########", "######", ""),
    2: ("######", "##########", "############", "############", "##########", "######"),
}
_SHEETS = {
    1: ("", "######", "########", "########", "## ## ##", ""),
    2: ("######", "##########", "############", "############", "############", "## ##  ## ##"),
}
_PUPILS = {LEFT: "▖", RIGHT: "▗", UP: "▀", DOWN: "▄"}
_MOUTHS = {RIGHT: "<", LEFT: ">", UP: "V", DOWN: "Λ"}
_PLAIN_MOUTHS = {RIGHT: "(< ", LEFT: " >)", UP: "(V)", DOWN: "(^)"}
_PLAIN_GHOSTS = {RIGHT: "[M>", LEFT: "<M]", UP: "/M\\", DOWN: "\\M/"}
_PLAIN_MODES = {"frightened": "~w~", "recovering": "!w!", "eaten": "o o"}


@cache
def pacman(look: Look, scale: int, heading: Heading, gape: int = OPEN) -> Sprite:
    if gape >= GONE:
        rays = ("\\ /", "- -", "/ \\") if scale else (" * ",)
        return _spelt(rays, art.YELLOW, None)
    if not look.blocks:
        face = "(O)" if gape == SHUT else _PLAIN_MOUTHS[heading] if gape < 90 else "\\_/"
        return _spelt((face,), art.BLACK, art.YELLOW)
    if scale == 0:
        return _on_one_line("▐▌", "-" if gape == SHUT else _MOUTHS[heading], art.BLACK, art.YELLOW)
    # Too few pixels to leave to a formula.
    if scale == 1 and heading in (UP, DOWN) and gape == OPEN:
        rows = ("##    ##", "###  ###", "########", "######")
        return _packed(_pixels(rows if heading == UP else rows[::-1]), art.YELLOW)
    lip = math.cos(math.radians(gape))
    disc = _pixels(_DISCS[scale])
    ahead = {(y, x): y * heading[0] + x / 2 * heading[1] for y, x in disc}
    kept = [(y, x) for y, x in disc if ahead[y, x] <= lip * math.hypot(y, x / 2)]
    return _packed(kept, art.YELLOW)


@cache
def ghost(look: Look, scale: int, heading: Heading, index: int, mode: str = "hunting") -> Sprite:
    """Besides the rules' modes there is `recovering`, for the blink at the end of a fright."""
    bodies = {"frightened": art.PALE_BLUE, "recovering": art.WHITE}
    colour = bodies.get(mode, look.ghost_colour(index))
    if mode == "eaten" and not (scale and look.blocks):
        return _spelt((_PLAIN_MODES[mode],), art.WHITE, None)
    if not look.blocks:
        return _spelt((_PLAIN_MODES.get(mode, _PLAIN_GHOSTS[heading]),), art.BLACK, colour)
    if scale == 0:
        return _on_one_line("▟▙", '"' if mode == "hunting" else "w", art.BLACK, colour)
    eye: Glyph = (_PUPILS[heading], art.NAVY, art.WHITE)
    if mode in bodies:
        eye = ("▪", art.RED if mode == "recovering" else art.WHITE, colour)
    body = [] if mode == "eaten" else _packed(_pixels(_SHEETS[scale]), colour)
    return [*body, (0, -1, eye), (0, 1, eye)]


@cache
def ghost_text(look: Look, index: int, mode: str = "hunting") -> Text:
    return _as_text(ghost(look, 0, RIGHT, index, mode))


def pacman_text(look: Look) -> Text:
    return _as_text(pacman(look, 0, RIGHT))


def _as_text(sprite: Sprite) -> Text:
    glyphs = {across: glyph for _, across, glyph in sprite}
    line = (glyphs.get(across, (" ", art.BLACK, None)) for across in (-1, 0, 1))
    return Text.assemble(*((char, f"{ink} on {fill or art.BLACK}") for char, ink, fill in line))


def _on_one_line(sides: str, face: str, ink: str, colour: str) -> Sprite:
    glyphs = (sides[0], colour, None), (face, ink, colour), (sides[1], colour, None)
    return [(0, across, glyph) for across, glyph in enumerate(glyphs, -1)]


def _pixels(rows: tuple[str, ...]) -> list[tuple[float, float]]:
    """Down and across from the middle."""
    filled = ((y, x) for y, row in enumerate(rows) for x, char in enumerate(row) if char == "#")
    return [(y - (len(rows) - 1) / 2, x - (len(rows[y]) - 1) / 2) for y, x in filled]


def _packed(pixels: Iterable[tuple[float, float]], ink: str) -> Sprite:
    bits = [[0] * 7 for _ in range(3)]
    for down, across in pixels:
        y, x = int(down + 2.5), int(across + 6.5)
        bits[y // 2][x // 2] += 1 << 2 * (y % 2) + x % 2
    return _spelt(tuple("".join(art.QUADRANTS[at] for at in row) for row in bits), ink, None)


def _spelt(rows: tuple[str, ...], ink: str, fill: str | None) -> Sprite:
    """Blanks show what is behind. A full block is also filled, since fonts leave seams."""
    return [
        (down, across, (char, ink, ink if char == "█" else fill))
        for down, row in enumerate(rows, -(len(rows) // 2))
        for across, char in enumerate(row, -(len(row) // 2))
        if char != " "
    ]

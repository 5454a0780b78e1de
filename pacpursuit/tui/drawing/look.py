"""Colours and sprites, and what stands in for them on a plainer terminal."""

from typing import NamedTuple

from rich.segment import Segment
from rich.text import Text
from textual.color import Color
from textual.filter import LineFilter

LEAST_WIDTH, LEAST_HEIGHT = 80, 24  # of the terminal

# Each is near a different one of the sixteen standard colours, or has a stand-in that is.
BLACK, GREY, SILVER, WHITE = "#000000", "#808080", "#c0c0c0", "#ffffff"
RED, PINK, CYAN, ORANGE = "#ff5555", "#ff8cff", "#55ffff", "#ffa040"
YELLOW, BLUE, MAGENTA = "#ffff55", "#5555ff", "#ff55ff"
PEACH, PALE_BLUE, BROWN, OLIVE = "#e8c8b0", "#7f9fff", "#aa5500", "#a8a020"

VISION_FILL = "#303030"
HEAT_FILLS = ("#22103a", "#3c1460", "#611a80", "#8c1f8c", "#b8278f")  # least likely first
HEAT_MARKS, HEAT_INK, VISION_MARK = "░░▒▒▓", "#aa00aa", "'"

Glyph = tuple[str, str, str | None]  # a character, its colour, and any background of its own
Heading = tuple[int, int]
UP, DOWN, LEFT, RIGHT = (-1, 0), (1, 0), (0, -1), (0, 1)

# An actor is a face on a body of blocks. Fonts that have a real Pac-Man are too rare to rely on.
MOUTHS = {RIGHT: "<", LEFT: ">", UP: "V", DOWN: "Λ"}
LIPS = {RIGHT: "-", LEFT: "-", UP: "|", DOWN: "|"}
SHUT, DEAD, GHOST, SCARED, RECOVERING, EYES = "O", "*", "ö", "w", "!", '"'
ROUND_BODY, GHOST_BODY = "▐▌", "▟▙"
DOT, PELLET, FRUIT, GOAL, TARGET, TIPPED = "·", "◉", "♦", "⚑", "×", "+"
NODE = "●"

# At twice the scale an actor is five pixels by six, two pixels to a character.
BIG_MOUTHS = {
    RIGHT: (" ### ", "#####", "###  ", "###  ", "#####", " ### "),
    LEFT: (" ### ", "#####", "  ###", "  ###", "#####", " ### "),
    UP: ("     ", "#   #", "## ##", "#####", "#####", " ### "),
    DOWN: (" ### ", "#####", "#####", "## ##", "#   #", "     "),
}
BIG_SHUT = (" ### ", "#####", "#####", "#####", "#####", " ### ")
BIG_DEAD = ("# # #", " # # ", "#   #", " # # ", "# # #", "     ")
BIG_GHOST = (" ### ", "#####", "#o#o#", "#####", "#####", "# # #")
BIG_SCARED = (" ### ", "#####", "#o#o#", "#####", "#ooo#", "#####")
BIG_EYES = ("     ", "     ", " o o ", " o o ", "     ", "     ")

_TO_ASCII = str.maketrans(
    dict(zip("Λ●·◉♦⚑×░▒▓─│┄▸◂←→↑↓★…", "^O.o$Fx:;%-|-><<>^v*~", strict=True))
    | dict.fromkeys("╭╮╰╯┌┐└┘├┤┬┴┼▪", "+")
    | dict.fromkeys("█▉▊▋▌▀", "#")
    | dict.fromkeys("▍▎▏▐▔▟▙", " ")
    | dict(zip("▁▂▃▄▅▆▇", "__.-=*#", strict=True))
)


class Look(NamedTuple):
    """What the terminal can show."""

    fills: bool = True  # dim background colours; without them, overlays are drawn with marks
    blocks: bool = True  # block characters, for big sprites

    def actor(self, face: str, body: str, colour: str) -> list[Glyph]:
        """An actor on one line, centred on its cell."""
        if not self.blocks or not body:
            return [("M" if face == GHOST else face, colour, None)]
        return [(body[0], colour, None), (face, BLACK, colour), (body[1], colour, None)]

    def ghost_text(self, index: int) -> Text:
        return as_text(self.actor(GHOST, GHOST_BODY, self.ghost_colour(index)))

    def evader_text(self) -> Text:
        return as_text(self.actor(MOUTHS[RIGHT], ROUND_BODY, YELLOW))

    def ghost_colour(self, index: int) -> str:
        return (RED, PINK if self.fills else MAGENTA, CYAN, ORANGE if self.fills else BROWN)[
            index % 4
        ]


def as_text(glyphs: list[Glyph]) -> Text:
    return Text.assemble(*((char, f"bold {ink} on {fill or BLACK}") for char, ink, fill in glyphs))


class AsciiOnly(LineFilter):
    """Swaps each drawing character for an ASCII one, on every screen."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(text.translate(_TO_ASCII), style) for text, style, _ in segments]

"""Colours and sprites, and what stands in for them on a plainer terminal."""

from typing import NamedTuple

from rich.text import Text

LEAST_WIDTH, LEAST_HEIGHT = 80, 24  # of the terminal
BAR_WIDTH = 12

# Each is near a different one of the sixteen standard colours, or has a stand-in that is.
BLACK, GREY, SILVER, WHITE = "#000000", "#808080", "#c0c0c0", "#ffffff"
RED, PINK, CYAN, ORANGE = "#ff5555", "#ff8cff", "#55ffff", "#ffa040"
YELLOW, BLUE, MAGENTA = "#ffff55", "#5555ff", "#ff55ff"
PEACH, PALE_BLUE, BROWN, OLIVE = "#e8c8b0", "#7f9fff", "#aa5500", "#a8a020"

WALL, NAVY, TEAL, GREEN = "#1c2aa8", "#0000aa", "#00aaaa", "#55ff55"

# Each stays apart from the walls and from the others at 256 colours.
VISION_FILL, TIP_FILL, ZONE_FILL, PULSE_FILL = "#3a3a3a", "#1e1e19", "#06401c", "#00686e"
HEAT_FILLS = ("#341034", "#521650", "#761b6c", "#9c2184", "#c42a98")  # least likely first
BET_FILLS = ("#3c3004", "#584404", "#785c04", "#9c7404", "#c49008")  # the drawn theory's
HEAT_MARKS, BET_MARKS, HEAT_INK, VISION_MARK = "░░▒▒▓", "==≡≡@", "#aa00aa", "'"

Glyph = tuple[str, str, str | None]  # a character, its colour, and any background of its own
Heading = tuple[int, int]
UP, DOWN, LEFT, RIGHT = (-1, 0), (1, 0), (0, -1), (0, 1)

DOT, PELLET, FRUIT, GOAL, TARGET, TIPPED = "·", "●", "♦", "⚑", "×", "+"
NODE, GATE, STROKES, STRUCK, FOOTSTEP = "○", "━", "˙·.", "x", "•"
QUADRANTS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"  # by bits, in reading order
SENSOR, ARROWS = "◇", {UP: "↑", DOWN: "↓", LEFT: "←", RIGHT: "→"}
ONE_WAY = {UP: "▲", DOWN: "▼", LEFT: "◄", RIGHT: "►"}
DECOY = "♪"
PULSE, TRAIL, ZONE_MARK = "○", "≈", ","
DRAWN, TRUE, CUT = "▸", "★", "-"

TO_ASCII = str.maketrans(
    dict(zip("♪◇Λ●○·˙•♦⚑×░▒▓≡─━│╱╲▸◂←→↑↓★…≈▼▲", "ds^Oo.'*$Fx:;%=-=|/\\><<>^v*~~v^", strict=True))
    | dict.fromkeys("╭╮╰╯┌┐└┘├┤┬┴┼▪", "+")
    | dict.fromkeys("█▉▊▋▌▀", "#")
    | dict.fromkeys("▍▎▏▐▔▟▙", " ")
    | dict(zip("▁▂▃▄▅▆▇◄►", "__.-=*#<>", strict=True))
)


class Look(NamedTuple):
    """What the terminal can show."""

    fills: bool = True  # dim background colours; without them, overlays are drawn with marks
    blocks: bool = True  # block characters in colour, for sprites

    def ghost_colour(self, index: int) -> str:
        colours = (RED, PINK, CYAN, ORANGE) if self.fills else (RED, MAGENTA, CYAN, BROWN)
        return colours[index % 4]


def key_line(keys: str) -> Text:
    line = Text(no_wrap=True)
    for pair in filter(None, keys.split("  ")):
        key, _, meaning = pair.partition(":")
        line.append(f" {key} ", f"bold {WHITE}").append(f"{meaning} ", GREY)
    return line


def progress_line(what: str, done: int, total: int) -> str:
    filled = BAR_WIDTH * done // max(1, total)
    return f"{'█' * filled}{'·' * (BAR_WIDTH - filled)} " * bool(total) + what

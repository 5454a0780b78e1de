"""One scene as a picture: the board, and beside it what the ghosts believe."""

import textwrap

from PIL import Image, ImageDraw

from pacpursuit.explain.narration import ending, exposure, percent
from pacpursuit.game.choice import evader_label, team_label
from pacpursuit.pictures.board import BOARD, draw_board, font
from pacpursuit.render import look as art
from pacpursuit.render.scene import Scene

INKS = (
    *(art.BLACK, art.GREY, art.SILVER, art.WHITE, art.RED, art.PINK, art.CYAN, art.ORANGE),
    *(art.YELLOW, art.BLUE, art.MAGENTA, art.PEACH, art.PALE_BLUE, art.VISION_FILL),
    *(art.TEAL, art.TIP_FILL, art.ZONE_FILL, art.PULSE_FILL, art.GREEN, *art.HEAT_FILLS),
)
PANEL_WIDTH, MARGIN = 230, 12
LISTED = 6  # hypotheses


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

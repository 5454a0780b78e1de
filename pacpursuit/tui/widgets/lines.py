"""Widgets that change on every tick, and repaint only what has changed: text, and the board."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from rich.segment import Segment
from rich.style import Style
from rich.text import Span, Text
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.render import look as art
from pacpursuit.render.look import BLACK, WHITE, Look
from pacpursuit.render.maps import MUCH_LARGER, overflow
from pacpursuit.render.painter import Painter
from pacpursuit.render.scene import Overlays, Scene

_PLAIN = Style(color=WHITE, bgcolor=BLACK)
LEAST_SIDE = 16  # below it, the notice of a small terminal covers the board


class Lines(Widget):
    """Textual's `Static` lays all its text out again for any change, which is most of a tick."""

    _lines: Sequence[list[Segment]] = ()

    def show_segments(self, lines: Sequence[list[Segment]]) -> None:
        before, self._lines, (width, height) = self._lines, lines, self.size
        if changed := [y for y in range(height) if before[y : y + 1] != lines[y : y + 1]]:
            self.refresh(*(Region(0, y, width, 1) for y in changed))

    def show_text(self, *lines: Text) -> None:
        parts = ((one.plain, str(one.style), tuple(one.spans)) for one in lines)
        self.show_segments([_segments(*one) for one in parts])

    def render_line(self, y: int) -> Strip:
        segments = self._lines[y] if y < len(self._lines) else []
        return Strip(segments).adjust_cell_length(self.size.width, _PLAIN)


@lru_cache(maxsize=1024)
def _segments(plain: str, style: str, spans: tuple[Span, ...]) -> list[Segment]:
    cuts = sorted({0, len(plain), *(min(len(plain), at) for span in spans for at in span[:2])})
    segments = []
    for start, end in pairwise(cuts):
        own = (str(one.style) for one in spans if one.start <= start < one.end)
        segments.append(Segment(plain[start:end], _style(style, *own)))
    return segments


@lru_cache(maxsize=256)
def _style(*styles: str) -> Style:
    return Style.chain(_PLAIN, *map(Style.parse, styles))


class Brief(Static):
    _said = ("", "", "")

    def say(self, title: str, words: str, task: str) -> None:
        if (title, words, task) != self._said:
            self._said = title, words, task
            parts = (f"{title}\n", f"bold {art.CYAN}"), (f"{words}\n", art.WHITE)
            self.update(Text.assemble(*parts, (task, f"bold {art.YELLOW}")), layout=False)


class Board(Lines):
    def __init__(self, look: Look) -> None:
        super().__init__()
        self._look = look
        self._shown: tuple[Scene, Overlays] | None = None
        self.is_whole = False

    def show(self, scene: Scene, overlays: Overlays) -> None:
        self._shown, (width, height) = (scene, overlays), self.size
        if width < LEAST_SIDE or height < LEAST_SIDE:
            return
        if overlays.whole is None:
            overlays = overlays._replace(whole=overflow(scene.world, width, height) > MUCH_LARGER)
        self.is_whole = bool(overlays.whole)
        self.show_segments(Painter(scene, overlays, self._look, width, height).lines())

    def on_resize(self) -> None:
        if self._shown:
            self.show(*self._shown)

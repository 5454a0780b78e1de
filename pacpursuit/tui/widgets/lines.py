"""A widget of ready-made lines, which repaints only those that changed."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from rich.segment import Segment
from rich.style import Style
from rich.text import Span, Text
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from pacpursuit.render.look import BLACK, WHITE

_PLAIN = Style(color=WHITE, bgcolor=BLACK)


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

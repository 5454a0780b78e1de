"""The board: one widget, which repaints only the lines that changed."""

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from pacpursuit.drawing.look import BLACK, Look
from pacpursuit.drawing.maps import MUCH_LARGER, overflow
from pacpursuit.drawing.painter import Painter
from pacpursuit.drawing.scene import Overlays, Scene

LEAST_SIDE = 16  # below it, the notice of a small terminal covers the board


class Board(Widget):
    def __init__(self, look: Look) -> None:
        super().__init__()
        self._look = look
        self._shown: tuple[Scene, Overlays] | None = None
        self._lines: list[list[Segment]] = []
        self.is_whole = False

    def show(self, scene: Scene, overlays: Overlays) -> None:
        self._shown, (width, height) = (scene, overlays), self.size
        if width < LEAST_SIDE or height < LEAST_SIDE:
            return
        if overlays.whole is None:
            overlays = overlays._replace(whole=overflow(scene.world, width, height) > MUCH_LARGER)
        self.is_whole = bool(overlays.whole)
        lines = Painter(scene, overlays, self._look, width, height).lines()
        before, self._lines = self._lines, lines
        changed = [y for y in range(height) if before[y : y + 1] != lines[y : y + 1]]
        if changed:
            self.refresh(*(Region(0, y, width, 1) for y in changed))

    def on_resize(self) -> None:
        if self._shown:
            self.show(*self._shown)

    def render_line(self, y: int) -> Strip:
        segments = self._lines[y] if y < len(self._lines) else []
        return Strip(segments).adjust_cell_length(self.size.width, Style(bgcolor=BLACK))

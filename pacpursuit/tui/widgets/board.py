"""The board: one widget, which repaints only the lines that changed."""

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from pacpursuit.tui.drawing.graph_painter import paint_graph
from pacpursuit.tui.drawing.look import BLACK, Look
from pacpursuit.tui.drawing.painter import Painter
from pacpursuit.tui.drawing.scene import Overlays, Scene


class Board(Widget):
    def __init__(self, look: Look) -> None:
        super().__init__()
        self._look = look
        self._shown: tuple[Scene, Overlays] | None = None
        self._lines: list[list[Segment]] = []

    def show(self, scene: Scene, overlays: Overlays) -> None:
        self._shown, (width, height) = (scene, overlays), self.size
        if scene.world.layout.rows:
            lines = Painter(scene, overlays, self._look, width, height).lines()
        else:
            lines = (
                paint_graph(scene, overlays, self._look, width, height) if width * height else []
            )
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

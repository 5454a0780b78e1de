"""The board: one widget, which repaints only the lines that changed."""

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from pacpursuit.support.errors import plain
from pacpursuit.tui.drawing.look import BLACK, SILVER, Look
from pacpursuit.tui.drawing.painter import Painter
from pacpursuit.tui.drawing.scene import Overlays, Scene

LIKELIEST_LISTED = 8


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
            style = Style(color=SILVER, bgcolor=BLACK)
            lines = [[Segment(f" {plain(line)}", style)] for line in _in_words(scene, overlays)]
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


def _in_words(scene: Scene, overlays: Overlays) -> list[str]:
    frame, label = scene.frame, scene.world.layout.label
    lines = ["", "This world is a graph with no drawing, so here", "it is in words.", ""]
    lines.append(f"Evader: {label(frame.evader) if overlays.evader or frame.seen else 'hidden'}")
    lines += [f"Ghosts: {', '.join(map(label, frame.ghosts))}", "", "Likeliest nodes"]
    if frame.heat is not None:
        likeliest = (-frame.heat).argsort(kind="stable")[:LIKELIEST_LISTED].tolist()
        lines += [f"{frame.heat[at]:6.0%}  {label(at)}" for at in likeliest if frame.heat[at] > 0]
    return lines

"""The board: a scene, painted at the size of its widget."""

from pacpursuit.render.look import Look
from pacpursuit.render.maps import MUCH_LARGER, overflow
from pacpursuit.render.painter import Painter
from pacpursuit.render.scene import Overlays, Scene
from pacpursuit.tui.widgets.lines import Lines

LEAST_SIDE = 16  # below it, the notice of a small terminal covers the board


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

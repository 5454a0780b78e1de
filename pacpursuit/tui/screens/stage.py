"""The screen that play, watch and replay share: status line, board, legend and panel."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.tui.drawing import look as art
from pacpursuit.tui.drawing.narration import ending
from pacpursuit.tui.drawing.scene import Overlays, Scene
from pacpursuit.tui.screens.page import Page
from pacpursuit.tui.screens.shell import Open, Shell
from pacpursuit.tui.widgets.board import Board
from pacpursuit.tui.widgets.panel import Panel

SPEEDS = (1, 2, 4, 6, 8, 12, 16, 32)  # ticks a second
WIDE = 150  # columns, from which the panel is wider

_NEWS = {
    "caught": "CAUGHT",
    "cleared": "LEVEL CLEAR!",
    "ready": "READY!",
    "extra_life": "EXTRA LIFE!",
}


class Stage(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("v", "overlay('vision')"),
        Binding("b", "overlay('belief')"),
        Binding("t", "overlay('targets')"),
        Binding("e", "overlay('evader')"),
        Binding("plus,equals_sign", "speed(1)"),
        Binding("minus,underscore", "speed(-1)"),
        Binding("p,space", "pause"),
        Binding("question_mark,f1", "help"),
    ]
    can_hide_evader = True

    def __init__(self, shell: Shell, speed: int) -> None:
        super().__init__(shell)
        self.speed, self.paused = speed, False
        self.scene: Scene | None = None
        self.overlays = Overlays()
        self._status, self._legend = Static(id="status"), Static(id="legend")
        self._board, self._panel = Board(self.shell.look), Panel(self.shell.look)
        self._status_text = self._legend_text = Text()

    def body(self) -> Iterable[Widget]:
        yield Horizontal(Vertical(self._status, self._board, self._legend), self._panel)

    def show(self, scene: Scene, with_panel: bool = True) -> None:
        self.scene = scene
        self._board.show(scene, self.overlays)
        if with_panel:
            self._panel.show(scene)
        self.show_status()

    def show_status(self) -> None:
        if self.scene is None:
            return
        status, legend = self._status_line(self.scene), self.legend(self.scene)
        if status != self._status_text:
            self._status.update(status, layout=False)
        if legend != self._legend_text:
            self._legend.update(legend, layout=False)
        self._status_text, self._legend_text = status, legend

    def announce(self, words: str) -> None:
        """Say what is being done before there is a scene."""
        self._status.update(Text(f" {words}", art.YELLOW))

    @property
    def awaits_key(self) -> bool:
        return False

    def pace(self) -> str:
        return f"{self.speed}/s"

    def set_paused(self, paused: bool) -> None:
        self.paused = paused
        self.show_status()

    def on_resize(self) -> None:
        self.set_class(self.app.size.width >= WIDE, "wide")
        self.set_paused(self.paused or self.too_small)
        self.call_after_refresh(self.show_status)

    def action_overlay(self, name: str) -> None:
        if name != "evader" or self.can_hide_evader:
            self.overlays = self.overlays._replace(**{name: not getattr(self.overlays, name)})
        if self.scene:
            self.show(self.scene)

    def action_speed(self, step: int) -> None:
        self.speed = SPEEDS[max(0, min(SPEEDS.index(self.speed) + step, len(SPEEDS) - 1))]
        self.show_status()

    def action_pause(self) -> None:
        self.set_paused(not self.paused or self.too_small)

    def action_help(self) -> None:
        self.set_paused(True)
        self.app.post_message(Open("help"))

    def legend(self, scene: Scene) -> Text:
        fills = self.shell.look.fills
        heat = [
            (" ", f"on {fill}") if fills else (mark, art.HEAT_INK)
            for fill, mark in zip(art.HEAT_FILLS, art.HEAT_MARKS, strict=True)
        ]
        sight = ("  ", f"on {art.VISION_FILL}") if fills else (2 * art.VISION_MARK, art.GREY)
        samples = {"belief": heat, "vision": [sight], "targets": [(art.TARGET, art.RED)]}
        line = Text(no_wrap=True)
        for name, sample in samples.items():
            line.append(f" {name[0]} ", f"bold {art.WHITE}")
            if getattr(self.overlays, name):
                line += Text.assemble((f"{name} ", art.SILVER), *sample, " ")
            else:
                line.append(f"{name} off ", art.GREY)
        return line.append(f" {self.pace()}", art.GREY)

    def _status_line(self, scene: Scene) -> Text:
        frame, scenario = scene.frame, scene.cast.scenario
        news = next((_NEWS[event] for event in _NEWS if event in frame.events), "")
        if frame.outcome:
            news = ending(scene)[0]
        elif self.paused:
            news = "PAUSED"
        elif self.awaits_key:
            news = "READY! Press an arrow"
        elif not news and (trick := scene.fresh_trick):
            news = f"FOOLED! +{trick.points}"
        elif not news and any("extra_life" in past.events for past in scene.past[-16:]):
            news = _NEWS["extra_life"]
        name = Text(scene.world.layout.name, art.SILVER)
        name.truncate(10, overflow="ellipsis")
        left = f" SCORE {frame.score:,}" if scene.world.arena.rules.dots else f" TICK {frame.tick}"
        right = name + Text(f" L{frame.level}" * (scenario.rules.levels > 1), art.SILVER)
        if scenario.rules.lives > 1:
            right.append(
                " " + ("●" * frame.lives if frame.lives < 6 else f"●x{frame.lives}"), art.YELLOW
            )
        width = self._status.size.width
        middle = (news, f"bold {art.YELLOW}") if news else (f"seed {scene.cast.seed}", art.GREY)
        indent = min((width - len(middle[0])) // 2, width - len(middle[0]) - right.cell_len - 2)
        line = Text.assemble((f"{left} ".ljust(indent), f"bold {art.WHITE}"), middle, no_wrap=True)
        return line + Text(" " * max(1, width - len(line) - right.cell_len - 1)) + right

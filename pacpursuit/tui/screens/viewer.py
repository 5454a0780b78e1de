"""The replay viewer: the live game's stage, with a timeline."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.timer import Timer
from textual.widget import Widget

from pacpursuit.files.replays.replay import Replay
from pacpursuit.tui.drawing.look import LEAST_HEIGHT
from pacpursuit.tui.drawing.scene import MEMORY, Cast, Scene
from pacpursuit.tui.screens.shell import Shell
from pacpursuit.tui.screens.stage import Stage
from pacpursuit.tui.widgets.timeline import Timeline


class Viewer(Stage):
    KEYS = "p:pause  ←→:step  ↑↓:event  0-9:seek  +/-:speed  e:hide  ?:help  q:quit"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,l,d,n,full_stop", "step(1)"),
        Binding("left,h,a,comma", "step(-1)"),
        Binding("pagedown,shift+right", "step(50)"),
        Binding("pageup,shift+left", "step(-50)"),
        Binding("down,j,right_square_bracket", "jump(1)"),
        Binding("up,k,left_square_bracket", "jump(-1)"),
        Binding("home,r", "tenths(0)"),
        Binding("end", "tenths(10)"),
        *(Binding(str(digit), f"tenths({digit})") for digit in range(10)),
    ]

    def __init__(self, shell: Shell, replay: Replay) -> None:
        super().__init__(shell, speed=8 if len(replay) > 60 else 2)
        self._replay, self._timeline, self.tick = replay, Timeline(replay), 0
        self._cast = Cast.of(replay)
        self._timer: Timer | None = None

    def body(self) -> Iterable[Widget]:
        yield from super().body()
        yield self._timeline

    def on_mount(self) -> None:
        self.seek(0)
        self.set_paused(False)

    def on_resize(self) -> None:
        # With no line to spare, the timeline takes that of the keys, and the maze stays whole.
        self.set_class(self.app.size.height <= LEAST_HEIGHT, "short")

    def seek(self, tick: int) -> None:
        replay = self._replay
        self.tick = tick = max(0, min(tick, len(replay) - 1))
        self.show(
            Scene(self._cast, replay[tick], replay.ticks[max(0, tick + 1 - MEMORY) : tick + 1])
        )
        self._timeline.show(tick)

    def set_paused(self, paused: bool) -> None:
        super().set_paused(paused)
        if self._timer:
            self._timer.stop()
        self._timer = None if paused else self.set_interval(1 / self.speed, self._play_on)

    def _play_on(self) -> None:
        self.seek(self.tick + 1)
        if self.tick == len(self._replay) - 1:
            self.set_paused(True)

    def action_pause(self) -> None:
        if self.paused and self.tick == len(self._replay) - 1:
            self.seek(0)
        super().action_pause()

    def action_speed(self, step: int) -> None:
        super().action_speed(step)
        self.set_paused(self.paused)

    def action_step(self, ticks: int) -> None:
        self.set_paused(True)
        self.seek(self.tick + ticks)

    def action_tenths(self, tenths: int) -> None:
        self.seek(round(tenths * (len(self._replay) - 1) / 10))

    def action_jump(self, way: int) -> None:
        ticks = [0, *self._timeline.moments, len(self._replay) - 1]
        at = bisect_right(ticks, self.tick) if way > 0 else bisect_left(ticks, self.tick) - 1
        self.action_step(ticks[max(0, min(at, len(ticks) - 1))] - self.tick)

    def on_timeline_sought(self, sought: Timeline.Sought) -> None:
        self.seek(sought.tick)

"""The replay viewer: the live game's stage, with a timeline."""

import asyncio
import time
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import pairwise

from textual.timer import Timer
from textual.widget import Widget

from pacpursuit.render.look import LEAST_HEIGHT
from pacpursuit.render.scene import Cast, Scene, is_news
from pacpursuit.storage.replays.replay import Replay
from pacpursuit.support import ReplayError
from pacpursuit.tui.screens.page import bind
from pacpursuit.tui.screens.stage import Stage
from pacpursuit.tui.shell import Failed, Shell
from pacpursuit.tui.widgets.timeline import Timeline

READING_SECONDS = 0.03


class Viewer(Stage):
    KEYS = "p:pause  ←→:step  ↑↓:event  u:next news  i:explain  ?:help  q:quit"
    BINDINGS = bind(step={"right,l,d,n,full_stop": 1, "left,h,a,comma": -1})
    BINDINGS += bind(step={"pagedown,shift+right": 50, "pageup,shift+left": -50})
    BINDINGS += bind(jump={"down,j,right_square_bracket": 1, "up,k,left_square_bracket": -1})
    BINDINGS += bind(tenths={"home,r": 0, "end": 10} | {str(n): n for n in range(10)})

    def __init__(self, shell: Shell, replay: Replay, tick: int = 0) -> None:
        super().__init__(shell, speed=8 if replay.expected > 60 else 2)
        self._replay, self._timeline, self.tick = replay, Timeline(replay), tick
        self._cast = Cast.of(replay)
        self._timer: Timer | None = None
        self._failed = False

    def body(self) -> Iterable[Widget]:
        yield from super().body()
        yield self._timeline

    def on_mount(self) -> None:
        self.seek(self.tick)
        self.set_paused(False)
        self.call_after_refresh(self.run_worker, self._read_the_rest)

    async def _read_the_rest(self) -> None:
        """A little at a time, so that a long replay can be watched while it is checked."""
        replay = self._replay
        while len(replay) < replay.expected:
            until = time.monotonic() + READING_SECONDS
            while time.monotonic() < until and len(replay) < replay.expected:
                if not self._read_to(len(replay)):
                    return
            await asyncio.sleep(READING_SECONDS / 5)
        self._timeline.redraw()

    def _read_to(self, tick: int) -> bool:
        if self._failed:
            return False
        try:
            self._replay.read_to(tick)
        except ReplayError as error:
            self._failed = True
            self.app.post_message(Failed(error, back=True))
        return not self._failed

    def on_resize(self) -> None:
        # With no line to spare, the timeline takes that of the keys, and the maze stays whole.
        self.set_class(self.app.size.height <= LEAST_HEIGHT, "short")

    def seek(self, tick: int) -> None:
        self._read_to(tick)
        self.tick = tick = max(0, min(tick, len(self._replay) - 1))
        self.show(Scene.of_replay(self._cast, self._replay, tick))
        self._timeline.show(tick)

    def set_paused(self, paused: bool) -> None:
        super().set_paused(paused)
        if self._timer:
            self._timer.stop()
        self._timer = None if paused else self.set_interval(1 / self.speed, self._play_on)

    def _play_on(self) -> None:
        if self.overlays.phase is not None:
            return
        self.seek(self.tick + 1)
        self.run_worker(self.play_animation())
        if self.tick == self._replay.expected - 1:
            self.set_paused(True)

    def action_pause(self) -> None:
        if self.paused and self.tick == self._replay.expected - 1:
            self.seek(0)
        super().action_pause()

    def action_speed(self, step: int) -> None:
        super().action_speed(step)
        self.set_paused(self.paused)

    def action_step(self, ticks: int) -> None:
        self.set_paused(True)
        self.seek(self.tick + ticks)

    def action_tenths(self, tenths: int) -> None:
        self.seek(round(tenths * (self._replay.expected - 1) / 10))

    def action_jump(self, way: int) -> None:
        if len(self._replay) < self._replay.expected and self._read_to(self._replay.expected):
            self._timeline.redraw()
        ticks = [0, *self._timeline.moments, len(self._replay) - 1]
        at = bisect_right(ticks, self.tick) if way > 0 else bisect_left(ticks, self.tick) - 1
        self.action_step(ticks[max(0, min(at, len(ticks) - 1))] - self.tick)

    def action_to_news(self, walk: bool = False) -> None:
        self._read_to(self._replay.expected)
        ticks = self._replay.ticks
        moved = (now.tick for before, now in pairwise(ticks[self.tick :]) if is_news(before, now))
        self.action_step(next(moved, len(ticks) - 1) - self.tick)
        if walk:
            self.call_after_refresh(self.action_walk)

    def on_timeline_sought(self, sought: Timeline.Sought) -> None:
        self.seek(sought.tick)

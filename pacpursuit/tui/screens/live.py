"""The screen of a live game, played or watched."""

import asyncio
import contextlib
import time
from collections import deque
from collections.abc import Iterable
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.drawing.keys import key_line
from pacpursuit.drawing.look import DOWN, LEFT, RIGHT, UP, Heading
from pacpursuit.drawing.placing import numbered_exits
from pacpursuit.drawing.scene import Scene
from pacpursuit.game.frame import Frame
from pacpursuit.support.compiled import when_compiling
from pacpursuit.support.errors import PacpursuitError
from pacpursuit.tui.background import in_background
from pacpursuit.tui.match import Match
from pacpursuit.tui.screens.shell import Failed, Open, Shell
from pacpursuit.tui.screens.stage import ANIMATIONS, Stage
from pacpursuit.tui.session import Session
from pacpursuit.tui.steering import Steering, open_cell
from pacpursuit.tui.widgets.brief import Brief
from pacpursuit.world.world import World

BOT_READY_SECONDS, ENDING_SECONDS = 0.3, 1.2
NOTE_SECONDS = 8
LESSON_SPEED = 6  # ticks a second
MOST_QUEUED = 3  # turn by turn; more would go on moving after a held key is let go

_WAYS = {"up": UP, "down": DOWN, "left": LEFT, "right": RIGHT}
_REAL_TIME_KEYS = "arrows:steer  x:stop  p:pause  i:explain  +/-:speed  r:restart  ?:help  q:quit"
_TURN_KEYS = "arrows:move  space:wait  m:real time  i:explain  r:restart  ?:help  q:quit"
_GRAPH_KEYS = "arrows:move  1-9:by number  tab:more  space:wait  z:zoom  ?:help  q:quit"
_WATCH_KEYS = "p:pause  n:step  i:explain  c:theories  z:zoom  +/-:speed  ?:help  q:quit"


class Live(Stage):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,w,k,W,K", "steer('up')"),
        Binding("down,s,j,S,J", "steer('down')"),
        Binding("left,a,h,A,H", "steer('left')"),
        Binding("right,d,l,D,L", "steer('right')"),
        Binding("x,X", "stand"),
        Binding("space", "space"),
        Binding("n,full_stop", "step"),
        Binding("m", "toggle_turns"),
        Binding("r", "restart"),
        Binding("tab", "more_exits", priority=True),
        *(Binding(str(number), f"exit({number})") for number in range(1, 10)),
    ]
    SESSION: ClassVar[type[Session]] = Session

    def __init__(self, shell: Shell, match: Match) -> None:
        self.match, self._human = match, match.evader is None or match.hunt
        small = match.scenario.rules.name == "grid" and match.scenario.mazes[0].size <= 500
        super().__init__(shell, speed=4 if small else LESSON_SPEED if match.lesson else 8)
        self.can_hide_evader = not self._human
        self.turns = self._human and (match.turns or match.scenario.rules.name == "grid")
        self.paused = match.turns and not self._human
        self.session: Session | None = None
        self._steering = Steering()
        self._asked: deque[Heading | int | None] = deque()  # see `_ask`
        self._wake = asyncio.Event()
        self._due = 0.0
        self._set_off = False  # whether a key has been pressed in this life
        self._brief = Brief()
        if self._human:
            self.overlays = self.overlays._replace(whole=False)
        self._planned = asyncio.Event()  # set while the scene has its own tick's reasons
        if match.lesson == 1:  # one idea at a time
            self.overlays = self.overlays._replace(belief=False, targets=False)
        if self._human and not match.scenario.mazes[0].rows:
            self.overlays = self.overlays._replace(exits=0)

    def body(self) -> Iterable[Widget]:
        if self.match.lesson:
            yield self._brief
        yield from super().body()

    def show(self, scene: Scene, with_panel: bool = True) -> None:
        super().show(scene, with_panel)
        if self.session and self.session.attempt:
            self._brief.show(self.session.attempt)

    @property
    def awaits_key(self) -> bool:
        ready = self.scene is not None and "ready" in self.scene.frame.events
        return ready and self._human and not self._set_off

    def on_mount(self) -> None:
        self._show_keys()
        self.announce("Loading…")
        self.run_worker(self._play())

    def on_unmount(self) -> None:
        if self.session:
            self.session.save_score()

    async def _play(self) -> None:
        try:
            session = self.session = self.shell.session = await in_background(self._begin)
            self.show(await in_background(session.plan))
            self._planned.set()
            for words in self.match.notes:
                self.notify(f"Note: {words}.", timeout=NOTE_SECONDS, markup=False)
            self._due = time.monotonic()
            while not session.is_over:
                move = await self._next_move(session)
                self._planned.clear()
                # The ghosts chose their moves after the last tick, so the screen need not wait.
                self.show(await in_background(partial(session.advance, move)), with_panel=False)
                self.show(await in_background(session.plan))
                self._planned.set()
                await self.play_animation()
            await in_background(session.finish)
        except PacpursuitError as error:
            self.app.post_message(Failed(error))
            return
        if ANIMATIONS.keys().isdisjoint(session.frame.events):
            await asyncio.sleep(ENDING_SECONDS)
        while not self.is_active:  # under the help
            await asyncio.sleep(0.2)
        session.match = self.match
        self.app.post_message(Open(session, replace=True))

    def _begin(self) -> Session:
        def progress(what: str, done: int, total: int) -> None:
            self.shell.soon(self.announce, f"{what}: {done / total:.0%}")

        notice = partial(self.shell.soon, self.announce, "Compiling, once only: up to 30 seconds…")
        if self.shell.compiling:
            notice()
        with when_compiling(notice):
            return self.SESSION(self.match, progress, self.shell.warn)

    async def _next_move(self, session: Session) -> int | None:
        """Wait until the next tick is due or asked for."""
        frame, world = session.frame, session.cast.scenario.world(session.frame.level)
        # From the last deadline, so that the time spent planning does not slow the game.
        self._due = max(self._due + self._delay(session), time.monotonic())
        if frame.between_lives:
            self._steering.stop()
            self._asked.clear()
            self._set_off = False
        while True:
            by_key = self.turns and not frame.between_lives
            if self._asked and not self.too_small:
                way, self._due = self._asked.popleft(), time.monotonic()
                if not by_key:
                    break
                session.took_turns = True
                move = self._cell_for(way, world, self.steered(frame))
                if move is not None:
                    return move
                continue
            waiting = self.awaits_key
            left = None if self.paused or by_key or waiting else self._due - time.monotonic()
            if left is not None and left <= 0:
                break
            self._wake.clear()
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._wake.wait(), left)
            if left is None:
                self._due = time.monotonic() + (0 if waiting else 1 / self.speed)
        if not self._human or frame.between_lives:
            return None
        return self._steered_move(world, self.steered(frame))

    def steered(self, frame: Frame) -> int:
        """The cell that a person's next step is from."""
        return frame.evader

    def _steered_move(self, world: World, cell: int) -> int | None:
        return self._steering.move(world, cell)

    def _cell_for(self, way: Heading | int | None, world: World, cell: int) -> int | None:
        if isinstance(way, int):
            exits = numbered_exits(world, cell, self.overlays.exits or 0)
            return exits[way - 1] if way <= len(exits) else None
        return cell if way is None else open_cell(world, cell, way)

    def _delay(self, session: Session) -> float:
        frame = session.frame
        if "ready" in frame.events:
            return 0 if self._human else BOT_READY_SECONDS
        return 1 / self.speed

    def pace(self) -> str:
        return "turns" if self.turns else super().pace()

    def set_paused(self, paused: bool) -> None:
        super().set_paused(paused)
        self._wake.set()

    def action_walk(self) -> None:
        async def when_planned() -> None:
            await self._planned.wait()
            Stage.action_walk(self)

        self.set_paused(True)
        self.run_worker(when_planned(), group="walk", exclusive=True)

    def action_steer(self, name: str) -> None:
        if not self._human or self.scene is None or self.too_small:
            return
        frame = self.scene.frame
        if self.turns:
            self._ask(_WAYS[name])
        elif not frame.between_lives:
            self._steering.press(_WAYS[name], self.scene.world, self.steered(frame))
            self._go()

    def _go(self) -> None:
        if self.awaits_key and not self.too_small:
            self._set_off = True
            self.set_paused(False)

    def action_exit(self, number: int) -> None:
        if self.overlays.exits is not None:
            self._ask(number)

    def action_more_exits(self) -> None:
        if self.overlays.exits is not None and self.scene:
            self.overlays = self.overlays._replace(exits=self.overlays.exits + 1)
            self.show(self.scene)

    def action_stand(self) -> None:
        if self.turns:
            self._ask(None)
        else:
            self._go()
        self._steering.stop()

    def action_space(self) -> None:
        if self.turns:
            self._ask(None)
        elif self.awaits_key:
            self._go()
        else:
            self.action_pause()

    def action_step(self) -> None:
        self.set_paused(not self.turns)
        self._ask(None)

    def action_toggle_turns(self) -> None:
        if self._human and self.overlays.exits is None:  # a graph has no straight on
            self.turns = not self.turns
            self.match = self.match._replace(turns=self.turns)
            self._steering.stop()
            self._show_keys()
            self.set_paused(self.too_small)

    def action_restart(self) -> None:
        self.app.post_message(Open(self.match, replace=True))

    def _ask(self, way: Heading | int | None) -> None:
        """Queue one tick: a way to go, a numbered exit, or None to stand or let a bot move."""
        between_lives = self.scene is None or self.scene.frame.between_lives
        if len(self._asked) < MOST_QUEUED and not (
            self.too_small or (self.turns and between_lives)
        ):
            self._asked.append(way)
        self.set_paused(self.too_small or (self.paused and not self.turns))

    def _show_keys(self) -> None:
        self.query_one("#keys", Static).update(key_line(self._keys()))

    def _keys(self) -> str:
        keys = _TURN_KEYS if self.turns else _REAL_TIME_KEYS if self._human else _WATCH_KEYS
        return keys if self.overlays.exits is None else _GRAPH_KEYS

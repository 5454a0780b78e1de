"""The screen of a live game, played or watched."""

import asyncio
import contextlib
import time
from collections import deque
from collections.abc import Iterable
from functools import partial
from typing import ClassVar

from textual import events
from textual.binding import Binding
from textual.widget import Widget

from pacpursuit.game.frame import Frame
from pacpursuit.memory.knowledge import Learner
from pacpursuit.render.look import DECOY, DOWN, LEFT, RIGHT, UP, Heading, progress_line
from pacpursuit.render.placing import numbered_exits
from pacpursuit.render.scene import Scene
from pacpursuit.support import PacpursuitError
from pacpursuit.tui.background import in_background
from pacpursuit.tui.commentary import commentary
from pacpursuit.tui.match import Match
from pacpursuit.tui.screens.page import bind
from pacpursuit.tui.screens.stage import ANIMATIONS, REPEAT_SECONDS, Stage
from pacpursuit.tui.session import Session
from pacpursuit.tui.shell import Failed, Open, Shell
from pacpursuit.tui.steering import Steering, against_traffic, open_cell
from pacpursuit.tui.widgets.lines import Brief
from pacpursuit.world import World

BOT_READY_SECONDS, ENDING_SECONDS = 0.3, 1.2
NOTE_SECONDS = 8
QUICK_SECONDS = 0.02  # for a tick and its plan, to be drawn together
# Turn by turn. A held key gets few, or it would go on moving long after it is let go.
MOST_QUEUED, MOST_HELD = 200, 10
BURST_SECONDS = 0.01  # no keyboard repeats a key this quickly

_WAYS = {"up": UP, "down": DOWN, "left": LEFT, "right": RIGHT}
_REAL_TIME_KEYS = "arrows:steer  x:stop  p:pause  i:explain  +/-:speed  r:restart  ?:help  q:quit"
_TURN_KEYS = "arrows:move  space:wait  m:real time  i:explain  r:restart  ?:help  q:quit"
_GRAPH_KEYS = "arrows:move  1-9:by number  tab:more  space:wait  z:zoom  ?:help  q:quit"
_WATCH_KEYS = "p:pause  n:step  u:next news  i:explain  +/-:speed  ?:help  q:quit"
_LEAVING_KEYS = "y:leave this game  any other key:stay"


class Live(Stage):
    BINDINGS = bind(steer={"up,w,k": "up", "down,s,j": "down"}, stand="x", space="space")
    BINDINGS += bind(steer={"left,a,h": "left", "right,d,l": "right"})
    BINDINGS += bind(step="n,full_stop", toggle_turns="m", restart="r", decoy="f", undoing="g")
    BINDINGS += bind(exit={str(number): number for number in range(1, 10)})
    BINDINGS += [Binding("tab", "more_exits", priority=True)]
    SESSION: ClassVar[type[Session]] = Session

    def __init__(self, shell: Shell, match: Match) -> None:
        self.match, self._human = match, match.evader is None or match.hunt
        small = match.scenario.rules.name == "grid" and match.scenario.mazes[0].size <= 500
        super().__init__(shell, speed=2 if small else 8)
        self.can_hide_evader = self.can_skip = not self._human
        self.turns = self._human and (match.turns or match.scenario.rules.name == "grid")
        self.paused = match.turns and not self._human
        self.session: Session | None = None
        self._steering, self._brief = Steering(match.hunt), Brief()
        self._asked: deque[Heading | int | None] = deque()  # see `_ask`
        self._wake = asyncio.Event()
        self._due = 0.0
        self._plans_slowly = self._loading = self._throwing = False
        self._set_off = False  # whether a key has been pressed in this life
        self._leaving: bool | None = None  # while the player is asked: whether it was paused
        self._seeking: bool | None = None  # while it runs on to news: whether to walk through that
        self._last_asked: tuple[object, float] = None, 0.0
        self._memory = Learner(match.scenario.blank_knowledge()) if match.series else None
        self._costs: list[float] = []  # of a series' games so far
        self._planned = asyncio.Event()  # set while the scene has its own tick's reasons
        if self._human:
            self.overlay(whole=False, exits=None if match.scenario.mazes[0].rows else 0)

    def body(self) -> Iterable[Widget]:
        if self.match.lesson or self.match.rung or self.match.guided:
            yield self._brief
        yield from super().body()

    def show(self, scene: Scene, with_panel: bool = True) -> None:
        if with_panel and self.session:
            self.fill_panel(scene, self.session)
        super().show(scene, with_panel)

    def fill_panel(self, scene: Scene, session: Session) -> None:
        """What the panel says beside the ghosts' own thoughts."""
        panel = self._panel
        panel.page, panel.words, panel.footer = commentary(scene, session, self._costs)

    @property
    def awaits_key(self) -> bool:
        ready = self.scene is not None and "ready" in self.scene.frame.events
        return ready and self._human and not self._set_off

    def on_mount(self) -> None:
        self._show_keys()
        self.announce("Loading…")
        self.start()

    def start(self) -> None:
        self.run_worker(self._play(), group="play", exclusive=True)

    def on_unmount(self) -> None:
        if self.session:
            self.session.save_score()

    async def _play(self) -> None:
        try:
            again = True
            while again:
                session = self.session = self.shell.session = await in_background(self._begin)
                await self._play_one(session)
                again = await self.after(session)
        except PacpursuitError as error:
            self.app.post_message(Failed(error))

    async def _play_one(self, session: Session) -> None:
        self._set_off = self._loading = False
        self._steering.stop()
        self.show(await in_background(session.plan))
        self._planned.set()
        for words in self.match.notes if not self._costs else ():
            self.notify(f"Note: {words}.", timeout=NOTE_SECONDS, markup=False)
        self._due = time.monotonic()
        while not session.is_over:
            await self.before_tick(session)
            move = await self._next_move(session)
            self._planned.clear()
            await self._show_tick(session, move)
            self._planned.set()
            if self._seeking is not None and self.scene and (self.scene.is_news or session.is_over):
                walk, self._seeking = self._seeking, None
                self.set_paused(True)
                if walk:
                    self.call_after_refresh(self.action_walk)
            await self.play_animation()
        await in_background(session.finish)

    async def _show_tick(self, session: Session, move: int | None) -> None:
        """The ghosts chose their moves after the last tick, so a slow plan need not hold it up."""
        began, decoy, self._throwing = time.monotonic(), self._throwing, False
        if self._plans_slowly:
            self.show(await in_background(partial(session.advance, move, decoy)), with_panel=False)
            scene = await in_background(session.plan)
        else:
            scene = await in_background(lambda: session.advance(move, decoy) and session.plan())
        self._plans_slowly = time.monotonic() - began > QUICK_SECONDS
        self.show(scene)

    async def before_tick(self, session: Session) -> None:
        """A screen may hold the game up here."""

    async def after(self, session: Session) -> bool:
        """Once a game is over. Returns whether this screen plays another."""
        if ANIMATIONS.keys().isdisjoint(session.frame.events):
            await asyncio.sleep(ENDING_SECONDS)
        self._costs.append(session.cost)
        if len(self._costs) < (self.match.series or 1):
            return True
        while not self.is_active:  # under the help
            await asyncio.sleep(0.2)
        session.match, session.costs = self.match, self._costs
        self.app.post_message(Open(session, replace=True))
        return False

    def _begin(self) -> Session:
        def announce(words: str) -> None:
            if self._loading:  # it may come late
                self.announce(words)

        def progress(what: str, done: int, total: int) -> None:
            self.shell.soon(announce, progress_line(what, done, total))

        self._loading = True
        return self.SESSION(self.match, progress, self.shell.warn, self._memory)

    async def _next_move(self, session: Session) -> int | None:
        """Wait until the next tick is due or asked for."""
        frame, world = session.frame, session.cast.scenario.world(session.frame.level)
        delay = 1 / self.speed
        if "ready" in frame.events:
            delay = 0 if self._human else BOT_READY_SECONDS
        # From the last deadline, so that the time spent planning does not slow the game.
        self._due = max(self._due + delay, time.monotonic())
        if frame.between_lives:
            self._steering.stop()
            self._asked.clear()
            self._set_off = False
        while True:
            by_key = self.turns and not frame.between_lives
            if self._seeking is not None:
                self._due = time.monotonic()
                break
            if self._asked and not self.too_small and self._leaving is None:
                way, self._due = self._asked.popleft(), time.monotonic()
                session.took_turns |= not frame.between_lives
                if not by_key:
                    break
                if (move := self._cell_for(way, world, self.steered(frame))) is not None:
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
            exits = numbered_exits(world, cell, self.overlays.exits or 0, self.match.hunt)
            return exits[way - 1] if way <= len(exits) else None
        return cell if way is None else open_cell(world, cell, way, self.match.hunt)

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

    def action_to_news(self, walk: bool = False) -> None:
        if self.can_skip and self.session and not self.session.is_over:
            self._seeking = walk
            self._wake.set()

    def action_back(self) -> None:
        """A person's game is too easily lost to a slip of the finger, so ask first."""
        session = self.session
        if not (self._human and session and session.frame.tick) or session.is_over:
            super().action_back()
            return
        self._leaving = self.paused
        self.set_paused(True)
        self._show_keys()

    def on_key(self, key: events.Key) -> None:
        if (was_paused := self._leaving) is not None:
            key.stop()
            self._leaving = None
            if key.key == "y":
                super().action_back()
                return
            self.set_paused(was_paused or self.too_small)
            self._show_keys()
            if key.key in _WAYS and not self.turns:
                self.action_steer(key.key)

    def news(self, scene: Scene) -> str:
        return "LEAVE? y or n" if self._leaving is not None else super().news(scene)

    def action_steer(self, name: str) -> None:
        if not self._human or self.scene is None or self.too_small:
            return
        frame = self.scene.frame
        if against_traffic(self.scene.world, self.steered(frame), _WAYS[name], self.match.hunt):
            self.tell("One way: you cannot go against the arrow.")
        if self.turns:
            self._ask(_WAYS[name])
        elif not frame.between_lives:
            self._steering.press(_WAYS[name], self.scene.world, self.steered(frame))
            self._go()

    def tell(self, words: str) -> None:
        """Why a key did nothing."""
        self.app.clear_notifications()
        self.notify(words, timeout=2)

    def _go(self) -> None:
        if self.awaits_key and not self.too_small:
            self._set_off = True
            self.set_paused(False)

    def action_decoy(self) -> None:
        if not (self._human and self.scene and self.scene.world.rules.decoys):
            return
        if (frame := self.scene.frame).decoy_cell is not None:
            self._throwing = True
            if self.turns:
                self._ask(None)
        elif frame.decoys:
            self.tell(f"They would not believe it. Stay quiet until a {DECOY} shows.")
        else:
            self.tell("No decoys are left. A trick earns one.")

    def action_undoing(self) -> None:
        if (session := self.session) and session.undoing and session.recorder.path:
            self.set_paused(not (self.awaits_key or self.turns))
            self.app.post_message(Open(session.recorder.path, tick=session.undoing[1]))

    def action_exit(self, number: int) -> None:
        if self.overlays.exits is not None:
            self._ask(number)

    def action_more_exits(self) -> None:
        if self.overlays.exits is not None and self.scene:
            self.overlay(exits=self.overlays.exits + 1)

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
        (last, when), self._last_asked = self._last_asked, (way, self._last_key[1])
        held = way == last and BURST_SECONDS < self._last_key[1] - when < REPEAT_SECONDS
        barred = self.too_small or (self.turns and between_lives)
        if len(self._asked) < (MOST_HELD if held else MOST_QUEUED) and not barred:
            self._asked.append(way)
        self.set_paused(self.too_small or (self.paused and not self.turns))

    def _show_keys(self) -> None:
        self.show_keys(self._keys() if self._leaving is None else _LEAVING_KEYS)

    def _keys(self) -> str:
        keys = _TURN_KEYS if self.turns else _REAL_TIME_KEYS if self._human else _WATCH_KEYS
        if self._human and self.match.scenario.rules.decoys:
            keys = keys.replace("i:explain", "f:decoy  o:expected").replace("  r:restart", "")
        return keys if self.overlays.exits is None else _GRAPH_KEYS

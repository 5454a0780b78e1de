"""The live screen, from the ghosts' side."""

from typing import Any

from rich.text import Text
from textual.binding import Binding

from pacpursuit.explain.narration import hint
from pacpursuit.game.catalogue import WORDS
from pacpursuit.game.frame import Frame
from pacpursuit.render import look as art
from pacpursuit.render.look import Heading
from pacpursuit.render.scene import Scene
from pacpursuit.tui.hunting import RUNGS, HuntSession
from pacpursuit.tui.match import Match
from pacpursuit.tui.screens.live import Live
from pacpursuit.tui.screens.page import bind
from pacpursuit.tui.session import Session
from pacpursuit.tui.shell import Shell
from pacpursuit.world import World
from pacpursuit.world.rules import SCAN_ORDER

_HINTED = -2  # asked for in place of a way: the order that the planner would give


class Hunt(Live):
    BINDINGS = bind(more_exits="0", hint="g", follow_hint="enter", scan="o", dash="f")
    BINDINGS += [Binding("tab", "next_ghost", priority=True)]
    SESSION = HuntSession
    session: HuntSession | None

    def __init__(self, shell: Shell, match: Match) -> None:
        super().__init__(shell, match)
        self.overlay(evader=False)
        self._rung = RUNGS[match.rung - 1] if match.rung else None
        self._dashing = False
        self._halfway: int | None = None  # the first step of a dash
        self._pending: int | None = None  # in real time, an order for the coming tick

    def show(self, scene: Scene, with_panel: bool = True) -> None:
        hinted = self.session is not None and scene.frame.tick in self.session.hinted
        scene = scene if hinted else _without_advice(scene)
        self.overlays = self.overlays._replace(evader=scene.frame.outcome is not None)
        opening = scene.frame.tick == 0 and not (hinted or self._rung)
        self._panel.page = Text(_opening(scene), art.YELLOW) if opening else None
        self._panel.words = hint(scene) if hinted else ""
        super().show(scene._replace(halfway=self._halfway), with_panel)

    def fill_panel(self, scene: Scene, session: Session) -> None:
        if rung := self._rung:
            task = "Steer ▼. Be as quick as the computer for ★★★. g is a hint, which costs one."
            self._brief.say(rung.title_line, rung.words, task)

    def legend(self, scene: Scene) -> Text:
        if not self._dashing:
            return super().legend(scene)
        words = "give two steps" if self.turns else "two steps a tick"
        return Text(f" DASH: {words}. f cancels.", f"bold {art.CYAN}")

    def steered(self, frame: Frame) -> int:
        assert self.session is not None
        return frame.ghosts[self.session.yours] if self._halfway is None else self._halfway

    def action_next_ghost(self) -> None:
        if (session := self.session) and self.scene and self._planned.is_set():
            session.yours = (session.yours + 1) % len(self.scene.frame.ghosts)
            self._halfway = self._pending = None
            self._steering.stop()
            self.show(session.scene)

    def action_hint(self) -> None:
        async def when_planned() -> None:
            await self._planned.wait()
            if (session := self.session) and session.frame.decision:
                session.hinted.add(session.frame.tick)
                self.show(session.scene)

        self.set_paused(self.paused or not (self.turns or self.awaits_key))
        self.run_worker(when_planned(), group="hint", exclusive=True)

    def action_follow_hint(self) -> None:
        if self.session and self.session.frame.tick in self.session.hinted:
            self._order(_HINTED)

    def action_scan(self) -> None:
        if self.match.scenario.rules.scan_range is not None:
            self._order(SCAN_ORDER)

    def action_dash(self) -> None:
        if self.match.scenario.rules.dash_notice is not None and self.scene:
            self._dashing, self._halfway = not self._dashing, None
            self.show(self.scene)

    def _order(self, order: int) -> None:
        if self.turns:
            self._ask(order)
        else:
            self._pending = order
            self._go()
            self.set_paused(self.too_small)

    def _cell_for(self, way: Heading | int | None, world: World, cell: int) -> int | None:
        assert self.session is not None and self.scene is not None
        own, decision = self.session.frame.ghosts[self.session.yours], self.session.frame.decision
        move: int | None
        if way == _HINTED:
            move = decision.orders[self.session.yours] if decision else own
        elif way is None or way == SCAN_ORDER:
            move = own if way is None else SCAN_ORDER
        elif (move := super()._cell_for(way, world, cell)) is None:
            return None
        elif self._dashing and self._halfway is None:
            self._halfway = move
            self.show(self.scene)
            return None
        self._dashing, self._halfway = self._dashing and not self.turns, None
        return move

    def _steered_move(self, world: World, cell: int) -> int | None:
        if (order := self._pending) is not None:
            self._pending = None
            return self._cell_for(order, world, cell)
        move = self._steering.move(world, cell)
        return self._steering.move(world, move) if self._dashing else move

    def _keys(self) -> str:
        rules, graph = self.match.scenario.rules, self.overlays.exits is not None
        keys = ["arrows/1-9:move" if graph else "arrows:move"]
        keys += ["space:wait" if self.turns else "x:stop"]
        keys += ["o:scan"] * (rules.scan_range is not None)
        keys += ["f:dash"] * (rules.dash_notice is not None)
        keys += ["tab:ghost"] * (len(self.match.scenario.mazes[0].homes) > 1)
        keys += ["g:hint", *["i:explain"] * (not rules.has_actions)]
        return "  ".join([*keys, "?:help", "q:quit"])


def _without_advice(scene: Scene) -> Scene:
    """What the planner would do with your ghost is a hint, which must be asked for."""
    frame, yours = scene.frame, scene.yours
    if frame.decision is None or yours is None:
        return scene
    changes: dict[str, Any] = {"catch_chance": None}
    for name, neutral in (("moves", frame.ghosts[yours]), ("targets", None), ("roles", "search")):
        each = getattr(frame.decision, name)
        changes[name] = (*each[:yours], neutral, *each[yours + 1 :])
    return scene._replace(frame=frame.decided(frame.decision._replace(**changes)))


def _opening(scene: Scene) -> str:
    rules, goals = scene.world.rules, bool(scene.cast.names.letters)
    soon = "before it eats every dot" if scene.frame.dots_left else "as soon as you can"
    actions = " A capture on green costs extra." * bool(scene.world.layout.zones)
    actions += f" o scans {rules.scan_range} cells." * (rules.scan_range is not None)
    actions += " f dashes." * (rules.dash_notice is not None)
    soon = "before it reaches its lettered goal" if goals else soon
    what = "each goal" if goals else "each way to play"
    return str(WORDS["hunt"]).format(soon=soon, what=what, actions=actions)

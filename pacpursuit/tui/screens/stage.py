"""The screen that play, watch and replay share: status line, board, legend and panel."""

import asyncio
import contextlib
from collections.abc import Iterable
from functools import cache, partial
from itertools import pairwise
from typing import Any

from rich.text import Text
from textual import events
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from pacpursuit.explain.narration import ending
from pacpursuit.explain.portrait import expected_way
from pacpursuit.render import look as art
from pacpursuit.render.scene import Exhibit, Moment, Overlays, Scene
from pacpursuit.tui.screens.page import Page, bind
from pacpursuit.tui.shell import Open, Shell
from pacpursuit.tui.widgets.lines import Board, Lines
from pacpursuit.tui.widgets.panel import Panel

SPEEDS = (1, 2, 4, 6, 8, 12, 16, 32)  # ticks a second
ANIMATIONS = {"caught": 1.3, "cleared": 1.3, "ghost": 0.45}  # seconds, by event
ANIMATION_STEPS = 12
REPEAT_SECONDS = 0.12  # a key that comes again sooner is being held, and skips nothing

_NEWS = {"caught": "CAUGHT", "cleared": "LEVEL CLEAR!", "ready": "READY!"}


class Stage(Page):
    BINDINGS = bind(overlay={"v": "vision", "b": "belief", "t": "targets", "e": "evader"})
    BINDINGS += bind(expect="o", next_theory="c", zoom="z", walk="i", to_news="u")
    BINDINGS += bind(help="question_mark,f1", pause="p,space")
    BINDINGS += bind(speed={"plus,equals_sign": 1, "minus,underscore": -1})
    can_hide_evader = can_skip = True

    prompt = "READY! Press an arrow"

    def __init__(self, shell: Shell, speed: int) -> None:
        super().__init__(shell)
        self.speed, self.paused = speed, False
        self.scene: Scene | None = None
        self.overlays = Overlays(whole=None)
        self._expecting = False
        self._theory: int | None = None  # the one whose own heat is shown
        self._skip, self._last_key = asyncio.Event(), ("", 0.0)
        self._status, self._legend = Lines(id="status"), Lines(id="legend")
        self._board, self._panel = Board(self.shell.look), Panel(self.shell.look)

    def body(self) -> Iterable[Widget]:
        yield Horizontal(Vertical(self._status, self._board, self._legend), self._panel)

    def show(self, scene: Scene, with_panel: bool = True) -> None:
        self.scene = scene
        overlays = self.overlays
        if self._theory is not None and scene.mind:
            overlays = overlays._replace(exhibit=Exhibit(scene.mind.belief.location[self._theory]))
        elif arrows := self._expected(scene):
            assert scene.frame.heat is not None
            overlays = overlays._replace(exhibit=Exhibit(scene.frame.heat, arrows=arrows))
        self._board.show(scene, overlays)
        if with_panel:
            self._panel.show(scene)
        self.show_status()

    def _expected(self, scene: Scene) -> list[tuple[int, int]]:
        """The opening that the ghosts know, as a life starts; or if asked, the way on."""
        opening = scene.world.layout.expected * ("ready" in scene.frame.events)
        return [*pairwise(opening)] or (expected_way(scene) if self._expecting else [])

    def action_expect(self) -> None:
        self._expecting = not self._expecting
        self.overlay()

    def overlay(self, **changes: Any) -> None:
        """Change what is drawn over the board, and show that if there is a scene."""
        self.overlays = self.overlays._replace(**changes)
        if self.scene:
            self.show(self.scene)

    async def play_animation(self) -> None:
        """Show what has just happened, if it has an animation, until that ends or a key is hit."""
        scene = self.scene
        if scene is None or not (events := ANIMATIONS.keys() & scene.frame.events):
            return
        self._skip.clear()
        for step in range(ANIMATION_STEPS):
            if self._skip.is_set() or self.scene is not scene:
                break
            self.overlays = self.overlays._replace(phase=step / ANIMATION_STEPS)
            self.show(scene, with_panel=False)
            with contextlib.suppress(TimeoutError):
                seconds = max(map(ANIMATIONS.__getitem__, events)) / ANIMATION_STEPS
                await asyncio.wait_for(self._skip.wait(), seconds)
        self.overlays = self.overlays._replace(phase=None)
        self.show(self.scene or scene, with_panel=False)

    def on_key(self, key: events.Key) -> None:
        (name, when), self._last_key = self._last_key, (key.key, key.time)
        if key.key != name or key.time - when > REPEAT_SECONDS:
            self._skip.set()
        if key.key == "space" and self.overlays.phase is not None:
            key.stop()  # it is meant to skip, and not to pause

    def show_status(self) -> None:
        if self.scene:
            self._status.show_text(self._status_line(self.scene))
            self._legend.show_text(self.legend(self.scene))

    def announce(self, words: str) -> None:
        """Say what is being done before there is a scene."""
        self._status.show_text(Text(f" {words}", art.YELLOW))

    @property
    def awaits_key(self) -> bool:
        return False

    def pace(self) -> str:
        return f"{self.speed}/s"

    def set_paused(self, paused: bool) -> None:
        self.paused = paused
        self.show_status()

    def on_resize(self) -> None:
        self.set_paused(self.paused or self.too_small)
        self.call_after_refresh(self.show_status)

    def action_overlay(self, name: str) -> None:
        if name != "evader" or self.can_hide_evader:
            self.overlay(**{name: not getattr(self.overlays, name)})

    def action_next_theory(self) -> None:
        if self.scene:
            following = 0 if self._theory is None else self._theory + 1
            self._theory = following if following < len(self.scene.frame.posterior) else None
            self.overlay(belief=True)

    def action_zoom(self) -> None:
        self.overlay(whole=not self._board.is_whole)

    def action_walk(self) -> None:
        if self.scene and self.scene.mind and self.is_active:
            self.set_paused(True)
            onward = partial(self.action_to_news, True) if self.can_skip else None
            self.app.post_message(Open(Moment(self.scene, self.overlays, onward)))

    def action_to_news(self, walk: bool = False) -> None:
        """Go on to the next tick on which a bar moves, and perhaps walk through it."""

    def action_speed(self, step: int) -> None:
        self.speed = SPEEDS[max(0, min(SPEEDS.index(self.speed) + step, len(SPEEDS) - 1))]
        self.show_status()

    def action_pause(self) -> None:
        self.set_paused(not self.paused or self.too_small)

    def action_help(self) -> None:
        self.set_paused(True)
        self.app.post_message(Open("help"))

    def legend(self, scene: Scene) -> Text:
        if self._theory is not None:
            name = scene.cast.names.hypotheses[self._theory]
            chance = scene.frame.posterior[self._theory]
            words = f"where it may be, if '{name}' is true" if chance else f"'{name}' is ruled out"
            return Text.assemble((" c ", f"bold {art.WHITE}"), (words, art.YELLOW), no_wrap=True)
        if self._expecting:
            words = "arrows: the way that they expect next"
            return Text.assemble((" o ", f"bold {art.WHITE}"), (words, art.YELLOW), no_wrap=True)
        shown = self.overlays.belief, self.overlays.vision, self.overlays.targets
        return _legend(self.shell.look.fills, shown, self.pace())

    def news(self, scene: Scene) -> str:
        """For the middle of the status line."""
        frame = scene.frame
        if frame.outcome:
            return ending(scene)[0]
        if self.paused or self.awaits_key:
            return "PAUSED" if self.paused else self.prompt
        if news := next((_NEWS[event] for event in _NEWS if event in frame.events), ""):
            return news
        if any("habit_broken" in past.events for past in scene.past[-16:]):
            return f"HABIT BROKEN! +{scene.world.rules.habit_points}"
        if trick := scene.fresh_trick:
            return f"FOOLED! +{trick.points}"
        return "EXTRA LIFE!" * any("extra_life" in past.events for past in scene.past[-16:])

    def _status_line(self, scene: Scene) -> Text:
        frame, scenario, news = scene.frame, scene.cast.scenario, self.news(scene)
        name = Text(scene.world.layout.name, art.SILVER)
        name.truncate(10, overflow="ellipsis")
        scored = scene.world.arena.rules.dots and scene.yours is None
        left = f" SCORE {frame.score:,}" if scored else f" TICK {frame.tick}"
        seed = "" if scene.cast.seed is None else f"seed {scene.cast.seed}"
        right = name + Text(f" L{frame.level}" * (scenario.rules.levels > 1), art.SILVER)
        if scenario.rules.lives > 1:
            lives = "●" * frame.lives if frame.lives < 6 else f"●x{frame.lives}"
            right.append(f" {lives}", art.YELLOW)
        width = self._status.size.width
        middle = (news, f"bold {art.YELLOW}") if news else (seed, art.GREY)
        indent = min((width - len(middle[0])) // 2, width - len(middle[0]) - right.cell_len - 2)
        line = Text.assemble((f"{left} ".ljust(indent), f"bold {art.WHITE}"), middle, no_wrap=True)
        return line + Text(" " * max(1, width - len(line) - right.cell_len - 1)) + right


@cache
def _legend(fills: bool, shown: tuple[bool, ...], pace: str) -> Text:
    heat = [
        (" ", f"on {fill}") if fills else (mark, art.HEAT_INK)
        for fill, mark in zip(art.HEAT_FILLS, art.HEAT_MARKS, strict=True)
    ]
    sight = ("  ", f"on {art.VISION_FILL}") if fills else (2 * art.VISION_MARK, art.GREY)
    aim = art.TARGET, art.RED
    parts = ("b", "their guess", heat), ("v", "in sight", [sight]), ("t", "aim", [aim])
    line = Text(no_wrap=True)
    for (key, words, sample), on in zip(parts, shown, strict=True):
        line.append(f" {key} ", f"bold {art.WHITE}")
        lit = Text.assemble((f"{words} ", art.SILVER), *sample, " ")
        line += lit if on else Text(f"{words} off ", art.GREY)
    return line.append(f" {pace}", art.GREY)

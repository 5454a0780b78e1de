"""The application: which screen is open, and what is said after the last one closes.

Screens that need the engine are imported when they open, so that the menu appears at once.
"""

import asyncio
import contextlib
import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from rich.segment import Segment
from textual import events
from textual.app import App
from textual.binding import Binding, BindingType
from textual.color import Color
from textual.filter import LineFilter

from pacpursuit.render.look import TO_ASCII, Look
from pacpursuit.support import PacpursuitError
from pacpursuit.tui.background import in_background
from pacpursuit.tui.match import Match
from pacpursuit.tui.screens.help import Help, Minds
from pacpursuit.tui.screens.menu import Menu, MoreSettings
from pacpursuit.tui.screens.page import Page
from pacpursuit.tui.shell import Failed, Open, PageName, Shell

if TYPE_CHECKING:
    from pacpursuit.render.scene import Moment
    from pacpursuit.storage.replays.replay import Replay
    from pacpursuit.tui.session import Session

    Opening = PageName | Match | Replay | Session | Moment

_BY_PLACE = str.maketrans("йцукенгшщзфывапролдячсмитьі", "qwertyuiopasdfghjklzxcvbnms")


class AsciiOnly(LineFilter):
    """Swaps each drawing character for an ASCII one, on every screen."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(text.translate(TO_ASCII), style) for text, style, _ in segments]


class PursuitApp(App[None]):
    TITLE = "pacpursuit"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c,ctrl+q", "quit", priority=True)]

    def __init__(self, opening: "Opening", ascii_only: bool = False) -> None:
        no_colour = "NO_COLOR" in os.environ
        super().__init__(ansi_color=no_colour)
        self._opening = opening
        self._ascii: list[LineFilter] = [AsciiOnly()] if ascii_only else []
        rich_colour = self.console.color_system in ("256", "truecolor") and not no_colour
        self.shell = Shell(self, Look(fills=rich_colour, blocks=not (ascii_only or no_colour)))
        self.failure: Exception | None = None

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii]

    def on_mount(self) -> None:
        self.shell.loop = asyncio.get_running_loop()
        self.push_screen(self._page(self._opening))

    async def on_event(self, event: events.Event) -> None:
        """A letter counts whatever its case, and on a Cyrillic keyboard by its place."""
        if isinstance(event, events.Key) and (letter := (event.character or "").lower()).isalpha():
            event.key = letter.translate(_BY_PLACE)
            if not (event.key.isascii() or event.is_forwarded):
                self.clear_notifications()
                self.notify("The keys are Latin letters: switch your keyboard's layout.")
        await super().on_event(event)

    def hang_up(self) -> None:
        """Quit as for Ctrl+C. Safe from any thread, and from a signal's handler."""
        if self.shell.loop is None:
            raise KeyboardInterrupt
        with contextlib.suppress(RuntimeError):
            self.shell.loop.call_soon_threadsafe(self.exit)

    def on_open(self, message: Open) -> None:
        if isinstance(message.what, Path):
            self._open_replay(message.what, message.tick)
        elif message.replace:
            self.switch_screen(self._page(message.what))
        else:
            self.push_screen(self._page(message.what))

    def on_back(self) -> None:
        if len(self.screen_stack) > 2:  # the first is Textual's own, and blank
            self.pop_screen()
        else:
            self.exit()

    def on_failed(self, message: Failed) -> None:
        """Go back to the menu and say why; with no menu, end with the error."""
        if message.back and len(self.screen_stack) > 2:
            self.pop_screen()
        elif self._opening == "menu":
            while type(self.screen) is not Menu:
                self.pop_screen()
        else:
            self.failure = message.error
            self.exit()
            return
        self.notify(str(message.error), severity="error", timeout=10, markup=False)

    def parting_notes(self) -> list[str]:
        """For the terminal, once it has been given back."""
        notes = []
        if (session := self.shell.session) and not session.match.lesson:
            session.save_score()
            score = f", score {session.frame.score:,}."
            notes.append(f"Seed {session.seed}" + ("." if session.match.hunt else score))
            notes += [session.shared] * bool(session.shared)
            if session.recorder.path:
                notes.append(f"Replay: {session.recorder.path}")
        return self.shell.warnings + notes

    def _page(self, what: "Opening", tick: int = 0) -> Page:
        if what in ("replays", "scores"):
            from pacpursuit.tui.screens.lists import Browser, Scores

            return (Browser if what == "replays" else Scores)(self.shell)
        if isinstance(what, str):
            pages = {"menu": Menu, "help": Help, "minds": Minds, "settings": MoreSettings}
            return pages[what](self.shell)
        if isinstance(what, Match):
            return self._game_page(what)
        from pacpursuit.storage.replays.replay import Replay

        if isinstance(what, Replay):
            from pacpursuit.tui.screens.viewer import Viewer

            return Viewer(self.shell, what, tick)
        from pacpursuit.render.scene import Moment
        from pacpursuit.tui.screens import debrief, walk

        if isinstance(what, Moment):
            return walk.Walk(self.shell, what)
        return (debrief.HuntDebrief if what.match.hunt else debrief.Debrief)(self.shell, what)

    def _game_page(self, match: Match) -> Page:
        from pacpursuit.tui.screens.live import Live

        if not (match.lesson or match.hunt or match.guided):
            return Live(self.shell, match)
        from pacpursuit.tui import lessons
        from pacpursuit.tui.screens import guided, hunt, lesson

        if match.lesson:
            is_duel = lessons.LESSONS[match.lesson - 1].name == lessons.DUEL
            return (lesson.Duel if is_duel else lesson.LessonScreen)(self.shell, match)
        return (hunt.Hunt if match.hunt else guided.Guided)(self.shell, match)

    def _open_replay(self, path: Path, tick: int) -> None:
        def read() -> "Replay":
            from pacpursuit.storage.replays.replay import OPENING_TICKS, Replay

            return Replay(path, up_to=tick + OPENING_TICKS)

        async def load() -> None:
            asked_from = self.screen
            try:
                replay = await in_background(read)
            except PacpursuitError as error:
                self.notify(str(error), severity="error", timeout=10, markup=False)
            else:
                if asked_from.is_active:
                    self.clear_notifications()
                    self.push_screen(self._page(replay, tick))

        self.notify("Opening the replay…", timeout=2)
        self.run_worker(load(), group="replay", exclusive=True)

    def _handle_exception(self, error: Exception) -> None:
        # Textual would print a traceback; the command line reports it in a line instead.
        self.failure = getattr(error, "error", error)
        super()._handle_exception(error)
        self._exit_renderables.clear()

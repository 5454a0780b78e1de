"""The application: which screen is open, and what is said after the last one closes.

Screens that need the engine are imported when they open, so that the menu appears at once.
"""

import asyncio
import contextlib
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, Literal

from textual.app import App
from textual.binding import Binding, BindingType
from textual.filter import LineFilter

from pacpursuit.support.errors import PacpursuitError
from pacpursuit.tui.background import in_background
from pacpursuit.tui.look import AsciiOnly, Look
from pacpursuit.tui.match import Match
from pacpursuit.tui.menu import Menu

if TYPE_CHECKING:
    from pacpursuit.files.replay import Replay
    from pacpursuit.tui.session import Session

    Opening = Literal["menu", "replays"] | Match | Replay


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
        self.look = Look(fills=rich_colour, blocks=not (ascii_only or no_colour))
        self.compiling = False
        self.session: Session | None = None  # the latest game
        self.failure: Exception | None = None
        self._warnings: list[str] = []

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii]

    def on_mount(self) -> None:
        self._events = asyncio.get_running_loop()
        if isinstance(self._opening, Match):
            self.open_match(self._opening)
        elif self._opening == "menu":
            self.push_screen(Menu())
        elif isinstance(self._opening, str):
            self.open_list(self._opening)
        else:
            self._view(self._opening)

    def open_match(self, match: Match, replace: bool = False) -> None:
        from pacpursuit.tui.live import Live

        if replace:
            self.switch_screen(Live(match))
        else:
            self.push_screen(Live(match))

    def open_list(self, name: str) -> None:
        from pacpursuit.tui.lists import Browser, Scores

        self.push_screen(Browser() if name == "replays" else Scores())

    def open_replay(self, path: Path) -> None:
        def read() -> "Replay":
            from pacpursuit.files.replay import Replay
            from pacpursuit.support.compiled import when_compiling

            with when_compiling(lambda: self.soon(self.notify, "Compiling, once only…")):
                return Replay(path)

        async def load() -> None:
            asked_from = self.screen
            try:
                replay = await in_background(read)
            except PacpursuitError as error:
                self.notify(str(error), severity="error", timeout=10, markup=False)
            else:
                if asked_from.is_active:
                    self.clear_notifications()
                    self._view(replay)

        self.notify("Opening the replay…", timeout=2)
        self.run_worker(load(), group="replay", exclusive=True)

    def go_back(self) -> None:
        if len(self.screen_stack) > 2:  # the first is Textual's own, and blank
            self.pop_screen()
        else:
            self.exit()

    def fail(self, error: PacpursuitError) -> None:
        """Go back to the menu and say why; with no menu, end with the error."""
        if self._opening != "menu":
            self.failure = error
            self.exit()
            return
        while not isinstance(self.screen, Menu):
            self.pop_screen()
        self.notify(str(error), severity="error", timeout=10, markup=False)

    def soon(self, action: Callable[[str], object], words: str) -> None:
        """Show some words. Safe from any thread, and after the screen has closed."""
        with contextlib.suppress(RuntimeError):
            self._events.call_soon_threadsafe(self.call_later, action, words)

    def warn(self, warning: str) -> None:
        words = f"Warning: {warning}"
        if words not in self._warnings:
            self._warnings.append(words)
            self.soon(lambda text: self.notify(text, severity="warning", markup=False), words)

    def parting_notes(self) -> list[str]:
        """For the terminal, once it has been given back."""
        notes = []
        if session := self.session:
            session.save_score()
            notes.append(f"Seed {session.cast.seed}, score {session.frame.score:,}.")
            if session.recorder.path:
                notes.append(f"Replay: {session.recorder.path}")
        return self._warnings + notes

    def _view(self, replay: "Replay") -> None:
        from pacpursuit.tui.viewer import Viewer

        self.push_screen(Viewer(replay))

    def _handle_exception(self, error: Exception) -> None:
        # Textual would print a traceback; the command line reports it in a line instead.
        self.failure = getattr(error, "error", error)
        super()._handle_exception(error)
        self._exit_renderables.clear()

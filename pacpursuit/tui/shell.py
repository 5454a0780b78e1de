"""What a screen is given by the app, and the messages by which it asks for another screen."""

import asyncio
import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from textual.app import App
from textual.message import Message

from pacpursuit.render.look import Look
from pacpursuit.support import PacpursuitError
from pacpursuit.tui.match import Match

if TYPE_CHECKING:
    from pacpursuit.render.scene import Moment
    from pacpursuit.tui.session import Session

PageName = Literal["menu", "replays", "scores", "help", "minds", "settings"]


class Shell:
    """What outlasts any one screen."""

    def __init__(self, app: App[Any], look: Look) -> None:
        self._app, self.look = app, look
        self.loop: asyncio.AbstractEventLoop | None = None  # once the app runs
        self.session: Session | None = None  # the latest game
        self.warnings: list[str] = []
        self.choices: dict[str, str] = {}  # the menu's, in case they cannot be saved

    def soon(self, action: Callable[[str], object], words: str) -> None:
        """Show some words. Safe from any thread, and after the screen has closed."""
        assert self.loop is not None
        with contextlib.suppress(RuntimeError):
            self.loop.call_soon_threadsafe(self._app.call_later, action, words)

    def warn(self, warning: str) -> None:
        words = f"Warning: {warning}"
        if words not in self.warnings:
            self.warnings.append(words)
            self.soon(lambda text: self._app.notify(text, severity="warning", markup=False), words)


@dataclass
class Open(Message):
    """A page by name, a new game, a finished one's debrief, a walk, or the replay in a file."""

    what: "PageName | Match | Session | Moment | Path"
    replace: bool = False  # in place of the screen that asks
    tick: int = 0  # where a replay begins


class Back(Message):
    pass


@dataclass
class Failed(Message):
    error: PacpursuitError
    back: bool = False  # to the screen below, if there is one

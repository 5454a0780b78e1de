"""After a lesson: whether its goal was met, and what comes next."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.drawing import look as art
from pacpursuit.drawing.keys import key_line
from pacpursuit.files.preferences import read_preferences
from pacpursuit.files.scenarios.loading import load
from pacpursuit.game.choice import Choice
from pacpursuit.tui.lessons import LESSONS, Attempt
from pacpursuit.tui.match import Match
from pacpursuit.tui.screens.page import Page
from pacpursuit.tui.screens.shell import Open, Shell


class Marks(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter,space", "go_on"),
        Binding("r", "again"),
        Binding("n", "next"),
    ]

    def __init__(self, shell: Shell, attempt: Attempt, turns: bool) -> None:
        super().__init__(shell)
        self._attempt, self._lesson, self._turns = attempt, attempt.lesson, turns

    def body(self) -> Iterable[Widget]:
        lesson, attempt = self._lesson, self._attempt
        if not attempt.won:
            headline, words = "NOT YET", f"{attempt.failure} {lesson.hint}"
            keys = "enter:try again  n:skip it  q:leave"
        elif lesson.number < len(LESSONS):
            headline, words = "WELL DONE!", f"Next: {LESSONS[lesson.number].title}."
            keys = "enter:next lesson  r:this one again  q:leave"
        else:
            headline, words = "WELL DONE!", "That is all of it. Eat, vanish, and be somewhere else."
            keys = "enter:play a game  r:this one again  q:leave"
        lines = (
            Text(headline, f"bold {art.YELLOW}"),
            Text(f"Lesson {lesson.number} of {len(LESSONS)}: {lesson.title}\n", art.GREY),
            Text(f"{words}\n", art.WHITE),
            key_line(keys),
        )
        yield Static(Text("\n").join(lines), classes="card")

    def action_go_on(self) -> None:
        (self.action_next if self._attempt.won else self.action_again)()

    def action_again(self) -> None:
        self.app.post_message(Open(self._lesson.match(self._turns), replace=True))

    def action_next(self) -> None:
        if self._lesson.number < len(LESSONS):
            match = LESSONS[self._lesson.number].match(self._turns)
        else:
            scenario = load("classic", difficulty=read_preferences().difficulty).scenario
            match = Match(scenario, Choice(scenario.ghosts), None)
        self.app.post_message(Open(match, replace=True))

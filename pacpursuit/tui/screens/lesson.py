"""A lesson: the live screen, with its words above the board, where its result is shown too."""

from rich.text import Text

from pacpursuit.game.choice import Choice
from pacpursuit.render.scene import Scene
from pacpursuit.scenario.loading import load
from pacpursuit.storage.preferences import read_preferences
from pacpursuit.tui.lessons import LESSONS
from pacpursuit.tui.match import Match
from pacpursuit.tui.screens.live import Live
from pacpursuit.tui.screens.page import bind
from pacpursuit.tui.session import Session
from pacpursuit.tui.shell import Open, Shell

LESSON_SPEED = 6  # ticks a second


class LessonScreen(Live):
    BINDINGS = bind(go_on="enter")

    def __init__(self, shell: Shell, match: Match) -> None:
        super().__init__(shell, match)
        self._lesson = LESSONS[(match.lesson or 1) - 1]
        self._won: bool | None = None  # None until it is over
        self.speed, self._panel.theories = LESSON_SPEED, self._lesson.theories
        if match.lesson == 1:  # one idea at a time
            self.overlay(belief=False, targets=False)
            self._panel.doings = False

    def fill_panel(self, scene: Scene, session: Session) -> None:
        lesson, attempt = self._lesson, session.attempt
        assert attempt is not None
        if lesson.number == 1:
            self._panel.page = _SLEEPING
        if attempt.is_over and self._won is None:  # Enter need not wait for an animation
            self._won = attempt.won
            self._show_keys()
        if not attempt.is_over:
            done, needed = attempt.progress
            self.say(lesson.words, f"Goal: {lesson.goal} " + f"{done}/{needed}" * (needed > 1))
        elif attempt.won:
            self.well_done()
        else:
            self.say(f"{attempt.failure} {lesson.hint}", "NOT YET. Press Enter to try again.")

    def say(self, words: str, task: str) -> None:
        self._brief.say(self._lesson.title_line, words, task)

    def well_done(self) -> None:
        onward = "the next lesson" if self._lesson.number < len(LESSONS) else "a real game"
        self.say(self._lesson.moral, f"WELL DONE! Press Enter for {onward}.")

    def news(self, scene: Scene) -> str:
        verdict = "WELL DONE!" if self._won else "NOT YET"
        return super().news(scene) if self._won is None else verdict

    async def after(self, session: Session) -> bool:
        self.show_status()
        return False

    def action_go_on(self) -> None:
        if self._won is not None:
            (self._next if self._won else self.action_restart)()

    def action_step(self) -> None:
        (super().action_step if self._won is None else self._next)()

    def action_space(self) -> None:
        if self._won is None:
            super().action_space()

    def _next(self) -> None:
        if self._lesson.number < len(LESSONS):
            match = LESSONS[self._lesson.number].match(self.match.turns)
        else:
            scenario = load("classic", difficulty=read_preferences().difficulty).scenario
            ghosts = Choice(scenario.ghosts)
            match = Match(scenario, ghosts, None, turns=self.match.turns, remembers=True)
        self.app.post_message(Open(match, replace=True))

    def _keys(self) -> str:
        if self._won is None:
            return super()._keys()
        choices = "enter:go on  r:this one again" if self._won else "enter:try again  n:skip it"
        return f"{choices}  q:leave"


_SLEEPING = Text(
    "\nYou are the yellow one.\n\nGrey cells are in a\nghost's sight.\n\nSteer with the arrows."
)

"""A lesson's words and its goal, above the board."""

from rich.text import Text
from textual.widgets import Static

from pacpursuit.drawing import look as art
from pacpursuit.tui.lessons import LESSONS, Attempt


class Brief(Static):
    def show(self, attempt: Attempt) -> None:
        lesson, (done, needed) = attempt.lesson, attempt.progress
        progress = "DONE!" if attempt.won else f"{done}/{needed}" * (needed > 1)
        self.update(
            Text.assemble(
                (f"{lesson.number}/{len(LESSONS)}  {lesson.title}\n", f"bold {art.CYAN}"),
                (f"{lesson.words}\n", art.WHITE),
                (f"Goal: {lesson.goal} {progress}", f"bold {art.YELLOW}"),
            ),
            layout=False,
        )

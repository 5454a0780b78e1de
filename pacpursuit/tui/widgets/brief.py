"""A few lines above the board: a title, some words, and what to do."""

from rich.text import Text
from textual.widgets import Static

from pacpursuit.render import look as art


class Brief(Static):
    _said = ("", "", "")

    def say(self, title: str, words: str, task: str) -> None:
        if (title, words, task) != self._said:
            self._said = title, words, task
            parts = (f"{title}\n", f"bold {art.CYAN}"), (f"{words}\n", art.WHITE)
            self.update(Text.assemble(*parts, (task, f"bold {art.YELLOW}")), layout=False)

"""What every screen shares: a line of keys, and a notice when the terminal is too small."""

from collections.abc import Iterable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.render.keys import key_line
from pacpursuit.render.look import LEAST_HEIGHT, LEAST_WIDTH
from pacpursuit.tui.shell import Back, Shell

WIDE = 150  # columns, from which the panel is wider


class Page(Screen[None]):
    KEYS = ""  # such as "enter:open  q:back"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("q,escape", "back")]

    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self.shell = shell

    @property
    def too_small(self) -> bool:
        return self.app.size.width < LEAST_WIDTH or self.app.size.height < LEAST_HEIGHT

    def body(self) -> Iterable[Widget]:
        return ()

    def compose(self) -> ComposeResult:
        yield from self.body()
        yield Static(key_line(self.KEYS), id="keys")
        yield Static(id="too-small", markup=False)

    def on_resize(self) -> None:
        width, height = self.app.size
        self.set_class(self.too_small, "too-small")
        self.set_class(width >= WIDE, "wide")
        for notice in self.query("#too-small").results(Static):
            notice.update(
                f"Paused: the terminal is too small.\nIt is {width}x{height}, "
                f"and the game needs {LEAST_WIDTH}x{LEAST_HEIGHT}."
            )

    def action_back(self) -> None:
        self.app.post_message(Back())

"""What every screen shares: a line of keys, and a notice when the terminal is too small."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, ClassVar, cast

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.tui.look import GREY, WHITE

if TYPE_CHECKING:
    from pacpursuit.tui.app import PursuitApp

LEAST_WIDTH, LEAST_HEIGHT = 80, 24


class Page(Screen[None]):
    KEYS = ""  # such as "enter:open  q:back"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("q,escape", "back")]

    @property
    def shell(self) -> "PursuitApp":
        return cast("PursuitApp", self.app)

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
        for notice in self.query("#too-small").results(Static):
            notice.update(
                f"Paused: the terminal is too small.\nIt is {width}x{height}, "
                f"and the game needs {LEAST_WIDTH}x{LEAST_HEIGHT}."
            )

    def action_back(self) -> None:
        self.shell.go_back()


def key_line(keys: str) -> Text:
    line = Text(no_wrap=True)
    for pair in filter(None, keys.split("  ")):
        key, _, meaning = pair.partition(":")
        line.append(f" {key} ", f"bold {WHITE}").append(f"{meaning} ", GREY)
    return line

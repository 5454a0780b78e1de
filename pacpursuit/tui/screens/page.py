"""What every screen shares: a line of keys, and a notice when the terminal is too small."""

from collections.abc import Iterable, Mapping

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.render.look import LEAST_HEIGHT, LEAST_WIDTH, key_line
from pacpursuit.tui.shell import Back, Shell

WIDE = 150  # columns, from which the panel is wider


def bind(**actions: str | Mapping[str, object]) -> list[BindingType]:
    """Each action's keys, as in `pause="p,space"`; or keys and arguments: `move={"j,s": 1}`."""
    bindings: list[BindingType] = []
    for action, keys in actions.items():
        if isinstance(keys, str):
            bindings.append(Binding(keys, action))
        else:
            bindings += [Binding(names, f"{action}({value!r})") for names, value in keys.items()]
    return bindings


class Page(Screen[None]):
    KEYS = ""  # such as "enter:open  q:back"
    BINDINGS = bind(back="q,escape")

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
        sizes = f"It is {width}x{height}, and the game needs {LEAST_WIDTH}x{LEAST_HEIGHT}."
        for notice in self.query("#too-small").results(Static):
            notice.update(f"Paused: the terminal is too small.\n{sizes}")

    def show_keys(self, line: str) -> None:
        self.query_one("#keys", Static).update(key_line(line))

    def action_back(self) -> None:
        self.app.post_message(Back())

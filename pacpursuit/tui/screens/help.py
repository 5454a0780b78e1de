"""Two pages to read: the keys, and how the ghosts think."""

from collections.abc import Iterable

from rich.text import Text
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.game.catalogue import COURSE
from pacpursuit.render import look as art
from pacpursuit.render.sprites import ghost_text, pacman_text
from pacpursuit.tui.screens.page import Page, bind
from pacpursuit.tui.shell import Open

_KEYS, _MINDS = (page.format_map(vars(art)) for page in COURSE["pages"].values())


class _Reading(Page):
    HEADING, TEXT = "", ""
    BINDINGS = bind(back="enter,space,question_mark")

    def body(self) -> Iterable[Widget]:
        yield Static(self.HEADING, classes="title")
        look = self.shell.look
        actors = [pacman_text(look), Text(" the evader  "), ghost_text(look, 0), Text(" a ghost  ")]
        for mode in ("frightened", "recovering", "eaten"):
            actors += [ghost_text(look, 0, mode), Text(f" {mode}  ")]
        parts = map(Text.from_markup, self.TEXT.split("{actors}"))
        yield Static(Text().join(actors).join(parts), classes="reading")


class Help(_Reading):
    HEADING, TEXT, KEYS = "KEYS AND SIGNS", _KEYS, "g:how the ghosts think  q:back"
    BINDINGS = bind(minds="g")

    def action_minds(self) -> None:
        self.app.post_message(Open("minds", replace=True))


class Minds(_Reading):
    HEADING, TEXT, KEYS = "HOW THE GHOSTS THINK", _MINDS, "q:back"

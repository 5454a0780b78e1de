"""The replay browser and the high scores."""

from collections.abc import Iterable

from rich.text import Text
from textual import events
from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import OptionList, Static

from pacpursuit.render import look as art
from pacpursuit.storage.replays.shelf import Glance, glance, samples, saved
from pacpursuit.storage.scores import HUNT_HEADINGS, hunt_cells, hunt_rows, read_hunts, read_scores
from pacpursuit.support import reason
from pacpursuit.tui.screens.page import Page, bind
from pacpursuit.tui.shell import Open

NEWEST_LISTED = 500
_WIDTHS = (16, 11, 18, 9, 10, 6)


class Browser(Page):
    KEYS = "↑↓:choose  enter:watch  x:delete  q:back"
    BINDINGS = bind(move={"j,s": 1, "k,w": -1}, delete={"x,delete,backspace": False, "y": True})
    _marked = 0  # the row with the arrow, which shows the choice where colour cannot
    _doomed: Glance | None = None  # the one that the player is being asked about

    def body(self) -> Iterable[Widget]:
        found = (glance(path) for path in (*samples(), *saved()[:NEWEST_LISTED]))
        self._glances = sorted(found, key=lambda one: not one.finished_by_you)
        yield Static("REPLAYS", classes="title")
        headings = _columns(("when", "world", "ghosts", "evader", "result", "score"))
        yield Static(Text("  ") + headings, classes="quiet")
        yield OptionList(*(self._row(index, index == 0) for index in range(len(self._glances))))
        yield Static(id="about", markup=False)

    def action_move(self, step: int) -> None:
        options = self.query_one(OptionList)
        (options.action_cursor_down if step > 0 else options.action_cursor_up)()

    def on_key(self, key: events.Key) -> None:
        if self._doomed and key.key != "y":
            self._doomed = None
            self.query_one("#about", Static).update("It is kept.")
            if key.key in ("q", "escape"):
                key.stop()

    def action_delete(self, sure: bool = False) -> None:
        found, about = self._glances[self._marked], self.query_one("#about", Static)
        if not sure and found.when == "sample":
            about.update("That is a sample, which comes with the game.")
        elif not sure:
            self._doomed = found
            about.update(f"Delete the game of {found.when} for good? Press y to delete it.")
        elif self._doomed is found:
            try:
                found.path.unlink(missing_ok=True)
            except OSError as error:
                about.update(f"It cannot be deleted: {reason(error)}.")
                return
            del self._glances[self._marked]
            self._doomed, self._marked = None, min(self._marked, len(self._glances) - 1)
            options = self.query_one(OptionList).clear_options()
            options.add_options(self._row(at, False) for at in range(len(self._glances)))
            options.highlighted = self._marked

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        for index, marked in ((self._marked, False), (event.option_index, True)):
            event.option_list.replace_option_prompt_at_index(index, self._row(index, marked))
        self._marked, found = event.option_index, self._glances[event.option_index]
        self.query_one("#about", Static).update(found.title or _name(found))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.app.post_message(Open(self._glances[event.option_index].path))

    def _row(self, index: int, marked: bool) -> Text:
        found = self._glances[index]
        when = _name(found) if found.when == "sample" else found.when
        cells = (when, found.scenario, found.ghosts, found.evader, found.result, found.score)
        return Text("▸ " if marked else "  ") + _columns(cells)


class Scores(Page):
    KEYS = "↑↓:scroll  q:back"
    BINDINGS = bind(back="enter")

    def body(self) -> Iterable[Widget]:
        text = Text()
        for key, scores in read_scores(self.shell.warn).items():
            text.append(", ".join(key) + "\n", f"bold {art.CYAN}")
            for place, entry in enumerate(scores, 1):
                text.append(f"{place:>3}. {entry.score:>8,}", f"bold {art.WHITE}")
                details = f"level {entry.level:<3} {entry.outcome:<9} {entry.date}"
                text.append(f"   {details}   seed {entry.seed}\n", art.SILVER)
            text.append("\n")
        if hunts := hunt_rows(read_hunts(self.shell.warn)):
            for at, (name, *figures) in enumerate([HUNT_HEADINGS, *map(hunt_cells, hunts)]):
                pairs = zip(figures, HUNT_HEADINGS[1:], strict=True)
                padded = "".join(one.rjust(len(top) + 2) for one, top in pairs)
                text.append(f"{name[:15]:<15}{padded}\n", art.WHITE if at else f"bold {art.CYAN}")
        yield Static("HIGH SCORES", classes="title")
        yield VerticalScroll(Static(text or "No scores yet. Go and set one."))


def _name(found: Glance) -> str:
    return "".join(char for char in found.path.stem if char.isprintable())


def _columns(cells: Iterable[str]) -> Text:
    texts = [Text(cell) for cell in cells]
    for text, width in zip(texts, _WIDTHS, strict=True):
        text.truncate(width, overflow="ellipsis", pad=True)
    return Text(" ", no_wrap=True).join(texts)

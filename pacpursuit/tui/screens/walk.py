"""The walk through one tick: the board, and beside it one step of the method at a time."""

import random
import textwrap
from collections.abc import Iterable
from itertools import accumulate, cycle, pairwise

from rich.text import Text
from textual.containers import Horizontal, Vertical
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.explain.narration import doings
from pacpursuit.explain.walk import NAMES, Row, Step, Strip, steps_of
from pacpursuit.render import look as art
from pacpursuit.render.scene import Moment
from pacpursuit.render.sprites import ghost_text
from pacpursuit.tui.screens.page import Page, bind
from pacpursuit.tui.shell import Shell
from pacpursuit.tui.widgets.lines import Board

SENTENCE_LINES, DRAWS = 6, 100
_INKS = art.MAGENTA, art.CYAN, art.GREEN, art.ORANGE, art.PALE_BLUE, art.RED, art.WHITE, art.OLIVE
_PATTERNS = tuple(zip("█▓▒░█▓▒░", _INKS, strict=True))
_OBSERVE, _PLAN = NAMES.index("Observe"), NAMES.index("Plan")


class Walk(Page):
    BINDINGS = bind(turn={"enter,right,space": 1, "left,backspace": -1})
    BINDINGS += bind(back="i", zoom="z", draw_many="d", to_news="u")

    def __init__(self, shell: Shell, moment: Moment) -> None:
        super().__init__(shell)
        self._scene, self._overlays, self._to_news = moment
        self._counts: list[int] = []  # of the last hundred draws
        self._steps, self._at = steps_of(moment.scene), 0
        self._board, self._notes = Board(shell.look), Static(classes="side")
        self._names, self._caption = Static(id="status"), Static(id="legend")

    def body(self) -> Iterable[Widget]:
        yield Horizontal(Vertical(self._names, self._board, self._caption), self._notes)

    def on_resize(self) -> None:
        self.call_after_refresh(self._draw)

    def action_turn(self, step: int) -> None:
        if self._at + step == len(NAMES):
            self.action_back()
        else:
            self._at = max(0, self._at + step)
            self._draw()

    def action_draw_many(self) -> None:
        """For show only: the game's own draw stands."""
        if strip := self._steps[self._at].strip:
            odds = [chance for _, chance in strip.odds]
            picks = random.choices(range(len(odds)), odds, k=DRAWS)
            self._counts = [picks.count(at) for at in range(len(odds))]
            self._draw()

    def action_to_news(self) -> None:
        if self._to_news:
            self.action_back()
            self.app.call_after_refresh(self._to_news)

    def action_zoom(self) -> None:
        self._overlays = self._overlays._replace(whole=not self._board.is_whole)
        self._draw()

    def _draw(self) -> None:
        at, step = self._at, self._steps[self._at]
        layers = {"belief": True, "vision": at == _OBSERVE, "targets": at == _PLAN}
        overlays = self._overlays._replace(**layers, exhibit=step.exhibit, exits=None, phase=None)
        self._board.show(self._scene, overlays)
        names = Text(" ")
        for index, name in enumerate(NAMES):
            names.append(f" {name} ", f"bold reverse {art.CYAN}" if index == at else art.GREY)
        self._names.update(names)
        self._caption.update(Text(f" {step.caption}", art.SILVER, no_wrap=True))
        width, height = max(20, self._notes.content_size.width), self._notes.content_size.height
        title = f"{at + 1}/{len(NAMES)} {NAMES[at].upper()}, tick {self._scene.frame.tick}"
        words = textwrap.wrap(step.words, width)
        words += [""] * (SENTENCE_LINES - len(words))
        lines = [Text(title, f"bold {art.CYAN}"), *map(Text, words)]
        keys = ["enter:next step", "←:back", *[f"d:draw {DRAWS} times"] * bool(step.strip)]
        keys += ["u:next news"] * bool(self._to_news) + ["z:zoom", "esc:leave"]
        self.show_keys("  ".join(keys))
        if step.strip:
            lines += _strip(step.strip, width)
            step = _with_draws(step, self._counts)
        lines.append(Text(step.heading.rjust(width), art.GREY))
        rows = self._ghosts(step.rows, width) if at == _PLAN else _table(step.rows, width)
        room = max(1, height - len(lines))
        while sum(map(len, rows)) > room - (len(rows) < len(step.rows)) and rows:
            rows.pop()
        lines += [line for row in rows for line in row]
        if len(rows) < len(step.rows):
            lines.append(Text(f"and {len(step.rows) - len(rows)} more", art.GREY))
        self._notes.update(Text("\n", no_wrap=True, overflow="crop").join(lines))

    def _ghosts(self, rows: list[Row], width: int) -> list[list[Text]]:
        table = []
        for index, (doing, row) in enumerate(zip(doings(self._scene), rows, strict=False)):
            ghost = ghost_text(self.shell.look, index) + Text(f" {doing or 'at home'}")
            table.append([ghost, Text(row.figures.rjust(width))])
        return table


def _strip(strip: Strip, width: int) -> list[Text]:
    """Each theory has a stretch as long as its odds. The pointer is on the one drawn."""
    ends = [round(width * total) for total in accumulate(odds for _, odds in strip.odds)]
    spans, line = [*pairwise([0, *ends])], Text()
    for (start, end), (char, colour) in zip(spans, cycle(_PATTERNS), strict=False):
        line.append(char * (end - start), colour)
    pointer = min(width - 1, sum(spans[strip.drawn]) // 2)
    return [Text(" " * pointer + "▼", art.YELLOW), line]


def _with_draws(step: Step, counts: list[int]) -> Step:
    rows = []
    for at, (row, (char, colour)) in enumerate(zip(step.rows, cycle(_PATTERNS), strict=False)):
        drawn = f"{counts[at]:>6}" if counts else ""
        rows.append(Row(f"{char}{row.label}", f"{row.figures:>4}{drawn}", colour))
    return step._replace(rows=rows, heading=step.heading + " drawn" * bool(counts))


def _table(rows: list[Row], width: int) -> list[list[Text]]:
    """A line for each row, or two if the figures leave too little room for the labels."""
    table = []
    roomy = max((len(row.figures) for row in rows), default=0) <= width // 2
    for label, figures, colour in rows:
        line = Text(label, colour)
        span = width - (len(figures) + 1) * (roomy and bool(figures))
        line.truncate(span, overflow="ellipsis" if figures else "crop", pad=True)
        if roomy:
            table.append([line + Text(f" {figures}" * bool(figures), colour)])
        else:
            table.append([line, Text(figures.rjust(width), art.SILVER)])
    return table

"""A whole replay on one line, with a mark for each moment worth jumping to."""

from dataclasses import dataclass

from rich.text import Text
from textual import events
from textual.message import Message
from textual.widgets import Static

from pacpursuit.render import look as art
from pacpursuit.render.look import LEAST_HEIGHT, key_line
from pacpursuit.storage.replays.replay import Replay

# From least to most important, for when several share a column.
_MARKS = {"tip": "t", "sighting": "s", "pellet": "o", "ghost eaten": "g", "fooled": "f"}
_MARKS |= {"clear": "L", "death": "X"}
_RANK = list(_MARKS).index
_RENAMED = {"ghost": "ghost eaten", "cleared": "clear", "caught": "death"}
_EVENTS = {"pellet": "pellet", "fooled": "fooled"} | _RENAMED


def moments(replay: Replay) -> dict[int, str]:
    """The ticks worth jumping to, and what happens on each."""
    found = {}
    for before, tick in zip(replay.ticks, replay.ticks[1:], strict=False):
        kinds = [_EVENTS[event] for event in tick.events if event in _EVENTS]
        kinds += ["tip"] * (tick.tip is not None) + ["sighting"] * (tick.seen and not before.seen)
        if kinds:
            found[tick.tick] = max(kinds, key=_RANK)
    return found


class Timeline(Static):
    """The whole game on one line. A click seeks."""

    @dataclass
    class Sought(Message):
        tick: int

    def __init__(self, replay: Replay) -> None:
        super().__init__()
        self._replay = replay
        self._tick, self._track, self._hint = 0, "──", Text()
        self._take_stock()

    def _take_stock(self) -> None:
        replay = self._replay
        self.moments, self._last = moments(replay), replay.expected - 1
        self._ending = "" if replay.finished else " unfinished"
        if len(replay) < replay.expected:
            self._ending = " checking…"
        self._caption_width = len(f" {self._last}/{self._last}{self._ending} ghost eaten")

    def redraw(self) -> None:
        """After more of the replay has been read."""
        self._take_stock()
        self.on_resize()

    def show(self, tick: int) -> None:
        self._tick, at = tick, self._column(tick)
        track, news = self._track, self.moments.get(tick, "")
        played, rest = (track[:at], art.CYAN), (track[at + 1 :], art.GREY)
        line = Text.assemble(" ", played, ("█", art.YELLOW), rest)
        line.append(f" {tick}/{self._last}{self._ending} {news}".ljust(self._caption_width))
        self.update(line + self._hint, layout=False)

    def on_resize(self) -> None:
        short = self.app.size.height <= LEAST_HEIGHT
        self._hint = key_line("←→:step  i:explain  ?:keys" if short else "")
        self._track = "─" * max(2, self.size.width - self._caption_width - len(self._hint) - 1)
        marks = list(self._track)
        for tick in sorted(self.moments, key=lambda tick: _RANK(self.moments[tick])):
            marks[self._column(tick)] = _MARKS[self.moments[tick]]
        self._track = "".join(marks)
        self.show(self._tick)

    def on_click(self, click: events.Click) -> None:
        self.post_message(self.Sought(round((click.x - 1) / (len(self._track) - 1) * self._last)))

    def _column(self, tick: int) -> int:
        return round(tick / max(1, self._last) * max(0, len(self._track) - 1))

"""The menu. It paints before the engine is imported, and compiles that in the background."""

import secrets
from collections.abc import Iterable
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.drawing import look as art
from pacpursuit.drawing.sprites import ghost_text, pacman_text
from pacpursuit.files.preferences import Preferences, read_preferences, remember
from pacpursuit.files.scenarios.catalogue import (
    BENCHMARKS,
    DIFFICULTIES,
    HUNTING_GROUND,
    LESSON_COUNT,
    MAZES,
)
from pacpursuit.game.choice import Choice
from pacpursuit.game.roster import EVADERS, FROM_PRIOR, GHOSTS
from pacpursuit.support.errors import PacpursuitError
from pacpursuit.tui.background import in_background
from pacpursuit.tui.match import Match
from pacpursuit.tui.screens.page import Page
from pacpursuit.tui.screens.shell import Failed, Open, PageName, Shell

_LOGO = """\
█▀▀▄ ▄▀▀▄ ▄▀▀▀ █▀▀▄ █  █ █▀▀▄ ▄▀▀▀ █  █ ▀█▀ ▀▀█▀▀
█▄▄▀ █▄▄█ █    █▄▄▀ █  █ █▄▄▀  ▀▀▄ █  █  █    █  
▀    ▀  ▀  ▀▀▀ ▀     ▀▀  ▀  ▀ ▀▀▀   ▀▀  ▀▀▀   ▀  """  # noqa: W291
_SETTINGS: dict[str, dict[str, str]] = {
    "Maze": MAZES
    | {"random": "A new maze every time.", "grid-10": "The paper's grid: run to the flag."}
    | {"grid-20": "The paper's larger grid."}
    | BENCHMARKS,
    "Difficulty": {
        name: f"Ghosts at {knobs['ghost_speed']:.0%} of your speed, "
        f"seeing {knobs['vision']} ahead. A pellet lasts {knobs['pellet_ticks']} ticks."
        for name, knobs in DIFFICULTIES.items()
    },
    "Ghosts": GHOSTS,
    "Rules": {
        "arcade": "Three lives, fruit, and levels that get harder.",
        "paper": "One life, against ghosts at full strength.",
    },
    "Pace": {"real time": "Eight ticks a second.", "turn by turn": "Nothing moves until you do."},
    "Bot": {"usual": "Whom to watch: the usual bot for these rules."} | EVADERS,
}
_ACTIONS = {
    "Learn": "Six tiny lessons teach you to fool the ghosts. Go on to your next.",
    "Play": "Eat every dot. Each one tells the ghosts where you are.",
    "Watch": "A bot plays, and you read the ghosts' minds.",
    "Hunt": "Be a ghost, and catch a bot that you cannot see. It is played on a grid.",
    "Replays": "Your games, and a few samples.",
    "Scores": "Your best, by maze, difficulty and ghosts.",
    "How the ghosts think": "The method, on one screen.",
    "Quit": "",
}
_PAGES: dict[str, PageName] = {
    "Replays": "replays",
    "Scores": "scores",
    "How the ghosts think": "minds",
}
_ROW_WIDTH = 32


def _rows(kept: Preferences) -> tuple[str, ...]:
    left = LESSON_COUNT - kept.lessons
    learner = left == 1 or (left > 0 and not kept.played)
    games = ("Learn", "Play", "Watch", "Hunt") if learner else ("Play", "Watch", "Hunt", "Learn")
    return (*games, *_SETTINGS, *_PAGES, "Quit")


class Menu(Page):
    KEYS = "↑↓:choose  ←→:change  enter:go  q:quit"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k,w,shift+tab", "move(-1)"),
        Binding("down,j,s,tab", "move(1)"),
        Binding("left,h,a", "change(-1)"),
        Binding("right,l,d", "change(1)"),
        Binding("enter,space", "go"),
        Binding("question_mark", "go('How the ghosts think')"),
    ]

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._row = 0
        kept = read_preferences()
        self._chosen = {name: getattr(kept, name.lower()) for name in _SETTINGS}
        for name, values in _SETTINGS.items():
            if self._chosen[name] not in values:
                self._chosen[name] = next(iter(values))
        self._rows = _rows(kept)
        self._list, self._about = Static(id="choices"), Static(id="about", markup=False)
        self._notice = Static(id="notice", markup=False)

    def body(self) -> Iterable[Widget]:
        look = self.shell.look
        yield Static(_LOGO if look.blocks else "\nP A C P U R S U I T\n", id="logo")
        chase = Text(" ").join(ghost_text(look, index) for index in range(4)) + Text("    ")
        chase += pacman_text(look) + Text(f" · · · {art.PELLET}", art.PEACH)
        yield Static(chase, id="chase")
        yield from (self._list, self._about, self._notice)

    def on_mount(self) -> None:
        self._draw()
        self.call_after_refresh(self.run_worker, self._warm_up)

    def on_screen_resume(self) -> None:
        if (rows := _rows(read_preferences())) != self._rows:
            self._rows, self._row = rows, 0
            self._draw()

    def on_click(self, click: events.Click) -> None:
        line = click.screen_y - self._list.region.y
        if self._list.region.contains_point(click.screen_offset):
            self._row = min(line, len(self._rows) - 1)
            self.action_go()

    def action_move(self, step: int) -> None:
        self._row = (self._row + step) % len(self._rows)
        self._draw()

    def action_change(self, step: int) -> None:
        if (name := self._rows[self._row]) in _SETTINGS:
            values = list(_SETTINGS[name])
            self._chosen[name] = values[(values.index(self._chosen[name]) + step) % len(values)]
            remember(**{name.lower(): self._chosen[name]})
        self._draw()

    def action_go(self, name: str = "") -> None:
        if not name:
            self.action_change(1)
        match name or self._rows[self._row]:
            case "Learn" | "Play" | "Watch" | "Hunt" as mode:
                self.run_worker(self._start(mode), group="start", exclusive=True)
            case page if page in _PAGES:
                self.app.post_message(Open(_PAGES[page]))
            case "Quit":
                self.action_back()

    def _draw(self) -> None:
        lines = []
        for index, name in enumerate(self._rows):
            here = index == self._row
            line = Text("▸ " if here else "  ", f"bold {art.YELLOW}" if here else art.WHITE)
            line.append(name.ljust(12), art.SILVER if name in _SETTINGS and not here else "")
            if name in _SETTINGS:
                value = self._chosen[name] if self._applies(name) else "-"
                line.append(f"◂ {value} ▸" if here else f"  {value}", "" if here else art.CYAN)
            lines.append(line + Text(" " * (_ROW_WIDTH - len(line))))
        self._list.update(Text("\n").join(lines))
        name = self._rows[self._row]
        about = _SETTINGS[name][self._chosen[name]] if name in _SETTINGS else _ACTIONS[name]
        self._about.update(about if self._applies(name) else "This does not apply to your choices.")

    def _applies(self, name: str) -> bool:
        if self._chosen["Maze"] not in (*MAZES, "random"):
            return name not in ("Rules", "Difficulty", "Pace")
        return name != "Difficulty" or self._chosen["Rules"] == "arcade"

    def _match(self, mode: str) -> Match:
        from pacpursuit.files.scenarios.loading import load
        from pacpursuit.tui.hunting import as_hunt
        from pacpursuit.tui.lessons import next_lesson

        if mode == "Learn":
            return next_lesson().match()
        if mode == "Hunt":
            return as_hunt(Match(load(HUNTING_GROUND).scenario, Choice("tts"), Choice(FROM_PRIOR)))
        chosen = {name: value for name, value in self._chosen.items() if self._applies(name)}
        maze = chosen["Maze"].replace("random", f"random-{secrets.randbelow(10_000)}")
        flags = {"rules": chosen.get("Rules"), "difficulty": chosen.get("Difficulty")}
        scenario = load(maze, flags).scenario
        bot = Choice(chosen["Bot"].replace("usual", scenario.evader)) if mode == "Watch" else None
        turns = chosen.get("Pace") == "turn by turn"
        return Match(scenario, Choice(chosen["Ghosts"]), bot, turns=turns)

    async def _start(self, mode: str) -> None:
        try:
            match = await in_background(partial(self._match, mode))
        except PacpursuitError as error:
            self.app.post_message(Failed(error))
        else:
            if self.is_active:
                self.app.post_message(Open(match))

    async def _warm_up(self) -> None:
        def notice() -> None:
            self.shell.compiling = True
            words = "Compiling the ghosts' minds. This happens once, and takes up to 30 seconds…"
            self.shell.soon(self._notice.update, words)

        def work() -> None:
            from pacpursuit.files.scenarios.loading import load
            from pacpursuit.game.warm_up import warm_up
            from pacpursuit.support.compiled import when_compiling

            with when_compiling(notice):
                scenario = load("classic", {"levels": 1}).scenario
                warm_up(scenario, Choice(scenario.ghosts), None, lambda *_: None)

        await in_background(work)
        self.shell.compiling = False
        self._notice.update("")

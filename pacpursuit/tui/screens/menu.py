"""The menu. It paints before the engine is imported, and compiles that in the background."""

import secrets
from collections.abc import Iterable
from datetime import date
from functools import partial

from rich.text import Text
from textual import events
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.game.catalogue import (
    BENCHMARKS,
    DIFFICULTIES,
    EVADERS,
    FROM_PRIOR,
    GHOSTS,
    HUNTS,
    LESSON_COUNT,
    MAZES,
)
from pacpursuit.game.choice import Choice
from pacpursuit.render import look as art
from pacpursuit.render.look import progress_line
from pacpursuit.render.sprites import ghost_text, pacman_text
from pacpursuit.storage.forgetting import remembered, wipe
from pacpursuit.storage.preferences import Preferences, read_preferences, remember
from pacpursuit.support import COMPILING, PacpursuitError, showing
from pacpursuit.tui.background import in_background
from pacpursuit.tui.match import Match
from pacpursuit.tui.screens.page import Page, bind
from pacpursuit.tui.shell import Failed, Open, PageName, Shell

_LOGO = """\
█▀▀▄ ▄▀▀▄ ▄▀▀▀ █▀▀▄ █  █ █▀▀▄ ▄▀▀▀ █  █ ▀█▀ ▀▀█▀▀
█▄▄▀ █▄▄█ █    █▄▄▀ █  █ █▄▄▀  ▀▀▄ █  █  █    █  
▀    ▀  ▀  ▀▀▀ ▀     ▀▀  ▀  ▀ ▀▀▀   ▀▀  ▀▀▀   ▀  """  # noqa: W291
_SETTINGS: dict[str, dict[str, str]] = {
    "Maze": MAZES
    | {"random": "A new maze every time.", "grid-10": "An open square: run to the flag."}
    | {"grid-20": "A larger open square."}
    | BENCHMARKS,
    "Difficulty": {
        name: f"Ghosts move at {knobs['ghost_speed']:.0%} of your speed, and see {knobs['vision']} "
        f"step{'s' * (knobs['vision'] > 1)}. "
        f"A pellet frightens them for {knobs['pellet_ticks'] / 8:.1f} seconds."
        for name, knobs in DIFFICULTIES.items()
    },
    "Ghosts": GHOSTS,
    "Rules": {
        "arcade": "Three lives, fruit, and levels that get harder.",
        "paper": "One life, against ghosts at full strength, as in the research paper.",
    },
    "Pace": {"real time": "Eight steps a second.", "turn by turn": "Nothing moves until you do."},
    "Bot": {"automatic": "Who plays in Watch. This picks one that the ghosts have a theory for."}
    | EVADERS,
}
_GAMES = {
    "Learn": "Eight tiny lessons teach you to fool the ghosts.",
    "Play": "Eat every dot. Each one tells the ghosts where you are, and they remember you.",
    "Daily game": "Today's maze is the same for everyone, and the ghosts do not know you.",
    "Hunt": "Be a ghost, and catch an evader that you cannot see.",
    "Guided watch": "See the ghosts work out where an evader is going, one clue at a time.",
    "Watch": "A bot plays, and you read the ghosts' minds.",
}
_MORE = "Other ghosts, rules and bots; and making the ghosts forget you."
_PAGES: dict[str, tuple[PageName, str]] = {
    "More settings": ("settings", _MORE),
    "Replays": ("replays", "Your games, and a few samples."),
    "Scores": ("scores", "Your best, by maze and difficulty."),
    "How the ghosts think": ("minds", "The method, on one screen."),
}
_FORGET = "Forget my games"
_COUNTS = {"Learn": LESSON_COUNT, "Hunt": len(HUNTS)}
_ROW_WIDTH = 32


class Menu(Page):
    KEYS = "↑↓:choose  ←→:change  enter:go  q:quit"
    BINDINGS = bind(move={"up,k,w,shift+tab": -1, "down,j,s,tab": 1})
    BINDINGS += bind(change={"left,h,a": -1, "right,l,d": 1})
    BINDINGS += bind(go={"enter,space": "", "question_mark": "How the ghosts think"})

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._row, self._rows, self._chosen = 0, list[str](), dict[str, str]()
        self._list, self._about = Static(id="choices"), Static(id="about", markup=False)
        self._notice = Static(id="notice", markup=False)

    def rows(self, kept: Preferences) -> list[str]:
        """With an empty one between groups."""
        left, games = LESSON_COUNT - kept.lessons, [*_GAMES]
        if not (left == 1 or (left > 0 and not kept.played)):
            games = games[1:] + games[:1]
        return [*games, "", "Maze", "Difficulty", "More settings", "", *[*_PAGES][1:], "Quit"]

    def body(self) -> Iterable[Widget]:
        look = self.shell.look
        yield Static(_LOGO if look.blocks else "\nP A C P U R S U I T", id="logo")
        chase = Text(" ").join(ghost_text(look, index) for index in range(4)) + Text("    ")
        chase += pacman_text(look) + Text(f" · · · {art.PELLET}", art.PEACH)
        yield Static(chase, id="chase")
        yield from (self._list, self._about, self._notice)

    def on_mount(self) -> None:
        self.on_screen_resume()
        if type(self) is Menu:
            self.call_after_refresh(self.run_worker, self._warm_up)

    def on_screen_resume(self) -> None:
        kept = read_preferences()
        for name, values in _SETTINGS.items():
            value = self.shell.choices.get(name) or getattr(kept, name.lower())
            self._chosen[name] = value if value in values else next(iter(values))
        self._steps = {"Learn": kept.lessons % LESSON_COUNT, "Hunt": kept.hunts % len(HUNTS)}
        if (rows := self.rows(kept)) != self._rows:
            self._rows, self._row = rows, 0
        self._draw()

    def on_click(self, click: events.Click) -> None:
        line = click.screen_y - self._list.region.y
        on_the_list = self._list.region.contains_point(click.screen_offset)
        if on_the_list and any(self._rows[line : line + 1]):
            self._row = line
            self.action_go()

    def action_move(self, step: int) -> None:
        self._row = (self._row + step) % len(self._rows)
        self._row += step * (not self._rows[self._row])
        self._draw()

    def action_change(self, step: int) -> None:
        if (name := self._rows[self._row]) in _SETTINGS:
            values = list(_SETTINGS[name])
            value = values[(values.index(self._chosen[name]) + step) % len(values)]
            self._chosen[name] = self.shell.choices[name] = value
            remember(**{name.lower(): value})
        elif name in self._steps:
            self._steps[name] = (self._steps[name] + step) % _COUNTS[name]
        self._draw()

    def action_go(self, name: str = "") -> None:
        if (name := name or self._rows[self._row]) in _GAMES:
            self.run_worker(self._start(name), group="start", exclusive=True)
        elif name in _PAGES:
            self.app.post_message(Open(_PAGES[name][0]))
        elif name in ("Quit", "Back"):
            self.action_back()
        else:
            self.action_change(1)

    def _draw(self) -> None:
        lines = []
        for index, name in enumerate(self._rows):
            here = index == self._row
            line = Text("▸ " if here else "  ", f"bold {art.YELLOW}" if here else art.WHITE)
            line.append(name.ljust(12), art.SILVER if name in _SETTINGS and not here else "")
            if name in _SETTINGS:
                value = self._chosen[name] if self._applies(name) else "-"
                line.append(f"◂ {value} ▸" if here else f"  {value}", "" if here else art.CYAN)
            elif name in self._steps and here:
                line.append(f"◂ {self._steps[name] + 1} of {_COUNTS[name]} ▸")
            lines.append(line + Text(" " * (_ROW_WIDTH - len(line))))
        self._list.update(Text("\n").join(lines))
        self._about.update(self.about(self._rows[self._row]))

    def about(self, name: str) -> str:
        if name in _SETTINGS:
            idle = "This does not apply to the maze or rules that you chose."
            return _SETTINGS[name][self._chosen[name]] if self._applies(name) else idle
        if name == "Hunt":
            from pacpursuit.storage.scores import read_hunts, starred

            at, hunts = self._steps[name], read_hunts(self.shell.warn)
            stars = max((one.stars for one in hunts if one.maze == f"hunt {at + 1}"), default=0)
            return f"{_GAMES[name]} {HUNTS[at]}: {starred(stars)}"
        if name == "Daily game" and date.today().toordinal() - read_preferences().last_daily <= 1:
            return f"{_GAMES[name]} Your streak: {read_preferences().streak}."
        return _PAGES[name][1] if name in _PAGES else _GAMES.get(name, "")

    def _applies(self, name: str) -> bool:
        if self._chosen["Maze"] not in (*MAZES, "random"):
            return name not in ("Rules", "Difficulty", "Pace")
        return name != "Difficulty" or self._chosen["Rules"] == "arcade"

    def _match(self, mode: str) -> Match:
        from pacpursuit.scenario.loading import load
        from pacpursuit.tui import hunting, lessons, matches

        turns = self._chosen["Pace"] == "turn by turn"
        if mode in self._steps:
            at, learns = self._steps[mode], mode == "Learn"
            return lessons.LESSONS[at].match(turns) if learns else hunting.RUNGS[at].match()
        if mode in ("Daily game", "Guided watch"):
            return matches.daily_match(turns) if mode == "Daily game" else matches.guided_match()
        chosen = {name: value for name, value in self._chosen.items() if self._applies(name)}
        maze = chosen["Maze"].replace("random", f"random-{secrets.randbelow(10_000)}")
        flags = {"rules": chosen.get("Rules"), "difficulty": chosen.get("Difficulty")}
        scenario, ghosts = load(maze, flags).scenario, Choice(chosen["Ghosts"])
        turns &= "Pace" in chosen
        if mode == "Play":  # a random maze never comes again
            return Match(scenario, ghosts, None, turns=turns, remembers=chosen["Maze"] != "random")
        # The arcade's usual bot is none of the theories, so there would be no truth to find.
        usual = FROM_PRIOR if scenario.rules.name == "arcade" else scenario.evader
        bot = usual if chosen["Bot"] == "automatic" else chosen["Bot"]
        return Match(scenario, ghosts, Choice(bot), turns=turns)

    async def _start(self, mode: str) -> None:
        try:
            match = await in_background(partial(self._match, mode))
        except PacpursuitError as error:
            self.app.post_message(Failed(error))
        else:
            if self.is_active:
                self.app.post_message(Open(match))

    async def _warm_up(self) -> None:
        def progress(what: str, done: int, total: int) -> None:
            if what == COMPILING:
                self.shell.soon(self._notice.update, progress_line(what, done, total))

        def work() -> None:
            from pacpursuit.game.game import warm_up
            from pacpursuit.scenario.loading import load

            with showing(progress):
                scenario = load("classic", {"levels": 1}).scenario
                warm_up(scenario, Choice(scenario.ghosts), None, learns=True)

        await in_background(work)
        self.shell.soon(self._notice.update, "")


class MoreSettings(Menu):
    KEYS = "↑↓:choose  ←→:change  q:back"
    BINDINGS = bind(forget="y")
    _asking = False

    def rows(self, kept: Preferences) -> list[str]:
        return ["Pace", "Rules", "Ghosts", "Bot", "", _FORGET, "", "Back"]

    def about(self, name: str) -> str:
        self._asking &= name == _FORGET
        if name != _FORGET:
            return super().about(name)
        if not (count := len(remembered())):
            return "The ghosts remember none of your games."
        if self._asking:
            return "Press y to make them forget all your games. Your scores and replays are kept."
        mazes = f"{count} maze{'s' * (count > 1)}"
        return f"The ghosts remember how you play on {mazes}. Press Enter to wipe that."

    def action_go(self, name: str = "") -> None:
        self._asking = True
        super().action_go(name)

    def action_forget(self) -> None:
        try:
            if self._asking:
                wipe()
        except PacpursuitError as error:
            self.shell.warn(str(error))
        self._draw()

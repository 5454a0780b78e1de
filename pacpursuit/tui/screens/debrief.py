"""After a game: how it went, and what the ghosts made of the player."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.drawing import look as art
from pacpursuit.drawing.keys import key_line
from pacpursuit.drawing.narration import counted, ending
from pacpursuit.game.choice import team_label
from pacpursuit.tui.screens.page import Page
from pacpursuit.tui.screens.shell import Open, Shell
from pacpursuit.tui.session import Session
from pacpursuit.tui.widgets.panel import bar

LISTED = 6
RUN_UP = 20  # ticks shown before the best trick


class AfterGame(Page):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "again"), Binding("r", "replay")]

    def __init__(self, shell: Shell, session: Session) -> None:
        super().__init__(shell)
        self._session = session

    def action_again(self) -> None:
        self.app.post_message(Open(self._session.match, replace=True))

    def action_replay(self, tick: int = 0) -> None:
        if path := self._session.recorder.path:
            self.app.post_message(Open(path, tick=tick))
        else:
            self.shell.warn("this game's replay could not be saved")


class Debrief(AfterGame):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("f", "best_trick")]

    def body(self) -> Iterable[Widget]:
        yield Static(self._report(), classes="card")

    def action_best_trick(self) -> None:
        if tricks := self._session.tricks:
            self.action_replay(max(0, max(tricks, key=lambda trick: trick.points).tick - RUN_UP))

    def _report(self) -> Text:
        session = self._session
        frame, cast, scenario = session.frame, session.cast, session.cast.scenario
        ghosts = team_label(cast.ghosts, cast.sees_all)
        setting = ", ".join(filter(None, (scenario.name[:20], scenario.difficulty, ghosts)))
        headline, how = ending(session.scene)
        lines = [Text(headline, f"bold {art.YELLOW}"), Text(how), Text(setting, art.GREY), Text()]
        facts = {}
        if scenario.world().arena.rules.dots:
            rank = {None: "", 1: "   NEW HIGH SCORE!"}.get(
                session.place, f"   #{session.place} here"
            )
            facts["Score"] = f"{frame.score:,}{rank}"
            facts["Reached"] = f"level {frame.level}, with {frame.dots_left} dots left"
        share = session.hidden_ticks / max(1, frame.tick)
        if scenario.rules.trick_points and "Score" in facts:
            points = [trick.points for trick in session.tricks]
            facts["Fooled"] = counted(len(points), "time")
            if points:
                facts["Fooled"] += f", for {sum(points):,} points; the best {max(points):,}"
        facts["Unseen"] = f"{session.hidden_ticks} of {frame.tick} ticks ({share:.0%})"
        facts["Seed"] = str(cast.seed)
        for name, fact in facts.items():
            lines.append(Text.assemble((f"{name:<9}", art.SILVER), (fact, f"bold {art.WHITE}")))

        # A player who may switch has no one style, so the whole game's average says more.
        shares = session.belief_sum / (frame.tick + 1) if scenario.prior.switch else frame.posterior
        ranked = sorted(range(len(shares)), key=lambda index: -shares[index])[:LISTED]
        names = [cast.names.hypotheses[index][:20] for index in ranked]
        took = "The filter took" if cast.sees_all else "The ghosts took"
        verdict = (f"{took} {'it' if cast.evader else 'you'} for: ", art.SILVER)
        lines += [Text(), Text.assemble(verdict, (names[0], f"bold {art.MAGENTA}"))]
        for index, name in zip(ranked, names, strict=True):
            label = name.ljust(max(map(len, names))) + ("★ " if index == cast.starred else "  ")
            figure = (f" {shares[index]:4.0%}", art.SILVER)
            lines.append(
                Text.assemble((label, art.SILVER), (bar(shares[index], 20), art.MAGENTA), figure)
            )
        trick = "f:best trick  " * bool(session.tricks)
        lines += [Text(), key_line(f"enter:play again  r:replay  {trick}q:leave")]
        return Text("\n", no_wrap=True).join(lines)

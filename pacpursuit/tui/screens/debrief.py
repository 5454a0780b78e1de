"""After a game or a hunt: the board, and beside it how things went."""

from collections.abc import Iterable

import numpy as np
from rich.text import Text
from textual.containers import Horizontal, Vertical
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.explain.narration import counted, ending, you_or_it
from pacpursuit.explain.portrait import clear_leader, portrait
from pacpursuit.render import look as art
from pacpursuit.render.scene import Exhibit, Overlays, Scene
from pacpursuit.storage.forgetting import wipe
from pacpursuit.storage.scores import starred
from pacpursuit.support import InputError
from pacpursuit.tui.hunting import RUNGS, HuntSession
from pacpursuit.tui.screens.page import Page, bind
from pacpursuit.tui.session import Session
from pacpursuit.tui.shell import Open, Shell
from pacpursuit.tui.widgets.lines import Board

RUN_UP = 20  # ticks shown before the best trick
ENOUGH_TICKS = 50  # to name the style of a player who may switch
COSTS_LISTED = 20
_CHEERS = ("YOU LOSE", "CAUGHT, IN THE END", "WELL CAUGHT!", "PAR OR BETTER!")


class AfterGame(Page):
    BINDINGS = bind(again="enter", replay="r")

    def __init__(self, shell: Shell, session: Session) -> None:
        super().__init__(shell)
        self._session, self._board = session, Board(shell.look)
        self._title, self._caption = Static(id="status"), Static(id="legend")
        self._side = Static(classes="side")

    def body(self) -> Iterable[Widget]:
        yield Horizontal(Vertical(self._title, self._board, self._caption), self._side)

    def draw(self, title: str, side: Text, keys: str, caption: str = "") -> None:
        self._title.update(Text(f" {title}", f"bold {art.YELLOW}"))
        self._caption.update(Text(f" {caption}", art.SILVER, no_wrap=True))
        self._side.update(side)
        self.show_keys(keys)

    def action_again(self) -> None:
        self.app.post_message(Open(self._session.match, replace=True))

    def action_replay(self, tick: int = 0) -> None:
        if path := self._session.recorder.path:
            self.app.post_message(Open(path, tick=tick))
        else:
            self.shell.warn("this game's replay could not be saved")


class Debrief(AfterGame):
    BINDINGS = bind(best_trick="f", undoing="g", next_maze="tab,right", known="k")
    BINDINGS += bind(escape="escape", forget={"x": False, "y": True})
    _showing_known = _asking = False
    _level = 0  # whose maze their knowledge is drawn on; 0 for the one that was played last

    def on_mount(self) -> None:
        session, scene = self._session, self._session.scene
        cast, scenario = session.cast, session.cast.scenario
        keys = ["enter:again", "r:replay", *["g:the end"] * bool(session.undoing)]
        keys += ["f:best trick"] * bool(session.tricks)
        keys += ["k:what they know"] * bool(session.memory) + ["q:leave"]
        setting = filter(None, (scenario.name[:20], scenario.difficulty, f"seed {cast.seed}"))
        self.draw(ending(scene)[0], self._report(scene), "  ".join(keys), ", ".join(setting))
        self._board.show(scene, Overlays(targets=False, whole=True))

    def action_best_trick(self) -> None:
        if tricks := self._session.tricks:
            self.action_replay(max(0, max(tricks, key=lambda trick: trick.points).tick - RUN_UP))

    def action_undoing(self) -> None:
        if self._session.undoing:
            self.action_replay(self._session.undoing[1])

    def action_next_maze(self) -> None:
        if self._showing_known:
            levels = self._levels()
            self._level = next((at for at in levels if at > self._level), levels[0])
            self._showing_known = False
            self.action_known()

    def _levels(self) -> list[int]:
        """Those whose mazes the ghosts have seen played."""
        memory, mazes = self._session.memory, self._session.match.scenario.mazes
        habits = memory.knowledge.habits.values() if memory else ()
        seen = {digest for habit in habits for digest in habit.counts}
        return [at for at, maze in enumerate(mazes, 1) if at == 1 or maze.digest in seen]

    def action_known(self) -> None:
        session, self._asking = self._session, False
        self._showing_known = not self._showing_known and session.memory is not None
        if not (self._showing_known and session.memory):
            self.on_mount()
            return
        scene, you = session.scene, you_or_it(session.scene)
        scenario = session.match.scenario
        level = self._level = self._level or (scene.frame.level - 1) % len(scenario.mazes) + 1
        sentences, exhibit = portrait(session.memory.knowledge, scenario, you, level)
        forget = "x:make them forget  " * session.match.remembers
        keys = f"enter:again  k:back  {'→:next maze  ' * (len(self._levels()) > 1)}{forget}q:leave"
        side = Text("\n" + "\n\n".join(sentences), art.WHITE)
        caption = "Purple: usual places." + " Arrows: the usual way." * bool(exhibit.arrows)
        self.draw(f"WHAT THEY KNOW ABOUT {you.upper()}", side, keys, caption)
        empty = {"items": bytes(len(exhibit.heat)), "ghosts": (), "events": (), "actions": ()}
        frame = scene.frame._replace(level=level, evader=0, outcome=None, seen=False, trick=None)
        frame = frame._replace(**empty, heat=exhibit.heat, noise=None)  # type: ignore[arg-type]
        overlays = Overlays(False, True, False, False, whole=True, exhibit=exhibit)
        self._board.show(Scene(scene.cast, frame, (frame,)), overlays)

    def action_escape(self) -> None:
        (self.action_known if self._showing_known else self.action_back)()

    def action_forget(self, sure: bool = False) -> None:
        session = self._session
        if not (self._showing_known and session.match.remembers) or sure != self._asking:
            return
        if not sure:
            self._asking = True
            self.show_keys("y:forget your games on this maze  k:keep them")
            return
        try:
            wipe(session.match.scenario.name)
        except InputError as error:
            self.shell.warn(str(error))
        else:
            session.memory = None
            self.notify("They have forgotten your games on this maze.")
        self.action_known()

    def _report(self, scene: Scene) -> Text:
        session, frame, scenario = self._session, scene.frame, scene.cast.scenario
        facts: dict[str, str] = {}
        report = Text(f"\n{ending(scene)[1]}")
        report.append(f" {session.undoing[0]}\n\n" if session.undoing else "\n\n")
        if scenario.world().arena.rules.dots:
            facts["Score"], facts["Level"] = f"{frame.score:,}", f"{frame.level}"
            facts["Dots left"] = f"{frame.dots_left}"
            if scenario.rules.trick_points:
                facts["Fooled them"] = counted(len(session.tricks), "time")
                facts["Points for it"] = f"{frame.bonus:,}"
        facts["Time unseen"] = f"{session.hidden_ticks / max(1, frame.tick):.0%}"
        if (place := session.place) and session.best:  # a first score beats nothing
            rank = "NEW HIGH SCORE!" if place == 1 else f"Your number {place} score here."
            report.append(f"{rank}\n", f"bold {art.YELLOW}")
        for name, fact in facts.items():
            report.append(f"{name:<14}", art.SILVER).append(f"{fact:>10}\n", f"bold {art.WHITE}")
        if len(session.costs) > 1:
            costs = ", ".join(f"{cost:g}" for cost in session.costs[-COSTS_LISTED:])
            heading = "The ghosts' cost, game by game (1 a tick, and 99 for an escape)"
            report.append(f"\n{heading}: {costs}\n", art.CYAN)
        if session.shared:
            return report.append(f"\n{session.shared}", art.CYAN)
        return report + self._verdict(scene)

    def _verdict(self, scene: Scene) -> Text:
        """A player who may switch has no one style, so the whole game's average says more."""
        frame, cast, switches = scene.frame, scene.cast, scene.cast.scenario.prior.switch
        average = (self._session.belief_sum / (frame.tick + 1)).tolist()
        shares = average if switches else frame.posterior
        leader, names = clear_leader(shares), cast.names
        text = Text()
        if leader is not None and not (cast.sees_all or (switches and frame.tick < ENOUGH_TICKS)):
            when = "on average" if switches else "at the end"
            text.append(f"\nTop theory, {when}:\n", art.SILVER)
            theory = f"{names.hypotheses[leader][:19]} ({shares[leader]:.0%})\n"
            text.append(theory, f"bold {art.MAGENTA}")
            text.append(f"{names.meanings[leader]}\n", art.SILVER)
        if cast.truth is not None:
            text.append("\nThe truth:\n", art.SILVER).append(names.hypotheses[cast.truth], art.CYAN)
        return text


class HuntDebrief(AfterGame):
    BINDINGS = bind(next="n")

    def on_mount(self) -> None:
        hunt = self._session
        assert isinstance(hunt, HuntSession)
        scene, won = hunt.scene._replace(yours=None), hunt.frame.outcome == "captured"
        self._onward = hunt.rung and RUNGS[hunt.rung.number % len(RUNGS)]
        self._moves_on = bool(won and hunt.rung and hunt.rung.number < len(RUNGS))
        keys = "enter:next hunt  n:this one again" if self._moves_on else "enter:play again"
        keys += "  n:next hunt" * bool(hunt.rung and not self._moves_on)
        title = f"{_CHEERS[hunt.stars]} {starred(hunt.stars)}"
        caption = f"{art.FOOTSTEP} is the way that it really went."
        self.draw(title, _hunt_report(hunt), f"{keys}  r:replay  q:leave", caption)
        exhibit = Exhibit(np.zeros(scene.world.size), evader_route=hunt.route)
        self._board.show(scene, Overlays(False, False, False, whole=True, exhibit=exhibit))

    def action_again(self) -> None:
        self._open(self._moves_on)

    def action_next(self) -> None:
        self._open(not self._moves_on)

    def _open(self, onward: bool) -> None:
        match = self._onward.match() if onward and self._onward else self._session.match
        self.app.post_message(Open(match, replace=True))


def _hunt_report(hunt: HuntSession) -> Text:
    cast, report = hunt.cast, Text(f"\n{ending(hunt.scene)[1]}\n\n")
    if cast.truth is not None:
        report.append("The true theory was\n")
        report.append(f"{cast.names.hypotheses[cast.truth]}\n", f"bold {art.MAGENTA}")
        if len(cast.names.hypotheses) > 1:
            tick = hunt.first_favoured
            led = "never led" if tick is None else f"first led on tick {tick}"
            report.append(f"Its bar {led}.\n")
        report.append("\n")
    report.append(f"{'Your cost':<18}{hunt.cost:>5g}\n", f"bold {art.YELLOW}")
    report.append(f"{'Par':<18}{hunt.tts_cost:>5g}\n", f"bold {art.CYAN}")
    prices = ", or a zone's price" * bool(cast.scenario.mazes[0].zones)
    charges = f"Cost is 1 a tick, and 99 for an escape{prices}."
    report.append(f"{charges} Par is the computer's, on this very game.\n\n", art.SILVER)
    return report.append(f"Seed {cast.seed}, {counted(len(hunt.hinted), 'hint')}", art.GREY)

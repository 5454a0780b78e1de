"""A lesson of rounds, against a ghost that takes the likeliest exit, and one that draws."""

import asyncio
from collections import Counter, defaultdict

from rich.text import Text

from pacpursuit.belief.draw import truncate
from pacpursuit.game.choice import Choice
from pacpursuit.render import look as art
from pacpursuit.render.scene import Scene
from pacpursuit.tui.match import Match
from pacpursuit.tui.screens.lesson import LessonScreen
from pacpursuit.tui.screens.page import bind
from pacpursuit.tui.session import Session
from pacpursuit.tui.shell import Shell

WINS_IN_A_ROW, ROUNDS_AGAINST_THE_DRAW = 3, 6
SETTINGS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)  # of d
ROUND_SECONDS = 0.7  # for which its end stays in view

_WORDS = (
    "Run up to A or left to B. The ghost forgets each round, so it always gives A 60% and B 40%. "
    "This one bets on the likeliest.",
    "You found its flaw. This one has the same odds, but draws its bet by lot: A 60% of the time, "
    "and B 40%. That is Thompson sampling.",
)


class Duel(LessonScreen):
    BINDINGS = bind(change={"plus,equals_sign": 1, "minus,underscore": -1})
    prompt = "Press ↑ or ←"

    def __init__(self, shell: Shell, match: Match) -> None:
        super().__init__(shell, match._replace(ghosts=Choice("tts:d=0")))
        self.turns, self._stage, self._d, self._streak = match.turns, 0, 0.0, 0
        self.overlay(belief=False, vision=False, targets=False)
        # By whether the ghost may draw B, and the exit that was run for.
        self._runs, self._escapes = (defaultdict[bool, Counter[str]](Counter) for _ in range(2))

    def fill_panel(self, scene: Scene, session: Session) -> None:
        page = Text("\nYOUR ESCAPES\n", f"bold {art.WHITE}")
        for draws in (False, True) if self._stage > 0 else (False,):
            name = "It draws by the odds" if draws else "It takes the likeliest"
            if draws == self._draws(self._d):
                page.append(f"\n{art.DRAWN}{name}\n", art.YELLOW)
            else:
                page.append(f"\n {name}\n", f"not bold {art.SILVER}")
            for way in "AB":
                tally = f"{self._escapes[draws][way]} of {self._runs[draws][way]}"
                page.append(f"  by {way}{tally:>13}\n", f"not bold {art.WHITE}")
        if self._stage == 2:
            kept = "both A and B" if self._draws(self._d) else "A alone"
            page.append(f"\nd = {self._d:.0%}", art.CYAN)
            page.append("  (+ and -)\n", f"not bold {art.GREY}")
            words = "It keeps the likeliest theories until they add up to d, and draws among those"
            page.append(f"{words}: {kept}.", f"not bold {art.SILVER}")
            self.well_done()
        else:
            rounds = self._runs[True].total()
            goal = f"look for a plan that is always safe. Round {rounds + 1}."
            if (lucky := self._never_beaten()) and rounds >= ROUNDS_AGAINST_THE_DRAW:
                goal = f"{lucky[0]} has always worked so far. Is it safe? Try it again."
            if self._stage == 0:
                goal = f"escape {WINS_IN_A_ROW} times in a row. {self._streak}/{WINS_IN_A_ROW}"
            self.say(_WORDS[self._stage], f"Goal: {goal}")
        self._panel.page = page

    def news(self, scene: Scene) -> str:
        endings = {"escaped": "ESCAPED!", "captured": "CAUGHT", "timeout": "TOO SLOW"}
        return endings.get(scene.frame.outcome or "") or super(LessonScreen, self).news(scene)

    def legend(self, scene: Scene) -> Text:
        return Text(" The ghost sees you, but must choose before you move.", art.GREY)

    async def after(self, session: Session) -> bool:
        world, frame = session.scene.world, session.frame
        steps = [world.distance(frame.evader, goal) for goal in session.cast.scenario.goals]
        draws = self._draws(float(session.match.ghosts.options["d"]))
        way, won = "AB"[steps[1] < steps[0]], frame.outcome == "escaped"
        self._runs[draws][way] += frame.outcome != "timeout"
        self._escapes[draws][way] += won
        self._streak = (self._streak + 1) * won
        beaten = self._runs[True].total() >= ROUNDS_AGAINST_THE_DRAW and not self._never_beaten()
        if self._stage == 0 and self._streak == WINS_IN_A_ROW:
            self._stage, self._d = 1, 1.0
        elif self._stage == 1 and beaten:
            self._stage, self._won = 2, True
            self._lesson.passed()
            self._show_keys()
        self.show(session.scene)
        await asyncio.sleep(ROUND_SECONDS)
        self._asked.clear()
        self.match = self.match._replace(ghosts=Choice(f"tts:d={self._d}"))
        return True

    async def play_animation(self) -> None:
        """Rounds are quick."""

    def action_change(self, step: int) -> None:
        if self._stage == 2 and self.session and self.scene:
            self._d = SETTINGS[max(0, min(SETTINGS.index(self._d) + step, len(SETTINGS) - 1))]
            self.match = self.match._replace(ghosts=Choice(f"tts:d={self._d}"))
            if self.session.frame.tick == 0:  # the ghost has drawn already, so begin again
                self.start()
            self.show(self.scene)

    def _never_beaten(self) -> list[str]:
        """The exits that have always worked against the ghost that draws."""
        runs, escapes = self._runs[True], self._escapes[True]
        return [way for way in +runs if escapes[way] == runs[way]]

    def _draws(self, d: float) -> bool:
        return len(truncate(self.match.scenario.prior.weights, d)) > 1

    def _keys(self) -> str:
        more = "+/-:change d  enter:go on" if self._stage == 2 else "r:start again"
        return f"↑:run for A  ←:run for B  {more}  q:leave"

"""Lessons: the live screen, with words above the board. One is a duel, played in rounds."""

import asyncio
from collections import Counter, defaultdict

from rich.text import Text

from pacpursuit.belief.draw import truncate
from pacpursuit.game.catalogue import WORDS
from pacpursuit.game.choice import Choice
from pacpursuit.render import look as art
from pacpursuit.render.scene import Scene
from pacpursuit.scenario.loading import load
from pacpursuit.storage.preferences import read_preferences
from pacpursuit.tui.lessons import LESSONS
from pacpursuit.tui.match import Match
from pacpursuit.tui.screens.live import Live
from pacpursuit.tui.screens.page import bind
from pacpursuit.tui.session import Session
from pacpursuit.tui.shell import Open, Shell

LESSON_SPEED = 6  # ticks a second
WINS_IN_A_ROW, ROUNDS_AGAINST_THE_DRAW = 3, 6
SETTINGS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)  # of d
ROUND_SECONDS = 0.7  # for which its end stays in view


class LessonScreen(Live):
    BINDINGS = bind(go_on="enter")

    def __init__(self, shell: Shell, match: Match) -> None:
        super().__init__(shell, match)
        self._lesson = LESSONS[(match.lesson or 1) - 1]
        self._won: bool | None = None  # None until it is over
        self.speed, self._panel.theories = LESSON_SPEED, self._lesson.theories
        if match.lesson == 1:  # one idea at a time
            self.overlay(belief=False, targets=False)
            self._panel.doings = False

    def fill_panel(self, scene: Scene, session: Session) -> None:
        lesson, attempt = self._lesson, session.attempt
        assert attempt is not None
        if lesson.number == 1:
            self._panel.page = Text(WORDS["first_lesson"])
        if attempt.is_over and self._won is None:  # Enter need not wait for an animation
            self._won = attempt.won
            self._show_keys()
        if not attempt.is_over:
            done, needed = attempt.progress
            self.say(lesson.words, f"Goal: {lesson.goal} " + f"{done}/{needed}" * (needed > 1))
        elif attempt.won:
            self.well_done()
        else:
            self.say(f"{attempt.failure} {lesson.hint}", "NOT YET. Press Enter to try again.")

    def say(self, words: str, task: str) -> None:
        self._brief.say(self._lesson.title_line, words, task)

    def well_done(self) -> None:
        onward = "the next lesson" if self._lesson.number < len(LESSONS) else "a real game"
        self.say(self._lesson.moral, f"WELL DONE! Press Enter for {onward}.")

    def news(self, scene: Scene) -> str:
        verdict = "WELL DONE!" if self._won else "NOT YET"
        return super().news(scene) if self._won is None else verdict

    async def after(self, session: Session) -> bool:
        self.show_status()
        return False

    def action_go_on(self) -> None:
        if self._won is not None:
            (self._next if self._won else self.action_restart)()

    def action_step(self) -> None:
        (super().action_step if self._won is None else self._next)()

    def action_space(self) -> None:
        if self._won is None:
            super().action_space()

    def _next(self) -> None:
        if self._lesson.number < len(LESSONS):
            match = LESSONS[self._lesson.number].match(self.match.turns)
        else:
            scenario = load("classic", difficulty=read_preferences().difficulty).scenario
            ghosts = Choice(scenario.ghosts)
            match = Match(scenario, ghosts, None, turns=self.match.turns, remembers=True)
        self.app.post_message(Open(match, replace=True))

    def _keys(self) -> str:
        if self._won is None:
            return super()._keys()
        choices = "enter:go on  r:this one again" if self._won else "enter:try again  n:skip it"
        return f"{choices}  q:leave"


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
            self.say(WORDS["duel"][self._stage], f"Goal: {goal}")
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

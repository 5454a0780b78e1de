"""A guided watch: it stops when the ghosts learn something, and asks before it tells."""

import asyncio
from collections import defaultdict

from textual import events

from pacpursuit.explain.narration import clue, ending, percent, what_happened
from pacpursuit.game.catalogue import WORDS
from pacpursuit.render.scene import Scene
from pacpursuit.tui.hunting import censored
from pacpursuit.tui.match import Match
from pacpursuit.tui.screens.live import Live
from pacpursuit.tui.session import Session
from pacpursuit.tui.shell import Shell

WORTH_A_STOP, WORTH_ASKING = 0.1, 0.8  # a theory's gain since the last stop; a goal's chance
_TITLE, _GO_ON = "Guided watch", "Press Space to go on."


class Guided(Live):
    def __init__(self, shell: Shell, match: Match) -> None:
        super().__init__(shell, match)
        self._since: list[float] = []
        self._answers: tuple[str, ...] = ()  # the keys that it is waiting for
        self._answer: asyncio.Future[str] | None = None
        self._told = self.paused = self.can_skip = False
        self.overlay(evader=False, targets=False)

    def show(self, scene: Scene, with_panel: bool = True) -> None:
        """Until it has asked, nothing shows the answer."""
        if not self._told:
            if scene.frame.outcome:
                return
            cast = scene.cast._replace(truth=None, seed=None, evader="unknown")
            scene = scene._replace(cast=cast, frame=censored(scene.frame), hidden=True)
        super().show(scene, with_panel)

    async def before_tick(self, session: Session) -> None:
        chances = session.frame.posterior
        if not self._since:
            await self._stop(WORDS["guided"], "Press Space to start.")
        elif max(now - was for was, now in zip(self._since, chances, strict=True)) >= WORTH_A_STOP:
            words = what_happened(session.scene, self._since)
            if self._told or max(self._goals(session).values(), default=1) < WORTH_ASKING:
                await self._stop(words, _GO_ON)
            else:
                await self._ask_which(session, f"{clue(session.scene)}.")
        else:
            return
        self._since = list(chances)
        self._brief.say(_TITLE, WORDS["spreading"], "")

    async def after(self, session: Session) -> bool:
        if not self._told:
            await self._ask_which(session, "The game is about to end.")
        rule = "weighed each theory by how well it foretold the news: Bayes' rule"
        words = f"{ending(session.scene)[1]} On every tick the ghosts {rule}."
        await self._stop(words, "Press Space for another game, or q to leave.")
        self.action_restart()
        return False

    async def _ask_which(self, session: Session, words: str) -> None:
        goals, cast = self._goals(session), session.cast
        true = {cast.names.letters.get(goal, "") for goal in cast.scenario.goals}
        letters = sorted(sorted(goals, key=lambda one: (one not in true, -goals[one]))[:4])
        said = None
        if len(letters) > 1 and true & {*letters}:
            keys = tuple(letter.lower() for letter in letters)
            question = f"Where is it going: {' or '.join(letters)}? Press {' or '.join(keys)}."
            self._panel.theories = False  # or their bars would answer it
            self.show(session.scene)
            said = (await self._stop(words, question, keys)).upper()
            self._panel.theories = True
        self._told, self.overlays = True, self.overlays._replace(evader=True)
        self.show(session.scene)
        if said:
            answer = said if said in true else min(true & {*letters})
            verdict = "Right" if said in true else "No"
            words = f"{verdict}: it is going to {answer}, and here it is. "
            words += f"The ghosts, who cannot see the flag, gave {answer} {percent(goals[answer])}."
        await self._stop(words, _GO_ON)

    def _goals(self, session: Session) -> dict[str, float]:
        """The chance of each lettered goal, as it is on the screen."""
        chances, cast = defaultdict[str, float](float), session.cast
        shown = (self.scene or session.scene).frame.posterior
        for one, chance in zip(cast.scenario.prior.hypotheses, shown, strict=True):
            for letter in {cast.names.letters[goal] for goal in one.goals}:
                chances[letter] += chance
        return chances

    async def _stop(self, words: str, task: str, keys: tuple[str, ...] = ("space", "enter")) -> str:
        self._brief.say(_TITLE, words, task)
        self._answers, self._answer = keys, asyncio.get_running_loop().create_future()
        key = await self._answer
        self.set_paused(self.too_small)
        return key

    def on_key(self, key: events.Key) -> None:
        if self._answer and not self._answer.done() and key.key in (*self._answers, "space"):
            key.stop()
            if key.key in self._answers:
                self._answer.set_result(key.key)

    def news(self, scene: Scene) -> str:
        return super().news(scene) if scene.frame.tick else ""

    def _keys(self) -> str:
        return "space:go on  i:explain this tick  +/-:speed  ?:help  q:leave"

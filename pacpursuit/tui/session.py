"""One live game and its records: the replay, the high score and the debrief's figures."""

import threading
import time
from collections import deque
from collections.abc import Callable

import numpy as np

from pacpursuit.drawing.scene import MEMORY, Cast, Scene
from pacpursuit.files.preferences import read_preferences, remember
from pacpursuit.files.replays.writer import Recorder
from pacpursuit.files.scores.store import add_score
from pacpursuit.files.scores.tables import FULL_STRENGTH, Score
from pacpursuit.game.choice import team_label
from pacpursuit.game.frame import Frame
from pacpursuit.game.game import Game
from pacpursuit.game.tricks import Trick
from pacpursuit.game.warm_up import warm_up
from pacpursuit.support.numbers import seed_or_new
from pacpursuit.support.progress import Progress
from pacpursuit.tui.lessons import LESSONS, Attempt
from pacpursuit.tui.match import Match


class Session:
    """Its methods are slow, and are called one at a time from a background thread."""

    def __init__(self, match: Match, progress: Progress, warn: Callable[[str], None]) -> None:
        warm_up(match.scenario, match.ghosts, match.evader, progress)
        self.match, self._warn = match, warn
        game = self._game = Game(
            match.scenario, seed_or_new(match.seed), match.ghosts, match.evader
        )
        game.hunted = match.hunt
        self.cast, self.seed = Cast.of(game), game.seed
        self.recorder = Recorder(game, warn)
        self.attempt = Attempt(LESSONS[match.lesson - 1], game.world) if match.lesson else None
        self.tricks: list[Trick] = []
        self.took_turns = False
        self.hidden_ticks = 0
        self.belief_sum = np.zeros(len(game.scenario.prior.hypotheses))
        self.place: int | None = None  # among the high scores
        self._past: deque[Frame] = deque(maxlen=MEMORY)
        self._scored = threading.Lock()
        self.frame = game.frame
        self._count(self.frame)
        if match.evader is None and match.lesson is None:
            remember(played=True)

    @property
    def is_over(self) -> bool:
        return self.attempt.is_over if self.attempt else self.frame.outcome is not None

    @property
    def scene(self) -> Scene:
        return Scene(self.cast, self.frame, tuple(self._past), self._game.mind)

    def advance(self, move: int | None) -> Scene:
        """Play a tick. Until `plan` is called, the scene keeps the last tick's reasons."""
        last, self.frame = self.frame, self._game.advance(move)
        self._count(self.frame)
        carried = (
            last.decision if self.frame.outcome is None and last.level == self.frame.level else None
        )
        scene = self.scene
        return scene._replace(frame=scene.frame._replace(decision=carried))

    def plan(self) -> Scene:
        self.frame = self._past[-1] = self._game.frame
        if self.attempt is None:
            self.recorder.record(self.frame)
            return self.scene
        self.attempt.observe(self.frame)
        if self.attempt.won and read_preferences().lessons == self.attempt.lesson.number - 1:
            remember(lessons=self.attempt.lesson.number)
        return self.scene

    def finish(self) -> None:
        """When the game is over."""
        self.save_score()

    def save_score(self) -> None:
        """Once, when the game ends or is left."""
        match, frame, scenario = self.match, self.frame, self.cast.scenario
        if (
            match.evader
            or match.lesson
            or frame.score == 0
            or not self._scored.acquire(blocking=False)
        ):
            return
        kinds = [scenario.difficulty or FULL_STRENGTH]
        kinds += [f"{scenario.rules.name} rules"] * (scenario.rules.name != "arcade")
        kinds += ["custom"] * match.custom + ["turn by turn"] * self.took_turns
        score = Score(
            maze=scenario.name,
            difficulty=", ".join(kinds),
            ghosts=team_label(match.ghosts.label, self.cast.sees_all),
            score=frame.score,
            level=frame.level,
            outcome=frame.outcome or "quit",
            seed=self.seed,
            date=time.strftime("%Y-%m-%d"),
            edition=scenario.edition,
        )
        self.place = add_score(score, self._warn)

    def _count(self, frame: Frame) -> None:
        self._past.append(frame)
        self.hidden_ticks += frame.tick > 0 and not (
            frame.seen or frame.heard or self.cast.sees_all
        )
        self.belief_sum += frame.posterior
        if frame.trick and frame.trick.tick == frame.tick:
            self.tricks.append(frame.trick)

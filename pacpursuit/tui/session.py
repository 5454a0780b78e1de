"""One live game and its records: the replay, the high score and the debrief's figures."""

import operator
import threading
import time
from collections import deque
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.explain.narration import gave_away
from pacpursuit.explain.portrait import caught_by_habit
from pacpursuit.game.choice import team_label
from pacpursuit.game.frame import Frame, Trick, cost_of, price_paid
from pacpursuit.game.game import DrivenGame, warm_up
from pacpursuit.game.players import make_team
from pacpursuit.memory.knowledge import Learner
from pacpursuit.render.scene import MEMORY, Cast, Scene
from pacpursuit.storage.memories import KeptMemory
from pacpursuit.storage.preferences import remember
from pacpursuit.storage.replays.writer import Recorder
from pacpursuit.storage.scores import FULL_STRENGTH, Score, add_score, read_scores
from pacpursuit.support import Progress, Warn, showing
from pacpursuit.support.numbers import seed_or_new
from pacpursuit.tui.lessons import LESSONS, Attempt
from pacpursuit.tui.match import Match
from pacpursuit.tui.matches import daily_line

WORTH_REMEMBERING = 30  # ticks, of a game that is left
RUN_UP = 6  # ticks
Memory = Learner | None


class LevelTally(NamedTuple):
    ticks: int = 0
    dots: int = 0
    tricks: int = 0
    trick_points: int = 0
    hidden: int = 0

    def plus(self, frame: Frame, points: int, hidden: bool) -> "LevelTally":
        more = 1, "dot" in frame.events, "fooled" in frame.events, points, hidden
        return LevelTally(*map(operator.add, self, more))


class Session:
    """Its methods are slow, and are called one at a time from a background thread."""

    def __init__(self, match: Match, progress: Progress, warn: Warn, memory: Memory = None) -> None:
        self.match, self._warn, self.memory = match, warn, memory
        if match.remembers and make_team(match.ghosts, match.scenario).hunts_by_belief:
            self.memory = KeptMemory(match.scenario, warn)
        self._known = self.memory and self.memory.knowledge
        self.games_seen = self.memory.games if self.memory else 0
        seed = (seed_or_new(match.seed) + self.games_seen * bool(match.series)) % 2**64
        players = match.ghosts, match.evader
        with showing(progress):
            warm_up(match.scenario, *players, self.memory is not None)
            game = self._game = DrivenGame(match.scenario, seed, *players, memory=self.memory)
            self.frame = game.frame
        self.cast, self.seed = Cast.of(game), game.seed
        self.recorder = Recorder(game, warn, match.hunt)
        lesson = LESSONS[match.lesson - 1] if match.lesson else None
        self.attempt = Attempt(lesson, game.world) if lesson and lesson.goal else None
        self.tricks: list[Trick] = []
        self.took_turns = False
        self.hidden_ticks, self.price = 0, 0.0
        self.level = self.last_level = LevelTally()
        self.costs: list[float] = []  # of every game of its series, once that is over
        self.undoing: tuple[str, int] | None = None  # of the latest catch: why, and from when
        self.shared = ""  # of a daily game that is over: a line about it
        self.belief_sum = np.zeros(len(game.scenario.prior.hypotheses))
        self.place: int | None = None  # among the high scores
        self._past: deque[Frame] = deque(maxlen=MEMORY)
        self._scored = threading.Lock()
        self._count(self.frame)
        self.best = None
        if self._is_scored and game.world.arena.rules.dots:
            table = read_scores(warn).get(self._score().table, ())
            self.best = max((one.score for one in table), default=0)
        if match.evader is None and match.lesson is None:
            remember(played=True)

    @property
    def is_over(self) -> bool:
        return self.attempt.is_over if self.attempt else self.frame.outcome is not None

    @property
    def cost(self) -> float:
        return cost_of(self.frame.tick, self.frame.outcome, self.price)

    @property
    def _is_scored(self) -> bool:
        return not (self.match.evader or self.match.lesson)

    @property
    def scene(self) -> Scene:
        return Scene(self.cast, self.frame, tuple(self._past), self._game.mind)

    def advance(self, move: int | None, decoy: bool = False) -> Scene:
        """Play a tick. Until `plan` is called, the scene keeps the last tick's reasons."""
        last, self.frame = self.frame, self._game.advance(move, decoy=decoy)
        self._count(self.frame)
        scene, goes_on = self.scene, self.frame.outcome is None and last.level == self.frame.level
        carried = last.decision if goes_on else None
        return scene._replace(frame=scene.frame._replace(decision=carried))

    def plan(self) -> Scene:
        self.frame = self._past[-1] = self._game.frame
        if not self.match.lesson:
            self.recorder.record(self.frame)
        if self.attempt:
            self.attempt.observe(self.frame)
            if self.attempt.won:
                self.attempt.lesson.passed()
        return self.scene

    def finish(self) -> None:
        """When the game is over."""
        self.save_score()
        if self.match.daily:
            self.shared = daily_line(self.match, self.frame, len(self.tricks))

    def save_score(self) -> None:
        """Once, when the game ends or is left."""
        if self._is_scored and self._scored.acquire(blocking=False):
            if self.frame.score:
                self.place = add_score(self._score(), self._warn)
            if self.frame.tick >= WORTH_REMEMBERING:
                self._game.leave()

    def _facts(self, before: str = "", after: str = "") -> dict[str, Any]:
        """What a score and a hunt both record."""
        match, scenario, outcome = self.match, self.cast.scenario, self.frame.outcome or "quit"
        kinds = scenario.difficulty or FULL_STRENGTH, before, "custom" * match.custom, after
        maze = "daily game" if match.daily else scenario.name
        played = {"outcome": outcome, "seed": self.seed, "date": time.strftime("%Y-%m-%d")}
        return {"maze": maze, "difficulty": ", ".join(filter(None, kinds)), **played}

    def _score(self) -> Score:
        frame, rules = self.frame, self.cast.scenario.rules.name
        turns = self.took_turns or (self.match.turns and frame.tick == 0)
        facts = self._facts(f"{rules} rules" * (rules != "arcade"), "turn by turn" * turns)
        ghosts = team_label(self.match.ghosts.label, self.cast.sees_all)
        return Score(**facts, ghosts=ghosts, score=frame.score, level=frame.level)

    def _count(self, frame: Frame) -> None:
        earlier = self._past[-1] if self._past else frame
        self._past.append(frame)
        hidden = frame.tick > 0 and not (frame.seen or frame.heard or self.cast.sees_all)
        self.hidden_ticks += hidden
        self.price += price_paid(frame, self._game.world)
        self.level = self.level.plus(frame, frame.bonus - earlier.bonus, hidden)
        if "cleared" in frame.events:
            self.level, self.last_level = LevelTally(), self.level
        if "ready" not in frame.events:
            scene, self.undoing = Scene(self.cast, frame, tuple(self._past)), None
            if "caught" in frame.events and not self.cast.sees_all:
                words, tick = gave_away(scene)
                if self._known and caught_by_habit(scene, self._known):
                    words = "They saw that coming: it is the usual way."
                self.undoing = words, max(0, min(tick - RUN_UP, frame.tick - 4 * RUN_UP))
        self.belief_sum += frame.posterior
        if frame.trick and frame.trick.tick == frame.tick:
            self.tricks.append(frame.trick)

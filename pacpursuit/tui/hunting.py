"""Hunts, and their ladder: a person steers one ghost, and is shown only what the ghosts know."""

from typing import NamedTuple

from pacpursuit.game.catalogue import COURSE
from pacpursuit.game.choice import Choice
from pacpursuit.game.frame import Frame, cost_of, price_paid
from pacpursuit.game.game import Game
from pacpursuit.game.players import make_team
from pacpursuit.memory.knowledge import Learner
from pacpursuit.render.scene import Scene
from pacpursuit.scenario.loading import load
from pacpursuit.storage.preferences import read_preferences, remember
from pacpursuit.storage.scores import Hunt, add_hunt
from pacpursuit.support import InputError, Progress, Warn
from pacpursuit.support.folders import shipped_folder
from pacpursuit.tui.match import Match
from pacpursuit.tui.session import Memory, Session


class Rung(NamedTuple):
    number: int
    name: str  # of its scenario file, in mazes/hunts
    title: str
    words: str
    watched: int = 0  # games that the ghosts have learnt from, before yours

    @property
    def title_line(self) -> str:
        return f"Hunt {self.number} of {len(RUNGS)}: {self.title}"

    def match(self, seed: int | None = None) -> Match:
        scenario = load(shipped_folder("mazes") / "hunts" / f"{self.name}.yaml").scenario
        players = Choice(scenario.ghosts), Choice(scenario.evader)
        return Match(scenario, *players, seed, hunt=True, rung=self.number)

    def memory(self, match: Match) -> Learner | None:
        memory = Learner(match.scenario.blank_knowledge()) if self.watched else None
        for seed in range(self.watched):
            *_, _ = Game(match.scenario, seed, match.ghosts, match.evader, memory=memory)
        return memory

    def passed(self) -> None:
        if read_preferences().hunts == self.number - 1:
            remember(hunts=self.number)


RUNGS = tuple(Rung(number, **hunt) for number, hunt in enumerate(COURSE["hunts"], 1))


def next_rung() -> Rung:
    """The first that has not been won; or if all have, the first."""
    return RUNGS[read_preferences().hunts % len(RUNGS)]


def as_hunt(match: Match, one_level: bool = True) -> Match:
    """Tricks are left out: an extra life that one earned would tell of the ghosts' mistake."""
    if not make_team(match.ghosts, match.scenario).takes_orders:
        raise InputError("--ghosts: in a hunt your partners are tts, with any options, or solver")
    scenario = match.scenario.without_tricks()
    if one_level:
        rules = scenario.rules.model_copy(update={"levels": 1})
        scenario = scenario.model_copy(update={"rules": rules, "mazes": scenario.mazes[:1]})
    return match._replace(scenario=scenario, hunt=True)


def censored(frame: Frame) -> Frame:
    """What the ghosts know. The evader is put where they think it is, which in sight is true."""
    assert frame.heat is not None
    guess, rolls = int(frame.heat.argmax()), (0.0,) * len(frame.rolls)
    return frame._replace(evader=guess, score=0, rolls=rolls)


class HuntSession(Session):
    def __init__(self, match: Match, progress: Progress, warn: Warn, memory: Memory = None) -> None:
        self.rung = RUNGS[match.rung - 1] if match.rung else None
        memory = self.rung.memory(match) if self.rung else memory
        self._before = memory and memory.copy(with_notes=False)
        self.yours = 0  # the ghost that is steered
        self.hinted: set[int] = set()  # ticks
        self.route: list[int] = []  # the evader's, in this life
        self.first_favoured: int | None = None  # the tick on which the truth first led
        self.tts_cost: float | None = None  # par
        self.stars = 0
        super().__init__(match, progress, warn, memory)
        blind = self.cast._replace(scenario=self.cast.scenario.as_the_ghosts_know_it(), seed=None)
        self._blind_cast = blind._replace(evader="unknown", truth=None, foresight=False)

    @property
    def scene(self) -> Scene:
        """Until the end, the screens are handed nothing that they could give away."""
        scene = super().scene._replace(yours=self.yours)
        if self.is_over:
            return scene
        frame, past = censored(self.frame), [censored(frame) for frame in self._past]
        return scene._replace(cast=self._blind_cast, frame=frame, past=past)

    def advance(self, move: int | None, decoy: bool = False) -> Scene:
        """`move` is the order for your ghost. A tick is recorded once that is known."""
        if move is not None:
            self.frame = self._past[-1] = self._game.command(self.yours, move)
        self.recorder.record(self.frame)
        return super().advance(None)

    def plan(self) -> Scene:
        self.frame = self._past[-1] = self._game.frame
        if self.is_over:
            self.recorder.record(self.frame)
        return self.scene

    def finish(self) -> None:
        self.tts_cost = _cost_alone(self.match, self.seed, self._before)
        if self.rung and self.frame.outcome == "captured":
            self.rung.passed()
        self.save_score()

    def save_score(self) -> None:
        if self.frame.tick == 0 or not self._scored.acquire(blocking=False):
            return
        hunt = Hunt(**self._facts(), cost=self.cost, tts_cost=self.tts_cost, hints=len(self.hinted))
        self.stars = hunt.stars
        add_hunt(hunt, self._warn)

    def _count(self, frame: Frame) -> None:
        super()._count(frame)
        if "ready" in frame.events:
            self.route.clear()
        self.route.append(frame.evader)
        truth, chances = self.cast.starred, frame.posterior
        if truth is not None and self.first_favoured is None:
            rivals = (chance for at, chance in enumerate(chances) if at != truth)
            if chances[truth] > max(rivals, default=0) + 1e-9:
                self.first_favoured = frame.tick


def _cost_alone(match: Match, seed: int, memory: Memory) -> float:
    """What the same game costs with nobody steering."""
    game, price = Game(match.scenario, seed, match.ghosts, match.evader, memory=memory), 0.0
    for frame in game:
        price += price_paid(frame, game.world)
    return cost_of(frame.tick, frame.outcome, price)

"""The lessons of `pacpursuit learn`: tiny games on the real engine, each with a goal to check."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from pacpursuit.game.catalogue import COURSE
from pacpursuit.game.choice import Choice
from pacpursuit.game.frame import Frame
from pacpursuit.scenario.loading import load
from pacpursuit.storage.preferences import read_preferences, remember
from pacpursuit.support.folders import shipped_folder
from pacpursuit.tui.match import Match
from pacpursuit.world import World

STEPS_AWAY, CONVINCED = 10, 0.8  # as course.toml says
DUEL = "draw"  # the lesson that is played in rounds

Progress = tuple[int, int]  # how much is done, out of how much


class Lesson(NamedTuple):
    name: str  # of its scenario file, in mazes/lessons
    title: str
    moral: str  # one sentence to take away
    words: str = ""
    goal: str = ""
    hint: str = ""  # after a failure
    stealthy: bool = False  # being seen fails it
    theories: bool = False  # whether the panel shows them

    @property
    def number(self) -> int:
        return LESSONS.index(self) + 1

    @property
    def title_line(self) -> str:
        return f"Lesson {self.number} of {len(LESSONS)}: {self.title}"

    def passed(self) -> None:
        if read_preferences().lessons == self.number - 1:
            remember(lessons=self.number)

    def match(self, turns: bool = False) -> Match:
        path = shipped_folder("mazes") / "lessons" / f"{self.name}.yaml"
        settings = {DUEL: {}, "decoy": _SETTINGS}.get(self.name, {**_SETTINGS, **_PLAIN})
        scenario = load(path, settings).scenario
        return Match(scenario, Choice(scenario.ghosts), None, turns=turns, lesson=self.number)


class Attempt:
    def __init__(self, lesson: Lesson, world: World) -> None:
        self.lesson, self._world = lesson, world
        self._frames: list[Frame] = []
        self.progress: Progress = (0, 1)
        self.failure = ""

    @property
    def won(self) -> bool:
        return not self.failure and self.progress[0] >= self.progress[1]

    @property
    def is_over(self) -> bool:
        return self.won or bool(self.failure)

    def observe(self, frame: Frame) -> None:
        """A frame with its decision."""
        self._frames.append(frame)
        self.progress = _CHECKS[self.lesson.name](self._frames, self._world)
        if frame.outcome == "captured" or (frame.seen and self.lesson.stealthy):
            self.failure = "A ghost caught you." if frame.outcome else "A ghost saw you."
        elif frame.outcome == "escaped" and not self.won:
            self.failure = "You got out, but not behind their back."
        elif frame.outcome and not self.won:
            self.failure = "Time ran out." if frame.dots_left else "The dots ran out first."


def _dots_eaten(frames: Sequence[Frame], _: World) -> Progress:
    return frames[0].dots_left - frames[-1].dots_left, frames[0].dots_left


def _steps_from_the_heat(frames: Sequence[Frame], world: World) -> Progress:
    frame = frames[-1]
    assert frame.heat is not None
    return min(STEPS_AWAY, world.distance(frame.evader, int(frame.heat.argmax()))), STEPS_AWAY


def _tricks(frames: Sequence[Frame], _: World) -> Progress:
    return int(frames[-1].trick is not None), 1


def _decoyed(frames: Sequence[Frame], _: World) -> Progress:
    thrown = next((frame.tick for frame in frames if frame.noise is not None), None)
    trick = frames[-1].trick
    return 0 if thrown is None else 1 + (trick is not None and trick.tick >= thrown), 2


def _convinced(frames: Sequence[Frame], _: World) -> Progress:
    """How many of the hypotheses they have been convinced of, in the order listed."""
    done = 0
    for frame in frames:
        done += done < len(frame.posterior) and frame.posterior[done] >= CONVINCED
    return done, len(frames[0].posterior)


def _bet_lost(frames: Sequence[Frame], world: World) -> Progress:
    """They draw the left exit, which is the first hypothesis, and you leave by the right one."""
    lured = any(frame.decision and frame.decision.draw == 0 for frame in frames)
    on_the_right = 2 * world.layout.squares[frames[-1].evader][1] > world.layout.width
    return lured + (lured and on_the_right and frames[-1].outcome == "escaped"), 2


_SETTINGS: Mapping[str, Any] = {"lives": 1, "levels": 1, "fruit_ticks": 0, "max_ticks": 1000}
_PLAIN = {"decoys": 0, "most_chain": 1}  # until the lesson on those

_CHECKS: dict[str, Any] = {"sight": _dots_eaten, "noise": _dots_eaten, "decoy": _decoyed}
_CHECKS |= {"heat": _steps_from_the_heat, "feint": _tricks, "habits": _convinced, "bet": _bet_lost}
LESSONS = tuple(Lesson(**lesson) for lesson in COURSE["lessons"])


def next_lesson() -> Lesson:
    """The first that has not been won; or if all have, the first."""
    return LESSONS[read_preferences().lessons % len(LESSONS)]

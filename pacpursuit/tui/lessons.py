"""The lessons of `pacpursuit learn`: tiny games on the real engine, each with a goal to check."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from pacpursuit.game.choice import Choice
from pacpursuit.game.frame import Frame
from pacpursuit.scenario.loading import load
from pacpursuit.storage.preferences import read_preferences, remember
from pacpursuit.support.folders import shipped_folder
from pacpursuit.tui.match import Match
from pacpursuit.world.world import World

STEPS_AWAY, CONVINCED = 10, 0.8
DUEL = "draw"  # the lesson that is played in rounds

Progress = tuple[int, int]  # how much is done, out of how much


class Lesson(NamedTuple):
    name: str  # of its scenario file, in mazes/lessons
    title: str
    moral: str  # one sentence to take away
    words: str = ""
    goal: str = ""
    hint: str = ""  # after a failure
    check: Callable[[Sequence[Frame], World], Progress] = lambda *_: (0, 1)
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
        self.progress = self.lesson.check(self._frames, self._world)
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


def _minds_changed(frames: Sequence[Frame], _: World) -> Progress:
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

LESSONS = (
    Lesson(
        "sight",
        "They see only so far",
        "Off the grey cells, no ghost can see you.",
        "A ghost sees the grey cells around it, and nothing else. These two are asleep, so "
        "take your time.",
        "reach the dot, and never step on grey.",
        "There is more than one way round. Press x to stand still.",
        _dots_eaten,
        stealthy=True,
    ),
    Lesson(
        "noise",
        "Eating gives you away",
        "Every bite tells the ghosts exactly where you are.",
        "Ghosts notice every dot that vanishes, however far off. Purple is where they think you "
        "are: watch it snap back to you at each bite.",
        "eat every dot.",
        "It makes for your last bite, so keep moving, away from it.",
        _dots_eaten,
    ),
    Lesson(
        "heat",
        "The heat is their guess",
        "The longer you stay quiet, the worse their guess gets.",
        "The purple heat is where the ghosts think you are. The brightest cell is their best "
        "guess. They hunt the heat, not you.",
        f"get {STEPS_AWAY} steps from the brightest cell.",
        "Run down an empty corridor. A bite, or a step into grey, ends their doubt.",
        _steps_from_the_heat,
    ),
    Lesson(
        "feint",
        "Double back to fool them",
        "They hunt where they expect you to be, so do what they do not expect.",
        "They expect you to go on to the next dot. Eat the row beside you, then turn straight "
        "back and let the heat run on without you.",
        "make the ghost close on a place where you are not.",
        "Turn back as soon as the row is eaten, and keep going. Leave the far dots alone.",
        _tricks,
    ),
    Lesson(
        "habits",
        "They learn how you play",
        "Whichever theory best foretells what you do gains chance: that is Bayes' rule.",
        "The bars on the right are their theories of how you play. Eat steadily, and they take "
        "you for a forager. Stop eating, and they must think again.",
        f"get forager to {CONVINCED:.0%}, and then hider.",
        "Eat five dots or so in a row, then go back to an empty corridor and wait.",
        _minds_changed,
        theories=True,
    ),
    Lesson(
        "bet",
        "Make them bet wrong",
        "Ghosts that must bet on one theory can be led to bet on the wrong one.",
        "One ghost cannot guard two exits, so it bets on one theory (▸). Now that is B. A few "
        "bites on the way to A will change its mind.",
        "make it bet on A, and then leave by B.",
        "Eat the four dots, let the ghost get well on its way to A, and then run for B.",
        _bet_lost,
        theories=True,
    ),
    Lesson(
        DUEL,
        "Why they roll dice",
        "A ghost that always takes the likeliest can be beaten every time, but one that draws "
        "by the odds cannot: that is Thompson sampling.",
    ),
    Lesson(
        "decoy",
        "Throw a decoy",
        "Split the heat, and then confirm the wrong half. Each lie that they find out costs trust.",
        "They do not know which way you ran, so the heat splits. A green ♪ shows where a noise "
        "would be believed. Press f to throw one there.",
        "throw a decoy, and make the ghost close on it.",
        "Run left or right, and press f as soon as the green ♪ shows.",
        _decoyed,
    ),
)


def next_lesson() -> Lesson:
    """The first that has not been won; or if all have, the first."""
    return LESSONS[read_preferences().lessons % len(LESSONS)]

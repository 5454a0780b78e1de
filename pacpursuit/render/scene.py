"""What every widget draws: a frame, and a little of what came before it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from pacpursuit.belief.working import Mind
from pacpursuit.game.choice import Choice
from pacpursuit.game.frame import Frame, Trick
from pacpursuit.game.game import Game
from pacpursuit.game.scenario import Scenario
from pacpursuit.render.look import LEFT, Heading
from pacpursuit.render.naming import Names, names_for
from pacpursuit.render.placing import heading
from pacpursuit.storage.replays.lines import Tick
from pacpursuit.storage.replays.replay import Replay
from pacpursuit.support.compiled import Flags, Floats
from pacpursuit.world import World

MEMORY = 80  # ticks
NEWS = 0.03  # the change in a chance that counts as learning something
TRICK_TICKS = 14  # for which a trick stays on the board


class Cast(NamedTuple):
    """Who is playing."""

    scenario: Scenario
    seed: int | None  # None while it is hidden, with the evader
    ghosts: str
    evader: str | None
    sees_all: bool
    truth: int | None
    foresight: bool
    exact_odds: bool
    names: Names

    @staticmethod
    def of(game: Game | Replay) -> "Cast":
        facts = {name: getattr(game, name) for name in Cast._fields[:-2]}
        exact_odds = isinstance(game, Game) or game.exact_odds
        return Cast(**facts, exact_odds=exact_odds, names=names_for(game.scenario))

    @property
    def starred(self) -> int | None:
        """The bot's own hypothesis, or else the one of its kind, such as a sloppier forager."""
        names = [hypothesis.name for hypothesis in self.scenario.prior.hypotheses]
        kind = Choice(self.evader or "").name
        return names.index(kind) if self.truth is None and kind in names else self.truth

    @property
    def lasting_draw(self) -> bool:
        """Not so in the replays from before exact odds."""
        return self.exact_odds and Choice(self.ghosts).name == "tts"


class Exhibit(NamedTuple):
    """A picture in place of the ghosts' whole belief."""

    heat: Floats
    bet: Floats | None = None  # the drawn theory's heat; gold shows where it is no less
    struck: Flags | None = None  # cells to cross out
    routes: tuple[list[int], ...] = ()  # for each ghost
    evader_route: Sequence[int] = ()
    arrows: Sequence[tuple[int, int]] = ()  # each from a cell to the next


class Overlays(NamedTuple):
    vision: bool = True
    belief: bool = True
    targets: bool = True
    evader: bool = True
    exits: int | None = None  # on a graph that a person plays, the page of them to number
    whole: bool | None = False  # None for only if the world is much larger than the board
    exhibit: Exhibit | None = None
    phase: float | None = None  # of an animation, from 0 to 1


class Scene(NamedTuple):
    cast: Cast
    frame: Frame
    past: Sequence[Frame | Tick]  # up to MEMORY ticks, ending with this one
    mind: Mind | None = None
    yours: int | None = None  # in a hunt, the ghost that a person steers
    halfway: int | None = None  # and the first step of its dash
    hidden: bool = False  # the frame has the evader where the ghosts think it is

    @property
    def steered(self) -> int:
        """The cell from which a person's next step is taken."""
        if self.yours is None:
            return self.frame.evader
        return self.frame.ghosts[self.yours] if self.halfway is None else self.halfway

    @staticmethod
    def of_replay(cast: Cast, replay: Replay, tick: int) -> "Scene":
        past = replay.ticks[max(0, tick + 1 - MEMORY) : tick + 1]
        return Scene(cast, replay[tick], past, replay.referee_at(tick).mind)

    @property
    def world(self) -> World:
        return self.cast.scenario.world(self.frame.level)

    def heading(self, ghost: int | None = None) -> Heading:
        """The way that a ghost, or else the evader, last moved in this life."""
        for (after, _), (before, _) in pairwise(self.life()):
            both = before, after
            cell, other = (at.evader if ghost is None else at.ghosts[ghost] for at in both)
            if cell != other:
                return heading(self.world, cell, other) or LEFT
        return LEFT

    @property
    def last_tip(self) -> tuple[int, int] | None:
        """The region, and how many ticks ago it was named."""
        return next(((at.tip, ago) for at, ago in self.life() if at.tip is not None), None)

    @property
    def last_reading(self) -> tuple[Mapping[str, int], int] | None:
        """The latest reports of sensors, and how many ticks ago they came."""
        return next(((at.readings, ago) for at, ago in self.life() if at.readings), None)

    def life(self) -> Iterator[tuple[Frame | Tick, int]]:
        """The ticks of this life, latest first, each with its age."""
        for moment in reversed(self.past):
            yield moment, self.frame.tick - moment.tick
            if "ready" in moment.events:
                return

    @property
    def is_news(self) -> bool:
        """Whether a theory's bar has visibly risen on this tick."""
        return is_news(self.past[-2] if len(self.past) > 1 else self.frame, self.frame)

    @property
    def fresh_trick(self) -> Trick | None:
        trick = self.frame.trick
        return trick if trick and self.frame.tick - trick.tick < TRICK_TICKS else None


def is_news(before: Frame | Tick, after: Frame | Tick) -> bool:
    pairs = zip(before.posterior, after.posterior, strict=True)
    return max(now - was for was, now in pairs) >= NEWS


class Moment(NamedTuple):
    """A tick to walk through."""

    scene: Scene
    overlays: Overlays
    to_news: Callable[[], None] | None = None  # goes on to the next tick on which a bar moves

"""What every widget draws: a frame, and a little of what came before it."""

from collections.abc import Sequence
from typing import NamedTuple

from pacpursuit.files.replays.lines import Tick
from pacpursuit.files.replays.replay import Replay
from pacpursuit.game.choice import Choice
from pacpursuit.game.frame import Frame
from pacpursuit.game.game import Game
from pacpursuit.game.scenario import Scenario
from pacpursuit.tui.drawing.look import LEFT, Heading
from pacpursuit.world.world import World

MEMORY = 80  # ticks


class Cast(NamedTuple):
    """Who is playing."""

    scenario: Scenario
    seed: int
    ghosts: str
    evader: str | None
    sees_all: bool
    truth: int | None
    foresight: bool

    @staticmethod
    def of(game: Game | Replay) -> "Cast":
        return Cast(*(getattr(game, name) for name in Cast._fields))

    @property
    def starred(self) -> int | None:
        """The bot's own hypothesis, or else the one of its kind, such as a sloppier forager."""
        names = [hypothesis.name for hypothesis in self.scenario.prior.hypotheses]
        kind = Choice(self.evader or "").name
        return names.index(kind) if self.truth is None and kind in names else self.truth


class Overlays(NamedTuple):
    vision: bool = True
    belief: bool = True
    targets: bool = True
    evader: bool = True
    exits: int | None = None  # on a graph that a person plays, the page of them to number


class Scene(NamedTuple):
    cast: Cast
    frame: Frame
    past: Sequence[Frame | Tick]  # up to MEMORY ticks, ending with this one

    @property
    def world(self) -> World:
        return self.cast.scenario.world(self.frame.level)

    @property
    def heading(self) -> Heading:
        """The way that the evader last moved in this life."""
        for before, after in zip(self.past[-2::-1], self.past[::-1], strict=False):
            if "ready" in after.events:
                break
            if before.evader != after.evader:
                return self.world.layout.heading(before.evader, after.evader) or LEFT
        return LEFT

    @property
    def last_tip(self) -> tuple[int, int] | None:
        """The region, and how many ticks ago it was named."""
        for moment in reversed(self.past):
            if moment.tip is not None:
                return moment.tip, self.frame.tick - moment.tick
            if "ready" in moment.events:
                break
        return None

    @property
    def hidden_for(self) -> int:
        """Ticks since the evader was last seen or heard."""
        for ticks, moment in enumerate(reversed(self.past)):
            if moment.seen or moment.heard or "ready" in moment.events:
                return ticks
        return len(self.past)

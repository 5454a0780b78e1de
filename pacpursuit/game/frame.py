"""The record of one tick. Play, watch and replay draw it, and batches count it."""

from typing import Literal, NamedTuple

from pacpursuit.ghosts.team import Decision
from pacpursuit.support.compiled import Floats
from pacpursuit.world import World
from pacpursuit.world.rules import ESCAPE_COST
from pacpursuit.world.senses import SILENCE, Readings
from pacpursuit.world.state import DOT_ITEM

Outcome = Literal["captured", "escaped", "cleared", "timeout"]
WINS = ("escaped", "cleared")  # for the evader


def cost_of(ticks: int, outcome: str | None, price: float = 0) -> float:
    """What the ghosts are charged for these ticks, this outcome, and captures at this price."""
    return ticks + ESCAPE_COST * (outcome in WINS) + price


class Trick(NamedTuple):
    tick: int
    cell: int  # where the ghosts think that the evader is
    points: int


class Frame(NamedTuple):
    """The state after a tick, what the ghosts made of it, and what they will do next."""

    tick: int
    level: int
    evader: int
    ghosts: tuple[int, ...]
    modes: tuple[str, ...]
    items: bytes  # for each cell: 0 nothing, 1 dot, 2 pellet, 3 fruit
    score: int
    lives: int
    fright: int  # ticks until the ghosts recover
    events: tuple[str, ...]
    seen: bool
    heard: bool
    tip: int | None
    outcome: Outcome | None
    posterior: tuple[float, ...] = ()
    heat: Floats | None = None  # read-only; the ghosts' probability for each cell
    restarted: bool = False
    decision: Decision | None = None
    trick: Trick | None = None  # private; the latest in this life
    actions: tuple[str, ...] = ()  # what each ghost did, where they may scan or dash
    rolls: tuple[float, ...] = ()  # where they may fail to notice; one below its chance noticed
    readings: Readings = SILENCE
    noise: int | None = None  # the cell where a decoy has just landed
    decoys: int = 0  # that the evader has left
    decoy_cell: int | None = None  # where one would land now, if it would be believed
    trust: float = 0.0  # the chance that the ghosts would give the next noise
    chain: int = 1  # what multiplies the points
    bonus: int = 0  # private; the part of the score that is for fooling them
    may_trick: bool = False  # private; once for each time that the evader is lost
    may_break: bool = True  # private; the habit, once on each level, until the evader is seen
    lure: int | None = None  # private; where a decoy has landed, since they lost the evader

    def decided(self, decision: Decision) -> "Frame":
        """Private. As `_replace`, in a third of the time."""
        return tuple.__new__(Frame, (*self[:_DECISION], decision, *self[_DECISION + 1 :]))

    @property
    def dots_left(self) -> int:
        return self.items.count(DOT_ITEM)

    @property
    def between_lives(self) -> bool:
        """Whether the next tick only puts everyone back at the start."""
        return self.outcome is None and ("caught" in self.events or "cleared" in self.events)


_DECISION = Frame._fields.index("decision")


def price_paid(frame: Frame, world: World) -> float:
    """For a capture in a zone on this tick."""
    return world.price(frame.evader) if "caught" in frame.events else 0.0

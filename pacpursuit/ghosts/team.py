"""What a ghost team is given, and what it gives back."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, NamedTuple

from numpy.random import Generator

from pacpursuit.belief.belief import Belief, Prior
from pacpursuit.support.validation import Chance, Model, Reason
from pacpursuit.world import Observation, World
from pacpursuit.world.rules import SCAN_ORDER
from pacpursuit.world.state import EATEN

SCAN = "scan"  # the role of a ghost that stays to scan


class Decision(NamedTuple):
    """The ghosts' next moves, and their reasons. All but `moves` may be empty."""

    moves: tuple[int, ...]
    targets: tuple[int | None, ...] = ()  # the cell that each ghost is making for
    roles: tuple[str, ...] = ()  # chase, cut off, search, guard, scatter, flee, wait, go home, scan
    draw: int | None = None  # the hypothesis drawn
    kept: tuple[int, ...] = ()  # the hypotheses that survived truncation
    catch_chance: float | None = None  # by the belief, that these very moves capture
    hedged: bool = False  # some ghost mainly covers hypotheses other than the draw
    paths: tuple[tuple[int, ...], ...] = ()  # each ghost's planned cells, from its move on

    def with_paths(self) -> "Decision":
        """Private. A team that plans no further has paths of one move."""
        return self if self.paths else self._replace(paths=tuple((move,) for move in self.moves))

    @property
    def orders(self) -> tuple[int, ...]:
        """Private. The moves as the rules take them."""
        if SCAN not in self.roles:
            return self.moves
        pairs = zip(self.moves, self.roles, strict=True)
        return tuple(SCAN_ORDER if role == SCAN else move for move, role in pairs)


def with_scans(roles: Iterable[str], orders: Iterable[float]) -> tuple[str, ...]:
    pairs = zip(roles, orders, strict=True)
    return tuple([SCAN if order == SCAN_ORDER else role for role, order in pairs])


class Briefing(NamedTuple):
    """What a team is told before the game."""

    world: World  # of the first level
    effort: float  # scales the planning budget; a difficulty knob
    goals: tuple[int, ...]  # the true goals for a team that is told them; otherwise empty
    opening: World  # the first level before any homes are drawn
    prior: Prior  # before any memory


class NoOptions(Model):
    """For a strategy with nothing to set."""


class ThompsonOptions(Model):
    """What both Thompson teams take."""

    d: Chance = 0.9  # the share of the posterior that truncation keeps


class Team:
    """A pursuit strategy. One instance plays one game."""

    Options: ClassVar[type[Model]] = NoOptions
    sees_all = False  # if so, `observation.seen` always holds the evader's cell
    knows_goal = False  # if so, its briefing holds the true goals
    uses_effort = False
    uses_actions = False  # scans, dashes and the prices of zones
    takes_orders = False  # it has `around`, so a person can steer one of its ghosts
    explains = True  # otherwise nobody reads more of a decision than its orders and its draw

    def __init__(self, options: Any, briefing: Briefing) -> None:
        """Raises ValueError if the team cannot play this world with these options."""
        self.options, self.briefing = options, briefing

    @property
    def hunts_by_belief(self) -> bool:
        """Only such a team can be fooled."""
        return isinstance(self, Believer) and not self.sees_all

    def idle_options(self, prior: Prior) -> Iterator[Reason]:
        """Why some of its options would change no game."""
        yield len(prior.hypotheses) == 1, "d trust draws", "with one hypothesis"

    def with_doubts(self, prior: Prior) -> Prior:
        """The prior to filter with. A team may add rows that only it reads."""
        return prior


class Reflex(Team, ABC):
    """A team that has no use for the belief, so that a batch need not keep one."""

    @abstractmethod
    def decide(self, observation: Observation, rng: Generator) -> Decision: ...


class Believer(Team, ABC):
    """A team that acts on the belief."""

    def around(self, observation: Observation, belief: Belief, ghost: int, order: int) -> Decision:
        """This tick's decision again, now that a person has given one ghost a legal order."""
        raise NotImplementedError

    @abstractmethod
    def decide(self, observation: Observation, belief: Belief, rng: Generator) -> Decision: ...


AnyTeam = Believer | Reflex


def forced_roles(observation: Observation) -> list[str | None]:
    """For each ghost, its role if its state leaves it no say."""
    ghosts = observation.board.ghosts
    states = zip(ghosts["mode"].tolist(), ghosts["wait"].tolist(), strict=True)
    return ["go home" if mode == EATEN else "wait" if wait > 0 else None for mode, wait in states]

"""Strategies as data: weighted behaviours, and the tables that compiled code reads."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from pacpursuit.evaders.habits import HABITS, LEANS, NOWHERE, TO_GOAL, TO_LAST
from pacpursuit.support import limits
from pacpursuit.support.compiled import Bytes, Ints, Records, Shorts
from pacpursuit.support.validation import Chance, Model, Name, Weight, one_of
from pacpursuit.world.layout import Cell, Layout
from pacpursuit.world.settings import Distance
from pacpursuit.world.solved import QUICK_BYTES, GoalSets, Words, check_solvable, solved_games
from pacpursuit.world.world import World

Kind = Annotated[str, one_of("behaviour", HABITS)]

Lean = Annotated[str, one_of("lean", LEANS)]

PART = np.dtype(
    [
        ("weight", np.float64),
        ("drift", np.float64),
        ("lean", np.float64),
        ("aim", np.int64),
        ("flee", np.int64),
        ("foresight", np.int64),
    ],
    align=True,
)


class Behaviour(Model):
    """One built-in way to move."""

    kind: Kind
    drift: Chance
    flee: Distance
    weight: Weight = 1.0
    lean: Lean = "none"
    foresight: bool = False  # it sees the ghosts' coming move


class Strategy(Model):
    """Each tick, follow one of these behaviours, chosen by weight."""

    name: Name
    behaviours: tuple[Behaviour, ...] = Field(min_length=1, max_length=16)
    goals: tuple[Cell, ...] = Field(default=(), max_length=limits.CELLS)
    weight: Weight = 1.0  # in the ghosts' prior

    def __hash__(self) -> int:
        return hash((self.name, self.goals))  # far quicker than of every field

    @property
    def foresight(self) -> bool:
        return any(part.foresight for part in self.behaviours)

    @property
    def is_shrewd(self) -> bool:
        return any(HABITS[part.kind].aim == TO_LAST for part in self.behaviours)

    @property
    def reacts(self) -> bool:
        """Whether its moves depend on the board."""
        blind = (NOWHERE, TO_GOAL)
        return any(part.flee or HABITS[part.kind].aim not in blind for part in self.behaviours)

    def plays_like(self, other: "Strategy") -> bool:
        return self.behaviours == other.behaviours and set(self.goals) == set(other.goals)


class Doubt(Strategy):
    """One that ghosts add to their prior, and nobody asked for."""


class Strategies(NamedTuple):
    """Strategy `s` mixes `parts[first[s]:first[s + 1]]`."""

    first: Ints  # (strategies + 1,)
    parts: Records  # of PART
    goal_distance: Shorts  # (strategies, cells); FAR with no goal
    game: Ints  # (strategies,); which of the solved games has its goals, or -1
    games: Bytes  # see `Solved`, for this and the next
    leash: Words
    squares: Ints  # (cells, 2); rows and columns, if any strategy dodges

    def __deepcopy__(self, _: object) -> "Strategies":
        return self  # it never changes, and may be large

    def only(self, strategy: int) -> "Strategies":
        one = slice(strategy, strategy + 1)
        first = self.first[strategy : strategy + 2]
        return self._replace(
            first=first, goal_distance=self.goal_distance[one], game=self.game[one]
        )


def usual_name(parts: tuple[Behaviour, ...], goals: tuple[int, ...], layout: Layout) -> str:
    """What a strategy is called, unless its author names it."""
    name = "+".join(part.kind for part in parts)
    where = "/".join(map(layout.label, goals[:4]))
    if name == "drift":
        name = f"to {where} at {parts[0].drift:g}"
    elif name == "runner":
        name = f"runner to {where}" + f", {parts[0].lean}" * (parts[0].lean != "none")
    return name[:100]


def behaviour(
    kind: Kind,
    drift: float | None = None,
    flee: int | None = None,
    weight: float = 1.0,
    lean: str | None = None,
    foresight: bool = False,
) -> Behaviour:
    """A behaviour with its kind's defaults filled in. Raises ValueError for another's option."""
    habit = HABITS[kind]
    if lean is not None and kind != "runner":
        raise ValueError("only a runner has a `lean`")
    if foresight and kind != "shrewd":
        raise ValueError("only shrewd has `foresight`")
    return Behaviour(
        kind=kind,
        drift=habit.drift if drift is None or habit.aim == NOWHERE else drift,
        flee=habit.flee if flee is None else flee,
        weight=weight,
        lean=lean or "none",
        foresight=foresight,
    )


def best_play() -> Behaviour:
    """What ghosts expect of a perfect evader. It errs now and then, so no move rules it out."""
    return behaviour("shrewd", drift=0.9, foresight=True)


def leans_of(kind: str | None, lean: str | None) -> list[str | None]:
    """A runner whose lean is not given may have any."""
    return [*LEANS] if kind == "runner" and lean is None else [lean]


def needs_goal(behaviours: Sequence[Behaviour]) -> bool:
    return any(HABITS[part.kind].aim == TO_GOAL for part in behaviours)


def check_playable(strategies: Sequence[Strategy], layout: Layout) -> None:
    """Raises ValueError unless these strategies can be played in this world."""
    if _dodge(strategies) and not layout.rows:
        raise ValueError("a dodger moves by rows and columns, which a graph lacks; choose coward")
    check_solvable(layout, len(_goal_sets(strategies)))


@lru_cache(maxsize=16)
def tabulate(strategies: tuple[Strategy, ...], slip: float, world: World) -> Strategies:
    """The tables for these strategies, each making a random move with chance `slip`."""
    first, parts = [0], []
    for strategy in strategies:
        scale = (1 - slip) / sum(part.weight for part in strategy.behaviours)
        for part in strategy.behaviours:
            aim, lean = HABITS[part.kind].aim, LEANS[part.lean]
            parts.append((part.weight * scale, part.drift, lean, aim, part.flee, part.foresight))
        if slip > 0:
            parts.append((slip, 0.0, 0.0, NOWHERE, 0, False))
        first.append(len(parts))
    goal_sets = _goal_sets(strategies)
    game = [goal_sets.index(one.goals) if one.goals in goal_sets else -1 for one in strategies]
    squares = world.layout.squares if _dodge(strategies) else []
    return Strategies(
        np.array(first, np.int32),
        np.array(parts, PART),
        np.stack([world.distance_to(strategy.goals) for strategy in strategies]),
        np.array(game, np.int32),
        *solved_games(world, goal_sets, solving_room(strategies, goal_sets)),
        np.array(squares, np.int32).reshape(-1, 2),
    )


def solving_room(strategies: Sequence[Strategy], goal_sets: GoalSets) -> int:
    """Bytes for the solved games. Where best play is only a doubt about goals, it gets few."""
    asked_for = any(one.is_shrewd and not isinstance(one, Doubt) for one in strategies)
    return limits.SOLVED_BYTES if asked_for or not any(goal_sets) else QUICK_BYTES


def _goal_sets(strategies: Sequence[Strategy]) -> GoalSets:
    return tuple(dict.fromkeys(strategy.goals for strategy in strategies if strategy.is_shrewd))


def _dodge(strategies: Sequence[Strategy]) -> bool:
    return any(part.kind == "dodger" for strategy in strategies for part in strategy.behaviours)

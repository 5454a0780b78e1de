"""Strategies as data: weighted behaviours, with goals."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any

from pydantic import Field

from pacpursuit.evaders import kinds
from pacpursuit.evaders.kinds import BY_STYLE, BY_TABLE, KINDS, LEANS, NOWHERE, TO_GOAL
from pacpursuit.support import limits
from pacpursuit.support.validation import Chance, Model, Name, Weight, one_of
from pacpursuit.world import Layout
from pacpursuit.world.layout import Cell
from pacpursuit.world.settings import Distance
from pacpursuit.world.solved import QUICK_BYTES, GoalSets, check_solvable

ROUNDING = 0.011  # by which a table's row may miss 1, as three times 0.33 does

Kind = Annotated[str, one_of("behaviour", KINDS)]
Lean = Annotated[str, one_of("lean", LEANS)]
Feature = Annotated[str, one_of("feature", kinds.FEATURES)]
StyleWeights = dict[Feature, Annotated[float, Field(ge=-100, le=100)]]
Entry = tuple[Cell | None, Cell, Cell, Weight]  # the cell before or any, a cell, the next, a number


class Behaviour(Model):
    """One built-in way to move."""

    kind: Kind
    drift: Chance
    flee: Distance
    weight: Weight = 1.0
    lean: Lean = "none"
    foresight: bool = False  # it sees the ghosts' coming move
    weights: StyleWeights = Field(default={})
    table: tuple[tuple[Cell, Cell, Chance], ...] = ()  # a cell, the next, and its chance
    route: tuple[Cell, ...] = Field(default=(), max_length=limits.TICKS)

    @property
    def headed(self) -> bool:
        cells = self.route[self.route[:1] == self.route[-1:] :]
        return len(set(cells)) < len(cells) or any(map(self.weights.get, kinds.HEADING_FEATURES))

    @property
    def reacts(self) -> bool:
        blind = KINDS[self.kind].aim in (NOWHERE, TO_GOAL, BY_STYLE, BY_TABLE)
        return bool(self.flee) or not blind or any(map(self.weights.get, kinds.BOARD_FEATURES))


class Strategy(Model):
    """Each tick, follow one of these behaviours, chosen by weight."""

    name: Name
    behaviours: tuple[Behaviour, ...] = Field(min_length=1, max_length=16)
    goals: tuple[Cell, ...] = Field(default=(), max_length=limits.CELLS)
    weight: Weight = 1.0  # in the ghosts' prior
    # For each world, by its digest: factors on the chances of some moves.
    likings: dict[Name, tuple[Entry, ...]] = Field(default={}, max_length=limits.MAZES)
    learnt: bool = False  # a memory added it to the prior

    def __hash__(self) -> int:
        return hash((self.name, self.goals))  # far quicker than of every field

    @property
    def foresight(self) -> bool:
        return any(part.foresight for part in self.behaviours)

    @property
    def is_shrewd(self) -> bool:
        return any(KINDS[part.kind].aim == kinds.TO_LAST for part in self.behaviours)

    @property
    def dodges(self) -> bool:
        return any(part.kind == "dodger" for part in self.behaviours)

    @cached_property
    def headed(self) -> bool:
        """Whether its moves depend on its last."""
        by_turn = (entry[0] is not None for entries in self.likings.values() for entry in entries)
        return any(part.headed for part in self.behaviours) or any(by_turn)

    @property
    def reacts(self) -> bool:
        """Whether its moves depend on the board."""
        return any(part.reacts for part in self.behaviours)

    def plays_like(self, other: "Strategy") -> bool:
        same = self.behaviours == other.behaviours and self.likings == other.likings
        return same and set(self.goals) == set(other.goals)


class Doubt(Strategy):
    """One that ghosts add to their prior, and nobody asked for."""


def usual_name(parts: tuple[Behaviour, ...], goals: tuple[int, ...], layout: Layout) -> str:
    """What a strategy is called, unless its author names it."""
    name = "+".join(part.kind for part in parts)
    where = "/".join(map(layout.label, goals[:4]))
    if name == "drift":
        name = f"to {where} at {parts[0].drift:g}"
    elif name in ("route", "table", "style") and goals:
        name = f"{name} to {where}"
    elif name == "runner":
        name = f"runner to {where}" + f", {parts[0].lean}" * (parts[0].lean != "none")
    return name[:100]


def behaviour(kind: Kind, drift: float | None = None, **others: Any) -> Behaviour:
    """With its kind's default for each None. Raises ValueError for another kind's option."""
    usual, given = KINDS[kind], {key: value for key, value in others.items() if value is not None}
    if "lean" in given and kind != "runner":
        raise ValueError("only a runner has a `lean`")
    if given.get("foresight") and kind != "shrewd":
        raise ValueError("only shrewd has `foresight`")
    drift = usual.drift if drift is None or usual.aim == NOWHERE else drift
    return Behaviour.model_validate({"kind": kind, "drift": drift, "flee": usual.flee} | given)


def best_play() -> Behaviour:
    """What ghosts expect of a perfect evader. It errs now and then, so no move rules it out."""
    return behaviour("shrewd", drift=0.9, foresight=True)


def leans_of(kind: str | None, lean: str | None) -> list[str | None]:
    """A runner whose lean is not given may have any."""
    return [*LEANS] if kind == "runner" and lean is None else [lean]


def needs_goal(behaviours: Sequence[Behaviour]) -> bool:
    return any(KINDS[one.kind].aim == TO_GOAL or one.weights.get("to_goal") for one in behaviours)


def check_playable(strategies: Sequence[Strategy], layout: Layout) -> None:
    """Raises ValueError unless these strategies can be played in this world."""
    if any(one.dodges for one in strategies) and not layout.rows:
        raise ValueError("a dodger moves by rows and columns, which a graph lacks; choose coward")
    check_solvable(layout, len(solved_goals(strategies)))
    for strategy in strategies:
        for part in strategy.behaviours:
            check_moves(part, layout)


def check_moves(part: Behaviour, layout: Layout) -> None:
    """Raises ValueError unless its table or route keeps to the edges, with chances that add up."""
    totals = defaultdict[int, float](float)
    if part.kind == "route" and not part.route:
        raise ValueError("a route needs a `route`: a list of cells")
    layout.check_outside(part.route)
    for cell, move in (*(entry[:2] for entry in part.table), *pairwise(part.route)):
        layout.check_edge(cell, move)
    for cell, _, chance in part.table:
        totals[cell] += chance
    for cell, total in totals.items():
        if abs(total - 1) > ROUNDING:
            name = layout.cell_name(cell)
            raise ValueError(f"the chances from {name} add up to {total:.4g}, not 1")


def solving_room(strategies: Sequence[Strategy], goal_sets: GoalSets) -> int:
    """Bytes for the solved games. Where best play is only a doubt about goals, it gets few."""
    asked_for = any(one.is_shrewd and not isinstance(one, Doubt) for one in strategies)
    return limits.SOLVED_BYTES if asked_for or not any(goal_sets) else QUICK_BYTES


def solved_goals(strategies: Sequence[Strategy]) -> GoalSets:
    return tuple(dict.fromkeys(strategy.goals for strategy in strategies if strategy.is_shrewd))

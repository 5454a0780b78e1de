"""The keys of a scenario file. Flags and `load_scenario` take the same ones."""

import os
import re
from collections.abc import Callable
from typing import Annotated, Any, TypeVar, get_args

import numpy as np
import pydantic
from pydantic import AfterValidator, BeforeValidator, Field, WrapValidator

from pacpursuit.evaders.strategy import Kind, Lean, StyleWeights
from pacpursuit.formats.kinds import READINGS
from pacpursuit.formats.mazes.legends import MEANINGS
from pacpursuit.formats.yaml_reader import normal_key, read_yaml
from pacpursuit.game.catalogue import DIFFICULTIES, RULES
from pacpursuit.scenario.chances import as_chances
from pacpursuit.support import limits
from pacpursuit.support.validation import Chance, Model, Name, Weight, one_of
from pacpursuit.world.layout import Position, Price, Rates
from pacpursuit.world.names import CellsBy, Integer, label_of
from pacpursuit.world.settings import Distance, RuleNumbers, RulesName

SCENARIO_FORMAT = 2
ANYWHERE, NO_GOAL = "anywhere", "none"


def _plain(value: Any) -> Any:
    """NumPy's numbers and arrays as Python's own, and a path as text."""
    if isinstance(value, dict):
        keys = (key.item() if isinstance(key, np.generic) else key for key in value)
        pairs = zip(keys, value.values(), strict=True)
        return {key: inner if key == "table" else _plain(inner) for key, inner in pairs}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value.tolist() if hasattr(value, "tolist") else value


def _as_list(value: object) -> Any:
    """`7`, `7,70` and `[7, 70]` all make lists. Commas in brackets or quotes part nothing."""
    if isinstance(value, str):
        hidden = re.sub(r'\([^()]*\)|"[^"]*"', lambda group: group[0].replace(",", "\0"), value)
        return [item.strip().replace("\0", ",") for item in hidden.split(",")]
    return [value] if isinstance(value, int | float) else value


def _as_label(name: object, check: Callable[[str], str]) -> str:
    """A node of NetworkX may be a number or a tuple."""
    label = label_of(name)
    return label if isinstance(label, Integer) else check(label)


def _as_weights(value: object) -> object:
    items = _as_list(value)
    names = isinstance(items, list | tuple) and all(isinstance(i, str | int | float) for i in items)
    return dict.fromkeys(items, 1.0) if names else items


def _as_pair(value: object) -> object:
    pair = value.replace(",", " ").split() if isinstance(value, str) else value
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise ValueError("an edge is two node names, such as [a, b]")
    return pair


def _as_mix(value: object) -> object:
    """`{coward: 2, forager: 1}` is short for a list of kinds and weights."""
    if isinstance(value, dict):
        return [{"kind": kind, "weight": weight} for kind, weight in value.items()]
    return value


def _as_records(value: object) -> object:
    """A flag gives them as a file would, on one line. One need not be in a list."""
    if isinstance(value, str):
        value = read_yaml(value, "the setting").data
    return [value] if isinstance(value, dict) else value


def _as_legend(value: object) -> object:
    """`X=wall,.=floor` is short for a mapping. A comma or an equals sign can be named too."""
    if not isinstance(value, str):
        return value
    pairs = re.findall(r"(?:^|(?<=,))\s*?(-?\d+|.)\s*[=:]\s*(\w+)\s*(?:,|$)", value)
    if not pairs or len(pairs) != len(re.findall(r"[=:]\s*\w", value)):
        raise ValueError("write it as pairs, such as X=wall,.=floor")
    return dict(pairs)


T = TypeVar("T")
Listed = Annotated[tuple[T, ...], BeforeValidator(_as_list)]
Records = Annotated[tuple[T, ...], BeforeValidator(_as_records)]
Meaning = Annotated[str, one_of("meaning", MEANINGS), AfterValidator(MEANINGS.__getitem__)]
Label = Annotated[Name, WrapValidator(_as_label)]
Labels = Annotated[tuple[Label, ...], BeforeValidator(_as_list), Field(min_length=1)]
LabelWeights = Annotated[dict[Label, Weight], BeforeValidator(_as_weights), Field(min_length=1)]
Directed = Annotated[str, one_of("value", ("yes", "no", "evader"))]
Edge = Annotated[tuple[Label, Label], BeforeValidator(_as_pair)]


class Keys(Model):
    """Takes `Prior-Goals` for `prior_goals`, and an empty value for no setting."""

    @pydantic.model_validator(mode="before")
    @classmethod
    def _tidy(cls, data: object) -> object:
        if isinstance(data, str) and "kind" in cls.model_fields:
            return {"kind": data}
        if isinstance(data, dict):
            given = (pair for pair in data.items() if pair[1] is not None)
            return _plain({normal_key(str(key)): value for key, value in given})
        return data


class BehaviourKeys(Keys):
    kind: Kind | None = None
    drift: Chance | None = None
    flee: Distance | None = None
    weight: Weight = 1.0
    lean: Lean | None = None
    foresight: bool = False
    weights: StyleWeights | None = None
    table: Annotated[Any, BeforeValidator(as_chances)] = None
    route: Annotated[Labels, Field(max_length=limits.TICKS)] = ()
    slip: Chance | None = None


class HypothesisKeys(BehaviourKeys):
    name: Name | None = None
    goal: Labels = ()
    likings: dict[Label, dict[Label, Weight]] = Field(default={})
    mix: Annotated[tuple[BehaviourKeys, ...], BeforeValidator(_as_mix), Field(max_length=16)] = ()


def _as_word(value: object) -> object:
    return {"true": "yes", "false": "no"}.get(str(value).lower(), value)


class ZoneKeys(Keys):
    name: Label
    cells: Labels
    price: Price


class RatesKeys(Keys):
    detect: Chance | None = None
    false_alarm: Chance | None = None


class SensorKeys(Keys, Rates):
    name: Label
    regions: Annotated[tuple[Labels, ...], BeforeValidator(_as_list), Field(min_length=1)]
    assumed: RatesKeys | None = None


class Settings(Keys, RuleNumbers):
    """docs/scenarios.md explains each key. `model_fields_set` says which were given."""

    version: int = Field(default=SCENARIO_FORMAT, ge=1)
    name: Name | None = None
    description: str = ""
    maze: str | None = None
    edges: Listed[Edge] = Field(default=(), max_length=limits.EDGES)
    legend: Annotated[dict[Label, Meaning], BeforeValidator(_as_legend)] = Field(default={})
    read_as: Annotated[str, one_of("reading", READINGS)] | None = None
    columns: Annotated[Labels, Field(min_length=2, max_length=2)] = ()
    cells_by: Annotated[CellsBy, one_of("way", get_args(CellsBy))] | None = None
    match_case: bool | None = None
    edge_length: Label | None = None
    step: float | None = Field(default=None, ge=1e-12, le=1e15)
    true_times: bool = True
    directed: Annotated[Directed, BeforeValidator(_as_word)] | None = None
    positions: dict[Label, Position] = Field(default={})
    wrap: bool | None = None
    regions: tuple[Labels, ...] = Field(default=(), max_length=limits.CELLS)
    zones: Records[ZoneKeys] = Field(default=(), max_length=limits.ZONES)
    sensors: Records[SensorKeys] = Field(default=(), max_length=limits.SENSORS)
    rules: Annotated[RulesName, one_of("rules", RULES)] | None = None
    difficulty: Annotated[str, one_of("difficulty", DIFFICULTIES)] | None = None
    effort: float = Field(default=1.0, gt=0, le=limits.EFFORT)
    ghosts: Name = "tts"
    evader: Name | None = None
    pursuers: int | None = Field(default=None, ge=1, le=limits.GHOSTS)
    pursuer_starts: Annotated[Labels, Field(max_length=limits.GHOSTS)] = ()
    start: LabelWeights | None = None
    prior_start: LabelWeights | None = None
    goal: Labels = ()
    drift: Chance | None = None
    flee: Distance | None = None
    prior_goals: Listed[Labels] = ()
    prior_drifts: Listed[Chance] = ()
    hypotheses: Listed[HypothesisKeys] = Field(default=(), max_length=limits.HYPOTHESES)
    slip: Chance = 0.0
    switch: Chance = 0.0

    @pydantic.field_validator("version")
    @classmethod
    def _readable(cls, version: int) -> int:
        if version > SCENARIO_FORMAT:
            raise ValueError(f"format {version} is newer than this program reads; upgrade it")
        return version

    @pydantic.field_validator("ghosts", "evader")
    @classmethod
    def _built_in(cls, player: str | None) -> str | None:
        if player and player.strip().lower().endswith(".py"):
            raise ValueError("a scenario never runs code; pass the file with --ghosts or --evader")
        if player and player.strip().isdigit():
            raise ValueError("this names a strategy; the number of ghosts is `pursuers`")
        return player

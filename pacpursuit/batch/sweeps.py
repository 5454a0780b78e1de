"""A sweep: a plan's pairings, again for every combination of some settings' values."""

import itertools
import json
import math
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from pacpursuit.batch.plan import Pairing, Plan
from pacpursuit.batch.running.sheet import ACTION_COLUMNS, COLUMNS
from pacpursuit.batch.tally import Privileges, Tally
from pacpursuit.evaders.kinds import BUILT_IN
from pacpursuit.formats.yaml_reader import normal_key, read_yaml
from pacpursuit.game.catalogue import BOTS, TEAMS
from pacpursuit.game.choice import Choice
from pacpursuit.game.players import StrategyOptions
from pacpursuit.game.plugins.players import own_options
from pacpursuit.game.plugins.portable import Portable
from pacpursuit.game.scenario import Scenario
from pacpursuit.scenario.loading import changed
from pacpursuit.scenario.settings import Settings
from pacpursuit.support import InputError, Warn, limits, plain, quoted, unknown
from pacpursuit.support.numbers import literal
from pacpursuit.support.validation import within

_SIDES = ("ghosts", "evader")
_OF_SENSORS = ("sensors.detect", "sensors.false_alarm")
_NOT_SWEPT = (*_SIDES, "name", "version", "description")


class _Typed(NamedTuple):
    """A value from a flag."""

    shown: str | float  # in its row
    value: Any


def read_sweeps(flags: Iterable[str]) -> dict[str, list[Any]]:
    """From `vision=0,1,2`. A value that is a list goes in brackets: `prior_goals=[7,70],[8,80]`."""
    sweeps: dict[str, list[Any]] = {}
    for flag in flags:
        key, equals, values = (part.strip() for part in flag.partition("="))
        if not equals or key in sweeps:
            raise InputError(f"--sweep {plain(flag)}: write each setting once, as KEY=VALUE,VALUE")
        depths = [*itertools.accumulate((char in "[{(") - (char in "]})") for char in values)]
        if any(depths[-1:]) or min(depths, default=0) < 0:
            raise InputError(f"--sweep {plain(flag)}: its brackets do not pair up")
        cuts = [at for at, char in enumerate(values) if char == "," and not depths[at]]
        spans = itertools.pairwise([-1, *cuts, len(values)])
        found = (values[start + 1 : end].strip() for start, end in spans)
        sweeps[key] = [_typed(text, _is_setting(normal_key(key))) for text in found if text]
    return sweeps


def _typed(text: str, is_setting: bool) -> Any:
    """A setting is read as in a scenario file, and an option as Python would read it."""
    value = literal(text)
    if text.startswith("["):
        if is_setting or not isinstance(value, list):
            value = read_yaml(text, "--sweep").data
        return _Typed(text[1:-1], value)
    shown = value if isinstance(value, int | float) else text
    return _Typed(shown, text) if is_setting else shown


def swept(plan: Plan, sweeps: Mapping[str, Any], note: Warn) -> Plan:
    """Teams are compared within a combination; a lone pairing, with its first combination."""
    if not isinstance(sweeps, Mapping):
        raise InputError('sweep: give a dictionary, such as {"vision": [0, 1, 2]}')
    lists = {_key(str(key), plan): _values(key, values) for key, values in sweeps.items()}
    if len(lists) < len(sweeps):
        raise InputError("sweep: a setting is named twice")
    if (count := math.prod(map(len, lists.values()))) > limits.SWEEP:
        raise InputError(f"sweep: {count:,} combinations is over the limit of {limits.SWEEP:,}")
    pairings, notes = list[Pairing](), dict[str, None]()
    lone = all(one.baseline is None for one in plan.pairings)
    for values in itertools.product(*lists.values()):
        chosen, start = dict(zip(lists, values, strict=True)), len(pairings)
        built = dict[int, Scenario]()
        settings = {key: _meant(value) for key, value in chosen.items() if _is_setting(key)}
        shown = tuple((key, _shown(value)) for key, value in chosen.items())
        for index, one in enumerate(plan.pairings):
            if settings and id(one.scenario) not in built:
                loaded = changed(one.scenario, settings, within("sweep"))
                built[id(one.scenario)] = loaded.scenario
                for words in loaded.cautions:
                    if any(f"`{key}`" in words for key in settings):
                        notes[f"{loaded.scenario.name}: {words}"] = None
            baseline = None if one.baseline is None else start + one.baseline
            baseline = index if lone and start else baseline
            ghosts, evader = (_with_options(getattr(one, side), side, chosen) for side in _SIDES)
            scenario = built.get(id(one.scenario), one.scenario)
            pairing = one._replace(scenario=scenario, ghosts=ghosts, evader=evader)
            pairings.append(pairing._replace(baseline=baseline, swept=shown))
    for words in notes:
        note(words)
    return plan._replace(pairings=tuple(pairings))


def _is_setting(key: str) -> bool:
    return key in Settings.model_fields or key in _OF_SENSORS


def _key(key: str, plan: Plan) -> str:
    """A setting; or an option, which `ghosts.` or `evader.` may come before."""
    if _is_setting(normal_key(key)) and normal_key(key) not in _NOT_SWEPT:
        return normal_key(key)
    if key in _NOT_SWEPT:
        raise InputError(f"sweep: `{key}` cannot be swept; for players, give a list of them")
    if key.lower() in _columns(plan):
        advice = f"write ghosts.{key} or evader.{key}"
        raise InputError(f"sweep: the rows have their own `{key}`; {advice}")
    players = [(getattr(one, side), side) for one in plan.pairings for side in _SIDES]
    if not any(_option(player, side, key) for player, side in players):
        known = [*Settings.model_fields, *(one for pair in players for one in _options(*pair))]
        raise InputError(f"sweep: {unknown('setting or option', key, dict.fromkeys(known))}")
    return key


def _columns(plan: Plan) -> set[str]:
    """Of the rows, and of the file of games."""
    blank = Tally(plan, [Privileges(False, False, None, False)] * len(plan.pairings))
    fields = (field.lower() for row in blank.rows() for field in row)
    return {*fields, *COLUMNS, *ACTION_COLUMNS, "series", "place", "curve", "bound"}


def _options(player: Choice, side: str) -> Iterable[str]:
    if player.source is not None:
        return own_options(player, side)
    if side == "evader" and player.name not in BOTS:
        return StrategyOptions.model_fields if player.name in BUILT_IN else ("goal", "slip")
    entry = (TEAMS if side == "ghosts" else BOTS).get(player.name)
    return entry.load().Options.model_fields if entry else ()


def _option(player: Choice, side: str, key: str) -> str | None:
    """The name that this player has for a swept key, if it has such an option."""
    name = key.removeprefix(f"{side}.")
    name = name.removeprefix(f"{player.name}:").removeprefix(f"{player.name}.")
    known = [*_options(player, side)] if not _is_setting(key) else []
    return name if name in known or ("**" in known and name.isidentifier()) else None


def _with_options(player: Choice, side: str, chosen: dict[str, Any]) -> Choice:
    for key, value in chosen.items():
        if name := _option(player, side, key):
            if player.source is not None and type(value) not in (str, int, float, bool):
                held = Portable(f"sweep: {key}", _meant(value))
                player = player._replace(values=(*player.values, (name, held)))
            written = isinstance(value, str | int | float | list | tuple | dict | None)
            text = value.shown if isinstance(value, _Typed) else value
            player = player.with_option(name, str(text) if written else str(_shown(value))[:40])
    return player


def _values(key: str, values: Any) -> list[Any]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"sweep: give {quoted(key)} a list of values")
    listed = [value.item() if getattr(value, "shape", None) == () else value for value in values]
    if not listed:
        raise InputError(f"sweep: {quoted(key)} has no values")
    return listed


def _meant(value: Any) -> Any:
    return value.value if isinstance(value, _Typed) else value


def _shown(value: Any) -> Any:
    """As a field of a row."""
    if isinstance(value, _Typed):
        value = value.shown
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, str | os.PathLike):
        return plain(value)
    return plain(json.dumps(value, default=_as_json))


def _as_json(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    return getattr(value, "settings", None) or getattr(value, "__name__", None) or str(value)

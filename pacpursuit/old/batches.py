"""Lets a batch file that an earlier release began be resumed."""

import hashlib
import inspect
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from types import CodeType
from typing import Any

from pacpursuit.batch.plan import Earlier, Plan
from pacpursuit.batch.running.journal import first_line
from pacpursuit.batch.running.sheet import Line, column_names, open_sheet
from pacpursuit.files.players import helpers_of
from pacpursuit.game.choice import Choice
from pacpursuit.game.plugins.portable import unwrapped
from pacpursuit.game.scenario import EDITION, Scenario
from pacpursuit.old.scenarios import as_first_released, in_edition, linked_by_index, named_by_ids
from pacpursuit.support.errors import InputError, plain
from pacpursuit.world.rules import RULES_VERSION

_FIRST_RELEASE = "0.1.0"  # which wrote format 1, and did not name itself
_SINCE_FORMAT = {"trick_score": 3, "board_score": 3}


def as_begun(plan: Plan, path: Path | None, resume: bool, note: Callable[[str], None]) -> Plan:
    """The plan that the file being resumed was begun with, if that is an earlier form of this one.

    Otherwise it is the plan as given, and the journal accepts the file or refuses it.
    """
    line = first_line(path, resume)
    if line is None or path is None:
        return plan
    for column in column_names(line.headings):
        if line.number("format") < _SINCE_FORMAT.get(column, 0):
            raise InputError(
                f"{plain(path)}: resuming would overwrite your column `{column}`; rename it first"
            )
    for rebuild in (lambda scenario: scenario, named_by_ids, linked_by_index):
        if begun := _matching(_rebuilt(plan, rebuild), line, path):
            if begun.earlier and any(
                one.ghosts.function or one.evader.function for one in plan.pairings
            ):
                note(f"{plain(path)}: it has no record of what a function read; that is trusted.")
            return begun
    for edition in range(EDITION - 1, 0, -1):
        if begun := _matching(_rebuilt(plan, partial(in_edition, edition=edition)), line, path):
            note(
                f"{plain(path)}: it was begun in edition {edition} of the arcade, and keeps to it."
            )
            return begun
    return plan


def has_draws_each(path: Path | None, resume: bool) -> bool:
    """Whether a batch of `paper` has rows for `draws=each`, which the first release lacked."""
    line = first_line(path, resume)
    return not (line and (line.number("format") == 1 or line.text("release") == _FIRST_RELEASE))


def _matching(plan: Plan, line: Line, path: Path) -> Plan | None:
    settings, version = line.text("settings"), line.number("format")
    if version > 3:
        return plan if settings == plan.fingerprint() else None
    with open_sheet(path) as (_, lines):  # if it was finished, it may be growing now
        games = 1 + max(int(one.text("game")) for one in lines if one.text("game").isdecimal())
    then = _rebuilt(plan, as_first_released) if version == 1 else plan
    players = (_with_helpers, _with_imported) if version > 1 else (lambda one: one[:2],)
    for count, player in product((None, games), players):
        if settings == _fingerprint(then, count, player):
            return plan._replace(
                earlier=Earlier(_FIRST_RELEASE if version == 1 else "unknown", settings)
            )
    return None


def _fingerprint(plan: Plan, games: int | None, player: Callable[[Choice], tuple[Any, ...]]) -> str:
    """As formats 1 to 3 had it."""
    digest = hashlib.sha256(f"{RULES_VERSION} {plan.seed}".encode())
    digest.update(f" series {plan.series}".encode() if plan.series else b"")
    for one in plan.pairings:
        players = player(one.ghosts), player(one.evader)
        digest.update(one.scenario.model_dump_json(exclude_defaults=True).encode())
        digest.update(ascii((*players, games or one.games, *one.swept)).encode())
    return "s" + digest.hexdigest()[:15]


def _function_digest(function: Any) -> str:
    """It left out globals, attributes, and all but numbers and text."""
    inner, bound = unwrapped(function), getattr(function, "keywords", {})
    code = getattr(inner, "__code__", None) or getattr(type(inner).__call__, "__code__", None)
    values = [*(getattr(inner, "__defaults__", None) or ()), *bound.values()]
    if inspect.isfunction(inner):
        values += inspect.getclosurevars(inner).nonlocals.values()

    def facts(code: object) -> object:
        if not isinstance(code, CodeType):
            return sorted(map(repr, code)) if isinstance(code, frozenset) else code
        return code.co_code, code.co_names, [*map(facts, code.co_consts)]

    known = facts(code), [value for value in values if isinstance(value, int | float | str)]
    return hashlib.sha256(repr(known).encode()).hexdigest()


def _with_helpers(one: Choice) -> tuple[Any, ...]:
    return (
        one.label,
        _function_digest(one.function.value) if one.function else one.source,
        *one.helpers,
    )


def _with_imported(one: Choice) -> tuple[Any, ...]:
    """Before 0.5, a module that only `import_module` names was no helper."""
    folder = Path(one.path).expanduser().resolve().parent
    return (
        one.label,
        one.source,
        *(helpers_of(folder, one.source or "", False) if one.helpers else ()),
    )


def _rebuilt(plan: Plan, rebuild: Callable[[Scenario], Scenario]) -> Plan:
    pairings = (one._replace(scenario=rebuild(one.scenario)) for one in plan.pairings)
    return plan._replace(pairings=tuple(pairings))

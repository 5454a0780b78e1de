"""Lets a batch file that an earlier release began be resumed."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from pacpursuit.batch.plan import Earlier, Plan
from pacpursuit.batch.running.journal import first_line
from pacpursuit.batch.running.sheet import Line, column_names
from pacpursuit.game.scenario import EDITION, Scenario
from pacpursuit.old.scenarios import as_first_released, in_edition, named_by_ids
from pacpursuit.support.errors import InputError, plain

_FIRST_RELEASE = "0.1.0"  # which wrote format 1, and did not name itself
_SINCE_FORMAT = {"trick_score": 3, "board_score": 3}


def as_begun(plan: Plan, path: Path | None, resume: bool, note: Callable[[str], None]) -> Plan:
    """The plan that the file being resumed was begun with, if that is an earlier form of this one.

    Otherwise it is the plan as given, and the journal accepts the file or refuses it.
    """
    line = first_line(path, resume)
    if line is None:
        return plan
    for column in column_names(line.headings):
        if line.number("format") < _SINCE_FORMAT.get(column, 0):
            raise InputError(
                f"{plain(path)}: resuming would overwrite your column `{column}`; rename it first"
            )
    if begun := _matching(plan, line) or _matching(_rebuilt(plan, named_by_ids), line):
        return begun
    for edition in range(EDITION - 1, 0, -1):
        if begun := _matching(_rebuilt(plan, partial(in_edition, edition=edition)), line):
            note(
                f"{plain(path)}: it was begun in edition {edition} of the arcade, and keeps to it."
            )
            return begun
    return plan


def has_draws_each(path: Path | None, resume: bool) -> bool:
    """Whether a batch of `paper` has rows for `draws=each`, which the first release lacked."""
    line = first_line(path, resume)
    return not (line and (line.number("format") == 1 or line.text("release") == _FIRST_RELEASE))


def _matching(plan: Plan, line: Line) -> Plan | None:
    settings = line.text("settings")
    if line.number("format") != 1:
        return plan if settings == plan.fingerprint() else None
    # The first release also left the modules beside a player's file out of its digest.
    then = _rebuilt(plan, as_first_released)
    pairings = tuple(
        one._replace(ghosts=one.ghosts._replace(helpers=()), evader=one.evader._replace(helpers=()))
        for one in then.pairings
    )
    if settings != then._replace(pairings=pairings).fingerprint():
        return None
    return plan._replace(earlier=Earlier(_FIRST_RELEASE, settings))


def _rebuilt(plan: Plan, rebuild: Callable[[Scenario], Scenario]) -> Plan:
    pairings = (one._replace(scenario=rebuild(one.scenario)) for one in plan.pairings)
    return plan._replace(pairings=tuple(pairings))

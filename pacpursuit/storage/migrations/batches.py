"""Finds the plan that an earlier release began a batch file with, so that it can be resumed.

A file holds only a digest of its plan. So each way in which a release built the same request is
tried, until one gives that digest.
"""

import hashlib
import inspect
import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product
from pathlib import Path
from types import CodeType
from typing import Any

from pacpursuit.batch.plan import Earlier, Plan
from pacpursuit.batch.running.journal import first_line
from pacpursuit.batch.running.sheet import column_names, open_sheet
from pacpursuit.formats.graphs.networks import from_network
from pacpursuit.game.choice import Choice
from pacpursuit.game.plugins.portable import unwrapped
from pacpursuit.game.plugins.reading import helpers_of
from pacpursuit.game.scenario import Scenario
from pacpursuit.scenario.actors import stated_goals, weighted_cells
from pacpursuit.scenario.loading import Recipe, populate, settle
from pacpursuit.scenario.settings import Settings
from pacpursuit.storage.migrations import scenarios
from pacpursuit.storage.migrations.scenarios import BEFORE_DECOYS, without_hedge
from pacpursuit.support import InputError, Warn, limits, plain
from pacpursuit.support.text import read_text
from pacpursuit.world.rules import RULES_VERSION

_Form = Callable[[Any], Any] | None  # gives a source's graph as it was once read
_FIRST_RELEASE = "0.1.0"  # which wrote format 1, and did not name itself


def as_begun(plan: Plan, path: Path | None, resume: bool, note: Warn) -> Plan:
    """If no earlier form of the plan fits, it is the plan as given, for the journal to judge."""
    if (line := first_line(path, resume)) is None or path is None:
        return plan
    settings, version = line.text("settings"), line.number("format")
    if version < 3 and (own := {"trick_score", "board_score"} & {*column_names(line.headings)}):
        problem = f"resuming would overwrite your column `{min(own)}`"
        raise InputError(f"{plain(path)}: {problem}; rename it first")
    with open_sheet(path) as (_, lines):  # if it was finished, it may be growing now
        games, teams = 0, dict[str, str]()
        for one in lines if version < 4 else ():
            games = max(games, 1 + int(one.text("game")) if one.text("game").isdecimal() else 0)
            teams[without_hedge(one.text("ghosts"))] = one.text("ghosts")
    editions: list[tuple[_Form, int]] = [(None, 0), (None, 2), (None, 1)]
    for form, edition in (*editions, (_as_read, 0), (_by_ids, 0), (_by_places, 0)):
        begun = _rebuilt(plan, form, edition, False)
        then = _rebuilt(plan, form, edition, True) if version == 1 else begun
        as_then = _fingerprints(then, games, teams, version)
        if settings in (as_then if version < 4 else [then.fingerprint()]):
            if any(one.scenario.mazes[0].barred for one in plan.pairings) and form:
                note(f"{plain(path)}: its streets still go both ways, as when it was begun.")
            if form and any(one.scenario.rules.decoys for one in plan.pairings):
                note(f"{plain(path)}: it has no decoys or chains, as when it was begun.")
            if edition:
                note(f"{plain(path)}: it keeps to edition {edition}, in which it was begun.")
            if version < 4 and any(one.function for pair in plan.pairings for one in pair[1:3]):
                note(f"{plain(path)}: it has no record of what a function read; that is trusted.")
            release = _FIRST_RELEASE if version == 1 else "unknown"
            return begun._replace(earlier=Earlier(release, settings))
    return plan


def has_draws_each(path: Path | None, resume: bool) -> bool:
    """Whether a batch of `paper` has rows for `draws=each`, which the first release lacked."""
    line = first_line(path, resume)
    return not (line and (line.number("format") == 1 or line.text("release") == _FIRST_RELEASE))


def _fingerprints(plan: Plan, games: int, teams: dict[str, str], version: int) -> Iterator[str]:
    """As formats 1 to 3 had it, with the number of games, editions, and `teams` as then named."""
    ways = product((0, games), (3, 2, 1), (True, False), ({}, teams))
    for count, edition, by_call, renamed in ways:
        digest = hashlib.sha256(f"{RULES_VERSION} {plan.seed}".encode())
        digest.update(f" series {plan.series}".encode() if plan.series else b"")
        for one in plan.pairings:
            ghosts = one.ghosts._replace(label=teams.get(one.ghosts.label, one.ghosts.label))
            players = (_player(side, version, by_call) for side in (ghosts, one.evader))
            own = {"ghosts": renamed.get(one.scenario.ghosts, one.scenario.ghosts)}
            text = one.scenario.model_copy(update=own).model_dump_json(exclude_defaults=True)
            field = f',"edition":{edition}' * (edition > 1)
            digest.update(re.sub(r'(,"difficulty":"\w+")', rf"\1{field}", text).encode())
            digest.update(ascii((*players, count or one.games, *one.swept)).encode())
        yield "s" + digest.hexdigest()[:15]


def _player(one: Choice, version: int, by_call: bool) -> tuple[Any, ...]:
    """Format 1 left out the modules beside a file, and 0.4 those of `import_module`."""
    if one.function:
        return one.label, _function_digest(one.function.value)
    folder = Path(one.path).expanduser().resolve().parent
    helpers = helpers_of(folder, one.source, by_call) if one.source and version > 1 else ()
    return one.label, one.source, *helpers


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


def _rebuilt(plan: Plan, form: _Form, edition: int, first: bool) -> Plan:
    built = {id(one.scenario): one.scenario for one in plan.pairings}
    for key, scenario in built.items() if form or edition or first else ():
        with suppress(Exception):  # then no file was made with it in that form
            built[key] = _built(scenario.recipe, form, edition, first)
    pairings = (one._replace(scenario=built[id(one.scenario)]) for one in plan.pairings)
    return plan._replace(pairings=tuple(pairings))


def _built(recipe: Recipe, form: _Form, edition: int, first: bool) -> Scenario:
    """The `first` release took no name from a flag, and placed things by the truth."""
    source = recipe.request.source
    source = replace(source, graph=form(source)) if form else source
    source = replace(source, arcade_drawing=None) if edition == 1 else source
    source = replace(source, name=recipe.source_name) if first else source
    asked = recipe.request._replace(source=source)
    if form or first:  # before 0.6, every street went both ways, and took at least a tick
        plainly = {"directed": "no", "true_times": False}
        asked = asked._replace(settings=asked.settings.model_copy(update=plainly))
    request, site = settle(asked, recipe.difficulty)
    settings, arcade = request.settings, request.settings.rules == "arcade"
    old = (
        scenarios.settings_of_edition(edition, arcade, settings.difficulty)
        if edition
        else BEFORE_DECOYS
    )
    parsed = Settings.model_validate(old)
    unsaid = {key: getattr(parsed, key) for key in old.keys() - request.given.keys()}
    unsaid |= {"prior_start": None} if first else {}
    built = populate(request._replace(settings=settings.model_copy(update=unsaid)), site)
    if not first:
        return built
    layout = built.mazes[0]
    start, homes = built.start or layout.start_prior, () if layout.scattered else layout.homes
    goals = stated_goals(request, site)
    prior = weighted_cells(request, site, "prior_start", homes, goals) or start
    mazes = (layout.model_copy(update={"start_prior": prior}), *built.mazes[1:])
    return built.model_copy(update={"mazes": mazes, "start": start if start != prior else ()})


def _as_read(source: Any) -> Any:
    return source.graph


def _by_ids(source: Any) -> Any:
    """Before 0.5, GraphML and JSON nodes went by their ids, though they had names."""
    return source.graph.by_ids()


def _by_places(source: Any) -> Any:
    """Before 0.5, the ends of a link in JSON were nodes, though they were places in its list."""
    import networkx

    data = json.loads(read_text(source.path, limits.GRAPH_BYTES))
    links = data.get("links", data.get("edges"))
    return from_network(networkx.node_link_graph(data | {"links": links, "edges": links}))

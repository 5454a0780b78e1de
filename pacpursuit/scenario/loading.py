"""Builds a scenario: read what was asked, apply defaults, place the actors, set the prior."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from pacpursuit.formats.hypothesis_files import with_hypotheses_read
from pacpursuit.formats.mazes.playable import Site
from pacpursuit.game.catalogue import KNOBS
from pacpursuit.game.choice import Choice
from pacpursuit.game.players import check_names
from pacpursuit.game.scenario import PLAIN_SETTINGS, Scenario
from pacpursuit.scenario.actors import place_actors, place_goals, true_rates
from pacpursuit.scenario.defaults import apply_defaults, rules_for
from pacpursuit.scenario.idle import setting_notes
from pacpursuit.scenario.priors import build_prior
from pacpursuit.scenario.request import Request, read_request
from pacpursuit.scenario.settings import RatesKeys, Settings
from pacpursuit.scenario.sites import build_site, later_sites
from pacpursuit.scenario.sources import Source, find_source, hints_of
from pacpursuit.support import InputError, quoted, report
from pacpursuit.support.validation import Locate, dotted, validate, within
from pacpursuit.world.layout import spread

Flags = Mapping[str, Any]
_OWN = within("settings")


class Loaded(NamedTuple):
    scenario: Scenario
    source: Source
    changes: list[str]  # what was filled in or dropped
    cautions: list[str]  # what may not be as the user thinks
    reading: list[str]  # how a graph was read

    @property
    def notes(self) -> list[str]:
        return self.reading + self.changes + self.cautions


class Recipe(NamedTuple):
    """Enough to build a scenario again with no file read. It is pickled with the scenario."""

    request: Request
    difficulty: str | None
    source_name: str  # before any flag


@contextmanager
def _uncollected() -> Iterator[None]:
    """A city is millions of objects with no cycles, which would be walked again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_uncollected()
def load(
    name: Any, flags: Flags | None = None, locate: Locate = _OWN, difficulty: str | None = None
) -> Loaded:
    """`name` may be a path or a graph. `flags` are settings that win over the file's.

    `locate` names them in errors. `difficulty` is for an arcade game that is given none.
    """
    flags, locate = with_hypotheses_read(dict(flags or {}), locate, Path())
    source = find_source(name, hints_of(validate(Settings, flags, locate)))
    return build(source, flags, locate, difficulty)


def build(source: Source, flags: Flags, locate_flag: Locate, difficulty: str | None) -> Loaded:
    report("Building the world", 0, 0)
    asked = read_request(source, flags, locate_flag)
    request, site = settle(asked, difficulty)
    scenario = populate(request, site)
    for side in sorted(request.given.keys() & {"ghosts", "evader"}):
        with request.at(side):
            check_names(side, Choice(request.given[side]), scenario)
    portable = asked._replace(source=replace(asked.source, locate=dotted), locate=dotted)
    scenario = scenario.made_from(Recipe(portable, difficulty, source.name))
    cautions = [*source.notes, *setting_notes(request, scenario)]
    return Loaded(scenario, request.source, site.notes, cautions, site.reading)


def changed(scenario: Scenario, flags: Flags, locate: Locate) -> Loaded:
    """The scenario, built again with these settings in place of its own."""
    recipe: Recipe | None = scenario.recipe
    if recipe is None:
        problem = f"{scenario.name} is from a replay; load the scenario itself"
        raise InputError(f"{locate(())}: {problem}")
    request, flags = recipe.request, dict(flags)
    given = dict(request.given)
    for key in [key for key in flags if key.startswith("sensors.")]:
        if not given.get("sensors"):
            raise InputError(f"{locate((key,))}: {scenario.name} has no `sensors`")
        rates = validate(RatesKeys, {key.removeprefix("sensors."): flags.pop(key)}, locate)
        value = rates.model_dump(exclude_none=True)
        given["sensors"] = tuple(one.model_copy(update=value) for one in given["sensors"])
    if given.get("hypotheses") and (keys := sorted(flags.keys() & {"prior_goals", "prior_drifts"})):
        raise InputError(
            f"{locate((keys[0],))}: it would take the place of the `hypotheses` of "
            f"{scenario.name}; sweep `hypotheses`, or remove them"
        )
    # A difficulty replaces a file's speeds and times, but not those that were flags beside it.
    flags = {key: given[key] for key in request.flagged & {*KNOBS}} | flags
    source = replace(request.source, settings=Settings().model_copy(update=given))
    return build(source, *with_hypotheses_read(flags, locate, Path()), recipe.difficulty)


def settle(asked: Request, difficulty: str | None) -> tuple[Request, Site]:
    """The request with the defaults of its rules, and the world that those are played on."""
    site = build_site(asked)
    request = apply_defaults(asked, site, difficulty)
    drawing = request.drawing_of(request.source)
    if drawing is request.source.drawing:
        return request, site
    request = request._replace(source=replace(request.source, drawing=drawing))
    return request, build_site(request)


def populate(request: Request, site: Site) -> Scenario:
    start, layout = place_actors(request, site)
    goals, likely_goals = place_goals(request, site, start, layout)
    later = [] if goals else [place_actors(request, found)[1] for found in later_sites(request)]
    data = {
        "name": request.source.name,
        "mazes": [layout, *later],
        "rules": rules_for(request, layout),
        "prior": build_prior(request, layout, likely_goals),
        "sensor_rates": true_rates(request),
        "goals": goals,
        "start": start if start != layout.start_prior else (),
        **{key: getattr(request.settings, key) for key in PLAIN_SETTINGS},
    }
    scenario = validate(Scenario, data, request.locate)
    if layout.barred:
        _check_reached(request, scenario)
    return scenario


def _check_reached(request: Request, scenario: Scenario) -> None:
    layout = scenario.mazes[0]
    expected = [goal for one in scenario.prior.hypotheses for goal in one.goals]
    for starts, goals in ((scenario.starts, scenario.goals), (dict(layout.start_prior), expected)):
        reached = spread(starts, layout.onward)
        if lost := [goal for goal in goals if goal not in reached]:
            goal = quoted(layout.label(lost[0]))
            problem = f"one-way streets leave no way from the start to {goal}"
            request.refuse("goal", f"{problem}; choose another, or give directed=no")

"""Builds a scenario: read what was asked, apply defaults, place the actors, set the prior."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from pacpursuit.files.scenarios.actors import place_actors, place_goals
from pacpursuit.files.scenarios.defaults import apply_defaults, rules_for
from pacpursuit.files.scenarios.priors import build_prior
from pacpursuit.files.scenarios.request import Request, read_request
from pacpursuit.files.scenarios.sites import build_site, later_sites
from pacpursuit.files.scenarios.sources import Source, find_source
from pacpursuit.game.choice import Choice
from pacpursuit.game.players import check_names
from pacpursuit.game.scenario import Scenario
from pacpursuit.support.validation import Locate, validate, within

_PASSED_ON = ("drift", "flee", "difficulty", "effort", "ghosts", "evader")


class Loaded(NamedTuple):
    scenario: Scenario
    source: Source
    notes: list[str]  # what was filled in or dropped


def load(
    name: str | os.PathLike[str],
    flags: Mapping[str, Any] | None = None,
    locate: Locate | None = None,
) -> Loaded:
    """`flags` are settings that win over the file's; `locate` names them in errors."""
    return build(find_source(name), flags or {}, locate or within("settings"))


def build(source: Source, flags: Mapping[str, Any], locate_flag: Locate) -> Loaded:
    request = read_request(source, flags, locate_flag)
    site = build_site(request)
    request = apply_defaults(request, site)
    start, layout = place_actors(request, site)
    goals, likely_goals = place_goals(request, site, start, layout.homes)
    later = [] if goals else [place_actors(request, found)[1] for found in later_sites(request)]
    data = {
        "name": source.name,
        "mazes": [layout, *later],
        "rules": rules_for(request, layout),
        "prior": build_prior(request, layout, likely_goals),
        "goals": goals,
        "start": start if start != layout.start_prior else (),
        **{key: getattr(request.settings, key) for key in _PASSED_ON},
    }
    scenario = validate(Scenario, data, request.locate)
    _check_players(request, scenario)
    return Loaded(scenario, source, site.notes)


def _check_players(request: Request, scenario: Scenario) -> None:
    for side in sorted(request.given.keys() & {"ghosts", "evader"}):
        with request.at(side):
            check_names(side, Choice(request.given[side]), scenario)

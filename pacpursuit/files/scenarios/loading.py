"""Builds a scenario: read what was asked, apply defaults, place the actors, set the prior."""

import contextlib
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from pacpursuit.files.mazes.playable import Site
from pacpursuit.files.scenarios.actors import place_actors, place_goals
from pacpursuit.files.scenarios.cautions import cautions
from pacpursuit.files.scenarios.defaults import apply_defaults, rules_for
from pacpursuit.files.scenarios.priors import build_prior
from pacpursuit.files.scenarios.request import Request, read_request
from pacpursuit.files.scenarios.settings import ANYWHERE, Settings
from pacpursuit.files.scenarios.sites import build_site, later_sites
from pacpursuit.files.scenarios.sources import Source, find_source
from pacpursuit.game.choice import Choice
from pacpursuit.game.players import check_names
from pacpursuit.game.scenario import Scenario
from pacpursuit.support.errors import InputError
from pacpursuit.support.validation import Locate, validate, within

_PASSED_ON = ("drift", "flee", "difficulty", "effort", "ghosts", "evader")


class Loaded(NamedTuple):
    scenario: Scenario
    source: Source
    changes: list[str]  # what was filled in or dropped
    cautions: list[str]  # what may not be as the user thinks

    @property
    def notes(self) -> list[str]:
        return self.changes + self.cautions


def load(
    name: str | os.PathLike[str],
    flags: Mapping[str, Any] | None = None,
    locate: Locate | None = None,
    difficulty: str | None = None,
) -> Loaded:
    """`flags` are settings that win over the file's; `locate` names them in errors.

    `difficulty` is for an arcade game that neither of those gives one.
    """
    flags, locate = dict(flags or {}), locate or within("settings")
    source = find_source(name, validate(Settings, flags, locate).legend)
    return build(source, flags, locate, difficulty)


def build(
    source: Source, flags: Mapping[str, Any], locate_flag: Locate, difficulty: str | None = None
) -> Loaded:
    loaded = _build_edition(source, flags, locate_flag, difficulty)
    if loaded.scenario.edition > 1:
        with contextlib.suppress(InputError):
            first = _build_edition(
                source, {**flags, "edition": 1}, locate_flag, difficulty
            ).scenario
            return loaded._replace(
                scenario=loaded.scenario.model_copy(update={"first_edition": first})
            )
    return loaded


def _build_edition(
    source: Source, flags: Mapping[str, Any], locate_flag: Locate, difficulty: str | None
) -> Loaded:
    asked = read_request(source, flags, locate_flag)
    site = build_site(asked)
    request = apply_defaults(asked, site, difficulty)
    if request.source.drawing is not asked.source.drawing:
        site = build_site(request)
    scenario = _populate(request, site)
    _check_players(request, scenario)
    renamed = request.source.name != source.name  # by a flag, which 0.1.0 ignored
    if request.settings.prior_start or request.says("start", ANYWHERE) or renamed:
        old = request._replace(
            source=replace(request.source, name=source.name), as_first_released=True
        )
        old_site = replace(
            site, layout=site.layout.model_copy(update={"name": source.name}), notes=[]
        )
        with contextlib.suppress(InputError):
            scenario = scenario.model_copy(update={"first_released": _populate(old, old_site)})
    return Loaded(scenario, request.source, site.notes, cautions(request, scenario))


def _populate(request: Request, site: Site) -> Scenario:
    start, layout = place_actors(request, site)
    goals, likely_goals = place_goals(request, site, start, layout)
    later = [] if goals else [place_actors(request, found)[1] for found in later_sites(request)]
    data = {
        "name": request.source.name,
        "mazes": [layout, *later],
        "rules": rules_for(request, layout),
        "prior": build_prior(request, layout, likely_goals),
        "edition": request.settings.edition if request.settings.difficulty else 1,
        "goals": goals,
        "start": start if start != layout.start_prior else (),
        **{key: getattr(request.settings, key) for key in _PASSED_ON},
    }
    return validate(Scenario, data, request.locate)


def _check_players(request: Request, scenario: Scenario) -> None:
    for side in sorted(request.given.keys() & {"ghosts", "evader"}):
        with request.at(side):
            check_names(side, Choice(request.given[side]), scenario)

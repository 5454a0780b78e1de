"""Chooses a request's rules, and fills in what it leaves to them."""

from dataclasses import replace

from pacpursuit.files.mazes.playable import Site
from pacpursuit.files.scenarios import presets
from pacpursuit.files.scenarios.catalogue import EDITION, LADDERS
from pacpursuit.files.scenarios.request import Request
from pacpursuit.files.scenarios.settings import NO_GOAL, Settings
from pacpursuit.files.scenarios.sources import drawing_for
from pacpursuit.support import limits
from pacpursuit.world.layout import DOT, Layout
from pacpursuit.world.settings import RuleNumbers, Rules, RulesName


def apply_defaults(request: Request, site: Site, difficulty: str | None = None) -> Request:
    """A `difficulty` takes the place of the usual one, where the rules have one."""
    rules = _rules_name(request, site)
    preset = presets.PRESETS[rules]
    if rules == "grid" and request.says("goal", NO_GOAL):
        preset = preset | presets.SEARCH
    if difficulty and "difficulty" in preset:
        preset = preset | {"difficulty": difficulty}
    edition = _edition(request, site, rules)
    if edition == 1:
        preset = preset | presets.FIRST_EDITION
    knobs = LADDERS[edition].get(str(request.given.get("difficulty", preset.get("difficulty"))), {})
    chosen = {**preset, **knobs, **request.given, "rules": rules, "edition": edition}
    settings = Settings().model_copy(update=chosen)
    source = replace(request.source, drawing=drawing_for(request.source, settings))
    return request._replace(source=source, settings=settings)


def rules_for(request: Request, layout: Layout) -> Rules:
    """The numbers of the rules, some of which depend on the world."""
    settings = request.settings
    assert settings.rules is not None
    numbers = {key: getattr(settings, key) for key in RuleNumbers.model_fields}
    if "max_ticks" not in request.given:
        each = max(presets.TICKS_A_LEVEL[settings.rules], presets.TICKS_A_CELL * layout.size)
        numbers["max_ticks"] = min(limits.TICKS, each * settings.levels)
    if not layout.rows and not layout.regions:
        with request.at("tip_rate"):
            if request.given.get("tip_rate"):
                raise ValueError("a graph has no quadrants; list `regions` for tips to name")
        numbers["tip_rate"] = 0.0
    return Rules(name=settings.rules, **numbers)


def _edition(request: Request, site: Site, rules: RulesName) -> int:
    """The arcade's mazes have more cells than the plain ones, so their numbers differ."""
    if "edition" in request.given or not (rules == "arcade" and request.source.arcade_drawing):
        return request.settings.edition
    labels = [cell for region in request.settings.regions for cell in region]
    for key in ("start", "prior_start", "pursuer_starts"):
        labels += request.labels(key)
    if not any(label.strip().isdigit() for label in labels):
        return EDITION
    site.notes.append(
        "cells are named by number, so it is played in edition 1, whose numbers those are; "
        "name them as in r3c5 for today's maze and difficulties"
    )
    return 1


def _rules_name(request: Request, site: Site) -> RulesName:
    asked, source = request.settings.rules, request.source
    goalless = request.says("goal", NO_GOAL)
    if DOT in site.layout.tiles:
        has_goal = not goalless and (request.settings.goal or site.goals)
        return asked or ("grid" if has_goal else "arcade")
    if source.drawing is not None and source.grid_size is None and not goalless:
        site.notes.append("no dots, so it is played as a run to a goal, by the grid's rules")
    elif asked == "arcade":
        with request.at("rules"):
            raise ValueError(
                f"arcade rules need dots, and {source.name} has none; "
                "leave the rules out, or choose a maze"
            )
    return "grid"

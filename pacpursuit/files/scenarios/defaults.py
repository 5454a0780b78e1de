"""Chooses a request's rules, and fills in what it leaves to them."""

from pacpursuit.files.mazes.playable import Site
from pacpursuit.files.scenarios import presets
from pacpursuit.files.scenarios.catalogue import DIFFICULTIES
from pacpursuit.files.scenarios.request import Request
from pacpursuit.files.scenarios.settings import NO_GOAL, Settings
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
    knobs = DIFFICULTIES.get(str(request.given.get("difficulty", preset.get("difficulty"))), {})
    chosen = {**preset, **knobs, **request.given, "rules": rules}
    return request._replace(settings=Settings().model_copy(update=chosen))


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


def _rules_name(request: Request, site: Site) -> RulesName:
    asked, source = request.settings.rules, request.source
    goalless = request.says("goal", NO_GOAL)
    if DOT in site.layout.tiles:
        has_goal = not goalless and (request.settings.goal or site.goals)
        return asked or ("grid" if has_goal else "arcade")
    if (
        source.drawing is not None
        and source.grid_size is None
        and not (goalless or asked == "grid")
    ):
        site.notes.append("no dots, so it is played as a run to a goal, by the grid's rules")
    elif asked == "arcade":
        with request.at("rules"):
            raise ValueError(
                f"arcade rules need dots, and {source.name} has none; "
                "leave the rules out, or choose a maze"
            )
    return "grid"

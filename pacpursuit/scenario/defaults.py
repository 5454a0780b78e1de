"""Chooses a request's rules, and fills in their defaults."""

from pacpursuit.evaders.strategy import Kind
from pacpursuit.formats.mazes.playable import Site
from pacpursuit.game.catalogue import DIFFICULTIES
from pacpursuit.scenario.request import Request
from pacpursuit.scenario.settings import NO_GOAL, Settings
from pacpursuit.support import limits
from pacpursuit.world import Layout
from pacpursuit.world.layout import DOT
from pacpursuit.world.settings import RuleNumbers, Rules, RulesName

# Where each differs from the defaults of `Settings`, which are the grid's.
PRESETS: dict[RulesName, dict[str, float | str]] = {
    "grid": {"evader": "drift"},
    "paper": {"evader": "forager", "vision": 3, "tip_rate": 0.0},
    "arcade": {
        "evader": "survivor",
        "difficulty": "normal",
        "capture_range": 0,
        "tip_rate": 0.0,
        "lives": 3,
        "levels": 12,
        "walk_home": True,
        "revive_ticks": 8,
        "most_ghost_points": 1600,
        "fruit_points": 100,
        "fruit_ticks": 72,
        "trick_points": 20,
        "most_chain": 8,
        "habit_points": 500,
        "decoys": 3,
        "extra_life": 10_000,
        "level_speed_gain": 0.02,
        "level_time_factor": 0.9,
        "slip": 0.1,
        "switch": 0.02,
    },
}

SEARCH = {"evader": "wanderer"}  # what `goal: none` changes in the grid's

TICKS_A_LEVEL: dict[RulesName, int] = {"grid": 1000, "paper": 2000, "arcade": 5000}
TICKS_A_CELL = 8  # a large world gets this many instead, if that is more

PRIOR_DRIFTS = (0.25, 0.75)
PAPER_KINDS: tuple[Kind, ...] = ("wanderer", "coward", "forager")
SEARCH_KINDS: tuple[Kind, ...] = ("wanderer", "coward", "hider")
FORAGER_DRIFT = 0.8  # of the hypothesis; as in the paper, the bot itself has drift 1

NO_GOALS = "arcade rules have no goal; choose the paper or grid rules"


def apply_defaults(request: Request, site: Site, difficulty: str | None = None) -> Request:
    """A `difficulty` takes the place of the usual one, where the rules have one."""
    rules = _rules_name(request, site)
    preset = PRESETS[rules]
    if rules == "grid" and request.says("goal", NO_GOAL):
        preset = preset | SEARCH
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
        each = max(TICKS_A_LEVEL[settings.rules], TICKS_A_CELL * layout.size)
        numbers["max_ticks"] = min(limits.TICKS, each * settings.levels)
    if not layout.rows and not layout.regions:
        if request.given.get("tip_rate"):
            request.refuse("tip_rate", "a graph has no quadrants; list `regions` for tips to name")
        numbers["tip_rate"] = 0.0
    return Rules(name=settings.rules, **numbers)


def _rules_name(request: Request, site: Site) -> RulesName:
    asked, source = request.settings.rules, request.source
    goalless = request.says("goal", NO_GOAL)
    if DOT in site.layout.tiles:
        has_goal = not goalless and (request.settings.goal or site.goals)
        return asked or ("grid" if has_goal else "arcade")
    if source.drawing and source.grid_size is None and not (goalless or asked == "grid"):
        site.notes.append("no dots, so it is played as a run to a goal, by the grid's rules")
    elif asked == "arcade":
        advice = "leave the rules out, or choose a maze"
        request.refuse("rules", f"arcade rules need dots, and {source.name} has none; {advice}")
    return "grid"

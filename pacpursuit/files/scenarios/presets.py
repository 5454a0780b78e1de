"""The defaults of each set of rules."""

from pacpursuit.evaders.strategy import Kind
from pacpursuit.world.settings import RulesName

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

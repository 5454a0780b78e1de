"""The names that a user can choose from. Light enough for `--help` and the menu."""

# In the order that levels visit them.
MAZES = ("classic", "orchard", "highway", "crossroads", "rings", "warren")
RULES = ("grid", "paper", "arcade")

# Only speed, vision, release times and planning budget: the ghosts never learn more than they sense.
DIFFICULTIES: dict[str, dict[str, float]] = {
    "easy": {"ghost_speed": 0.5, "vision": 2, "release_ticks": 40, "effort": 0.25},
    "normal": {"ghost_speed": 0.67, "vision": 3, "release_ticks": 24, "effort": 0.5},
    "hard": {"ghost_speed": 0.8, "vision": 4, "release_ticks": 12, "effort": 1.0},
    "nightmare": {"ghost_speed": 1.0, "vision": 6, "release_ticks": 4, "effort": 1.0},
}

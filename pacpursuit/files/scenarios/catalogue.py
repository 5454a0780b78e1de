"""The built-in mazes, rules and difficulties. Light enough for `--help` and the menu."""

# In the order that levels visit them.
MAZES = {
    "classic": "Four pellets, one tunnel and a bit of everything.",
    "orchard": "A junction every few steps: easy to dodge in, slow to clear.",
    "highway": "Long straights and three tunnels.",
    "crossroads": "Four rooms, joined by bare avenues that leave no trace.",
    "rings": "Circles within circles, with few ways across.",
    "warren": "Twisting burrows and no tunnel. Made for pincers.",
}
# Worlds for experiments, beside `grid-N`.
BENCHMARKS = {"tag": "Tag, the standard benchmark: one blind pursuer, and an evader that dodges."}
RULES = ("grid", "paper", "arcade")

# Only speed, vision, release times and planning budget: ghosts know no more than they sense.
_KNOBS = ("ghost_speed", "frightened_speed", "vision", "release_ticks", "effort")
DIFFICULTIES: dict[str, dict[str, float]] = {
    name: dict(zip(_KNOBS, values, strict=True))
    for name, values in {
        "easy": (0.6, 0.35, 2, 40, 0.25),
        "normal": (0.88, 0.58, 4, 16, 1.0),
        "hard": (0.94, 0.6, 5, 10, 1.0),
        "nightmare": (1.0, 0.8, 8, 2, 1.0),
    }.items()
}

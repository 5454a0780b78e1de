"""The built-in mazes, rules, difficulties and lessons. Light enough for `--help` and the menu."""

import tomllib
from pathlib import Path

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
BENCHMARKS = {
    "tag": "Tag, the standard benchmark: one blind pursuer, and an evader that dodges.",
    "smuggler": "Ghosts that scan and dash, and a town to keep the capture out of.",
    "border": "Three passes with a tripwire in each, and an informant who may be wrong.",
    "gates": "A small maze with one-way gates, to play or to hunt in.",
}
COURSE = tomllib.loads(Path(__file__).with_name("course.toml").read_text("utf-8"))
LESSON_COUNT, HUNTS = len(COURSE["lessons"]), [hunt["title"] for hunt in COURSE["hunts"]]
RULES = ("grid", "paper", "arcade")


# Only speeds, vision, times and planning budget: ghosts know no more than they sense.
KNOBS = ("ghost_speed", "frightened_speed", "vision", "release_ticks", "effort")
DIFFICULTIES = {
    name: dict(zip((*KNOBS, "pellet_ticks"), values, strict=True))
    for name, values in {
        "easy": (0.7, 0.4, 1, 24, 0.25, 32),
        "normal": (0.83, 0.55, 2, 12, 1.0, 20),
        "hard": (0.89, 0.62, 2, 8, 1.0, 16),
        "nightmare": (0.95, 0.75, 3, 3, 1.0, 8),
    }.items()
}

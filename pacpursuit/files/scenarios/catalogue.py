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
LESSON_COUNT = 5
RULES = ("grid", "paper", "arcade")

# The arcade game's mazes and difficulties. Edition 1 is kept for what was stored before 0.3.
EDITION = 2

# Only speeds, vision, times and planning budget: ghosts know no more than they sense.
KNOBS = ("ghost_speed", "frightened_speed", "vision", "release_ticks", "effort")


def _ladder(knobs: tuple[str, ...], **rungs: tuple[float, ...]) -> dict[str, dict[str, float]]:
    return {name: dict(zip(knobs, values, strict=True)) for name, values in rungs.items()}


LADDERS = {
    1: _ladder(
        KNOBS,
        easy=(0.6, 0.35, 2, 40, 0.25),
        normal=(0.88, 0.58, 4, 16, 1.0),
        hard=(0.94, 0.6, 5, 10, 1.0),
        nightmare=(1.0, 0.8, 8, 2, 1.0),
    ),
    2: _ladder(
        (*KNOBS, "pellet_ticks"),
        easy=(0.7, 0.4, 1, 24, 0.25, 32),
        normal=(0.87, 0.6, 2, 10, 1.0, 18),
        hard=(0.9, 0.65, 2, 6, 1.0, 15),
        nightmare=(0.98, 0.7, 3, 4, 1.0, 15),
    ),
}
DIFFICULTIES = LADDERS[EDITION]

"""The built-in mazes, rules, lessons and players. Light enough for `--help` and the menu."""

import tomllib
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, NamedTuple

from pacpursuit.evaders.kinds import BUILT_IN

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
WORDS = COURSE["words"]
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


class Entry(NamedTuple):
    place: str  # `module:Class`, inside the package
    summary: str

    def load(self) -> Any:
        return resolve_name(f"pacpursuit.{self.place}")


TEAMS = {
    "tts": Entry("ghosts.tts.team:HedgedThompson", "The usual ghosts. They see little, and infer."),
    "tts-paper": Entry("ghosts.tts_paper.team:PaperThompson", "The paper's method, as printed."),
    "solver": Entry("ghosts.solver.team:Solver", "Solves a small world first. One or two ghosts."),
    "local-max": Entry("ghosts.baselines.greedy:LocalMax", "Each tries to catch you at once."),
    "global-max": Entry("ghosts.baselines.greedy:GlobalMax", "All head for your likeliest cell."),
    "blend": Entry("ghosts.baselines.greedy:Blend", "A mix of local-max and global-max."),
    "chase": Entry("ghosts.baselines.reflexes:Chase", "Straight at you (sees all)."),
    "minimax-q": Entry("ghosts.minimax_q.team:MinimaxQ", "Self-taught to guard goals (sees all)."),
    "classic": Entry("ghosts.baselines.reflexes:Classic", "Four arcade personalities (sees all)."),
    "random": Entry("ghosts.baselines.reflexes:Random", "They wander."),
}
# Evaders that no hypothesis can name. Each of the `BUILT_IN` is an evader too.
BOTS = {
    "survivor": Entry("evaders.survivor:Survivor", "Looks ahead, and is none of their theories."),
    "person": Entry("evaders.people:Person", "A model of how people played, and no playtest."),
    "trickster": Entry("evaders.survivor:Trickster", "A survivor that reads the heat, and lies."),
}
FROM_PRIOR = "prior"

GHOSTS = {name: team.summary for name, team in TEAMS.items()}
EVADERS = {name: evader.summary for group in (BOTS, BUILT_IN) for name, evader in group.items()}
EVADERS[FROM_PRIOR] = "One of the ghosts' own theories, drawn by its weight for each game."

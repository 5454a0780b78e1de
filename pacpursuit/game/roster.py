"""Every built-in player. Light enough for `--help` and the menu: a class is imported when used."""

from pkgutil import resolve_name
from typing import Any, NamedTuple

from pacpursuit.evaders.kinds import BUILT_IN


class Entry(NamedTuple):
    place: str  # `module:Class`, inside the package
    summary: str

    def load(self) -> Any:
        return resolve_name(f"pacpursuit.{self.place}")


TEAMS = {
    "tts": Entry(
        "ghosts.tts.team:HedgedThompson",
        "The usual ghosts. They see only a few cells, and work out the rest.",
    ),
    "tts-paper": Entry(
        "ghosts.tts_paper.team:PaperThompson",
        "The research paper's method, exactly as it is printed.",
    ),
    "solver": Entry(
        "ghosts.solver.team:Solver", "Solves a small world before it moves. One or two ghosts."
    ),
    "local-max": Entry(
        "ghosts.baselines.greedy:LocalMax", "Each takes the step most likely to catch you at once."
    ),
    "global-max": Entry("ghosts.baselines.greedy:GlobalMax", "All head for your likeliest cell."),
    "blend": Entry("ghosts.baselines.greedy:Blend", "A mix of local-max and global-max."),
    "chase": Entry("ghosts.baselines.direct:Chase", "Straight at you (sees all)."),
    "minimax-q": Entry(
        "ghosts.minimax_q.team:MinimaxQ",
        "Trained by playing themselves, for runs to a goal (sees all).",
    ),
    "classic": Entry(
        "ghosts.baselines.classic:Classic",
        "Four arcade personalities that scatter and chase (sees all).",
    ),
    "random": Entry("ghosts.baselines.direct:Random", "They wander."),
}
# Evaders that no hypothesis can name. Each of the `BUILT_IN` is an evader too.
BOTS = {
    "survivor": Entry(
        "evaders.survivor:Survivor", "Looks ahead, and is none of the ghosts' theories."
    ),
    "person": Entry(
        "evaders.people:Person",
        "Plays the styles that were fitted to people. A model, and no playtest.",
    ),
    "trickster": Entry(
        "evaders.trickster:Trickster", "A survivor that reads the heat, and goes where it is not."
    ),
}

FROM_PRIOR = "prior"

GHOSTS = {name: team.summary for name, team in TEAMS.items()}
EVADERS = {name: evader.summary for group in (BOTS, BUILT_IN) for name, evader in group.items()}
EVADERS[FROM_PRIOR] = "One of the ghosts' own theories, drawn by its weight for each game."

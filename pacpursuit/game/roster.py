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
    "tts": Entry("ghosts.tts.team:HedgedThompson", "The usual ghosts. They see little, and infer."),
    "tts-paper": Entry("ghosts.tts_paper.team:PaperThompson", "The paper's method, as printed."),
    "solver": Entry("ghosts.solver.team:Solver", "Solves a small world first. One or two ghosts."),
    "local-max": Entry("ghosts.baselines.greedy:LocalMax", "Each tries to catch you at once."),
    "global-max": Entry("ghosts.baselines.greedy:GlobalMax", "All head for your likeliest cell."),
    "blend": Entry("ghosts.baselines.greedy:Blend", "A mix of local-max and global-max."),
    "chase": Entry("ghosts.baselines.direct:Chase", "Straight at you (sees all)."),
    "minimax-q": Entry("ghosts.minimax_q.team:MinimaxQ", "Self-taught to guard goals (sees all)."),
    "classic": Entry("ghosts.baselines.classic:Classic", "Four arcade personalities (sees all)."),
    "random": Entry("ghosts.baselines.direct:Random", "They wander."),
}
# Evaders that no hypothesis can name. Each of the `BUILT_IN` is an evader too.
BOTS = {
    "survivor": Entry("evaders.survivor:Survivor", "Looks ahead, and is none of their theories."),
    "person": Entry("evaders.people:Person", "A model of how people played, and no playtest."),
    "trickster": Entry("evaders.trickster:Trickster", "A survivor that reads the heat, and lies."),
}
FROM_PRIOR = "prior"

GHOSTS = {name: team.summary for name, team in TEAMS.items()}
EVADERS = {name: evader.summary for group in (BOTS, BUILT_IN) for name, evader in group.items()}
EVADERS[FROM_PRIOR] = "One of the ghosts' own theories, drawn by its weight for each game."

"""Wins on each hunt, doing nothing and following the hints: python -m benchmarks.hunts"""

from benchmarks.strength import line, rate
from pacpursuit.game.game import DrivenGame
from pacpursuit.tui.hunting import RUNGS


def hunts(rung, idle, seeds):
    """The last frame of each. Your ghost stays put, or does what its hint says."""
    match = rung.match()
    memory = rung.memory(match)
    for seed in seeds:
        game = DrivenGame(
            match.scenario, seed, match.ghosts, match.evader, memory=memory and memory.copy(False)
        )
        while (frame := game.frame).outcome is None:
            game.command(0, frame.ghosts[0] if idle else frame.decision.orders[0])
            game.step()
        yield frame


if __name__ == "__main__":
    for rung in RUNGS:
        idle, hinted = ([*hunts(rung, idle, range(200))] for idle in (True, False))
        wins = ([last.outcome == "captured" for last in games] for games in (idle, hinted))
        line(rung.title_line, *map(rate, wins))

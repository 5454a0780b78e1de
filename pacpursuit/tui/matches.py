"""Games that the menu and the command line both offer."""

from collections import deque
from datetime import date
from itertools import count

from pacpursuit.explain.narration import counted
from pacpursuit.game.choice import Choice
from pacpursuit.game.frame import Frame
from pacpursuit.game.game import Game
from pacpursuit.game.scenario import Scenario
from pacpursuit.scenario.loading import load
from pacpursuit.storage.preferences import read_preferences, remember
from pacpursuit.support.caches import by_identity
from pacpursuit.support.folders import shipped_folder
from pacpursuit.tui.match import Match
from pacpursuit.world import World
from pacpursuit.world.layout import spread

DAILY_BOT = "survivor:lag=2:depth=4"


def daily_match(turns: bool = False, day: date | None = None) -> Match:
    """Everyone gets the same maze and seed on the same date."""
    number = int(f"{day or date.today():%Y%m%d}")
    for maze in count(number, 10**8):
        scenario = load(f"random-{maze}", {"difficulty": "normal", "name": "daily"}).scenario
        if _starts_on_a_loop(scenario.world()):
            break
    return Match(scenario, Choice(scenario.ghosts), None, number, turns, daily=True)


def _starts_on_a_loop(world: World) -> bool:
    """So that one ghost cannot shut the evader in."""
    start = world.layout.start_prior[0][0]
    first, *others = world.evader_moves(start)[1:]
    reached = spread([first], lambda cell: world.evader_moves(cell) if cell != start else ())
    return any(other in reached for other in others)


def daily_line(match: Match, last: Frame, tricks: int) -> str:
    """For a daily game that has ended. It adds the day to the streak."""
    day, kept = date.fromisoformat(str(match.seed)), read_preferences()
    since = day.toordinal() - kept.last_daily
    streak = kept.streak if since <= 0 else kept.streak + 1 if since == 1 else 1
    remember(streak=streak, last_daily=max(kept.last_daily, day.toordinal()))
    yours = f"{last.score:,} on level {last.level}, with {counted(tricks, 'trick')}"
    bots = f"The bot got {_bots_score(match.scenario, match.seed or 0):,}"
    return f"pacpursuit {day}: {yours}. {bots}. Streak: {counted(streak, 'day')}."


@by_identity
def _bots_score(scenario: Scenario, seed: int) -> int:
    players = Choice(scenario.ghosts), Choice(DAILY_BOT)
    return deque(Game(scenario, seed, *players, explains=False), maxlen=1)[0].score


def guided_match() -> Match:
    scenario = load(guided_scenario()).scenario
    return Match(scenario, Choice(scenario.ghosts), Choice(scenario.evader), guided=True)


def guided_scenario() -> str:
    return str(shipped_folder("mazes") / "lessons" / "guided.yaml")

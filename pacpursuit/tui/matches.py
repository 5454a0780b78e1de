"""Games that the menu and the command line both offer."""

from datetime import date

from pacpursuit.game.choice import Choice
from pacpursuit.scenario.loading import load
from pacpursuit.support.folders import shipped_folder
from pacpursuit.tui.match import Match


def daily_match(turns: bool = False, day: date | None = None) -> Match:
    """Everyone gets the same maze and seed on the same date."""
    number = int(f"{day or date.today():%Y%m%d}")
    scenario = load(f"random-{number}", {"difficulty": "normal", "name": "daily"}).scenario
    return Match(scenario, Choice(scenario.ghosts), None, number, turns, daily=True)


def guided_match() -> Match:
    scenario = load(guided_scenario()).scenario
    return Match(scenario, Choice(scenario.ghosts), Choice(scenario.evader), guided=True)


def guided_scenario() -> str:
    return str(shipped_folder("mazes") / "lessons" / "guided.yaml")

"""From a player's name to the player."""

from collections.abc import Iterator
from contextlib import contextmanager

from pacpursuit.evaders.bots import Bot, StrategyBot
from pacpursuit.evaders.habits import HABITS
from pacpursuit.evaders.strategy import Behaviour, Strategy, behaviour
from pacpursuit.game.choice import Choice
from pacpursuit.game.plugins import FileBot, FileTeam
from pacpursuit.game.roster import BOTS, EVADERS, TEAMS
from pacpursuit.game.scenario import Scenario
from pacpursuit.ghosts.team import Believer, Briefing, Reflex
from pacpursuit.support.errors import quoted, unknown
from pacpursuit.support.validation import Chance, Locate, Model, blaming, validate, within
from pacpursuit.world.settings import Distance


class StrategyOptions(Model):
    drift: Chance | None = None
    flee: Distance | None = None
    goal: str | None = None
    slip: Chance = 0.0


def check_names(side: str, choice: Choice, scenario: Scenario) -> None:
    """Raises ValueError unless this names a built-in player of `ghosts` or `evader`."""
    own = [hypothesis.name.lower() for hypothesis in scenario.prior.hypotheses]
    known = TEAMS if side == "ghosts" else dict.fromkeys([*EVADERS, *own])
    if choice.name not in known:
        raise ValueError(unknown("strategy", choice.name, known))


def make_team(choice: Choice, scenario: Scenario) -> Believer | Reflex:
    briefing = Briefing(scenario.world(), scenario.effort, ())
    if choice.source is not None:
        return FileTeam(choice, briefing)
    with _checked("ghosts", choice, scenario) as locate:
        team: type[Believer] | type[Reflex] = TEAMS[choice.name].load()
        options = validate(team.Options, choice.options, locate)
        return team(options, briefing._replace(goals=scenario.goals) if team.sees_all else briefing)


def make_bot(choice: Choice, scenario: Scenario) -> Bot:
    if choice.source is not None:
        return FileBot(choice)
    with _checked("evader", choice, scenario) as locate:
        if choice.name in BOTS:
            kind = BOTS[choice.name].load()
            bot: Bot = kind(validate(kind.Options, choice.options, locate))
            return bot
        options = validate(StrategyOptions, choice.options, locate)
        return StrategyBot(_strategy(choice.name, options, scenario), options.slip)


@contextmanager
def _checked(side: str, choice: Choice, scenario: Scenario) -> Iterator[Locate]:
    locate = within(f"{side} {quoted(choice.label)} on {scenario.name}")
    with blaming(locate):
        check_names(side, choice, scenario)
        yield locate


def _strategy(name: str, options: StrategyOptions, scenario: Scenario) -> Strategy:
    """A built-in behaviour, or one of the scenario's own hypotheses."""
    goals = scenario.goals
    own = {hypothesis.name.lower(): hypothesis for hypothesis in scenario.prior.hypotheses}
    if name in HABITS:
        drift = scenario.drift if options.drift is None else options.drift
        flee = scenario.flee if options.flee is None and HABITS[name].flee else options.flee
        behaviours: tuple[Behaviour, ...] = (behaviour(name, drift, flee),)
    elif options.drift is not None or options.flee is not None:
        raise ValueError("set a hypothesis's drift and flee in the scenario file")
    else:
        behaviours, goals = own[name].behaviours, own[name].goals or goals
    if options.goal is not None:
        if scenario.rules.name == "arcade":
            raise ValueError("arcade rules have no goal; add --rules paper")
        goals = (scenario.mazes[0].find_outside(options.goal),)
    if not goals and any(part.kind == "drift" for part in behaviours):
        raise ValueError("it needs a goal to drift to; give --goal, or choose forager")
    return Strategy(name=name, behaviours=behaviours, goals=goals)

"""From a player's name to the player."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import numpy as np

from pacpursuit.evaders import strategy as strategies
from pacpursuit.evaders.bots import Bot, StrategyBot
from pacpursuit.evaders.kinds import BUILT_IN
from pacpursuit.evaders.strategy import Behaviour, Lean, Strategy, behaviour, check_playable
from pacpursuit.game.catalogue import BOTS, EVADERS, FROM_PRIOR, TEAMS
from pacpursuit.game.choice import Choice
from pacpursuit.game.plugins.players import FileBot, FileTeam
from pacpursuit.game.scenario import Scenario
from pacpursuit.ghosts.team import AnyTeam, Briefing, NoOptions
from pacpursuit.support import quoted, unknown
from pacpursuit.support.caches import by_identity
from pacpursuit.support.validation import Chance, Locate, Model, blaming, validate, within
from pacpursuit.world import World
from pacpursuit.world.settings import Distance

_YIELDING = (FROM_PRIOR, "person")  # to a hypothesis of that name, which a stored scenario may play


class StrategyOptions(Model):
    drift: Chance | None = None
    flee: Distance | None = None
    goal: str | None = None
    slip: Chance = 0.0
    lean: Lean | None = None
    foresight: bool = False


def check_names(side: str, choice: Choice, scenario: Scenario) -> None:
    """Raises ValueError unless this names a built-in player of `ghosts` or `evader`."""
    own = [hypothesis.name.lower() for hypothesis in scenario.prior.hypotheses]
    known = TEAMS if side == "ghosts" else dict.fromkeys([*EVADERS, *own])
    if choice.name not in known:
        raise ValueError(unknown("strategy", choice.name, known))


def make_team(choice: Choice, scenario: Scenario, opening: World | None = None) -> AnyTeam:
    """`opening` is its world as it was before the ghosts' homes were drawn."""
    world = scenario.world()
    briefing = Briefing(world, scenario.effort, (), opening or world, scenario.prior)
    if choice.source is not None:
        return FileTeam(choice, briefing)
    return _team_maker(scenario, choice, briefing)()


def make_bot(choice: Choice, scenario: Scenario) -> Bot:
    return _bot_maker(scenario, choice)() if choice.source is None else FileBot(choice)


@by_identity
def _team_maker(scenario: Scenario, choice: Choice, briefing: Briefing) -> Callable[[], AnyTeam]:
    """A player is checked once, however many games it plays."""
    with _checked("ghosts", choice, scenario) as locate:
        team: type[AnyTeam] = TEAMS[choice.name].load()
        briefing = briefing._replace(goals=scenario.goals * team.knows_goal)
        make = partial(team, validate(team.Options, choice.options, locate), briefing)
        make()
        return make


@by_identity
def _bot_maker(scenario: Scenario, choice: Choice) -> Callable[[], Bot]:
    with _checked("evader", choice, scenario) as locate:
        own = choice.name in _YIELDING and choice.name in map(str.lower, scenario.hypotheses)
        if choice.name in BOTS and not own:
            kind = BOTS[choice.name].load()
            return partial(kind, validate(kind.Options, choice.options, locate))
        prior = scenario.prior
        if choice.name == FROM_PRIOR and not own:
            validate(NoOptions, choice.options, locate)
            weights = prior.weights * _can_start(prior.hypotheses, scenario)
            return partial(StrategyBot, prior.hypotheses, prior.slip, weights)
        options = validate(StrategyOptions, choice.options, locate)
        variants = _variants(choice.name, options, scenario)
        return partial(StrategyBot, variants, options.slip, np.ones(len(variants)))


@contextmanager
def _checked(side: str, choice: Choice, scenario: Scenario) -> Iterator[Locate]:
    locate = within(f"{side} {quoted(choice.label)} on {scenario.name}")
    with blaming(locate):
        check_names(side, choice, scenario)
        yield locate


def _variants(name: str, options: StrategyOptions, scenario: Scenario) -> list[Strategy]:
    """A built-in behaviour, or one of the scenario's own hypotheses. A runner has each lean."""
    goals = scenario.goals
    own = {hypothesis.name.lower(): hypothesis for hypothesis in scenario.prior.hypotheses}
    mixes: list[tuple[Behaviour, ...]]
    likings = {} if name in BUILT_IN else own[name].likings
    if name in BUILT_IN:
        drift = scenario.drift if options.drift is None else options.drift
        flee = scenario.flee if options.flee is None and BUILT_IN[name].flee else options.flee
        with_lean = partial(behaviour, name, drift, flee=flee, foresight=options.foresight)
        mixes = [(with_lean(lean=lean),) for lean in strategies.leans_of(name, options.lean)]
    elif given := sorted(options.model_fields_set - {"goal", "slip"}):
        raise ValueError(f"set a hypothesis's {given[0]} in the scenario file")
    else:
        mixes, goals = [own[name].behaviours], own[name].goals or goals
    if options.goal is not None:
        if scenario.rules.name == "arcade":
            raise ValueError("arcade rules have no goal; add --rules paper")
        goals = (scenario.mazes[0].find(options.goal, outside=True),)
    if not goals and strategies.needs_goal(mixes[0]):
        raise ValueError("it needs a goal to make for; give --goal, or choose forager or coward")
    variants = [Strategy(name=name, behaviours=mix, goals=goals, likings=likings) for mix in mixes]
    for maze in scenario.mazes:
        check_playable(variants, maze)
    _can_start(variants, scenario)
    return variants


def _can_start(variants: Sequence[Strategy], scenario: Scenario) -> list[bool]:
    """Whether each has a start that is not its own goal. Raises ValueError if none has."""
    starts = scenario.start or scenario.mazes[0].start_prior
    able = [any(cell not in one.goals for cell, _ in starts) for one in variants]
    if not any(able):
        raise ValueError("the evader starts on its goal; move one of them")
    return able

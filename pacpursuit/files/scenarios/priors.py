"""The ghosts' prior: the hypotheses that a scenario lists, or else those of its rules."""

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.habits import HABITS
from pacpursuit.evaders.strategy import Behaviour, Strategy, behaviour
from pacpursuit.files.scenarios import presets
from pacpursuit.files.scenarios.actors import Goals
from pacpursuit.files.scenarios.request import Request
from pacpursuit.files.scenarios.settings import BehaviourKeys, HypothesisKeys, Settings
from pacpursuit.support import limits
from pacpursuit.support.validation import Locate, blaming
from pacpursuit.world.layout import Layout


def build_prior(request: Request, layout: Layout, likely_goals: list[Goals]) -> Prior:
    settings, rules, locate = request.settings, request.settings.rules, request.locate
    found = []
    if settings.hypotheses:
        for index, keys in enumerate(settings.hypotheses):
            with blaming(locate, "hypotheses", index, "goal"):
                goals = tuple(dict.fromkeys(map(layout.find_outside, keys.goal)))
                if goals and rules == "arcade":
                    raise ValueError(presets.NO_GOALS)
            with blaming(locate, "hypotheses", index):
                found.append(_listed(keys, goals, settings, layout))
    elif likely_goals:
        drifts = settings.prior_drifts or presets.PRIOR_DRIFTS
        _check_count(len(likely_goals) * len(drifts), locate, "prior_goals")
        for goals in likely_goals:
            found += [_strategy((behaviour("drift", drift),), goals, layout) for drift in drifts]
    else:
        for kind in presets.PAPER_KINDS + presets.PEOPLE_KINDS * (rules == "arcade"):
            forager_drifts = settings.prior_drifts or (presets.FORAGER_DRIFT,)
            for drift in forager_drifts if kind == "forager" else (None,):
                part = _behaviour(BehaviourKeys(kind=kind, drift=drift), settings)
                found.append(_strategy((part,), (), layout))
    _check_count(len(found), locate, "prior_drifts")
    return Prior(hypotheses=_named_apart(found), slip=settings.slip, switch=settings.switch)


def _check_count(count: int, locate: Locate, key: str) -> None:
    with blaming(locate, key):
        if count > limits.HYPOTHESES:
            raise ValueError(f"{count} hypotheses is over the limit of {limits.HYPOTHESES}")


def _listed(keys: HypothesisKeys, goals: Goals, settings: Settings, layout: Layout) -> Strategy:
    if keys.mix and keys.model_fields_set & {"kind", "drift", "flee"}:
        raise ValueError("with `mix`, put kind, drift and flee on the behaviours in it")
    mix = keys.mix or [keys.model_copy(update={"weight": 1.0})]
    parts = tuple(_behaviour(part, settings) for part in mix)
    if not goals and any(part.kind == "drift" for part in parts):
        raise ValueError("a hypothesis that drifts needs a `goal`")
    strategy = _strategy(parts, goals, layout)
    return strategy.model_copy(update={"name": keys.name or strategy.name, "weight": keys.weight})


def _behaviour(keys: BehaviourKeys, settings: Settings) -> Behaviour:
    if keys.kind is None:
        raise ValueError(f"give a `kind`: {', '.join(HABITS)}")
    flee = settings.flee if keys.flee is None and HABITS[keys.kind].flee else keys.flee
    return behaviour(keys.kind, keys.drift, flee, keys.weight)


def _strategy(parts: tuple[Behaviour, ...], goals: Goals, layout: Layout) -> Strategy:
    name = "+".join(part.kind for part in parts)
    if name == "drift":
        name = f"to {'/'.join(map(layout.label, goals[:4]))} at {parts[0].drift:g}"
    return Strategy(name=name[:100], behaviours=parts, goals=goals)


def _named_apart(strategies: list[Strategy]) -> tuple[Strategy, ...]:
    names = [strategy.name for strategy in strategies]
    return tuple(
        strategy.model_copy(update={"name": f"{strategy.name[:190]} #{index + 1}"})
        if names.count(strategy.name) > 1
        else strategy
        for index, strategy in enumerate(strategies)
    )

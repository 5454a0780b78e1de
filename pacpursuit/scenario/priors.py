"""The ghosts' prior: the hypotheses that a scenario lists, or else those of its rules."""

from collections.abc import Iterator
from functools import partial

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders import strategy as strategies
from pacpursuit.evaders.kinds import BUILT_IN, KINDS
from pacpursuit.evaders.people import PEOPLE
from pacpursuit.evaders.strategy import Behaviour, Strategy, behaviour, best_play, usual_name
from pacpursuit.scenario import defaults
from pacpursuit.scenario.chances import check_complete, likings_of, route_of, table_of
from pacpursuit.scenario.request import Request
from pacpursuit.scenario.settings import BehaviourKeys, HypothesisKeys
from pacpursuit.support import limits
from pacpursuit.world import Goals, Layout
from pacpursuit.world.solved import is_quick_to_solve


def build_prior(request: Request, layout: Layout, likely_goals: list[Goals]) -> Prior:
    settings, rules = request.settings, request.settings.rules
    found, slip = list[Strategy](), settings.slip
    if settings.hypotheses:
        for index, keys in enumerate(settings.hypotheses):
            with request.at("hypotheses", index, "goal"):
                goals = tuple(dict.fromkeys(request.cell(layout, one) for one in keys.goal))
                if goals and rules == "arcade":
                    raise ValueError(defaults.NO_GOALS)
            with request.at("hypotheses", index):
                found += _listed(keys, goals, request, layout, bool(likely_goals))
    elif likely_goals:
        drifts = settings.prior_drifts or defaults.PRIOR_DRIFTS
        _check_count(len(likely_goals) * len(drifts), request, "prior_goals")
        for goals in likely_goals:
            found += [_strategy((behaviour("drift", drift),), goals, layout) for drift in drifts]
    elif rules == "grid":
        found = [_strategy((part,), (), layout) for part in _goalless(request, layout)]
    elif rules == "arcade":
        found = list(PEOPLE)
    else:
        for kind in defaults.PAPER_KINDS:
            forager_drifts = settings.prior_drifts or (defaults.FORAGER_DRIFT,)
            for drift in forager_drifts if kind == "forager" else (None,):
                part = _behaviour(BehaviourKeys(kind=kind, drift=drift), request, layout)
                found.append(_strategy((part,), (), layout))
    _check_count(len(found), request, "hypotheses" if settings.hypotheses else "prior_drifts")
    kinds = {part.kind for one in found for part in one.behaviours}
    if "slip" not in request.given and kinds.isdisjoint(BUILT_IN):
        slip = 0.0  # the arcade's is for kinds that never err, and data says how often it does
    return Prior(hypotheses=tuple(_named_apart(found)), slip=slip, switch=settings.switch)


def _check_count(count: int, request: Request, key: str) -> None:
    if count > limits.HYPOTHESES:
        request.refuse(key, f"{count} hypotheses is over the limit of {limits.HYPOTHESES}")


def _goalless(request: Request, layout: Layout) -> list[Behaviour]:
    """A spread from careless to perfect, less those that this world does not allow."""
    kinds = defaults.SEARCH_KINDS + ("dodger",) * bool(layout.rows)
    parts = [_behaviour(BehaviourKeys(kind=kind), request, layout) for kind in kinds]
    return parts + [best_play()] * is_quick_to_solve(layout)


def _listed(
    keys: HypothesisKeys, goals: Goals, request: Request, layout: Layout, has_goals: bool
) -> list[Strategy]:
    """One hypothesis; or for a runner with no lean, one for each, which share its weight."""
    given = keys.model_fields_set & (BehaviourKeys.model_fields.keys() - {"weight"})
    if keys.mix and given:
        raise ValueError(f"with `mix`, put {min(given)} on the behaviours in it")
    leans, found = strategies.leans_of(keys.kind, keys.lean), []
    for lean in leans:
        mix = keys.mix or [keys.model_copy(update={"weight": 1.0, "lean": lean})]
        parts = tuple(_behaviour(part, request, layout) for part in mix)
        if has_goals and not goals and (route := parts[0].route) and route[0] != route[-1]:
            goals = route[-1:]
        if not goals and strategies.needs_goal(parts):
            raise ValueError("a hypothesis that drifts, runs or weighs `to_goal` needs a `goal`")
        for part in parts:
            if part.kind == "table":
                check_complete(part, goals, layout)
        strategy = _strategy(parts, goals, layout)
        own = {"name": keys.name or strategy.name, "weight": max(1e-12, keys.weight / len(leans))}
        liked = likings_of(keys.likings, layout, partial(request.cell, layout))
        likings = {layout.digest: liked} if keys.likings else {}
        found.append(strategy.model_copy(update=own | {"likings": likings}))
    return found


def _behaviour(keys: BehaviourKeys, request: Request, layout: Layout) -> Behaviour:
    if keys.kind is None:
        raise ValueError(f"give a `kind`: {', '.join(KINDS)}")
    for kind, key in (("style", "weights"), ("table", "table"), ("route", "route")):
        if (keys.kind == kind) != (key in keys.model_fields_set):
            raise ValueError(f"a {kind} has `{key}`, and no other kind does")
    if keys.slip is not None and (keys.kind in BUILT_IN or keys.drift is not None):
        raise ValueError("only a style, a table or a route has its own `slip`, in place of `drift`")
    drift = keys.drift if keys.slip is None else 1 - keys.slip
    find = partial(request.cell, layout)
    flee = request.settings.flee if keys.flee is None and KINDS[keys.kind].flee else keys.flee
    table = () if keys.table is None else table_of(keys.table, layout, find)
    data = {"flee": flee, "table": table, "route": route_of(keys.route, layout, find)}
    data |= {key: getattr(keys, key) for key in ("weight", "weights", "lean", "foresight")}
    part = behaviour(keys.kind, drift, **data)
    strategies.check_moves(part, layout)
    return part


def _strategy(parts: tuple[Behaviour, ...], goals: Goals, layout: Layout) -> Strategy:
    return Strategy(name=usual_name(parts, goals, layout), behaviours=parts, goals=goals)


def _named_apart(found: list[Strategy]) -> Iterator[Strategy]:
    names = [one.name for one in found]
    for number, one in enumerate(found, 1):
        numbered = {"name": f"{one.name[:190]} #{number}"}
        yield one.model_copy(update=numbered) if names.count(one.name) > 1 else one

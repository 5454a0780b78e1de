"""Notes on the options and settings that a game's players make no use of."""

from collections.abc import Iterator

from pacpursuit.evaders.kinds import BUILT_IN, KINDS, NOWHERE, SIDEWAYS, TO_DOT, TO_PELLET, TO_PREY
from pacpursuit.evaders.strategy import Behaviour, Strategy
from pacpursuit.game.choice import Choice
from pacpursuit.game.players import StrategyOptions, make_bot, make_team
from pacpursuit.game.scenario import Scenario
from pacpursuit.support.caches import by_identity
from pacpursuit.support.validation import Reason, idle_notes
from pacpursuit.world.layout import DOT, PELLET


@by_identity
def player_notes(scenario: Scenario, ghosts: Choice | None, evader: Choice | None) -> list[str]:
    """None is a side that a person or a learner plays. A user's file is not run for this."""
    return [*_team_notes(scenario, ghosts), *_evader_notes(scenario, evader)]


def _team_notes(scenario: Scenario, ghosts: Choice | None) -> Iterator[str]:
    team = None
    if ghosts and ghosts.source is None:
        team = make_team(ghosts, scenario)
        reasons = team.idle_options(scenario.prior)
        yield from idle_notes(f"{ghosts.label}: ", ghosts.options, reasons)
        rules, zones = scenario.rules, scenario.mazes[0].zones or None
        offered = {"scan_range": rules.scan_range, "dash_notice": rules.dash_notice, "zones": zones}
        unused = [f"`{key}`" for key, value in offered.items() if value is not None]
        if unused and not team.uses_actions:
            yield f"{ghosts.label}: these ghosts make no use of {' or '.join(unused)}"
    idle = scenario.effort != 1 and not scenario.difficulty and not (team and team.uses_effort)
    why = "on ghosts other than tts, solver, and tts-paper with a `lookahead`"
    yield from idle_notes("", ["effort"], [(idle, "effort", why)])


def _evader_notes(scenario: Scenario, evader: Choice | None) -> Iterator[str]:
    bot = make_bot(evader, scenario) if evader and evader.source is None else None
    strategy, variants = (bot.strategy, bot.variants) if bot else (None, ())
    goals = {goal for one in variants for goal in one.goals} if variants else {*scenario.goals}
    if shared := sorted(goals & scenario.starts):
        cells = ", ".join(map(scenario.mazes[0].label, shared[:8])) + ", ..." * (len(shared) > 8)
        yield f"an evader never starts on its own goal ({cells}); it takes one of the other starts"
    kind = BUILT_IN.get(strategy.name) if strategy else None
    reasons: list[Reason] = [(not kind, "drift", "on an evader that follows no built-in aim")]
    expected = [KINDS[part.kind] for one in scenario.prior.hypotheses for part in one.behaviours]
    fearless = not any(one and one.flee for one in (kind, *expected))
    reasons.append((fearless, "flee", "here, as neither the evader nor any hypothesis flees"))
    if evader and strategy:
        own = list(_idle_in(strategy, StrategyOptions.model_validate(evader.options), scenario))
        yield from idle_notes(f"{evader.label}: ", evader.options, own)
        reasons += own + [(True, key, f"beside {evader.label}") for key in evader.options]
    # The scenario's `flee` is the hypotheses' too, so the evader alone cannot make it idle.
    given = ["drift"] * (scenario.drift is not None)
    given += ["flee"] * (scenario.flee is not None and not any(one.flee for one in expected))
    yield from idle_notes("", given, reasons)


def _idle_in(strategy: Strategy, options: StrategyOptions, scenario: Scenario) -> Iterator[Reason]:
    tiles = "".join(maze.tiles for maze in scenario.mazes)
    parts, nearest = strategy.behaviours, 1 - int(scenario.world().beyond_reach((0,))[0])

    def aimless(part: Behaviour) -> bool:
        aim = KINDS[part.kind].aim
        if aim in (TO_PELLET, TO_PREY):
            return DOT not in tiles and PELLET not in tiles
        return aim == NOWHERE or (aim == TO_DOT and DOT not in tiles)

    # With no aim to follow and no ghost to flee, a dodger stays put and the others wander.
    listless = all(part.flee <= nearest and (aimless(part) or part.drift == 0) for part in parts)
    dodges = [KINDS[part.kind].aim == SIDEWAYS for part in parts]
    yield options.slip == 1, "drift flee lean foresight", "while `slip` is 1"
    yield all(map(aimless, parts)), "drift", "on an evader with nothing to aim for"
    yield all(part.drift == 0 for part in parts), "lean foresight", "while `drift` is 0"
    yield not strategy.is_shrewd, "foresight", "on an evader other than shrewd"
    yield listless and not any(dodges), "slip", "on an evader that moves at random anyway"
    yield listless and all(dodges) and not options.slip, "goal", "on an evader that never moves"
    never = all(0 < part.flee <= nearest and not KINDS[part.kind].flee for part in parts)
    yield never, "flee", f"under {nearest + 1}, as a ghost that near has caught it"

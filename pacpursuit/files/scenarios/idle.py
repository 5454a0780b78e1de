"""The one place that says what has no effect: a setting, or an option of a player.

Each is a `Reason`, and `_worded` makes the notes.
"""

from collections.abc import Iterable, Iterator

from pacpursuit.evaders.habits import HABITS, KINDS, NOWHERE, SIDEWAYS, TO_DOT, TO_PELLET, TO_PREY
from pacpursuit.evaders.strategy import Behaviour, Strategy
from pacpursuit.files.scenarios.request import Request
from pacpursuit.game.choice import Choice
from pacpursuit.game.players import StrategyOptions, make_bot, make_team
from pacpursuit.game.scenario import Scenario
from pacpursuit.ghosts.team import Team
from pacpursuit.ghosts.tts.cost_to_go import MOST_CELLS
from pacpursuit.ghosts.tts.doubt import widen
from pacpursuit.ghosts.tts.team import HedgedOptions
from pacpursuit.support.memo import by_identity
from pacpursuit.world.layout import DOT, PELLET

_FRIGHT = "frightened_speed ghost_points most_ghost_points walk_home revive_ticks"

Reason = tuple[bool, str, str]  # whether it holds, the options that it makes idle, and its words


def setting_notes(request: Request, scenario: Scenario) -> list[str]:
    """On what the scenario itself ignores, or does that its author may not expect."""
    settings, found = (
        request.settings,
        [*_worded("", request.given, _in_scenario(request, scenario))],
    )
    if not (settings.prior_goals or settings.hypotheses) and scenario.prior.knows(scenario.goals):
        found.append(
            "the ghosts know the goal, as no prior was given; to hide it, list the goals that "
            "they should expect in `prior_goals`, or with --prior-goals"
        )
    parts = [part for one in settings.hypotheses for part in one.mix or [one] if part.kind]
    idle = any(part.drift is not None and KINDS[str(part.kind)].aim == NOWHERE for part in parts)
    return [
        *found,
        *_worded("in `hypotheses`, ", ["drift"], [(idle, "drift", "on a wanderer or a coward")]),
    ]


def _in_scenario(request: Request, scenario: Scenario) -> Iterator[Reason]:
    rules, layout, hypotheses = scenario.rules, scenario.mazes[0], scenario.prior.hypotheses
    tiles = "".join(maze.tiles for maze in scenario.mazes)
    fruit = "fruit_points fruit_ticks"
    yield not request.source.took_legend, "legend", "on a graph or a built-in world"
    yield bool(layout.rows), "positions", "on a drawing"
    yield bool(layout.rows), "edge_length step columns cells_by match_case", "on a drawing"
    written = request.source.settings.edges or "\n" in (request.source.settings.maze or "")
    built_in = request.source.grid_size or request.source.arcade_drawing
    yield bool(written or built_in), "read_as columns", "except on a table"
    yield request.settings.edge_length is None, "step", "without `edge_length`"
    yield not layout.rows, "wrap", "on a graph"
    yield request.given.get("rules") != rules.name, "rules", "with no dots; the grid's apply"
    yield DOT not in tiles, f"dot_points trick_points {fruit} levels", "with no dots"
    yield DOT not in tiles and PELLET not in tiles, "extra_life", "with nothing to score"
    yield PELLET not in tiles, f"pellet_points pellet_ticks {_FRIGHT}", "with no pellets"
    yield rules.pellet_ticks == 0, _FRIGHT, "while `pellet_ticks` is 0"
    yield layout.fruit is None, fruit, "with no F or P in the drawing"
    yield rules.fruit_ticks == 0, "fruit_points", "while `fruit_ticks` is 0"
    yield (
        rules.levels == 1 or DOT not in tiles,
        "level_speed_gain level_time_factor",
        "with one level",
    )
    yield scenario.difficulty is None, "edition", "with no difficulty"
    yield rules.tip_rate == 0, "tip_truth regions", "while `tip_rate` is 0"
    yield rules.capture_range > 0, "swap_captures", "unless `capture_range` is 0"
    short = (rules.scan_range or 0) <= rules.capture_range and rules.notice == 1
    yield short, "scan_range", "unless it is past `capture_range`, or `notice` is below 1"
    yield len(layout.homes) == 1, "release_ticks", "with one ghost"
    yield len(hypotheses) == 1, "switch", "with one hypothesis"
    aimless = rules.name == "grid" and not any(one.goals for one in hypotheses)
    yield aimless, "prior_drifts", "where the ghosts expect no goal"
    extra = len(request.labels("pursuer_starts")) > len(layout.homes)
    yield extra, "pursuer_starts", f"past the first {len(layout.homes)}"


def _in_team(team: Team, scenario: Scenario) -> Iterator[Reason]:
    options, prior = team.options, scenario.prior
    yield len(prior.hypotheses) == 1, "d trust draws", "with one hypothesis"
    yield True, "hedge", "now that `trust` is the share of the plan that goes to the draw"
    if isinstance(options, HedgedOptions):
        yield options.trust == 0, "d", "at `trust` 0"
        if "tables" in options.model_fields_set:
            world = scenario.world()
            solves = any(
                one.is_shrewd for one in widen(prior, world, options.doubt, True).prior.doubts
            )
            values = world.size <= MOST_CELLS and any(one.goals for one in prior.hypotheses)
            yield not (solves or values), "tables", "where no table would be solved"
        if "doubt" in options.model_fields_set:
            doubts = widen(prior, scenario.world(), 0.5, options.tables).prior.doubts
            yield not doubts, "doubt", "where there is nothing to add to the prior"
    if (lookahead := getattr(options, "lookahead", None)) is not None:
        yield (
            lookahead == 0,
            "location discount samples horizon",
            "at `lookahead` 0, which has no rollouts",
        )
        yield options.horizon <= lookahead, "base", "unless `horizon` is past `lookahead`"


@by_identity
def player_notes(scenario: Scenario, ghosts: Choice | None, evader: Choice | None) -> list[str]:
    """None is a side that a person or a learner plays. A user's file is not run for this."""
    return [*_team_notes(scenario, ghosts), *_evader_notes(scenario, evader)]


def _team_notes(scenario: Scenario, ghosts: Choice | None) -> Iterator[str]:
    team = None
    if ghosts and ghosts.source is None:
        team = make_team(ghosts, scenario)
        yield from _worded(f"{ghosts.label}: ", ghosts.options, _in_team(team, scenario))
        rules, zones = scenario.rules, scenario.mazes[0].zones or None
        offered = {"scan_range": rules.scan_range, "dash_notice": rules.dash_notice, "zones": zones}
        unused = [f"`{key}`" for key, value in offered.items() if value is not None]
        if unused and not team.uses_actions:
            yield f"{ghosts.label}: these ghosts make no use of {' or '.join(unused)}"
    idle = scenario.effort != 1 and not scenario.difficulty and not (team and team.uses_effort)
    why = "on ghosts other than tts, and tts-paper with a `lookahead`"
    yield from _worded("", ["effort"], [(idle, "effort", why)])


def _evader_notes(scenario: Scenario, evader: Choice | None) -> Iterator[str]:
    built_in = evader and evader.source is None
    bot = make_bot(evader, scenario) if evader and built_in else None
    strategy, variants = (bot.strategy, bot.variants) if bot else (None, ())
    goals = {goal for one in variants for goal in one.goals} if variants else {*scenario.goals}
    if shared := sorted(goals & scenario.starts):
        cells = ", ".join(map(scenario.mazes[0].label, shared[:8])) + ", ..." * (len(shared) > 8)
        yield f"an evader never starts on its own goal ({cells}); it takes one of the other starts"
    habit = HABITS.get(strategy.name) if strategy else None
    reasons: list[Reason] = [(not habit, "drift", "on an evader that follows no built-in aim")]
    expected = [KINDS[part.kind] for one in scenario.prior.hypotheses for part in one.behaviours]
    fearless = not any(one and one.flee for one in (habit, *expected))
    reasons.append((fearless, "flee", "here, as neither the evader nor any hypothesis flees"))
    if evader and strategy:
        own = list(_idle_in(strategy, StrategyOptions.model_validate(evader.options), scenario))
        yield from _worded(f"{evader.label}: ", evader.options, own)
        reasons += own + [(True, key, f"beside {evader.label}") for key in evader.options]
    # The scenario's `flee` is the hypotheses' too, so the evader alone cannot make it idle.
    given = ["drift"] * (scenario.drift is not None)
    given += ["flee"] * (scenario.flee is not None and not any(one.flee for one in expected))
    yield from _worded("", given, reasons)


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


def _worded(prefix: str, given: Iterable[str], reasons: Iterable[Reason]) -> Iterator[str]:
    """A note for each given option that is idle, with the first reason why."""
    holding = [(keys.split(), why) for holds, keys, why in reasons if holds]
    for key in given:
        if why := next((why for keys, why in holding if key in keys), None):
            yield f"{prefix}`{key}` has no effect {why}"

"""Notes on what a scenario does that its author may not expect, such as ignoring a setting."""

from collections.abc import Iterator

from pacpursuit.evaders.habits import KINDS, NOWHERE
from pacpursuit.files.scenarios.request import Request
from pacpursuit.game.scenario import Scenario
from pacpursuit.world.layout import DOT, PELLET

_FRIGHT = "frightened_speed ghost_points most_ghost_points walk_home revive_ticks"


def cautions(request: Request, scenario: Scenario) -> list[str]:
    idle: dict[str, str] = {}
    for applies, keys, why in _without_effect(request, scenario):
        for key in keys.split() if applies else ():
            if key in request.given:
                idle.setdefault(key, f"`{key}` has no effect {why}")
    found, settings = list(idle.values()), request.settings
    if len(request.labels("pursuer_starts")) > len(scenario.mazes[0].homes):
        found.append(f"`pursuer_starts` past the first {settings.pursuers} have no effect")
    parts = [part for one in settings.hypotheses for part in one.mix or [one] if part.kind]
    if any(part.drift is not None and KINDS[str(part.kind)].aim == NOWHERE for part in parts):
        found.append("in `hypotheses`, `drift` has no effect on a wanderer or a coward")
    if not (settings.prior_goals or settings.hypotheses) and scenario.prior.knows(scenario.goals):
        found.append(
            "the ghosts know the goal, as no prior was given; to hide it, list the goals that "
            "they should expect in `prior_goals`, or with --prior-goals"
        )
    return found


def _without_effect(request: Request, scenario: Scenario) -> Iterator[tuple[bool, str, str]]:
    """Whether each reason holds, the settings that it makes idle, and its words."""
    rules, layout, hypotheses = scenario.rules, scenario.mazes[0], scenario.prior.hypotheses
    tiles = "".join(maze.tiles for maze in scenario.mazes)
    fruit = "fruit_points fruit_ticks"
    yield not request.source.took_legend, "legend", "on a graph or a built-in world"
    yield bool(layout.rows), "positions", "on a drawing"
    yield bool(layout.rows), "edge_length step columns", "on a drawing"
    written = request.source.settings.model_fields_set or request.source.grid_size
    yield bool(written or request.source.arcade_drawing), "read_as columns", "except on a table"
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

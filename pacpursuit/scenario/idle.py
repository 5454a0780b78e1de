"""Notes on settings that a scenario ignores. `game/idle_options.py` has those on players."""

from collections.abc import Iterator

from pacpursuit.evaders.kinds import KINDS, NOWHERE
from pacpursuit.game.scenario import Scenario
from pacpursuit.scenario.request import Request
from pacpursuit.support.validation import Reason, idle_notes
from pacpursuit.world.layout import DOT, PELLET

_FRIGHT = "frightened_speed ghost_points most_ghost_points walk_home revive_ticks"


def setting_notes(request: Request, scenario: Scenario) -> list[str]:
    """On what the scenario itself ignores, or does that its author may not expect."""
    settings = request.settings
    found = [*idle_notes("", request.given, _in_scenario(request, scenario))]
    if not (settings.prior_goals or settings.hypotheses) and scenario.prior.knows(scenario.goals):
        found.append(
            "the ghosts know the goal, as no prior was given; to hide it, list the goals that "
            "they should expect in `prior_goals`, or with --prior-goals"
        )
    parts = [part for one in settings.hypotheses for part in one.mix or [one] if part.kind]
    idle = any(part.drift is not None and KINDS[str(part.kind)].aim == NOWHERE for part in parts)
    reason = idle, "drift", "on a wanderer or a coward"
    return [*found, *idle_notes("in `hypotheses`, ", ["drift"], [reason])]


def _in_scenario(request: Request, scenario: Scenario) -> Iterator[Reason]:
    rules, layout, hypotheses = scenario.rules, scenario.mazes[0], scenario.prior.hypotheses
    tiles = "".join(maze.tiles for maze in scenario.mazes)
    fruit, tricks = "fruit_points fruit_ticks", "trick_points most_chain habit_points"
    yield not request.source.took_legend, "legend", "on a graph or a built-in world"
    yield bool(layout.rows), "positions", "on a drawing"
    yield bool(layout.rows), "edge_length step columns cells_by match_case", "on a drawing"
    written = request.source.settings.edges or "\n" in (request.source.settings.maze or "")
    built_in = request.source.grid_size or request.source.arcade_drawing
    yield bool(written or built_in), "read_as columns", "except on a table"
    yield request.settings.edge_length is None, "step true_times", "without `edge_length`"
    one_way = layout.barred or request.settings.directed == "no"
    yield not one_way, "directed", "where every street goes both ways"
    yield not layout.rows, "wrap", "on a graph"
    yield request.given.get("rules") != rules.name, "rules", "with no dots; the grid's apply"
    yield DOT not in tiles, f"dot_points {tricks} {fruit} levels", "with no dots"
    yield DOT not in tiles and PELLET not in tiles, "extra_life", "with nothing to score"
    yield PELLET not in tiles, f"pellet_points pellet_ticks {_FRIGHT}", "with no pellets"
    yield rules.pellet_ticks == 0, _FRIGHT, "while `pellet_ticks` is 0"
    yield layout.fruit is None, fruit, "with no F or P in the drawing"
    yield rules.trick_points == 0, "most_chain", "while `trick_points` is 0"
    yield rules.fruit_ticks == 0, "fruit_points", "while `fruit_ticks` is 0"
    one_level = rules.levels == 1 or DOT not in tiles
    yield one_level, "level_speed_gain level_time_factor", "with one level"
    yield rules.tip_rate == 0, "tip_truth tip_delay regions", "while `tip_rate` is 0"
    yield rules.capture_range > 0, "swap_captures", "unless `capture_range` is 0"
    short = (rules.scan_range or 0) <= rules.capture_range and rules.notice == 1
    yield short, "scan_range", "unless it is past `capture_range`, or `notice` is below 1"
    yield len(layout.homes) == 1, "release_ticks", "with one ghost"
    yield len(hypotheses) == 1, "switch", "with one hypothesis"
    aimless = rules.name == "grid" and not any(one.goals for one in hypotheses)
    yield aimless, "prior_drifts", "where the ghosts expect no goal"
    extra = len(request.labels("pursuer_starts")) > len(layout.homes)
    yield extra, "pursuer_starts", f"past the first {len(layout.homes)}"

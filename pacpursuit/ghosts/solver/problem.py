"""The ghosts' problem as tables, which the filter's and the rules' own functions fill.

A *placing* is the ghosts' cells, and whose turn it is if they are slow. It is known. A *state* is
a hypothesis and the evader's state in the filter. It is hidden. A *choice* is an action each.
"""

import math
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.belief.belief import Prior, first_states
from pacpursuit.evaders.arrays import REVERSE, Motion, Strategies
from pacpursuit.evaders.moves import motion_on, move_chances
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.support import limits
from pacpursuit.support.compiled import Floats, Ints, Records, Singles, inline, kernel, record, wide
from pacpursuit.world import Arena, World
from pacpursuit.world.actions import Actions, actions_in, fill_coming, reaches
from pacpursuit.world.contact import beyond_sight
from pacpursuit.world.distances import steps_between
from pacpursuit.world.rules import ESCAPE_COST, may_take, pass_tick
from pacpursuit.world.senses import network_of, tip_likelihood
from pacpursuit.world.state import ACTIONS

CHOICE = record(one=np.uint32, other=np.uint32, placing=np.uint32, board=np.uint32)
EDGE = record(price=np.float32, move=np.uint32, onward=np.int32)
Opening = tuple[float, int, Floats, bool]  # a first tick's chance, placing and belief; if seen
Placing = tuple[tuple[int, ...], ...]  # each ghost's wait, energy and cell, in sorted order


class Tables(NamedTuple):
    first_choice: Ints  # (placings + 1,)
    choices: Records  # of CHOICE: two actions, the placing that follows, and the row of `chances`
    first_edge: Ints  # (states + 1,); a state's edges are the evader's moves from it
    edges: Records  # of EDGE; `onward` is the next state, or -1 for an escape
    cells: Ints  # (states,)
    chances: Singles  # (boards, edges); as many boards as the evader can tell apart
    # (actions + 1, moves, 2): that it fails to capture, and that it also fails to see. The last
    # action is for a second ghost that is not there.
    misses: Singles
    # (4, reports, cells): the chance of each way that tips and sensors may report on a tick. Tips
    # come at their rate; as often as they ever could; never; and always.
    reports: Floats


class Problem(NamedTuple):
    tables: Tables
    placings: dict[Placing, int]
    openings: list[Opening]


@inline
def outcome(tables: Tables, choice: Any, edge: int) -> tuple[float, float, float]:
    """By this move: the expected charge, and the chances of going on seen, and unseen."""
    chance, taken = np.float64(tables.chances[choice.board, edge]), tables.edges[edge]
    if taken.onward < 0:
        return chance * ESCAPE_COST, 0.0, 0.0
    one, other = tables.misses[choice.one, taken.move], tables.misses[choice.other, taken.move]
    free, unseen = chance * one[0] * other[0], chance * one[1] * other[1]
    return (chance - free) * taken.price, free - unseen, unseen


def placing_of(ghosts: Records) -> tuple[Placing, list[int]]:
    """And the ghosts, in its order."""
    each = ghosts[["wait", "energy", "cell"]].tolist()
    return tuple(sorted(each)), sorted(range(len(each)), key=each.__getitem__)


def check_solvable(world: World, prior: Prior) -> None:
    """Raises ValueError, with what to shrink."""
    layout, rules, ghosts = world.layout, world.rules, len(world.layout.homes)
    if any(map(layout.tiles.count, ".o")) or rules.lives > 1:
        raise ValueError("the solver takes no dots, pellets or extra lives; use a bare world")
    if ghosts > 2:
        raise ValueError(f"the solver takes one or two pursuers, not {ghosts}; lower `pursuers`")
    headed = any(one.headed for one in prior.hypotheses)
    edges = len(prior.hypotheses) * int((np.diff(world.arena.first) ** (1 + headed)).sum())
    choices = len(_turns(world)[0]) * len(actions_in(world).listed) ** ghosts // ghosts
    foresees = any(one.foresight for one in prior.hypotheses)
    size = max(choices * edges * (4 if foresees or ghosts == 1 else 1), 100 * choices)
    if size > limits.SOLVER_STEPS:
        raise ValueError(
            f"it is too large to solve: {world.size:,} cells, {ghosts} pursuer(s) and "
            f"{len(prior.hypotheses)} hypotheses make {size:,} steps, over the limit of "
            f"{limits.SOLVER_STEPS:,}; use fewer of one, or fewer headings, dashes or slow ghosts"
        )
    ways = math.prod(1 + len(one.regions) for one in layout.sensors)
    ways *= 1 + len(world.region_names) * (rules.tip_rate > 0)
    if ways > limits.SOLVER_REPORTS:
        raise ValueError(
            f"its tips and sensors can report in {ways:,} ways on a tick, over the solver's limit "
            f"of {limits.SOLVER_REPORTS}; use fewer sensors or regions"
        )


@lru_cache(maxsize=2)
def problem_of(world: World, prior: Prior) -> Problem:
    strategies, arena = tabulate(prior.hypotheses, prior.slip, world), world.arena
    width = len(world.origins) if strategies.headed else world.size
    cells = np.tile(_cells_of(world, strategies), len(prior.hypotheses))
    rows, behind = np.divmod(np.arange(len(cells)), width)
    counts = (arena.evader_end - arena.first[:-1]).astype(int)[cells]
    first_edge, source = np.append(0, counts.cumsum()), np.repeat(np.arange(len(cells)), counts)
    edges = np.empty(len(source), EDGE)
    edges["move"] = moves = arena.first[cells[source]] + np.arange(len(source)) - first_edge[source]
    targets = arena.moves[moves].astype(int)
    onward = strategies.turns[REVERSE, moves] if strategies.headed else targets
    escapes = strategies.goal_distance[rows[source], targets] == 0
    edges["onward"] = np.where(escapes, -1, rows[source] * width + onward)
    edges["price"] = world.prices[targets]

    placings, first_choice, choices, boards = _choices(world, prior)
    chances = np.zeros((len(boards), len(edges)), np.float32)
    previous = arena.moves[behind] if strategies.headed else cells
    states, board = np.array([rows, cells, previous], np.int32).T.copy(), world.new_board(0, 1)
    actions, board = actions_in(world), board._replace(coming=board.ghosts.copy())
    _fill_edges(motion_on(world, board, strategies), actions, boards, states, chances)
    misses = np.ones((len(actions.listed) + 1, len(world.origins), 2), np.float32)
    _fill_misses(arena, actions, world.origins, misses)
    first_edge, reports = first_edge.astype(np.int32), _reports(world)
    tables = Tables(first_choice, choices, first_edge, edges, cells, chances, misses, reports)
    return Problem(tables, placings, _openings(world, prior, placings))


def _cells_of(world: World, strategies: Strategies) -> Ints:
    return world.origins if strategies.headed else np.arange(world.size, dtype=np.int32)


def _turns(world: World) -> tuple[list[Records], int]:
    """The ghosts on each tick, until their clocks come round; and the tick that they come to."""
    board, turns, clocks = world.new_board(0, 1), list[Records](), dict[object, int]()
    while (clock := tuple(board.ghosts[["wait", "energy"]].tolist())) not in clocks:
        clocks[clock] = len(turns)
        turns.append(board.copy().ghosts)
        pass_tick(world.arena, board, board.ghosts["cell"].astype(np.int32))
    return turns, clocks[clock]


def _choices(world: World, prior: Prior) -> tuple[dict[Placing, int], Any, Records, Ints]:
    """Also the boards that the evader tells apart: a row of actions for each."""
    (turns, again), actions = _turns(world), actions_in(world)
    ends, kinds = zip(*actions.listed[["end", "kind"]].tolist(), strict=True)
    first, reacts = actions.first.tolist(), any(one.reacts for one in prior.hypotheses)
    foresees = any(one.foresight for one in prior.hypotheses)
    clocks = [ghosts[["wait", "energy"]].tolist() for ghosts in (*turns, turns[again])]
    placings, boards, found = dict[Placing, int](), dict[tuple[int, ...], int](), list[list[Any]]()

    def options(cell: int, may: list[bool]) -> list[int]:
        stay, *others = range(first[cell], first[cell + 1])
        return [stay, *(at for at in others if may[kinds[at]])]

    for ghosts, now, then in zip(turns, clocks, clocks[1:], strict=False):
        able = [[may_take(world.arena, one, at) for at in range(len(ACTIONS))] for one in ghosts]
        for cells in product(range(world.size), repeat=len(ghosts)):
            each = sorted(zip(now, cells, able, then, strict=True))
            if (placing := tuple((*one[0], one[1]) for one in each)) in placings:
                continue
            placings[placing], stays = len(found), tuple(first[one[1]] for one in each)
            found.append([])
            for chosen in product(*(options(cell, may) for _, cell, may, _ in each)):
                after = sorted((*one[3], ends[at]) for one, at in zip(each, chosen, strict=True))
                seen = chosen if foresees else stays if reacts else (0,) * len(each)
                board = boards.setdefault(seen, len(boards))
                found[-1].append((*(*chosen, len(ends))[:2], tuple(after), board))
    listed = [(*pair, placings[after], board) for own in found for *pair, after, board in own]
    first_choice = np.cumsum([0, *map(len, found)], dtype=np.int32)
    return placings, first_choice, np.array(listed, CHOICE), np.array([*boards], np.int32)


@kernel
def _fill_edges(motion: Motion, actions: Actions, boards: Ints, states: Ints, out: Singles) -> None:
    for row in range(len(boards)):
        for ghost in range(len(motion.board.ghosts)):
            motion.board.ghosts[ghost].cell = actions.listed[boards[row, ghost]].start
        fill_coming(actions, motion.board, boards[row])
        edge = 0
        for state in states:
            for move in range(move_chances(motion, wide(state[0]), wide(state[1]), wide(state[2]))):
                out[row, edge] = motion.buffer[0, move]
                edge += 1


@kernel
def _fill_misses(arena: Arena, actions: Actions, origins: Ints, misses: Singles) -> None:
    for number in range(len(actions.listed)):
        action = actions.listed[number]
        for move in range(len(origins)):
            origin, target = wide(origins[move]), wide(arena.moves[move])
            gap = steps_between(arena, wide(action.end), target)
            met = reaches(arena, action, gap, origin, target)
            misses[number, move, 0] = 1.0 - action.notice * met
            misses[number, move, 1] = 1.0 - action.notice * (met or beyond_sight(arena, gap) <= 0)


def _reports(world: World) -> Floats:
    """Tips queue, so one makes the next likelier: but never above r e^(1 - r), at a rate r.

    That is the limit for the Borel distribution, which the length of a run of tips follows.
    """
    rate, sensors = min(1.0, world.rules.tip_rate), world.layout.sensors
    sensed = [np.ones(world.size)] * (not sensors)
    for regions in product(*(range(-1, len(one.regions)) for one in sensors)) if sensors else ():
        readings = {one.name: at for one, at in zip(sensors, regions, strict=True) if at >= 0}
        sensed.append(network_of(world).likelihood(readings))
    named = [tip_likelihood(world, tip) for tip in world.region_names if rate]
    rates = rate, rate * math.exp(1 - rate), 0, 1
    tips = ([np.full(world.size, 1 - p), *(p * one for one in named)] for p in rates)
    return np.array([[tip * one for tip in each for one in sensed] for each in tips])


def _openings(world: World, prior: Prior, placings: dict[Placing, int]) -> list[Opening]:
    strategies = tabulate(prior.hypotheses, prior.slip, world)
    layout, ghosts, found = world.layout, world.new_board(0, 1).ghosts, []
    drawn, cells = product(world.home_cells(), repeat=len(ghosts)), _cells_of(world, strategies)
    for homes in (ways := [*drawn] if layout.scattered else [layout.homes]):
        ghosts["cell"], starts = homes, layout.start_prior
        start = world.chances(world.uncaught(starts, homes) if layout.scattered else starts)
        joint = prior.weights[:, None] * first_states(world, strategies, start)
        seen = np.where(world.beyond_sight(homes)[cells] <= 0, cells, -1)
        for cell in np.unique(seen[joint.any(axis=0)]):
            part, placing = (joint * (seen == cell)).ravel(), placings[placing_of(ghosts)[0]]
            chance = part.sum() / joint.sum() / len(ways)
            found.append((chance, placing, part / part.sum(), bool(cell >= 0)))
    return found

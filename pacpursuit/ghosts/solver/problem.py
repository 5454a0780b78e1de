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
from pacpursuit.evaders.arrays import REVERSE, Strategies
from pacpursuit.evaders.moves import move_buffer, move_chances
from pacpursuit.evaders.tabulation import tabulate
from pacpursuit.support import limits
from pacpursuit.support.compiled import Floats, Ints, Records, Singles, inline, kernel, wide
from pacpursuit.world.actions import Actions, actions_in, fill_coming, reaches
from pacpursuit.world.contact import beyond_sight
from pacpursuit.world.distances import steps_between
from pacpursuit.world.rules import ESCAPE_COST, may_take, pass_tick
from pacpursuit.world.senses import network_of, tip_likelihood
from pacpursuit.world.state import ACTIONS, Arena, Board
from pacpursuit.world.world import World

CHOICE = np.dtype([(name, np.uint32) for name in ("one", "other", "placing", "board")])
EDGE = np.dtype([("price", np.float32), ("move", np.uint32), ("onward", np.int32)])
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
    moves, headed = len(world.origins), any(one.headed for one in prior.hypotheses)
    edges = len(prior.hypotheses) * (
        int((np.diff(world.arena.first) ** 2).sum()) if headed else moves
    )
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
    if (
        ways := ways * (1 + len(world.region_names) * (rules.tip_rate > 0))
    ) > limits.SOLVER_REPORTS:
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
    onward = rows[source] * width + (
        strategies.turns[REVERSE, moves] if strategies.headed else targets
    )
    edges["onward"] = np.where(strategies.goal_distance[rows[source], targets] == 0, -1, onward)
    edges["price"] = world.prices[targets]

    placings, first_choice, choices, boards = _choices(world, prior)
    chances = np.zeros((len(boards), len(edges)), np.float32)
    previous = arena.moves[behind] if strategies.headed else cells
    states, board = np.array([rows, cells, previous], np.int32).T.copy(), world.new_board(0, 1)
    actions, board = actions_in(world), board._replace(coming=board.ghosts.copy())
    _fill_chances(arena, actions, board, strategies, boards, states, chances, move_buffer(world))
    misses = np.ones((len(actions.listed) + 1, len(world.origins), 2), np.float32)
    _fill_misses(arena, actions, world.origins, misses)
    whole = (array.astype(np.int32) for array in (first_choice, first_edge, cells))
    tables = Tables(
        next(whole), choices, next(whole), edges, next(whole), chances, misses, _reports(world)
    )
    return Problem(tables, placings, _openings(world, prior, strategies, placings))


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
    ends, kinds, first = (
        one.tolist() for one in (actions.listed["end"], actions.listed["kind"], actions.first)
    )
    reacts, foresees = (
        any(getattr(one, how) for one in prior.hypotheses) for how in ("reacts", "foresight")
    )
    clocks = [ghosts[["wait", "energy"]].tolist() for ghosts in (*turns, turns[again])]
    placings, boards, found = dict[Placing, int](), dict[tuple[int, ...], int](), list[list[Any]]()
    for ghosts, now, then in zip(turns, clocks, clocks[1:], strict=False):
        able = [
            [may_take(world.arena, one, kind) for kind in range(len(ACTIONS))] for one in ghosts
        ]
        for cells in product(range(world.size), repeat=len(ghosts)):
            each = sorted(zip(now, cells, able, then, strict=True))
            if placings.setdefault(tuple((*one[0], one[1]) for one in each), len(found)) == len(
                found
            ):
                found.append([])
                stays = tuple(first[cell] for _, cell, _, _ in each)
                options = (
                    [
                        at
                        for at in range(first[cell], first[cell + 1])
                        if may[kinds[at]] or at in stays
                    ]
                    for _, cell, may, _ in each
                )
                for chosen in product(*options):
                    after = sorted(
                        (*one[3], ends[at]) for one, at in zip(each, chosen, strict=True)
                    )
                    seen = chosen if foresees else stays if reacts else (0,) * len(each)
                    board = boards.setdefault(seen, len(boards))
                    found[-1].append((*(*chosen, len(ends))[:2], tuple(after), board))
    listed = [
        (one, other, placings[after], board) for own in found for one, other, after, board in own
    ]
    first_choice = np.cumsum([0, *map(len, found)])
    return placings, first_choice, np.array(listed, CHOICE), np.array([*boards], np.int32)


@kernel
def _fill_chances(
    arena: Arena,
    actions: Actions,
    board: Board,
    strategies: Strategies,
    boards: Ints,
    states: Ints,
    chances: Singles,
    buffer: Floats,
) -> None:
    for row in range(len(boards)):
        for ghost in range(len(board.ghosts)):
            board.ghosts[ghost].cell = actions.listed[boards[row, ghost]].start
        fill_coming(actions, board, boards[row])
        edge = 0
        for state in states:
            strategy, cell, previous = wide(state[0]), wide(state[1]), wide(state[2])
            for move in range(
                move_chances(arena, board, strategies, strategy, cell, previous, buffer)
            ):
                chances[row, edge] = buffer[0, move]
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
    tips = (
        [np.full(world.size, 1 - p), *(p * one for one in named)]
        for p in (rate, rate * math.exp(1 - rate), 0, 1)
    )
    return np.array([[tip * one for tip in each for one in sensed] for each in tips])


def _openings(
    world: World, prior: Prior, strategies: Strategies, placings: dict[Placing, int]
) -> list[Opening]:
    layout, ghosts, found = world.layout, world.new_board(0, 1).ghosts, []
    ways = (
        [*product(world.home_cells(), repeat=len(ghosts))] if layout.scattered else [layout.homes]
    )
    for homes in ways:
        ghosts["cell"], cells = homes, _cells_of(world, strategies)
        starts = (
            world.uncaught(layout.start_prior, homes) if layout.scattered else layout.start_prior
        )
        joint = prior.weights[:, None] * first_states(world, strategies, world.chances(starts))
        seen, placing = (
            np.where(world.beyond_sight(homes)[cells] <= 0, cells, -1),
            placing_of(ghosts)[0],
        )
        for cell in np.unique(seen[joint.any(axis=0)]):
            part = (joint * (seen == cell)).ravel()
            found.append(
                (
                    part.sum() / joint.sum() / len(ways),
                    placings[placing],
                    part / part.sum(),
                    bool(cell >= 0),
                )
            )
    return found

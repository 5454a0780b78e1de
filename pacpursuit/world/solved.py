"""The solved game: how long a perfect evader lasts against pursuers that see all.

The pursuers move first and at full speed. They may scan, and always notice. Dashes and dots are
ignored. It is solved for one pursuer or two.
With more, a position is worth what its most dangerous pair makes of it.

Where the whole table would not fit, one pursuer is kept on a leash: among the cells nearest to the
evader, as many as there is room for. Slipping it counts as an escape.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pacpursuit.support import limits, report
from pacpursuit.support.caches import Arrays, kept
from pacpursuit.support.compiled import Bytes, Flags, Ints, inline, kernel, wide
from pacpursuit.support.process.cores import on_all_cores
from pacpursuit.world.contact import swaps, swaps_matter
from pacpursuit.world.distances import toward
from pacpursuit.world.layout import Layout
from pacpursuit.world.state import INWARD, Arena
from pacpursuit.world.world import World

NEVER = 255  # the evader wins, or lasts this long
QUICK_BYTES = 32_000_000  # takes about a second
BATCH_BYTES = 1_000_000  # solved in one call, between which Ctrl+C is heard
MOST_LEASHED = 1000  # cells; in a larger world the leash is too short to win a game
SKIP = "(tts:tables=no skips this)"
SHORTEST_LEASH = 13  # cells; two steps on a grid

GoalSets = tuple[tuple[int, ...], ...]
Words = NDArray[np.uint16]
_Room = tuple[Bytes, Bytes]  # three planes of (slots, partners), and two that are turned
SLOT, WALK = 0, 1  # see `Solved.leash`


class Solved(NamedTuple):
    """Read it through `ticks_left`."""

    # (goal sets, evader, one pursuer's slot, the other's cell): ticks to capture; 0 for a contact.
    # With one pursuer, the last axis has length 1.
    games: Bytes
    # (evader, pursuer, 2): the slot at which it would come onto the leash, and its steps to that.
    # With no leash it is empty, and a slot is a cell.
    leash: Words


NOT_SOLVED = Solved(np.zeros((0, 0, 0, 0), np.uint8), np.zeros((0, 0, 2), np.uint16))


def solved_bytes(layout: Layout, games: int = 1) -> int:
    """Of the whole table."""
    return games * layout.size**2 * _partners(layout)


def is_quick_to_solve(layout: Layout, games: int = 1) -> bool:
    return solved_bytes(layout, games) <= QUICK_BYTES


def check_solvable(layout: Layout, games: int) -> None:
    """Raises ValueError if this many games would be too large to solve whole."""
    if (size := solved_bytes(layout, games)) > limits.SOLVED_BYTES:
        raise ValueError(
            f"solving the game on {layout.size:,} cells takes {size / 1e6:,.0f} MB, over the limit "
            f"of {limits.SOLVED_BYTES / 1e6:.0f} MB; use a smaller world, or coward for shrewd"
        )


def slots_within(layout: Layout, games: int, room: int) -> int:
    """The longest leash, in cells, that fits these bytes: all cells if none is needed, or 0."""
    slots = room * layout.size // solved_bytes(layout, games)
    if slots >= layout.size:
        return layout.size
    can_hold = slots >= SHORTEST_LEASH and not layout.barred  # one-way streets would slip it
    return slots if can_hold and 1 < _partners(layout) <= MOST_LEASHED else 0


def solved_games(world: World, goal_sets: GoalSets, room: int) -> Solved:
    """A game for each set of goals, in at most `room` bytes, which must hold some leash."""
    if not goal_sets:
        return NOT_SOLVED
    shape = slots_within(world.layout, len(goal_sets), room), _partners(world.layout)
    return Solved(*kept(_solve_each, world.unpeopled, shape, goal_sets))


@inline
def ticks_left(game: Bytes, leash: Words, ghost: int, other: int, evader: int) -> int:
    if len(leash) == 0:
        return wide(game[evader, ghost, other if game.shape[2] > 1 else ghost - ghost])
    one, two = leash[evader, ghost], leash[evader, other]
    by_one = wide(game[evader, one[SLOT], other]) + one[WALK]
    by_two = wide(game[evader, two[SLOT], ghost]) + two[WALK]
    return min(NEVER, by_one if one[WALK] <= two[WALK] else by_two)


def _partners(layout: Layout) -> int:
    return layout.size if len(layout.homes) > 1 else 1


def _solve_each(world: World, shape: tuple[int, int], goal_sets: GoalSets) -> Arrays:
    held, leash = np.arange(world.size, dtype=np.uint16)[None], NOT_SOLVED.leash
    if shape[0] < world.size:
        by_distance = np.argsort(world.arena.distance, axis=1, kind="stable").astype(np.uint16)
        held = by_distance[:, : shape[0]].copy()
        leash = np.empty((world.size, world.size, 2), np.uint16)
        _fill_leash(world.arena, by_distance, shape[0], leash)
    games = np.full((len(goal_sets), world.size, *shape), NEVER, np.uint8)
    for ticks, goals in zip(games, goal_sets, strict=True):
        in_play = world.outside & (world.distance_to(goals) > 0)
        _solve(world, _Table(ticks, held, leash, in_play))
    return games, leash


@kernel
def _fill_leash(arena: Arena, by_distance: Words, slots: int, leash: Words) -> None:
    for evader in range(len(leash)):
        for rank in range(len(leash)):
            cell = wide(by_distance[evader, rank])
            own, nearer = leash[evader, cell], leash[evader, toward(arena, cell, evader)]
            own[SLOT] = rank if rank < slots else nearer[SLOT]
            own[WALK] = 0 if rank < slots else nearer[WALK] + 1


class _Table(NamedTuple):
    ticks: Bytes  # one game
    held: Words  # (evader, slot): its cell. With no leash, one row serves for all.
    leash: Words
    in_play: Flags  # (cells,); those that the evader may be on, and that are no goal


def _solve(world: World, table: _Table) -> None:
    """Value iteration from above."""
    ticks, in_play = table.ticks, table.in_play
    for cell in np.flatnonzero(in_play).tolist():
        touching = world.beyond_reach((cell,)) <= 0
        ticks[cell, touching[table.held[cell % len(table.held)]]] = 0
        if ticks.shape[2] > 1:
            ticks[cell, :, touching] = 0
    stale, colours, rounds = in_play.copy(), _colours(world), 0

    def improve(cells: Ints) -> None:
        planes, turned = (3, *ticks.shape[1:]), (2, *ticks.shape[:0:-1])
        room = np.empty(planes, np.uint8), np.empty(turned, np.uint8)
        _improve(world.arena, table, stale, cells, room)

    # Each round settles a tick more at the least, and games last about as long as two crossings.
    expected = 2 * int(world.gaps((0,)).max())
    while stale.any():
        for colour in range(colours.max() + 1):  # cells of one colour never read each other
            report(f"Solving the game {SKIP}", min(rounds, expected - 1), expected)
            cells = np.flatnonzero(stale & (colours == colour)).astype(np.int32)
            if (batches := len(cells) * ticks[0].size // BATCH_BYTES) > 1:
                on_all_cores(improve, np.array_split(cells, batches))
            else:
                improve(cells)
        rounds += 1
    report(f"Solving the game {SKIP}", expected, expected)


def _colours(world: World) -> Ints:
    """No two neighbours share one."""
    colours = [-1] * world.size
    for cell in np.argsort(world.gaps((0,)), kind="stable").tolist():
        taken = {colours[other] for other in world.layout.neighbours[cell]}
        colours[cell] = min(set(range(len(taken) + 1)) - taken)
    return np.array(colours, np.int32)


@kernel
def _improve(arena: Arena, table: _Table, stale: Flags, cells: Ints, room: _Room) -> None:
    """ticks = 1 + min over the pursuers' moves, max over the evader's, for each stale cell.

    Each move is made along a plane's first axis, so that its rows are vectorised.
    """
    ticks, in_play, planes, best = table.ticks, table.in_play, room[0], room[0][2]
    slots, partners = best.shape
    for evader in cells:
        if not stale[evader]:
            continue
        stale[evader] = False
        held = table.held[evader % len(table.held)]
        for slot in range(slots):
            _fill(best[slot], NEVER)
        for scans in range(1 if arena.rules.scan_range < 0 else 2 * min(2, partners)):
            _best_moves(arena, table, evader, scans, room)
            for slot in range(slots):
                _lower(best[slot], planes[1, slot])
        if swaps_matter(arena):
            _count_swaps(arena, table, evader, best)
        if partners > 1 and (len(table.leash) or swaps_matter(arena)):
            for slot in range(slots):  # where both are on the leash, either may hold it
                for other in range(slots):
                    best[slot, held[other]] = min(best[slot, held[other]], best[other, held[slot]])
        changed = False
        for slot in range(slots):
            row, least = ticks[evader, slot], best[slot]
            for partner in range(partners):
                sooner = np.uint8(min(least[partner], np.uint8(NEVER - 1)) + np.uint8(1))
                changed |= sooner < row[partner]
                row[partner] = min(row[partner], sooner)
        if changed:
            for move in range(arena.first[evader], arena.evader_end[evader]):
                stale[arena.moves[move]] = in_play[arena.moves[move]]


@inline
def _best_moves(arena: Arena, table: _Table, evader: int, scans: int, room: _Room) -> None:
    """Fill `planes[1]`. The bits of `scans` say which of the two pursuers scan, and so stay."""
    (planes, turned), in_play = room, table.in_play
    ticks, after, best, reach = table.ticks, planes[0], planes[1], arena.rules.scan_range
    held, (slots, partners) = table.held[evader % len(table.held)], best.shape
    for slot in range(slots):
        _fill(after[slot], 0)
        for move in range(arena.first[evader], arena.evader_end[evader]):
            target = wide(arena.moves[move])
            onward, gaps = _slot(table, target, wide(held[slot])), arena.distance[target]
            if scans & 1 and in_play[target] and gaps[held[slot]] <= reach:
                continue
            if onward < 0:
                _fill(after[slot], NEVER)
                continue
            row, longer = after[slot], ticks[target, onward]
            if scans & 2 and in_play[target]:
                for partner in range(partners):
                    row[partner] = max(row[partner], longer[partner] * (gaps[partner] > reach))
                continue
            for partner in range(partners):
                row[partner] = max(row[partner], longer[partner])
    for slot in range(slots):
        _fill(best[slot], NEVER)
        first = wide(arena.first[held[slot]])
        for move in range(first, first + 1 if scans & 1 else wide(arena.ghost_end[held[slot]])):
            moved = _slot(table, evader, wide(arena.moves[move]))
            if moved >= 0:
                _lower(best[slot], after[moved])
    if partners > 1 and not scans & 2:
        _turn(best, turned[0])
        for partner in range(partners):
            _fill(turned[1, partner], NEVER)
            for move in range(arena.first[partner], arena.ghost_end[partner]):
                _lower(turned[1, partner], turned[0, arena.moves[move]])
        _turn(turned[1], best)


@inline
def _slot(table: _Table, evader: int, ghost: int) -> int:
    """-1 off the leash."""
    if len(table.leash) == 0:
        return wide(ghost)
    return -1 if table.leash[evader, ghost, WALK] else wide(table.leash[evader, ghost, SLOT])


@inline
def _fill(row: Bytes, value: int) -> None:
    for index in range(len(row)):
        row[index] = value


@inline
def _lower(row: Bytes, other: Bytes) -> None:
    for index in range(len(row)):
        row[index] = min(row[index], other[index])


@inline
def _turn(plane: Bytes, turned: Bytes) -> None:
    for row in range(len(plane)):
        for column in range(plane.shape[1]):
            turned[column, row] = plane[row, column]


@inline
def _count_swaps(arena: Arena, table: _Table, evader: int, best: Bytes) -> None:
    """A pursuer that steps onto the evader's cell may also bar the one that it left."""
    ticks, paired = table.ticks, best.shape[1] > 1
    for beside in range(arena.first[evader] + 1, arena.first[evader + 1]):
        ghost = wide(arena.moves[beside])
        may_come = not arena.ghost_way or arena.traffic[beside] & INWARD
        slot = _slot(table, evader, ghost) if may_come else -1
        for partner in range(best.shape[1] if slot >= 0 else 0):
            first = np.int64(arena.first[partner])
            for step in range(first, np.int64(arena.ghost_end[partner]) if paired else first + 1):
                onward, longest = arena.moves[step], wide(0)
                for move in range(arena.first[evader], arena.evader_end[evader]):
                    target = wide(arena.moves[move])
                    barred = swaps(arena, ghost, evader, evader, target)
                    barred |= paired and swaps(arena, partner, onward, evader, target)
                    # A goal is a win even so, and only a goal is NEVER with a pursuer on it.
                    if not barred or ticks[target, _slot(table, target, target), 0] == NEVER:
                        held = _slot(table, target, evader)
                        longest = max(longest, NEVER if held < 0 else ticks[target, held, onward])
                best[slot, partner] = min(best[slot, partner], longest)

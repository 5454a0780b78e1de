"""The solved game: how long a perfect evader lasts against pursuers that see all.

The pursuers move first and at full speed, and dots are ignored. It is solved for one pursuer or
two. With more, a position is worth what its most dangerous pair makes of it.
"""

import numpy as np

from pacpursuit.support import limits
from pacpursuit.support.compiled import Bytes, Flags, inline, kernel
from pacpursuit.support.keeping import Arrays, kept
from pacpursuit.support.progress import report
from pacpursuit.world.contact import swaps, swaps_matter
from pacpursuit.world.layout import Layout
from pacpursuit.world.state import Arena
from pacpursuit.world.world import World

NEVER = 255  # the evader wins, or lasts this long
QUICK_BYTES = 32_000_000  # takes about a second
NOT_SOLVED = np.zeros((0, 0, 0, 0), np.uint8)

GoalSets = tuple[tuple[int, ...], ...]


def solved_bytes(layout: Layout, games: int = 1) -> int:
    return games * layout.size**2 * _partners(layout)


def is_quick_to_solve(layout: Layout, games: int = 1) -> bool:
    """Whether to solve these games though nobody asked for it."""
    return solved_bytes(layout, games) <= QUICK_BYTES


def check_solvable(layout: Layout, games: int) -> None:
    """Raises ValueError if this many solved games would be too large."""
    if (size := solved_bytes(layout, games)) > limits.SOLVED_BYTES:
        raise ValueError(
            f"solving the game on {layout.size:,} cells takes {size / 1e6:,.0f} MB, over the limit "
            f"of {limits.SOLVED_BYTES / 1e6:.0f} MB; use a smaller world, or coward for shrewd"
        )


def solved_games(world: World, goal_sets: GoalSets) -> Bytes:
    """Ticks to capture, by goal set, pursuer, other pursuer and evader; 0 for a contact.

    With one pursuer, the third axis has length 1.
    """
    if not goal_sets:
        return NOT_SOLVED
    return kept(_solve_each, world.unpeopled, _partners(world.layout), goal_sets)[0]


def _solve_each(world: World, partners: int, goal_sets: GoalSets) -> Arrays:
    games = np.empty((len(goal_sets), world.size, partners, world.size), np.uint8)
    for game, goals in zip(games, goal_sets, strict=True):
        for evader, plane in enumerate(_solve(world, partners, goals)):
            game[:, :, evader] = plane
    return (games,)


@inline
def ticks_left(game: Bytes, ghost: int, other: int, evader: int) -> int:
    return int(game[ghost, other if game.shape[1] > 1 else ghost - ghost, evader])


def _partners(layout: Layout) -> int:
    return layout.size if len(layout.homes) > 1 else 1


def _solve(world: World, partners: int, goals: tuple[int, ...]) -> Bytes:
    """Value iteration from above. The evader's axis comes first, so that rows are vectorised."""
    size = world.size
    ticks = np.full((size, size, partners), NEVER, np.uint8)
    in_play = world.outside.copy()
    in_play[list(goals)] = False
    for cell in np.flatnonzero(in_play).tolist():
        touching = world.beyond_reach((cell,)) <= 0
        ticks[cell, touching] = 0
        if partners > 1:
            ticks[cell, :, touching] = 0
    stale, scratch = in_play.copy(), np.zeros((2, size, partners), np.uint8)
    # Each round settles a tick more at the least, and games last about as long as two crossings.
    rounds, expected = 0, 2 * int(world.distance_to((0,)).max())
    while stale.any():
        report("Solving the game", min(rounds, expected - 1), expected)
        _improve(world.arena, ticks, in_play, stale, scratch)
        rounds += 1
    report("Solving the game", expected, expected)
    return ticks


@kernel
def _improve(arena: Arena, ticks: Bytes, in_play: Flags, stale: Flags, scratch: Bytes) -> None:
    """ticks = 1 + min over the pursuers' moves, max over the evader's, for each stale cell."""
    size, partners = ticks.shape[1], ticks.shape[2]
    one, other = scratch[0], scratch[1]
    for evader in range(size):
        if not stale[evader]:
            continue
        stale[evader] = False
        for ghost in range(size):
            row = one[ghost]
            for partner in range(partners):
                row[partner] = 0
            for move in range(arena.first[evader], arena.evader_end[evader]):
                onward = ticks[arena.moves[move], ghost]
                for partner in range(partners):
                    row[partner] = max(row[partner], onward[partner])
        for turn in range(2 if partners > 1 else 1):
            if turn == 1:  # the table is symmetric, so turning it over lets the partner move
                for ghost in range(size):
                    for partner in range(size):
                        one[partner, ghost] = other[ghost, partner]
            _move_first_pursuer(arena, one, other)
        if swaps_matter(arena):
            _count_swaps(arena, ticks, evader, other)
        changed = False
        for ghost in range(size):
            row, best = ticks[evader, ghost], other[ghost]
            for partner in range(partners):
                sooner = np.uint8(min(best[partner], np.uint8(NEVER - 1)) + np.uint8(1))
                changed |= sooner < row[partner]
                row[partner] = min(row[partner], sooner)
        if changed:
            for move in range(arena.first[evader], arena.evader_end[evader]):
                stale[arena.moves[move]] = in_play[arena.moves[move]]


@inline
def _move_first_pursuer(arena: Arena, after: Bytes, before: Bytes) -> None:
    for ghost in range(len(before)):
        row = before[ghost]
        for partner in range(len(row)):
            row[partner] = NEVER
        for move in range(arena.first[ghost], arena.first[ghost + 1]):
            onward = after[arena.moves[move]]
            for partner in range(len(row)):
                row[partner] = min(row[partner], onward[partner])


@inline
def _count_swaps(arena: Arena, ticks: Bytes, evader: int, best: Bytes) -> None:
    """A pursuer that steps onto the evader's cell may also bar the one that it left."""
    paired = best.shape[1] > 1
    for beside in range(arena.first[evader] + 1, arena.first[evader + 1]):
        ghost = arena.moves[beside]
        for partner in range(best.shape[1]):
            first = np.int64(arena.first[partner])
            for step in range(first, np.int64(arena.first[partner + 1]) if paired else first + 1):
                onward, longest = arena.moves[step], np.uint8(0)
                for move in range(arena.first[evader], arena.evader_end[evader]):
                    target = arena.moves[move]
                    barred = swaps(arena, ghost, evader, evader, target)
                    barred |= paired and swaps(arena, partner, onward, evader, target)
                    # A goal is a win even so, and only a goal is NEVER with a pursuer on it.
                    if not barred or ticks[target, target, 0] == NEVER:
                        longest = max(longest, ticks[target, evader, onward])
                best[ghost, partner] = min(best[ghost, partner], longest)
                if paired:
                    best[partner, ghost] = best[ghost, partner]

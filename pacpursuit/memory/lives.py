"""What is known of a life: from a track, or from what the ghosts observed."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from pacpursuit.belief.belief import first_cells, weigh
from pacpursuit.memory.trellis import Life
from pacpursuit.support.compiled import Flags, Floats
from pacpursuit.world import Board, Observation, World
from pacpursuit.world.state import FAR

Known = list[int | None]  # the evader's cell on each tick, where that is known


def tracked(world: World, cells: Known, boards: Iterable[Board], escaped: int | None) -> Life:
    """The first cell is known. A gap says nothing. There is a board for each move."""
    likelihoods = (one.take(world.arena.moves).astype(float) for one in _on_the_way(world, cells))
    start = (np.arange(world.size) == cells[0]).astype(float)
    return Life(world, start, zip(boards, likelihoods, strict=False), escaped)


def observed(observations: Sequence[Observation]) -> Life:
    first, world = observations[0], observations[0].world
    clues = ((one.seen, one.heard, one.escaped) for one in observations)
    known = [next((cell for cell in cells if cell is not None), None) for cells in clues]
    fits = first_cells(world, first.ghosts, first.seen)
    start = world.start_prior * fits if (world.start_prior * fits).any() else fits / fits.sum()

    def ticks() -> Iterator[tuple[Board, Floats]]:
        reachable = start > 0
        for one, allowed in zip(observations[1:], _on_the_way(world, known), strict=True):
            assert one.previous is not None
            likelihood, reachable = weigh(one, reachable)
            board = one.previous._replace(coming=one.board.ghosts)
            yield board, likelihood * allowed.take(world.arena.moves)

    return Life(world, start, ticks(), observations[-1].escaped)


def _on_the_way(world: World, known: Known) -> Iterator[Flags]:
    """For each tick after the first, the cells from which the next known one can be reached."""
    tick, cells = 1, np.arange(world.size)
    for due, cell in enumerate(known):
        if cell is not None and due >= tick:
            if due > tick:
                steps = world.distance_to((cell,))
                yield from (steps <= min(due - at, FAR - 1) for at in range(tick, due))
            yield cells == cell
            tick = due + 1
    yield from [world.outside] * (len(known) - tick)

"""The parts of a hypothesis that name cells: its table, its route and its likings."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.evaders.strategy import Behaviour, Entry
from pacpursuit.support import quoted
from pacpursuit.world import Layout
from pacpursuit.world.layout import spread
from pacpursuit.world.names import label_of

Chances = tuple[tuple[int, int, float], ...]
Factors = Mapping[str, float]  # by the label of a move's cell
Find = Callable[[str], int]  # the cell that a label names
CAME_FROM = " > "  # between the two cells of a key of `likings`


class Matrix(NamedTuple):
    shape: tuple[int, ...]
    entries: Chances  # those that are not zero


def as_chances(table: Any) -> Matrix | Mapping[Any, Any]:
    """A mapping as it is. Of an array, dense or sparse, only what is not zero."""
    if isinstance(table, Matrix | Mapping):
        return table
    try:
        if hasattr(table, "tocoo"):
            (found := table.tocoo(copy=True)).sum_duplicates()
            shape, rows, columns = found.shape, found.row, found.col
            values = found.data.astype(float)
        else:
            array = np.asarray(table, float)
            shape, (rows, columns), values = array.shape, array.nonzero(), array[array.nonzero()]
    except (TypeError, ValueError):
        raise ValueError("give each cell's chances, as in {mill: {farm: 0.8, mill: 0.2}}") from None
    return Matrix(shape, tuple(zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True)))


def table_of(table: Matrix | Mapping[Any, Any], layout: Layout, find: Find) -> Chances:
    """Raises ValueError. `check_moves` then holds it against the edges."""
    if isinstance(table, Matrix) and table.shape != (layout.size, layout.size):
        rows, columns = table.shape
        raise ValueError(f"it is {rows} by {columns}, and the world has {layout.size} cells")
    found = {}
    for cell, move, given in table.entries if isinstance(table, Matrix) else _named(table, find):
        try:
            if not 0 <= (chance := float(given)) <= 1 + 1e-9:
                raise ValueError
        except (TypeError, ValueError):
            place = f"from {layout.cell_name(cell)} to {layout.cell_name(move)}"
            raise ValueError(f"the chance {place} is {quoted(given)}, not from 0 to 1") from None
        if (cell, move) in found:
            raise ValueError(f"{layout.cell_name(cell)} has two rows; keep one")
        if chance and not layout.in_house(cell):  # where no evader can be
            found[cell, move] = min(1.0, chance)
    return tuple((*move, chance) for move, chance in sorted(found.items()))


def _named(table: Mapping[Any, Any], find: Find) -> Iterator[tuple[int, int, Any]]:
    for name, row in table.items():
        cell = find(label_of(name))
        if not isinstance(row, Mapping):
            raise ValueError(f"the row of {quoted(name)} should hold `cell: chance` pairs")
        yield from ((cell, find(label_of(to)), chance) for to, chance in row.items())


def check_complete(part: Behaviour, goals: Sequence[int], layout: Layout) -> None:
    """Raises ValueError if the table leads to a cell that it has no chances from."""
    onward = defaultdict[int, list[int]](list)
    for cell, move, _ in part.table:
        onward[cell] += [move] * (cell not in goals)
    rows = {*onward, *goals}
    for cell in spread(dict(layout.start_prior), onward.__getitem__):
        if cell not in rows:
            name = layout.cell_name(cell)
            raise ValueError(f"the evader can be on {name}, whose chances add up to 0, not 1")


def route_of(names: Sequence[str], layout: Layout, find: Find) -> tuple[int, ...]:
    """With the cells along each long edge filled in."""
    cells = [find(names[0])] if names else []
    # Nodes of one junction are one cell, and passing them is no wait.
    pairs = ((find(one), find(to), one == to or not layout.aliases) for one, to in pairwise(names))
    cells += [cell for last, cell, waits in pairs if waits or cell != last]
    route = cells[:1]
    for cell, onward in pairwise(cells):
        if layout.lengths and onward not in (cell, *layout.neighbours[cell]):
            walks = (_along(layout, cell, first) for first in layout.onward(cell))
            ways = sorted((one for one in walks if one[-1] == onward), key=len)
            route += ways[0] if ways else [onward]
        else:
            route.append(onward)
    return tuple(route)


def _along(layout: Layout, node: int, first: int) -> list[int]:
    walk = [node, first]
    while walk[-1] >= len(layout.nodes):
        walk.append(layout.straight_on(*walk[-2:]))
    return walk[1:]


def likings_of(likings: Mapping[str, Factors], layout: Layout, find: Find) -> tuple[Entry, ...]:
    entries: list[Entry] = []
    for key, factors in likings.items():
        *before, cell = map(find, key.split(CAME_FROM, 1) if CAME_FROM in key else [key])
        for name, factor in factors.items():
            move = find(name)
            for edge in pairwise((*before, cell, move)):
                layout.check_edge(*edge)
            entries.append((before[0] if before else None, cell, move, factor))
    return tuple(entries)


def named_likings(entries: Iterable[Entry], layout: Layout) -> dict[str, dict[str, float]]:
    """As `likings_of` reads them."""
    named = defaultdict[str, dict[str, float]](dict)
    for previous, cell, move, factor in entries:
        key = CAME_FROM.join(layout.cell_name(at) for at in (previous, cell) if at is not None)
        named[key][layout.cell_name(move)] = factor
    return dict(named)

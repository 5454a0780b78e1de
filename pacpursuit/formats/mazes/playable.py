"""From a drawing to a layout that can be played, with a note for each change."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from pacpursuit.formats.mazes.drawing import Drawing
from pacpursuit.formats.mazes.legends import FRUIT, GATES, GHOST, GOAL, START
from pacpursuit.support import limits
from pacpursuit.world import Layout
from pacpursuit.world import layout as layouts
from pacpursuit.world.layout import DOOR, DOT, FLOOR, HOUSE, PELLET, WALL, Square, spread

T = TypeVar("T")


@dataclass
class Site:
    """A connected world, and what was marked on it. Its layout has no actors placed yet."""

    layout: Layout
    starts: list[int] = field(default_factory=list)
    homes: list[int] = field(default_factory=list)
    goals: list[int] = field(default_factory=list)
    fruit: int | None = None
    notes: list[str] = field(default_factory=list)
    reading: list[str] = field(default_factory=list)  # notes on how a graph was read

    def steps_from(self, cells: Sequence[int]) -> dict[int, int]:
        return spread(cells, self.layout.neighbours.__getitem__)

    def furthest_from(self, cells: Sequence[int]) -> int:
        return next(at for at in reversed(self.steps_from(cells)) if self.layout.is_place(at))


def bare_layout(**fields: Any) -> Layout:
    """Unchecked, and with no actors."""
    return Layout.model_construct(**fields, homes=(), start_prior=())


def joined_parts(places: Iterable[T], beside: Callable[[T], Iterable[T]]) -> Iterator[set[T]]:
    seen: set[T] = set()
    for place in places:
        if place not in seen:
            seen |= (part := set(spread([place], beside)))
            yield part


def from_drawing(drawing: Drawing, name: str) -> Site:
    """Raises ValueError if nothing in it can be played."""
    notes, rows = list(drawing.notes), drawing.rows
    if drawing.count(GHOST) > limits.GHOSTS:
        raise ValueError(f"{drawing.count(GHOST)} ghosts is over the limit of {limits.GHOSTS}")

    def exits(square: Square, through_doors: bool = False) -> list[Square]:
        around = layouts.squares_around(rows, drawing.wrap, square)
        return [at for at in around if at and (through_doors or rows[at[0]][at[1]] != DOOR)]

    outside = _main_part(drawing, exits)
    kept = set(spread(sorted(outside), partial(exits, through_doors=True)))

    def tile(square: Square) -> str:
        drawn = rows[square[0]][square[1]]
        if square not in kept:
            return WALL
        if square not in outside:
            return DOOR if drawn == DOOR else HOUSE
        return drawn if drawn in (DOT, PELLET) else FLOOR

    width = len(rows[0])
    tiles = tuple("".join(tile((row, at)) for at in range(width)) for row in range(len(rows)))
    layout = with_gates(bare_layout(name=name, rows=tiles, wrap=drawing.wrap), drawing)
    if dropped := drawing.facts()["open_cells"] - len(kept):
        notes.append(f"dropped {dropped} cell(s) that cannot be reached")
    for item, word in ((DOT, "dot"), (PELLET, "pellet")):
        if lost := drawing.count(item) - layout.tiles.count(item):
            notes.append(f"dropped {lost} {word}(s) that cannot be reached")

    def place(mark: str, who: str, allowed: set[Square], most: int) -> list[int]:
        cells, found = [], drawing.find(mark)
        if len(found) > most:
            notes.append(f"kept the first {most} of {len(found)} marks {mark}")
        for square in found[:most]:
            inside = square
            if square not in allowed:
                free = sorted(allowed - set(drawing.find(START))) or sorted(allowed)
                inside = min(free, key=lambda at: abs(at[0] - square[0]) + abs(at[1] - square[1]))
                notes.append(f"moved {who} walled off at {_label(square)} to {_label(inside)}")
            cells.append(layout.cell_at[inside])
        return cells

    starts = place(START, "the evader", outside, 1)
    homes = place(GHOST, "a ghost", kept, limits.GHOSTS)
    goals = place(GOAL, "a goal", outside, 64)
    fruit = place(FRUIT, "the fruit", outside, 1)
    return Site(layout, starts, homes, goals, next(iter(fruit), None), notes)


def with_gates(layout: Layout, drawing: Drawing) -> Layout:
    barred = set()
    for mark, way in GATES.items():
        for gate in (layout.cell_at[at] for at in drawing.find(mark) if at in layout.cell_at):
            ahead, behind = layout.beside(gate, way), layout.beside(gate, (-way[0], -way[1]))
            barred |= {(ahead, gate), (gate, behind)}
    steps = sorted(step for step in barred if None not in step)
    gated = layout.model_copy(update={"barred": tuple(steps)}) if steps else layout
    if lost := [cell for cell in gated.stranded if gated.tiles[cell] == DOT]:
        dot = gated.label(min(lost))
        raise ValueError(f"gates cut off the dot on {dot}; give it a way in and out")
    return gated


def _main_part(drawing: Drawing, exits: Callable[[Square], list[Square]]) -> set[Square]:
    """The evader's part of the maze, unless that is a bare cell or jail; then the richest part."""

    def rank(part: set[Square]) -> tuple[bool, int, int]:
        marks = "".join(drawing.rows[row][column] for row, column in part)
        in_play = START in marks and any(mark in marks for mark in (DOT, GHOST, GOAL))
        return in_play, marks.count(DOT), len(part)

    drawn = set("".join(drawing.rows)) - {WALL, DOOR}
    squares = sorted(square for mark in drawn for square in drawing.find(mark))
    best = max(joined_parts(squares, exits), key=rank, default=set[Square]())
    if len(best) < 3:
        raise ValueError("there is no room to play: a maze needs at least 3 joined open cells")
    return best


def _label(square: Square) -> str:
    return "r{}c{}".format(*square)


def place_ghosts(site: Site, starts: Sequence[int], homes: Sequence[int], count: int) -> list[int]:
    """`count` homes: those given, then free cells beside them, or else far from the evader."""
    placed = list(homes[:count]) or [site.furthest_from(starts)]
    taken = {*placed, *starts, *site.layout.stranded}
    spare = [cell for cell in site.steps_from(placed[:1]) if cell not in taken]
    if site.layout.in_house(placed[0]):
        spare = [cell for cell in spare if site.layout.tiles[cell] == HOUSE]
    return ((placed + spare) * count)[:count]


def place_goals(site: Site, starts: Sequence[int], homes: Sequence[int]) -> list[int]:
    """Up to two goals, far apart, that the ghosts can reach first but do not start on."""
    from_start, from_home = site.steps_from(starts), site.steps_from(homes)
    places = filter(site.layout.is_place, sorted(from_start))
    free = [cell for cell in places if from_start[cell] > 0 and from_home[cell] > 0]
    if not free:
        raise ValueError("there is no free cell for a goal; draw more floor, or use fewer ghosts")
    contested = [cell for cell in free if 0.3 <= from_home[cell] / from_start[cell] <= 0.7] or free
    first = max(contested, key=from_start.__getitem__)
    second = max(contested, key=site.steps_from([first]).__getitem__)
    return list(dict.fromkeys([first, second]))

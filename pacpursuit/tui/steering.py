"""From key presses to moves. A terminal has no key-up events, so wishes are latched."""

from pacpursuit.render.look import Heading
from pacpursuit.render.placing import along
from pacpursuit.world import World

DOUBLE_TURN_TICKS = 2  # a second turn this soon after the first follows it, and does not replace it


class Steering:
    """Real time: keep going, and take the wished-for turn at the first opening."""

    def __init__(self, ghost: bool = False) -> None:
        self._ghost = ghost
        self._heading: Heading | None = None
        self._wishes: list[Heading] = []
        self._age = 0  # ticks since the first wish was made

    def press(self, way: Heading, world: World, cell: int) -> None:
        if self._wishes[-1:] == [way]:
            return
        if self._wishes and self._follows(self._wishes[0], way, world, cell):
            self._wishes[1:] = [way]
        else:
            self._wishes, self._age = [way], 0

    def stop(self) -> None:
        self._heading, self._wishes = None, []

    def move(self, world: World, cell: int) -> int:
        self._age += 1
        if self._wishes and open_cell(world, cell, self._wishes[0], self._ghost) is not None:
            self._heading, self._age = self._wishes.pop(0), 0
        ahead = open_cell(world, cell, self._heading, self._ghost)
        return cell if ahead is None else ahead

    def _follows(self, first: Heading, way: Heading, world: World, cell: int | None) -> bool:
        """Whether this is a second turn, after a fresh one that will soon be open."""
        if first == self._heading or self._age > DOUBLE_TURN_TICKS or way == (-first[0], -first[1]):
            return False
        for _ in range(DOUBLE_TURN_TICKS + 1):
            if cell is None or open_cell(world, cell, first, self._ghost) is not None:
                return cell is not None
            cell = open_cell(world, cell, self._heading, self._ghost)
        return False


def open_cell(world: World, cell: int, way: Heading | None, ghost: bool = False) -> int | None:
    """The cell one step this way, if it is open. Only a ghost inside the house may cross it."""
    layout, moves = world.layout, world.moves(cell) if ghost else world.evader_moves(cell)
    exits = [to for to in moves[1:] if layout.in_house(cell) or not layout.in_house(to)]
    if way is not None and not layout.rows:
        return along(world, cell, way, exits)
    beside = None if way is None else layout.beside(cell, way)
    return beside if beside in exits else None


def against_traffic(world: World, cell: int, way: Heading, ghost: bool) -> bool:
    """Whether a one-way street is why this key does nothing."""
    layout, closed = world.layout, open_cell(world, cell, way, ghost) is None
    barred = {*layout.neighbours[cell]} - {*layout.onward(cell)}
    there = layout.beside(cell, way) if layout.rows else along(world, cell, way, [*barred])
    return closed and there in barred

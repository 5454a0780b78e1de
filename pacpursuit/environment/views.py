"""A game as arrays for a learner, and as text."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pacpursuit.game.frame import Frame
from pacpursuit.game.game import DrivenGame
from pacpursuit.game.scenario import Scenario
from pacpursuit.world import World
from pacpursuit.world.layout import DIRECTIONS, DOOR, DOWN, LEFT, RIGHT, UP, WALL, Square
from pacpursuit.world.rules import SCAN_ORDER
from pacpursuit.world.state import FRUIT_ITEM

OWN, HUNTERS, FRIGHTENED, ITEMS, HEAT, PLANES = range(6)  # each has an entry for every cell
GOALS = HEAT  # the evader has these where the pursuers have their belief

DASH_WAYS = (  # their ends are in row order
    *((UP, UP), (UP, LEFT), (UP, RIGHT), (LEFT, LEFT)),
    *((RIGHT, RIGHT), (DOWN, LEFT), (DOWN, RIGHT), (DOWN, DOWN)),
)

Vector = NDArray[np.float32]


class Views:
    def __init__(self, scenario: Scenario, decoys: bool) -> None:
        world, self._decoys = scenario.world(), decoys
        self._cells, self._has_items = world.size, bool(world.layout.tiles.strip(" -="))
        self.actions = 1 + len(DIRECTIONS) if world.layout.rows else world.most_moves
        self.size = PLANES * world.size + len(scenario.prior.hypotheses)
        self.state_size = self.size + world.size
        self.ghost_steps, self._ghost_masks = self._steps(world, world.moves)
        self.evader_steps, self._evader_masks = self._steps(world, world.evader_moves)
        self.evader_steps = [steps * (1 + decoys) for steps in self.evader_steps]
        if world.rules.has_actions:
            further = _further_orders(world)
            self.ghost_steps = np.hstack([self.ghost_steps, further]).tolist()
            legal = further != np.arange(world.size)[:, None]
            self._ghost_masks = np.hstack([self._ghost_masks, legal])

    def of_pursuers(self, frame: Frame) -> list[dict[str, Any]]:
        shared, found, last = self._believed(frame), [], len(frame.ghosts) - 1
        for ghost, cell in enumerate(frame.ghosts):
            own, mask = shared.copy() if ghost < last else shared, self._ghost_masks[cell].copy()
            own[cell] = 1  # OWN is the first plane
            if frame.modes[ghost] != "hunting":
                mask[self.actions :] = 0
            found.append({"observation": own, "action_mask": mask})
        return found

    def of_evader(self, game: DrivenGame) -> dict[str, Any]:
        own = self._public(frame := game.undecided)
        own[OWN * self._cells + frame.evader], mask = 1, self._evader_masks[frame.evader].copy()
        own[[GOALS * self._cells + at for at in game.scenario.goals]] = 1
        if self._decoys:
            rules, may = game.scenario.rules, frame.decoy_cell is not None
            more = frame.decoys / (2 * rules.decoys), frame.trust, frame.chain / rules.most_chain
            own, mask = np.append(own, np.array(more, np.float32)), np.append(mask, mask * may)
        return {"observation": own, "action_mask": mask}

    def state(self, game: DrivenGame) -> Vector:
        state = np.concatenate([self._believed(game.undecided), np.zeros(self._cells, np.float32)])
        state[[game.undecided.evader, *(self.size + at for at in game.scenario.goals)]] = 1
        return state

    def _public(self, frame: Frame) -> Vector:
        cells, vector = self._cells, np.zeros(self.size, np.float32)
        for ghost, cell in enumerate(frame.ghosts):
            if (mode := frame.modes[ghost]) != "eaten":
                vector[(HUNTERS if mode == "hunting" else FRIGHTENED) * cells + cell] = 1
        if self._has_items:
            vector[ITEMS * cells : HEAT * cells] = np.frombuffer(frame.items, np.uint8) / FRUIT_ITEM
        return vector

    def _believed(self, frame: Frame) -> Vector:
        vector = self._public(frame)
        vector[HEAT * self._cells : PLANES * self._cells] = frame.heat
        vector[PLANES * self._cells :] = frame.posterior
        return vector

    def _steps(
        self, world: World, moves: Callable[[int], tuple[int, ...]]
    ) -> tuple[list[list[int]], NDArray[np.int8]]:
        """Where each action leads from each cell, and which are legal. The others stay."""
        steps, layout = [], world.layout
        for cell in range(world.size):
            beside = (layout.beside(cell, way) for way in DIRECTIONS)
            ahead = beside if layout.rows else moves(cell)[1:]
            legal = [cell, *(at if at is not None and at in moves(cell) else cell for at in ahead)]
            steps.append(legal + [cell] * (self.actions - len(legal)))
        masks = np.array(steps) != np.arange(world.size)[:, None]
        masks[:, 0] = True
        return steps, masks.astype(np.int8)


def _further_orders(world: World) -> NDArray[np.int64]:
    """For each cell, a scan and then the dashes. One that is ruled out stays."""
    layout, dashes = world.layout, [world.dashes(cell) for cell in range(world.size)]

    def drawn_dash(cell: int, ways: tuple[Square, Square]) -> int:
        for first, second in (ways, ways[::-1]):
            middle = layout.beside(cell, first)
            if middle is not None and (end := layout.beside(middle, second)) in dashes[cell]:
                return int(end or 0)
        return cell

    most, rows = max(map(len, dashes)), []
    for cell, ends in enumerate(dashes):
        if layout.rows and world.rules.dash_notice is not None:
            ends = tuple(drawn_dash(cell, ways) for ways in DASH_WAYS)
        scan = [SCAN_ORDER] * (world.scan_range is not None)
        rows.append([*scan, *ends, *[cell] * (most - len(ends))])
    return np.array(rows, np.int64)


def as_text(game: DrivenGame) -> str:
    frame, layout = game.undecided, game.world.layout
    status = f"tick {frame.tick}, score {frame.score}, {frame.outcome or 'in play'}"
    if not layout.rows:
        ghosts = ", ".join(map(layout.label, frame.ghosts))
        return f"evader at {layout.label(frame.evader)}; pursuers at {ghosts}\n{status}"
    marks = {cell: " .oF"[item] for cell, item in enumerate(frame.items) if item}
    marks |= dict.fromkeys(game.scenario.goals, "X") | {frame.evader: "P"}
    marks |= dict.fromkeys(frame.ghosts, "G")
    rows = [[tile if tile in (WALL, DOOR) else " " for tile in row] for row in layout.rows]
    for cell, mark in marks.items():
        rows[layout.squares[cell][0]][layout.squares[cell][1]] = mark
    return "\n".join([*map("".join, rows), status])

"""`classic`, `chase` and `random`: ghosts that have no use for the belief."""

import numpy as np

from pacpursuit.ghosts.team import Briefing, Decision, NoOptions, Reflex, forced_roles
from pacpursuit.support.compiled import direct
from pacpursuit.world import Observation, World
from pacpursuit.world.distances import random_best_move
from pacpursuit.world.state import FRIGHTENED

SCATTER_TICKS, CHASE_TICKS, SCATTER_PHASES = 56, 160, 4  # 7 s and 20 s at eight ticks a second
AMBUSH_LEAD, FLANK_LEAD, SHY_DISTANCE = 4, 2, 8
_random_best_move = direct(random_best_move)


class Classic(Reflex):
    """A chaser, an ambusher, a flanker and a shy one. They turn back only when the phase does."""

    sees_all = True

    def __init__(self, options: NoOptions, briefing: Briefing) -> None:
        super().__init__(options, briefing)
        self._life_began = 0
        self._trail: tuple[int, int] = (0, 0)  # the evader's last two distinct cells
        self._behind: dict[int, int] = {}  # the cell that each ghost came from
        self._phase = (True, False)

    def decide(self, observation: Observation, rng: np.random.Generator) -> Decision:
        world, evader = observation.world, observation.seen
        assert evader is not None
        if observation.previous is None:
            self._life_began, self._trail, self._behind = observation.tick, (evader, evader), {}
        elif evader != self._trail[1]:
            self._trail = (self._trail[1], evader)
        cycle, into = divmod(observation.tick - self._life_began, SCATTER_TICKS + CHASE_TICKS)
        # With a goal to run to, the game would be over before the first scatter.
        scatter = world.arena.rules.dots > 0 and cycle < SCATTER_PHASES and into < SCATTER_TICKS
        for index, ghost in enumerate(observation.board.ghosts):
            if ghost["origin"] != ghost["cell"]:
                self._behind[index] = int(ghost["origin"])
        phase = (scatter, "frightened" in observation.modes)
        if phase != self._phase:
            self._phase, self._behind = phase, {}

        moves, targets, roles, forced = [], [], [], forced_roles(observation)
        for index, ghost in enumerate(observation.board.ghosts):
            cell = int(ghost["cell"])
            onward = self._onward(world, cell, self._behind.get(index))
            role, target = self._aim(observation, index, scatter)
            if ghost["mode"] == FRIGHTENED:
                role, move = "flee", onward[int(rng.random() * len(onward))]
            else:
                move = min(onward, key=lambda step: world.distance(step, target, ghost=True))
            moves.append(move)
            roles.append(forced[index] or role)
            targets.append(target if roles[-1] in ("chase", "cut off", "scatter") else None)
        return Decision(tuple(moves), tuple(targets), tuple(roles))

    def _aim(self, observation: Observation, index: int, scatter: bool) -> tuple[str, int]:
        world, ghosts, evader = observation.world, observation.ghosts, self._trail[1]
        personality = index % 4
        if scatter or (personality == 3 and world.distance(ghosts[index], evader) < SHY_DISTANCE):
            return "scatter", _corner(world, personality)
        if personality == 1:
            return "cut off", self._ahead(world, AMBUSH_LEAD)
        if personality == 2:
            # As far past the evader as the chaser is short of it.
            pivot = self._ahead(world, FLANK_LEAD)
            gap = world.distance(ghosts[0], pivot)
            return "cut off", _walk_away(world, pivot, ghosts[0], min(gap, SHY_DISTANCE))
        return "chase", evader

    def _ahead(self, world: World, steps: int) -> int:
        behind, evader = self._trail
        return evader if behind == evader else _walk_away(world, evader, behind, steps)

    @staticmethod
    def _onward(world: World, cell: int, behind: int | None) -> list[int]:
        inside = world.layout.in_house(cell)
        steps = [to for to in world.moves(cell)[1:] if inside or not world.layout.in_house(to)]
        return [move for move in steps if inside or move != behind] or list(steps) or [cell]


def _walk_away(world: World, cell: int, source: int, steps: int) -> int:
    for _ in range(steps):
        cell = max(world.evader_moves(cell), key=lambda move: world.distance(source, move))
    return cell


def _corner(world: World, personality: int) -> int:
    """The ends of the first and last rows; on a graph, nodes spread through its list."""
    layout = world.layout
    if not layout.rows:
        return personality * (world.size - 1) // 3
    row = layout.squares[0 if personality < 2 else -1][0]
    cells = [layout.cell_at[row, at] for at in range(layout.width) if (row, at) in layout.cell_at]
    return cells[-1 if personality % 2 == 0 else 0]


class Random(Reflex):
    """Uniform over each ghost's moves."""

    def decide(self, observation: Observation, rng: np.random.Generator) -> Decision:
        options = [*map(observation.world.moves, observation.ghosts)]
        choices = zip(options, rng.random(len(options)).tolist(), strict=True)
        return Decision(tuple([moves[int(uniform * len(moves))] for moves, uniform in choices]))


class Chase(Reflex):
    """The paper's benchmark: straight at the evader, or away from it while frightened."""

    sees_all = True

    def decide(self, observation: Observation, rng: np.random.Generator) -> Decision:
        arena, evader = observation.world.arena, observation.seen
        assert evader is not None
        moves, roles = [], []
        ghosts = zip(observation.ghosts, observation.modes, forced_roles(observation), strict=True)
        for cell, mode, forced in ghosts:
            sign = -1 if mode == "frightened" else 1
            moves.append(_random_best_move(arena, cell, evader, sign, rng.random()))
            roles.append(forced or ("chase" if sign == 1 else "flee"))
        targets = tuple(evader if role == "chase" else None for role in roles)
        return Decision(tuple(moves), targets, tuple(roles))

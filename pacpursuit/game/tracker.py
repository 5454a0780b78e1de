"""The filter, and a team's advice, on observations that a caller supplies."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from pacpursuit.belief.belief import Belief, update
from pacpursuit.belief.wariness import Wariness
from pacpursuit.game.advice import Adviser
from pacpursuit.game.choice import Choice
from pacpursuit.game.game import ghosts_stream
from pacpursuit.game.scenario import Scenario
from pacpursuit.ghosts.team import Decision
from pacpursuit.support import InputError, limits, quoted, unknown
from pacpursuit.support.compiled import Floats
from pacpursuit.support.numbers import whole
from pacpursuit.support.validation import blaming, within
from pacpursuit.world import Board, Observation, World
from pacpursuit.world.boards import board_after, run_clocks, with_clocks, with_ghosts
from pacpursuit.world.contact import notice_chance, touches
from pacpursuit.world.names import CellsBy, Integer, is_missing, label_of
from pacpursuit.world.senses import Readings, network_of
from pacpursuit.world.state import ACTIONS, EATEN, FRIGHTENED, HUNTING, NOTHING


class Tracker:
    """The filter that games use, with no game and no true path. Make one with `new_tracker`."""

    def __init__(self, scenario: Scenario, ghosts: Choice, seed: int, by: CellsBy | None) -> None:
        self._cells_by, self._ghosts, self.seed = by, ghosts, seed
        self.scenario, self.world = scenario, scenario.world()
        self.belief: Belief | None = None
        self.log_evidence, self._wariness = 0.0, Wariness()
        self._observations: list[Observation] = []
        self._adviser = Adviser(scenario, ghosts, ghosts_stream(seed, ghosts))

    @property
    def last(self) -> Observation | None:
        """Private."""
        return self._observations[-1] if self._observations else None

    def __copy__(self) -> "Tracker":
        """Its team will think again from the start, and so come to the same plan."""
        other = Tracker(self.scenario, self._ghosts, self.seed, self._cells_by)
        vars(other).update(vars(self), _observations=[*self._observations], _adviser=other._adviser)
        return other

    def advise(self) -> Decision:
        """What its team would do on the coming tick."""
        if not self._observations:
            raise InputError("there is nothing to advise on; call `observe` first")
        if len(cells := self._observations[0].ghosts) != (count := len(self.world.layout.homes)):
            problem = f"there are {len(cells)} ghosts, and {count} in the scenario"
            raise InputError(f"{problem}; set `pursuers`")
        return self._adviser.decision(self._observations)

    def observe(
        self,
        ghosts: Sequence[int],
        *,
        frightened: Sequence[bool] = (),
        seen: int | None = None,
        heard: int | None = None,
        tip: int | None = None,
        readings: Mapping[str, int] | None = None,
        eaten: Sequence[bool] = (),
        actions: Sequence[str] = (),
        touched: Sequence[bool] = (),
        escaped: int | None = None,
        new_life: bool = False,
        noise: int | None = None,
    ) -> Belief:
        """Take in one more tick. If it raises `InputError`, nothing has changed."""
        last, world = self.last, self.world
        if last and new_life and world.arena.rules.dots and not last.board.status["dots_left"][0]:
            world = self.scenario.world(world.level + 1)
        cells = [self._cell(world, "ghosts", cell) for cell in _listed("ghosts", ghosts)]
        if last and len(cells) != len(last.ghosts):
            raise InputError(f"ghosts: there were {len(last.ghosts)}, and now {len(cells)}")
        flags = {"frightened": frightened, "eaten": eaten, "touched": touched}
        scared, dead, met = (np.array(_for_each(*pair, cells), bool) for pair in flags.items())
        modes = np.where(dead, EATEN, np.where(scared, FRIGHTENED, HUNTING))
        named = {"seen": seen, "heard": heard, "escaped": escaped, "noise": noise}
        found = {key: self._cell(world, key, at) for key, at in named.items() if not is_missing(at)}
        seen, heard, escaped, noise = map(found.get, named)
        if len(known := {seen, heard, escaped} - {None}) > 1:
            raise InputError("`seen`, `heard` and `escaped` name different cells")
        if (tip := _region("tip", tip)) is not None and tip not in world.region_names:
            raise InputError(unknown("region", tip, map(str, world.region_names)))
        tick, where = last.tick + 1 if last else 0, next(iter(known), None)
        with blaming(within("readings")):
            if not isinstance(readings, Mapping | None):
                raise ValueError("give a dictionary, from a sensor's name to its region's index")
            given = {key: _region(f"readings: {key}", at) for key, at in (readings or {}).items()}
            readings = {name: region for name, region in given.items() if region is not None}
            if readings and not world.layout.sensors:
                raise ValueError("this scenario has no `sensors`")
            if readings:
                network_of(world).check(readings)
        if last is None or new_life:
            if readings or tip is not None or noise is not None:
                raise InputError("tips, readings and noises come from the second tick of a life on")
            same = last and last.world is world
            board = world.next_life(last.board) if last and same else world.new_board(0, 1)
            board = with_clocks(with_ghosts(board, cells, modes), board)
            observation = Observation(tick, world, board, None, where, None, None)
        else:
            if heard is not None and last.board.items[heard] == NOTHING:
                raise InputError(f"heard: there is nothing left to eat on {world.name(heard)}")
            if escaped is None and seen is not None and last.board.items[seen] != NOTHING:
                heard = seen
            board = board_after(world, last.board, cells, modes, heard)
            board.ghosts["action"] = [*map(_action, _for_each("actions", actions, cells, "step"))]
            board.ghosts["touched"] = met if len(touched) else self._surely_met(board, where)
            run_clocks(world, last.board, board)
            sensed = seen, heard, tip, escaped, Readings(readings), noise, self._wariness.trust
            observation = Observation(tick, world, board, last.board, *sensed)
        belief = update(self.scenario.prior, self.belief, observation)
        self._wariness, self.belief = self._wariness.after(self.belief, belief, observation), belief
        lost = belief.restarted or self.log_evidence == -np.inf
        self.log_evidence = -np.inf if lost else belief.log_total
        self.world = world
        self._observations.append(observation)
        return belief.copy()

    def forecast(self, ticks: int) -> Floats:
        """The chance of each cell this many ticks on, with the board held still.

        Nobody is caught, and an evader that reaches its goal stays there.
        """
        ticks = whole("ticks", ticks, 0, limits.TICKS)
        if self.belief is None or self.last is None:
            raise InputError("there is nothing to forecast from; call `observe` first")
        return self.belief.heat_after(self.last.board, ticks)

    def _surely_met(self, board: Board, cell: int | None) -> list[bool]:
        """Where the evader's cell is known, so are its contacts, and a caller need not say."""
        assert self.belief is not None
        arena, origin = self.world.arena, int(self.belief.heat.argmax())
        if cell is None:
            return [False] * len(board.ghosts)
        origin = origin if self.belief.heat[origin] > 1 - 1e-9 else cell
        sure = ((one, not one["lethal"] or notice_chance(arena, one) == 1) for one in board.ghosts)
        return [touches(arena, ghost, origin, cell) and notices for ghost, notices in sure]

    def _cell(self, world: World, name: str, cell: object) -> int:
        with blaming(within(name)):
            label = label_of(cell)
            by = self._cells_by if isinstance(label, Integer) else "name"  # text is always a name
            return world.layout.find(label, by, outside=name != "ghosts")


def _region(name: str, index: object) -> int | None:
    if is_missing(index):
        return None
    with blaming(within(name)):
        if not isinstance(label := label_of(index), Integer):
            raise ValueError(f"give the index of a region, not {quoted(index)}")
    return int(label)


def _listed(name: str, items: Iterable[Any]) -> list[Any]:
    if isinstance(items, str) or not isinstance(items, Iterable):
        raise InputError(f"{name}: give a list, with an entry for each ghost, not {quoted(items)}")
    return list(items)


def _for_each(name: str, items: Iterable[Any], ghosts: list[int], usual: Any = False) -> list[Any]:
    if len(listed := _listed(name, items)) not in (0, len(ghosts)):
        count = len(listed)
        raise InputError(f"{name}: give an entry for each of {len(ghosts)} ghosts, not {count}")
    return listed or [usual] * len(ghosts)


def _action(name: str) -> int:
    if name not in ACTIONS:
        raise InputError(unknown("action", name, ACTIONS))
    return ACTIONS.index(name)

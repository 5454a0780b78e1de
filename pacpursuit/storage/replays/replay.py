"""A recorded game, refereed again: that checks it, and gives back its dots and heat map."""

import copy
import os
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter, sub
from pathlib import Path
from typing import Any, overload

from pacpursuit.game.frame import Frame
from pacpursuit.game.referee import Luck, Referee
from pacpursuit.game.scenario import Scenario
from pacpursuit.storage.migrations.replays import referee_for
from pacpursuit.storage.replays.lines import (
    DIGITS,
    EXACT_ODDS_SINCE,
    FRAME_FIELDS,
    Tick,
    read_lines,
)
from pacpursuit.support import ReplayError, plain, quoted
from pacpursuit.world import World
from pacpursuit.world.senses import Readings, network_of, tip_likelihood

CHECKPOINT_TICKS = 20  # the most that a seek plays forward, while memory allows
CHECKPOINT_BYTES = 100_000_000
OPENING_TICKS = 50  # read before a screen shows the first

_RULED = [name for name in FRAME_FIELDS if name not in ("posterior", "restarted")]
_ruled = attrgetter(*_RULED)
_Path = str | os.PathLike[str]


class Replay(Sequence[Frame]):
    """The frames of a recorded game, by tick. Make one with `read_replay`."""

    def __init__(
        self, path: _Path, check: bool = False, up_to: int | None = None, keep_belief: bool = True
    ) -> None:
        """With `up_to`, later ticks are left for `read_to`."""
        self.path, self._check, self._keep_belief = Path(path), check, keep_belief
        header, self.expected, self._unread = read_lines(self.path)  # `expected` is private
        self.scenario, self.seed, self.title = header.scenario, header.seed, header.title
        self.ghosts, self.evader = header.ghosts, header.evader
        self.sees_all, self.truth = header.sees_all, header.truth
        self.foresight = header.foresight
        self.exact_odds = header.version >= EXACT_ODDS_SINCE  # private
        self.ticks: list[Tick] = []  # private
        self._new_referee = referee_for(header.version)
        self._checkpoints: list[Referee] = []
        self._spacing = CHECKPOINT_TICKS
        self._head: Referee | None = None
        self.read_to(self.expected if up_to is None else up_to)
        if not self.ticks:
            raise ReplayError(f"{plain(path)}: the replay holds no whole tick")
        self._cursor = self._checkpoints[0]

    def read_to(self, tick: int) -> None:
        """Private. Read and check the record as far as this tick, or to its end."""
        while len(self.ticks) <= tick and (record := next(self._unread, None)):
            orders = self.ticks[-1].orders if self.ticks else ()
            try:
                if self._head is None:
                    start = _start(self.scenario, self.scenario.world(), record)
                    prior = self.scenario.prior if self._keep_belief else None
                    self._head = self._new_referee(self.scenario, start, prior)
                else:
                    _play(self._head, orders, record)
                _compare(self._head, record, self._check)
            except ValueError as error:
                place = f"{plain(self.path)}: tick {len(self.ticks)}"
                raise ReplayError(f"{place} fails: {error}") from None
            self._keep(self._head)
            self.ticks.append(record)
        if len(self.ticks) <= tick or len(self.ticks) == self.expected:
            self.expected, self._unread = len(self.ticks), iter(())

    @property
    def finished(self) -> bool:
        """Whether the record goes on to the end of the game."""
        return self.ticks[-1].outcome is not None

    def records(self) -> list[dict[str, Any]]:
        """A flat dictionary for each tick, with cells by name."""
        self.read_to(self.expected)
        return [*records_of(self.scenario, self.seed, self)]

    def __len__(self) -> int:
        return len(self.ticks)

    @overload
    def __getitem__(self, tick: int) -> Frame: ...
    @overload
    def __getitem__(self, tick: slice) -> list[Frame]: ...
    def __getitem__(self, tick: int | slice) -> Frame | list[Frame]:
        if isinstance(tick, slice):
            return [self[index] for index in range(len(self))[tick]]
        record, frame = self.ticks[tick], self.referee_at(tick).frame
        return frame._replace(posterior=record.posterior, decision=record.decision)

    def referee_at(self, tick: int) -> Referee:
        """Private. To be read, and not played on."""
        record = self.ticks[tick]
        checkpoint = self._checkpoints[record.tick // self._spacing]
        latest = self._cursor  # only copies are played on, so threads may read at once
        on_the_way = checkpoint.frame.tick <= latest.frame.tick <= record.tick
        referee = copy.copy(latest if on_the_way else checkpoint)
        for at in range(referee.frame.tick, record.tick):
            _play(referee, self.ticks[at].orders, self.ticks[at + 1])
        self._cursor = referee
        return referee

    def __iter__(self) -> Iterator[Frame]:
        return (self[tick] for tick in range(len(self)))

    def _keep(self, referee: Referee) -> None:
        if referee.frame.tick % self._spacing == 0:
            self._checkpoints.append(copy.copy(referee))
            states = referee.belief.states.nbytes if referee.belief else 0
            size = 3 * states + 120 * referee.observation.world.size
            if len(self._checkpoints) * size > CHECKPOINT_BYTES:
                self._checkpoints, self._spacing = self._checkpoints[::2], 2 * self._spacing


def _play(referee: Referee, orders: tuple[int, ...], record: Tick) -> None:
    """Play the recorded moves. Raises ValueError for one that the rules forbid."""
    frame, world = referee.frame, referee.observation.world
    if frame.outcome is not None:
        raise ValueError(f"the game was already over ({frame.outcome})")
    if record.tick != frame.tick + 1:
        raise ValueError(f"the line is numbered {record.tick}; a line is missing or repeated")
    if frame.between_lives:
        referee.begin_life(_start(referee.scenario, referee.next_world, record))
        return
    if record.evader not in world.evader_moves(frame.evader):
        raise ValueError(f"the evader cannot move from cell {frame.evader} to {record.evader}")
    if not orders:
        raise ValueError("the tick before it holds no moves for the ghosts")
    if record.tip is not None:
        if world.rules.tip_rate == 0 or record.tip not in world.region_names:
            raise ValueError(f"there is no tip {record.tip} under these rules")
        if tip_likelihood(world, record.tip)[record.evader] == 0:
            raise ValueError("the informant cannot give this tip for the evader's cell")
    if len(record.rolls) != len(orders) * world.rules.has_rolls:
        raise ValueError("its rolls do not fit the rules, which have one for each ghost or none")
    if world.layout.sensors:
        network = network_of(world, referee.scenario.sensor_rates)
        network.check(record.readings)
        if network.likelihood(record.readings)[record.evader] == 0:
            raise ValueError("the sensors cannot give these readings for the evader's cell")
    elif record.readings:
        raise ValueError("it has readings, and the scenario has no sensors")
    luck = Luck(record.tip, record.rolls, Readings(record.readings))
    referee.advance(record.evader, orders, luck, record.noise is not None)


def _start(scenario: Scenario, world: World, record: Tick) -> int:
    if record.evader not in dict(scenario.start or world.layout.start_prior):
        raise ValueError(f"the evader cannot start on cell {record.evader}")
    return record.evader


def _compare(referee: Referee, record: Tick, check_belief: bool) -> None:
    """Raises ValueError where the record is not what the rules give."""
    frame, world = referee.frame, referee.observation.world
    for name, recorded, ruled in zip(_RULED, _ruled(record), _ruled(frame), strict=True):
        if recorded != ruled:
            found = f"{name} {quoted(recorded)}"
            raise ValueError(f"it has {found}, but the rules give {quoted(ruled)}")
    hypotheses = range(len(referee.scenario.prior.hypotheses))
    named = (*record.kept, record.draw or 0)
    if len(record.posterior) != len(hypotheses) or any(at not in hypotheses for at in named):
        raise ValueError("its posterior or draw does not fit the scenario's hypotheses")
    for name in ("moves", "targets", "roles"):
        if len(getattr(record, name)) not in (0, len(frame.ghosts)):
            raise ValueError(f"its {name} are not one for each ghost")
    for index, (cell, move) in enumerate(zip(frame.ghosts, record.moves, strict=False)):
        if move not in world.moves(cell) and move not in world.dashes(cell):
            raise ValueError(f"ghost {index} cannot move from cell {cell} to {move}")
    scans = [at for at, role in enumerate(record.roles) if role == "scan"]
    if scans and (world.scan_range is None or not record.moves):
        raise ValueError("it has a scan that the rules do not allow")
    if any((target or 0) >= world.size for target in record.targets):
        raise ValueError("a ghost's target is not a cell")
    gaps = map(abs, map(sub, record.posterior, frame.posterior))
    if check_belief and (max(gaps) > 10.0 ** (1 - DIGITS) or record.restarted != frame.restarted):
        raise ValueError("its posterior is not what the filter gives")
    if check_belief and record.draw is not None and record.draw not in record.kept:
        raise ValueError("its draw is not among the hypotheses kept")


def records_of(scenario: Scenario, seed: int, frames: Iterable[Frame]) -> Iterator[dict[str, Any]]:
    names, life = scenario.hypotheses, 0
    for frame in frames:
        world, decision = scenario.world(frame.level), frame.decision
        life += "ready" in frame.events
        record: dict[str, Any] = {"game": seed, "tick": frame.tick, "level": frame.level}
        record |= {"life": life, "evader": world.name(frame.evader)}
        for number, (cell, mode) in enumerate(zip(frame.ghosts, frame.modes, strict=True), 1):
            record[f"ghost_{number}"] = world.name(cell)
            record[f"frightened_{number}"] = int(mode == "frightened")
        for key in ("seen", "heard", "tip", "score", "lives", "outcome"):
            record[key] = getattr(frame, key)
        if scenario.rules.decoys:
            record["noise"] = None if frame.noise is None else world.name(frame.noise)
        record["events"] = " ".join(frame.events)
        record |= {f"sensor_{name}": frame.readings.get(name) for name in world.sensors}
        assert frame.heat is not None
        record["likeliest"] = world.name(int(frame.heat.argmax()))
        record["heat_on_evader"] = float(frame.heat[frame.evader])
        record["draw"] = None if not decision or decision.draw is None else names[decision.draw]
        record["catch_chance"] = decision.catch_chance if decision else None
        yield record | {f"p_{name}": p for name, p in zip(names, frame.posterior, strict=True)}

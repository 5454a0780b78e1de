"""A live game: a referee, two players and their streams of random numbers."""

import copy
import hashlib
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np

from pacpursuit.belief.draw import pick
from pacpursuit.belief.working import Mind, working_of
from pacpursuit.evaders.bots import View
from pacpursuit.evaders.strategy import Strategy
from pacpursuit.game.advice import Advisers
from pacpursuit.game.choice import Choice
from pacpursuit.game.frame import Frame
from pacpursuit.game.players import make_bot, make_team
from pacpursuit.game.plugins.calls import Fault
from pacpursuit.game.referee import Luck, Referee
from pacpursuit.game.scenario import Scenario
from pacpursuit.ghosts.team import Believer, Decision, Reflex
from pacpursuit.memory.knowledge import Learner
from pacpursuit.memory.study import Study
from pacpursuit.support import InputError
from pacpursuit.support.caches import by_identity
from pacpursuit.world import World
from pacpursuit.world.names import is_flag
from pacpursuit.world.senses import SILENCE, Informant, network_of

Orders = tuple[int, ...] | None  # None for the team's own
_Step = tuple[int | None, Orders, bool]  # the arguments of `_advance`
_EVADER, _INFORMANT, _GHOSTS, _HOMES, _ROLLS, _SENSORS = range(6)  # streams of random numbers


class Game:
    """One game. Iterate over it for every frame, or call `step` a tick at a time.

    Make one with `new_game`.
    """

    def __init__(
        self,
        scenario: Scenario,
        seed: int,
        ghosts: Choice,
        evader: Choice | None,
        keep_belief: bool = True,
        memory: Learner | None = None,
        explains: bool = True,
    ) -> None:
        """Without `explains`, a team need give only its moves and its draw."""
        self._turn = threading.RLock()  # threads that share a game take turns
        # What a user's player remembers cannot be copied, so a copy plays its game again.
        own = ghosts.source is not None or (evader is not None and evader.source is not None)
        self._opening = scenario, seed, ghosts, evader, keep_belief, memory and memory.copy(own)
        self._steps: list[_Step] | None = [] if own else None
        self._memory, self.place = memory, memory.games if memory else 0
        self._notes = memory.notes if memory else {"ghosts": {}, "evader": {}}
        self._rngs = rngs = _Streams(seed, {_EVADER: evader, _GHOSTS: ghosts})
        opening = scenario.world()
        if scenario.mazes[0].scattered:
            scenario = scenario.with_homes_drawn(rngs[_HOMES])
        self._bot = bot = None if evader is None else make_bot(evader, scenario)
        if bot:
            bot.begin(rngs[_EVADER])
        # `truth` is the bot's strategy, if that is among the hypotheses.
        scenario, self.truth = _against(scenario, bot.strategy if bot else None)
        self._team = team = make_team(ghosts, scenario, opening)
        self._study = None
        team.explains, keep_belief = explains, keep_belief or isinstance(team, Believer)
        self._shows_heat = team.hunts_by_belief
        if (scenario.rules.trick_points or scenario.rules.decoys) and not team.hunts_by_belief:
            scenario = scenario.without_tricks()
        if memory and keep_belief:  # after the bot is made, since `prior` must not follow it
            known, first = memory.knowledge, scenario.prior
            scenario = scenario.knowing(known)
            self._study = Study(known, first, scenario.prior)
        self.scenario, self.seed = scenario, seed
        self.ghosts, self.evader = ghosts.label, evader.label if evader else None
        self.sees_all, self.foresight = team.sees_all, bool(bot and bot.foresight)
        rate, self._has_rolls = scenario.rules.tip_rate, scenario.rules.has_rolls
        self._informant = rate and Informant(rate, rngs[_INFORMANT], scenario.rules.tip_delay)
        start, prior = self._start_in(scenario.world()), team.with_doubts(scenario.prior)
        self._referee = Referee(scenario, start, prior if keep_belief else None)
        self._frame = self._referee.frame
        self._came_from: int | None = None
        self._advisers = None if ghosts.source is None else Advisers(scenario, rngs[_GHOSTS])
        self._teach()

    @property
    def hypothesis(self) -> str | None:
        """The name of the one that the bot follows, if it follows one."""
        return None if self.truth is None else self.scenario.hypotheses[self.truth]

    @property
    def world(self) -> World:
        """The current level's graph."""
        return self._referee.observation.world

    @property
    def frame(self) -> Frame:
        """The current frame, with the ghosts' next decision made."""
        with self._turn:
            frame = self._frame
            if frame.decision is None and frame.outcome is None and not frame.between_lives:
                self._frame = frame.decided(self._decide())
            return self._frame

    def step(self, move: int | None = None, decoy: bool = False) -> Frame:
        """Play one tick. The evader goes to the cell `move`, or where its bot chooses."""
        with self._turn:
            self._advance(move, None, decoy)
            return self.frame

    def __iter__(self) -> Iterator[Frame]:
        yield self.frame
        while self._frame.outcome is None:
            yield self.step()

    def __reduce__(self) -> tuple[Any, ...]:
        with self._turn:
            if self._steps is not None:
                return _played, (type(self), self._opening, tuple(self._steps))
            return _restored, (type(self), vars(self.__copy__()) | {"_turn": None})

    def __copy__(self) -> "Game":
        """A game that plays on exactly as this one would, and shares only what never changes."""
        with self._turn:
            if self._steps is not None:
                return _played(type(self), self._opening, tuple(self._steps))
            changing = ("_rngs", "_informant", "_bot", "_team")
            own = copy.deepcopy({name: getattr(self, name) for name in changing})
            own |= {"_memory": None, "_study": None}  # a copy teaches nothing
            return _restored(type(self), vars(self) | own | {"_referee": copy.copy(self._referee)})

    def __deepcopy__(self, _: object) -> "Game":
        return self.__copy__()

    def _advance(self, move: int | None, orders: Orders, decoy: bool) -> None:
        frame = self.frame if orders is None else self._frame
        referee, asked = self._referee, (move, orders, decoy)
        world = referee.observation.world
        if frame.outcome is not None:
            raise InputError(f"the game ended at tick {frame.tick}")
        if frame.between_lives:
            referee.begin_life(self._start_in(referee.next_world))
        else:
            if orders is None:
                assert frame.decision is not None
                orders = frame.decision.orders
            if move is None:
                move, throws = self._bot_move(orders)
                decoy = decoy or throws
            elif np.ndim(move) or is_flag(move) or move not in world.evader_moves(frame.evader):
                legal = world.evader_moves(frame.evader)
                raise InputError(f"the evader cannot move to {move}; its moves are {legal}")
            referee.advance(int(move), orders, self._luck(world, int(move)), decoy)
        self._came_from = None if frame.between_lives else frame.evader
        self._frame = referee.frame
        if self._steps is not None:
            self._steps.append(asked)
        if self._memory:
            self._teach()

    def _luck(self, world: World, move: int) -> Luck:
        rngs, rolls, readings = self._rngs, list[float](), SILENCE
        tip = self._informant.tip(self._frame.tick + 1, world, move) if self._informant else None
        if world.layout.sensors:
            readings = network_of(world, self.scenario.sensor_rates).readings(move, rngs[_SENSORS])
        if self._has_rolls:  # to six digits, so that a replay holds them exactly
            rolls = (rngs[_ROLLS].integers(10**6, size=len(self._frame.ghosts)) / 10**6).tolist()
        return Luck(tip, tuple(rolls), readings)

    def _teach(self) -> None:
        if self._study:
            self._study.observe(self._referee.observation, self._referee.belief)
        if self._frame.outcome is not None:
            self._leave()

    def _leave(self) -> None:
        """Teach the memory what has been observed so far, and never again."""
        with self._turn:
            memory, study, self._memory, self._study = self._memory, self._study, None, None
            if memory:
                nothing = self.scenario.blank_knowledge()._replace(games=1)
                memory.add(study.result() if study else nothing)

    def _decide(self) -> Decision:
        team, observation, belief = self._team, self._referee.observation, self._referee.belief
        if team.sees_all:
            observation = observation._replace(seen=self._frame.evader)
        if advisers := self._advisers:
            advisers.observations.append(observation)
            own = {"place": self.place, "notes": self._notes["ghosts"], "advisers": advisers}
            observation = observation._replace(**own)  # type: ignore[arg-type]
        try:
            if isinstance(team, Reflex):
                return team.decide(observation, self._rngs[_GHOSTS])
            assert belief is not None
            return team.decide(observation, belief, self._rngs[_GHOSTS])
        except Fault as fault:
            raise fault.at(observation.tick, self.seed) from fault.__cause__

    def _bot_move(self, orders: tuple[int, ...]) -> tuple[int, bool]:
        if self._bot is None:
            return self._frame.evader, False
        seen, frame = self._referee.observation, self._frame
        if self.foresight:
            seen = seen._replace(board=self.world.foreseen(seen.board, orders))
        now = frame.evader, self.scenario.goals, seen, frame.heat if self._shows_heat else None
        fooling = frame.decoys, frame.decoy_cell, frame.chain
        view = View(*now, self._came_from, self.place, self._notes["evader"], *fooling)
        try:
            return self._bot.move(view, self._rngs[_EVADER]), self._bot.throws
        except Fault as fault:
            raise fault.at(self._frame.tick, self.seed) from fault.__cause__

    def _start_in(self, world: World) -> int:
        start, goals = self.scenario.start, self.scenario.goals
        chances = world.chances(start) if start else world.start_prior
        if (cell := pick(chances, self._rngs[_EVADER].random())) in goals:
            cell = pick(chances * (world.distance_to(goals) > 0), self._rngs[_EVADER].random())
        return cell


class DrivenGame(Game):
    """For screens and learners, which take a tick apart, and may give the ghosts their orders."""

    leave = Game._leave

    @property
    def undecided(self) -> Frame:
        """The current frame, without asking the ghosts."""
        return self._frame

    @property
    def mind(self) -> Mind | None:
        return self._referee.mind

    def advance(self, move: int | None = None, orders: Orders = None, decoy: bool = False) -> Frame:
        """`step` with no planning. With `orders`, which must be legal, the team is not asked."""
        with self._turn:
            self._advance(move, orders, decoy)
            return self._frame

    def command(self, ghost: int, order: int) -> Frame:
        """Give one ghost a legal order for this tick; its team plans around that."""
        with self._turn:
            frame, team, referee = self.frame, self._team, self._referee
            assert isinstance(team, Believer) and referee.belief is not None
            decision = team.around(referee.observation, referee.belief, ghost, order)
            self._frame = frame._replace(decision=decision)
            return self._frame


def ghosts_stream(seed: int, ghosts: Choice) -> np.random.Generator:
    return _Streams(seed, {_GHOSTS: ghosts})[_GHOSTS]


def _played(kind: type[Game], opening: tuple[Any, ...], steps: tuple[_Step, ...]) -> Game:
    *players, memory = opening
    game = kind(*players, memory=memory and memory.copy(True))  # type: ignore[misc]
    for step in steps:
        game._advance(*step)
    return game


def _restored(kind: type[Game], state: dict[str, Any]) -> Game:
    game = Game.__new__(kind)
    vars(game).update(state, _turn=threading.RLock())
    return game


@by_identity
def _against(scenario: Scenario, strategy: Strategy | None) -> tuple[Scenario, int | None]:
    """With the goals of a bot that plays this, and the hypothesis that it is."""
    if strategy and strategy.goals != scenario.goals:
        scenario = scenario.model_copy(update={"goals": strategy.goals})
    alike = [bool(strategy and strategy.plays_like(one)) for one in scenario.prior.hypotheses]
    return scenario, alike.index(True) if any(alike) else None


class _Streams(dict[int, np.random.Generator]):
    """A seed's streams, each made when first used. A user's player's does not carry the seed."""

    def __init__(self, seed: int, players: dict[int, Choice | None]) -> None:
        self._seed, self._players = seed, players

    def __missing__(self, number: int) -> np.random.Generator:
        bits = np.random.PCG64(np.random.SeedSequence(self._seed, spawn_key=(number,)))
        if (player := self._players.get(number)) and player.source is not None:
            digest = hashlib.sha256(repr(state := bits.state).encode()).digest()
            bits = np.random.PCG64(int.from_bytes(digest[:16]))
            bits.state = state
        return self.setdefault(number, np.random.Generator(bits))


def warm_up(scenario: Scenario, ghosts: Choice, evader: Choice | None, learns: bool) -> None:
    """Compile, solve and train ahead of time, by a tick of play. No user's player is run."""
    if ghosts.source is not None:
        ghosts = Choice("local-max")
    if evader is not None and evader.source is not None:
        evader = None
    memory = Learner(scenario.blank_knowledge()) if learns else None
    game = DrivenGame(scenario, 0, ghosts, evader, memory=memory)
    game.step()
    if game.mind:
        working_of(game.mind)  # which uses what the odds of a catch need, later in a game
    game.leave()

"""Applies moves, tells the ghosts what they may know, and keeps their belief.

It chooses nothing and draws no random number, so a live game and a replay can share it.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.belief.belief import Belief, Prior, update
from pacpursuit.belief.wariness import Wariness
from pacpursuit.belief.working import Mind
from pacpursuit.game.frame import Frame, Outcome
from pacpursuit.game.scenario import Scenario
from pacpursuit.game.tricks import with_fooling
from pacpursuit.support.compiled import direct
from pacpursuit.world import Board, Observation, World
from pacpursuit.world.contact import in_sight
from pacpursuit.world.rules import ATE_FOOD, ATE_ITEM, CAUGHT, CLEARED, EVENTS, GOAL, NO_ROLLS, step
from pacpursuit.world.senses import SILENCE, Readings

_step, _in_sight = direct(step), direct(in_sight)


class Luck(NamedTuple):
    """What chance adds to a tick."""

    tip: int | None = None
    rolls: tuple[float, ...] = ()
    readings: Readings = SILENCE


class Referee:
    """Never changes an array in place, so `copy.copy` of one is a checkpoint."""

    observation: Observation
    frame: Frame

    def __init__(self, scenario: Scenario, start: int, prior: Prior | None) -> None:
        """`prior` is the scenario's, with any doubts; or None if nobody needs the belief."""
        self._fools = scenario.rules.trick_points > 0 or scenario.rules.decoys > 0
        self.scenario, self._prior = scenario, prior or (scenario.prior if self._fools else None)
        self._wariness, self._extra_life = Wariness(), scenario.rules.extra_life
        self._has_actions, world = scenario.rules.has_actions, scenario.world()
        self.belief: Belief | None = None
        self._earlier: Belief | None = None
        self._report(0, world, world.new_board(0, scenario.rules.lives), start, None, Luck())

    @property
    def mind(self) -> Mind | None:
        return Mind(self.observation, self._earlier, self.belief) if self.belief else None

    @property
    def next_world(self) -> World:
        """The world that the coming tick is played in."""
        if "cleared" in self.frame.events:
            return self.scenario.world(self.frame.level + 1)
        return self.observation.world

    def begin_life(self, start: int) -> None:
        """The tick after a death or a cleared level: everyone goes to a starting cell."""
        world, frame = self.next_world, self.frame
        if world.level == frame.level:
            board = world.next_life(self.observation.board)
        else:
            board = world.new_board(frame.score - frame.bonus, frame.lives)
        self._report(frame.tick + 1, world, board, start, None, Luck())

    def advance(self, move: int, orders: Sequence[int], luck: Luck, decoy: bool) -> None:
        """Play one tick, whose moves the caller has checked. A decoy needs a place to land."""
        world, board, frame = self.observation.world, self.observation.board.copy(), self.frame
        arena, on_goal = world.arena, move in self.scenario.goals
        if self._extra_life != arena.rules.extra_life:
            arena = arena._replace(rules=arena.rules._replace(extra_life=self._extra_life))
        ordered = np.array(orders, np.int32)
        events = _step(arena, board, frame.evader, move, on_goal, ordered, _rolls(luck))
        board = world.with_nearest(board) if events & ATE_FOOD else board
        noise = frame.decoy_cell if decoy else None
        self._report(frame.tick + 1, world, board, move, (events, noise), luck)

    def _report(
        self, tick: int, world: World, board: Board, evader: int, played: Any, luck: Luck
    ) -> None:
        """`played` is the tick's events and noise, or None as a life starts."""
        (events, noise), before = played or (0, None), played and self.observation.board
        seen = evader if _in_sight(world.arena, board.ghosts, evader, _rolls(luck)) else None
        heard, escaped = evader if events & ATE_ITEM else None, evader if events & GOAL else None
        sensed = seen, heard, luck.tip, escaped, luck.readings, noise, self._wariness.trust
        self.observation = observation = Observation(tick, world, board, before, *sensed)
        believed: Any = (), None, False
        if self._prior:
            last, self._earlier = self.belief, before and self.belief
            self.belief = belief = self._updated(self._prior, observation)
            self._wariness = self._wariness.after(last, belief, observation)
            believed = tuple(belief.posterior.tolist()), belief.heat, belief.restarted
        score, lives, _, fright, _, _ = board.status.item()
        names = _event_names(events) if played else ("ready",)
        places = tick, world.level, evader, observation.ghosts, observation.modes
        state = board.items.tobytes(), score, lives, fright, names
        outcome = self._outcome(tick, world.level, lives, events)
        told = seen is not None, heard is not None, luck.tip, outcome
        actions = observation.actions if self._has_actions else ()
        fields: Any = (*places, *state, *told, *believed, None, None, actions, *luck[1:], noise)
        frame = Frame(*fields)
        if self._fools:
            earlier = self.frame if tick else frame
            frame = with_fooling(frame, earlier, observation, self._wariness.trust)
            if self._extra_life > score:  # one that a bonus earns comes with the next bite
                self._extra_life = max(score + 1, self._extra_life - frame.bonus + earlier.bonus)
        self.frame = frame

    def _updated(self, prior: Prior, observation: Observation) -> Belief:
        return update(prior, self.belief, observation)

    def _outcome(self, tick: int, level: int, lives: int, events: int) -> Outcome | None:
        rules = self.scenario.rules
        if events & GOAL:
            return "escaped"
        if events & CAUGHT and lives == 0:
            return "captured"
        if events & CLEARED and level == rules.levels:
            return "cleared"
        return "timeout" if tick >= rules.max_ticks else None


def _rolls(luck: Luck) -> Any:
    return np.array(luck.rolls) if luck.rolls else NO_ROLLS


@cache
def _event_names(events: int) -> tuple[str, ...]:
    return tuple(name for bit, name in enumerate(EVENTS) if events >> bit & 1)

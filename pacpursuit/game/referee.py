"""Applies moves, tells the ghosts what they may know, and keeps their belief.

It chooses nothing and draws no random number, so a live game and a replay can share it.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from pacpursuit.belief.belief import Belief, Prior, update
from pacpursuit.belief.wariness import Wariness
from pacpursuit.belief.working import Mind
from pacpursuit.game.frame import Frame, Outcome
from pacpursuit.game.scenario import Scenario
from pacpursuit.game.tricks import Trick, decoy_cell, find_trick
from pacpursuit.support.compiled import Floats, direct
from pacpursuit.world.contact import in_sight
from pacpursuit.world.rules import (
    ATE_DOT,
    ATE_ITEM,
    ATE_PELLET,
    CAUGHT,
    CLEARED,
    EVENTS,
    GOAL,
    NO_ROLLS,
    step,
)
from pacpursuit.world.senses import SILENCE, Observation, Readings
from pacpursuit.world.state import Arena, Board
from pacpursuit.world.world import World

BROKEN_STEPS = 3  # off the opening that the ghosts expect

_step, _in_sight = direct(step), direct(in_sight)


class Referee:
    """Never changes an array in place, so `copy.copy` of one is a checkpoint."""

    observation: Observation
    frame: Frame

    def __init__(
        self, scenario: Scenario, start: int, keep_belief: bool = True, prior: Prior | None = None
    ) -> None:
        """`prior` is the scenario's, with a team's doubts."""
        self._prior = prior or scenario.prior
        self._fools = scenario.rules.trick_points > 0 or scenario.rules.decoys > 0
        self.scenario, self._keep_belief = scenario, keep_belief or self._fools
        self._wariness, self._chain, self._decoys = Wariness(), 1, scenario.rules.decoys
        self._lure: int | None = None
        self._may_break = True  # the habit, once on each level, until the evader is seen
        # Tricks are scored off the board, where the score would tell the ghosts of their mistake.
        self._trick_score, self._extra_life = 0, scenario.rules.extra_life
        self._has_actions = scenario.rules.has_actions
        self._trick: Trick | None = None
        self._may_trick = False  # once for each time that the evader is lost
        self.belief: Belief | None = None
        self._earlier: Belief | None = None
        world = scenario.world()
        board = world.new_board(0, scenario.rules.lives)
        self._report(0, world, board, None, start, 0, None)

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
            board = world.new_board(frame.score - self._trick_score, frame.lives)
        self._trick, self._may_trick, self._decoys = None, False, world.rules.decoys
        if world.level == frame.level:
            self._chain = 1
        else:
            self._may_break = True
        self._report(frame.tick + 1, world, board, None, start, 0, None)

    def advance(
        self,
        move: int,
        orders: Sequence[int],
        tip: int | None,
        rolls: tuple[float, ...] = (),
        readings: Readings = SILENCE,
        decoy: bool = False,
    ) -> None:
        """Play one tick, whose moves the caller has checked. A decoy needs a place to land."""
        world, before = self.observation.world, self.observation.board
        board, on_goal = before.copy(), move in self.scenario.goals
        origin, rolled = self.frame.evader, np.array(rolls) if rolls else NO_ROLLS
        ordered = np.array(orders, np.int32)
        events = _step(self._arena(world), board, origin, move, on_goal, ordered, rolled)
        if events & (ATE_DOT | ATE_PELLET):
            board = world.with_nearest(board)
        sensed = tip, rolled, readings, self.frame.decoy_cell if decoy else None
        self._report(self.frame.tick + 1, world, board, before, move, events, *sensed)

    def _report(
        self,
        tick: int,
        world: World,
        board: Board,
        before: Board | None,
        evader: int,
        events: int,
        tip: int | None,
        rolls: Floats = NO_ROLLS,
        readings: Readings = SILENCE,
        noise: int | None = None,
    ) -> None:
        seen = evader if _in_sight(world.arena, board.ghosts, evader, rolls) else None
        heard = evader if events & ATE_ITEM else None
        escaped = evader if events & GOAL else None
        sensed = seen, heard, tip, escaped, readings, noise, self._wariness.trust
        observation = Observation(tick, world, board, before, *sensed)
        self.observation, belief = observation, None
        if self._keep_belief:
            last, self._earlier = self.belief, before and self.belief
            self.belief = belief = self._updated(observation)
            self._wariness = self._wariness.after(last, belief, observation)
        score, lives, _, fright, _, _ = board.status.item()
        cells, modes = observation.ghosts, observation.modes
        self.frame = Frame(
            tick,
            world.level,
            evader,
            cells,
            modes,
            board.items.tobytes(),
            score + self._trick_score,
            lives,
            fright,
            ("ready",) if before is None else _event_names(events),
            seen is not None,
            heard is not None,
            tip,
            self._outcome(tick, world.level, lives, events),
            tuple(belief.posterior.tolist()) if belief else (),
            belief.heat if belief else None,
            bool(belief and belief.restarted),
            None,
            self._trick,
            observation.actions if self._has_actions else (),
            tuple(rolls.tolist()),
            readings,
        )
        if self._fools and belief:
            self._fool(observation, belief.heat)

    def _updated(self, observation: Observation) -> Belief:
        return update(self._prior, self.belief, observation)

    def _fool(self, seen: Observation, heat: Floats) -> None:
        """Add to the frame the decoys, the tricks and their chain, and a broken habit."""
        frame, world, noise = self.frame, seen.world, seen.noise
        rules, events, board_score = world.rules, frame.events, frame.score - self._trick_score
        gain = board_score - int(seen.previous.status["score"][0]) if seen.previous else 0
        bonus = gain * (self._chain - 1)
        if noise is not None:
            self._decoys, events = self._decoys - 1, (*events, "decoy")
        if frame.seen:
            self._chain, self._may_break = 1, False
        if frame.seen or frame.heard or noise is not None:
            self._lure = None if frame.seen or frame.heard else noise
            self._may_trick = rules.trick_points > 0 and world.arena.rules.dots > 0
        lost = self._may_trick and not (frame.seen or frame.heard)
        if lost and (trick := find_trick(seen, heat, frame.evader, self._lure)):
            self._trick = trick = trick._replace(points=trick.points * self._chain)
            self._may_trick, self._chain = False, min(rules.most_chain, 2 * self._chain)
            self._decoys += rules.decoys > 0 and self._decoys < 2 * rules.decoys
            bonus, events = bonus + trick.points, (*events, "fooled")
        expected = world.layout.expected
        if self._may_break and expected and world.gaps(expected)[frame.evader] >= BROKEN_STEPS:
            self._may_break, bonus = False, bonus + rules.habit_points
            events = (*events, "habit_broken")
        self._trick_score += bonus
        if self._extra_life > board_score:  # one that this earns comes with the next bite
            self._extra_life = max(board_score + 1, self._extra_life - bonus)
        trust, can_throw = self._wariness.trust, self._decoys and not frame.seen
        landing = decoy_cell(seen, heat, frame.evader, trust) if can_throw else None
        own = noise, self._decoys, landing, trust * (rules.decoys > 0), self._chain
        frame = frame._replace(score=frame.score + bonus, events=events, trick=self._trick)
        self.frame = Frame._make((*frame[:-7], *own, self._trick_score, self._may_trick))

    def _arena(self, world: World) -> Arena:
        arena = world.arena
        if self._extra_life == arena.rules.extra_life:
            return arena
        return arena._replace(rules=arena.rules._replace(extra_life=self._extra_life))

    def _outcome(self, tick: int, level: int, lives: int, events: int) -> Outcome | None:
        rules = self.scenario.rules
        if events & GOAL:
            return "escaped"
        if events & CAUGHT and lives == 0:
            return "captured"
        if events & CLEARED and level == rules.levels:
            return "cleared"
        return "timeout" if tick >= rules.max_ticks else None


@cache
def _event_names(events: int) -> tuple[str, ...]:
    return tuple(name for bit, name in enumerate(EVENTS) if events >> bit & 1)

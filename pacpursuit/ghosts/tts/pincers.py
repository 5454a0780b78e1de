"""Pincers: where no table says how to close in, plans are tried by rollouts, a ghost at a time."""

import numpy as np

from pacpursuit.evaders.moves import move_buffer
from pacpursuit.ghosts.particles import Particles, spread_evenly
from pacpursuit.ghosts.team import Decision, forced_roles
from pacpursuit.ghosts.tts import weights
from pacpursuit.ghosts.tts.choosing import Question, choose
from pacpursuit.ghosts.tts.rollouts import (
    CATCH_CHANCE,
    FLEE_DISTANCE,
    NO_WAYPOINT,
    STEP,
    WAYPOINT,
    Scratch,
    Trial,
    score_plans,
)
from pacpursuit.support.compiled import Floats, Ints, direct
from pacpursuit.world.rules import takes_orders
from pacpursuit.world.state import FRIGHTENED

FRESH_WAYPOINTS = 6  # tried for each ghost on each tick
MOST_PLANNING = 12  # ghosts on one tick; the rest keep their plans, as each adds to every rollout

Option = tuple[int, int]  # a ghost's row of a plan
_score_plans, _takes_orders = direct(score_plans), direct(takes_orders)


def sample_particles(question: Question, count: int, horizon: int) -> tuple[Particles, Floats]:
    """Particles, and their weights under the posterior and under the draw: (2, count)."""
    belief, rng = question.belief, question.rng
    of_draw = np.arange(len(belief.posterior)) == question.drawn
    # By the square root, so that unlikely evaders are tried too.
    share = np.sqrt(belief.posterior[:, None] * belief.location)
    share /= share.sum()
    share += of_draw[:, None] * belief.location * (2 / count)  # two or so are kept for the draw
    strategy, cell = np.divmod(spread_evenly(share, count, rng), np.int32(belief.world.size))
    weight = np.array([belief.posterior[strategy], of_draw[strategy]])
    weight *= belief.location[strategy, cell] / share[strategy, cell]
    weight /= np.maximum(weight.sum(axis=1, keepdims=True), 1e-300)
    return Particles(strategy, cell, rng.random((count, horizon))), weight


class Pincers:
    """One tick's search."""

    def __init__(self, question: Question, particles: int, horizon: int) -> None:
        observation, belief = question.observation, question.belief
        self._observation, self._belief, self._rng = observation, belief, question.rng
        self._question, self._world = question, observation.world
        self._cells, self._likeliest = observation.ghosts, int(belief.heat.argmax())
        routes = np.empty((particles, horizon), np.int32)
        sample = sample_particles(question, particles, horizon)
        self._trial = Trial(*sample, routes, weights.TERRITORY, weights.STRAGGLER)
        orders, waypoints = np.zeros((2, len(self._cells)), np.int32)
        self._scratch = Scratch(
            observation.board.copy(),
            orders,
            waypoints,
            move_buffer(self._world),
            np.empty(self._world.size, np.int16),
        )

    def improve(self, waypoints: list[int]) -> Decision:
        """Start from the last tick's waypoints, and leave the new ones in their place."""
        plan = np.array(
            [self._carry_on(*pair) for pair in zip(self._cells, waypoints, strict=True)]
        )
        plan = plan.astype(np.int32)
        score, hedged = self._score(plan[None])[0], False
        for ghost in self._rng.permutation(len(plan))[:MOST_PLANNING].tolist():
            if not _takes_orders(self._world.arena, self._observation.board.ghosts[ghost]):
                continue
            plans = self._variations(plan, ghost)
            scores = np.concatenate([[score], self._score(plans[1:])])
            best, boldest = choose(scores, self._question.hedge)
            hedged |= bool(plans[best, ghost, STEP] != plans[boldest, ghost, STEP])
            plan, score = plans[best], scores[best]
        waypoints[:] = plan[:, WAYPOINT].tolist()
        reasons = [
            (forced, None) if forced else self._explain(ghost, waypoints[ghost])
            for ghost, forced in enumerate(forced_roles(self._observation))
        ]
        roles, targets = zip(*reasons, strict=True)
        chance = min(1.0, float(score[CATCH_CHANCE]))
        moves = tuple(plan[:, STEP].tolist())
        return Decision(moves, targets, roles, catch_chance=chance, hedged=hedged)

    def _score(self, plans: Ints) -> Floats:
        scores, strategies = np.zeros((len(plans), 3)), self._belief.strategies
        arena, board = self._world.arena, self._observation.board
        _score_plans(arena, board, strategies, self._trial, plans, self._scratch, scores)
        return scores

    def _carry_on(self, cell: int, waypoint: int) -> Option:
        waypoint = NO_WAYPOINT if waypoint == cell else waypoint
        aim = self._likeliest if waypoint == NO_WAYPOINT else waypoint
        return self._steps_to(cell, aim)[-(self._observation.tick % 2)], waypoint

    def _variations(self, plan: Ints, ghost: int) -> Ints:
        """The plan, and then those that change this ghost's part in it."""
        current = (int(plan[ghost, STEP]), int(plan[ghost, WAYPOINT]))
        options = list(dict.fromkeys([current, *self._options(ghost, current[WAYPOINT])]))
        plans = np.repeat(plan[None], len(options), axis=0)
        plans[:, ghost] = options
        return plans

    def _options(self, ghost: int, waypoint: int) -> list[Option]:
        cell, routes = self._cells[ghost], self._trial.routes
        options = [(move, NO_WAYPOINT) for move in self._world.moves(cell)]
        if waypoint != NO_WAYPOINT:
            options += [(move, waypoint) for move in self._steps_to(cell, waypoint)]
        visited = routes[routes >= 0]
        for _ in range(FRESH_WAYPOINTS):
            fresh = int(visited[int(self._rng.random() * len(visited))])
            steps = self._steps_to(cell, fresh)
            options.append((steps[int(self._rng.random() * len(steps))], fresh))
        return options

    def _steps_to(self, cell: int, target: int) -> tuple[int, ...]:
        gap = self._world.distances_from(target).item
        return tuple([move for move in self._world.moves(cell) if gap(move) < gap(cell)]) or (cell,)

    def _explain(self, index: int, waypoint: int) -> tuple[str, int | None]:
        """A free ghost's role in the plan, and its target."""
        board, cell = self._observation.board, self._cells[index]
        wary = min(FLEE_DISTANCE, board.status["fright"][0])
        gap = self._world.distance(cell, self._likeliest)
        if board.ghosts[index]["mode"] == FRIGHTENED and gap < wary:
            return "flee", None
        target = self._likeliest if waypoint == NO_WAYPOINT else waypoint
        if not self._question.located:
            return "search", target
        return "chase" if waypoint == NO_WAYPOINT else "cut off", target

"""The plan search of `tts`: one ghost at a time, on shared particles."""

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.evaders.moves import move_buffer
from pacpursuit.ghosts.particles import Particles, spread_evenly
from pacpursuit.ghosts.team import Decision, forced_role
from pacpursuit.ghosts.tts.rollouts import (
    CATCH_CHANCE,
    DRAW_COST,
    FLEE_DISTANCE,
    NO_WAYPOINT,
    POSTERIOR_COST,
    STEP,
    WAYPOINT,
    Scratch,
    Trial,
    score_plans,
)
from pacpursuit.support.compiled import Flags, Floats, Ints, direct
from pacpursuit.world.rules import takes_orders
from pacpursuit.world.senses import Observation
from pacpursuit.world.state import FRIGHTENED

MOST_FRESH, FRESH_ROLLOUTS = 6, 128  # for each ghost: new waypoints, and rollouts to try them with
FLATTENING = 0.4  # particles follow this power of the belief, since escapes happen in its tails
DRAW_SHARE = 0.15  # of the particles, kept for the drawn hypothesis
HEAT_STRIDE, FINALISTS, LEAST_RACED = 4, 3, 32  # a heat on every 4th particle picks 3 finalists

Option = tuple[int, int]  # a ghost's row of a plan
_score_plans = direct(score_plans)


def sample_particles(
    belief: Belief, drawn: Flags, count: int, horizon: int, rng: np.random.Generator
) -> tuple[Particles, Floats]:
    """Particles, and their weights under the posterior and under the draw: (2, count)."""
    posterior = belief.posterior
    of_draw = posterior * drawn if posterior[drawn].sum() > 0 else posterior
    of_draw = of_draw / of_draw.sum()
    share = (posterior[:, None] * belief.location) ** FLATTENING
    share *= (1 - DRAW_SHARE) / share.sum()
    share += (DRAW_SHARE * of_draw)[:, None] * belief.location
    picks = spread_evenly(share, count, rng)
    # Every 4th comes first, so that the first quarter is a fair sample for the heats.
    picks = np.concatenate([picks[start::HEAT_STRIDE] for start in range(HEAT_STRIDE)])
    strategy, cell = np.divmod(picks, np.int32(belief.world.size))
    weights = np.array([posterior[strategy], of_draw[strategy]])
    weights *= belief.location[strategy, cell] / share[strategy, cell]
    weights /= np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
    return Particles(strategy, cell, rng.random((count, horizon))), weights


class Search:
    """One tick's search."""

    def __init__(
        self,
        observation: Observation,
        belief: Belief,
        sample: tuple[Particles, Floats],
        rng: np.random.Generator,
    ) -> None:
        self._observation, self._belief, self._rng = observation, belief, rng
        self._world = world = observation.world
        self._cells, self._likeliest = observation.ghosts, int(belief.heat.argmax())
        routes = np.empty(sample[0].luck.shape, np.int32)
        self._trial = Trial(*sample, routes)
        orders, waypoints = np.zeros((2, len(self._cells)), np.int32)
        self._scratch = Scratch(
            observation.board.copy(),
            orders,
            waypoints,
            move_buffer(world),
            np.empty(world.size, np.int16),
        )

    def improve(self, waypoints: list[int], hedge: float) -> Decision:
        """Start from the last tick's waypoints, and leave the new ones in their place.

        Each ghost in turn takes the option that is best against the draw, among those within
        `hedge` ticks of the best found against the whole posterior.
        """
        plan = np.array(
            [self._carry_on(*pair) for pair in zip(self._cells, waypoints, strict=True)]
        )
        plan = plan.astype(np.int32)
        score = self._score(plan[None])[0]
        floor, hedged = score[POSTERIOR_COST], False
        for ghost in self._rng.permutation(len(plan)).tolist():
            if not takes_orders(self._world.arena, self._observation.board.ghosts[ghost]):
                continue
            plans, scores = self._race(plan, ghost)
            plans, scores = np.concatenate([plan[None], plans]), np.concatenate([[score], scores])
            floor = min(floor, scores[:, POSTERIOR_COST].min())
            appeal = scores[:, DRAW_COST] + 1e-6 * scores[:, POSTERIOR_COST]
            best = np.where(scores[:, POSTERIOR_COST] <= floor + hedge, appeal, np.inf).argmin()
            hedged |= bool(plans[best, ghost, STEP] != plans[appeal.argmin(), ghost, STEP])
            plan, score = plans[best], scores[best]
        waypoints[:] = plan[:, WAYPOINT].tolist()
        roles, targets = zip(*(self._explain(*pair) for pair in enumerate(waypoints)), strict=True)
        chance = min(1.0, float(score[CATCH_CHANCE]))
        moves = tuple(plan[:, STEP].tolist())
        return Decision(moves, targets, roles, catch_chance=chance, hedged=hedged)

    def _score(self, plans: Ints, first: int = 0, end: int | None = None) -> Floats:
        scores, strategies = np.zeros((len(plans), 3)), self._belief.strategies
        arena, board = self._world.arena, self._observation.board
        span = (first, end or len(self._trial.routes))
        _score_plans(arena, board, strategies, self._trial, span, plans, self._scratch, scores)
        return scores

    def _carry_on(self, cell: int, waypoint: int) -> Option:
        waypoint = NO_WAYPOINT if waypoint == cell else waypoint
        aim = self._likeliest if waypoint == NO_WAYPOINT else waypoint
        return self._steps_to(cell, aim)[-(self._observation.tick % 2)], waypoint

    def _race(self, plan: Ints, ghost: int) -> tuple[Ints, Floats]:
        """The plans that change this ghost's part and survive a cheap heat, and their scores."""
        current = (int(plan[ghost, STEP]), int(plan[ghost, WAYPOINT]))
        options = [found for found in self._options(ghost, current[WAYPOINT]) if found != current]
        plans = np.repeat(plan[None], len(options), axis=0)
        plans[:, ghost] = options
        if len(self._trial.routes) < LEAST_RACED or len(plans) <= FINALISTS:
            return plans, self._score(plans)
        heat_size = len(self._trial.routes) // HEAT_STRIDE
        heat = self._score(plans, end=heat_size)
        ranked = heat[:, POSTERIOR_COST].argsort(kind="stable")[:FINALISTS].tolist()
        final = list(dict.fromkeys([*ranked, int(heat[:, DRAW_COST].argmin())]))
        return plans[final], heat[final] + self._score(plans[final], first=heat_size)

    def _options(self, ghost: int, waypoint: int) -> list[Option]:
        cell, routes = self._cells[ghost], self._trial.routes
        options = [(move, NO_WAYPOINT) for move in self._world.moves(cell)]
        if waypoint != NO_WAYPOINT:
            options += [(move, waypoint) for move in self._steps_to(cell, waypoint)]
        visited = routes[routes >= 0]
        for _ in range(max(1, min(MOST_FRESH, FRESH_ROLLOUTS // len(routes)))):
            fresh = int(visited[int(self._rng.random() * len(visited))])
            steps = self._steps_to(cell, fresh)
            options.append((steps[int(self._rng.random() * len(steps))], fresh))
        return list(dict.fromkeys(options))

    def _steps_to(self, cell: int, target: int) -> tuple[int, ...]:
        gaps = self._world.arena.distance[target]
        return tuple(move for move in self._world.moves(cell) if gaps[move] < gaps[cell]) or (cell,)

    def _explain(self, index: int, waypoint: int) -> tuple[str, int | None]:
        """A ghost's role in the plan, and its target."""
        board, cell = self._observation.board, self._cells[index]
        if role := forced_role(board.ghosts[index]):
            return role, None
        wary = min(FLEE_DISTANCE, board.status["fright"][0])
        gap = self._world.distance(cell, self._likeliest)
        if board.ghosts[index]["mode"] == FRIGHTENED and gap < wary:
            return "flee", None
        target = self._likeliest if waypoint == NO_WAYPOINT else waypoint
        if self._observation.seen is None and self._observation.heard is None:
            return "search", target
        return "chase" if waypoint == NO_WAYPOINT else "cut off", target

"""`local-max` and `global-max`: a base policy, followed on the whole posterior."""

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.ghosts.baselines import heuristics
from pacpursuit.ghosts.baselines.heuristics import MOST_TIED, new_steering, rank, steer
from pacpursuit.ghosts.team import Believer, Decision, forced_role
from pacpursuit.support.compiled import Floats
from pacpursuit.world.senses import Observation
from pacpursuit.world.state import FRIGHTENED


class LocalMax(Believer):
    """Each ghost takes the step most likely to capture at once, on the whole posterior."""

    policy = heuristics.LOCAL_MAX

    def decide(
        self, observation: Observation, belief: Belief, rng: np.random.Generator
    ) -> Decision:
        outlook = np.zeros(observation.world.size)
        for index in np.flatnonzero(belief.posterior).tolist():
            ahead = belief.forecast(observation.board, index, 1)[0]
            outlook += belief.posterior[index] * ahead
        return follow(self.policy, observation, outlook, rng)


class GlobalMax(LocalMax):
    """Every ghost heads for the likeliest cell."""

    policy = heuristics.GLOBAL_MAX


def follow(
    policy: int, observation: Observation, outlook: Floats, rng: np.random.Generator
) -> Decision:
    ghosts = len(observation.board.ghosts)
    steering, outlooks = new_steering(ghosts), rank(outlook[None], ghosts + MOST_TIED)
    steer(observation.world.arena, observation.board, policy, outlooks, 0, rng.random(), steering)
    moves, targets = steering.orders.tolist(), steering.targets.tolist()
    return Decision(tuple(moves), tuple(targets), plain_roles(observation))


def plain_roles(observation: Observation) -> tuple[str, ...]:
    role = "search" if observation.seen is None and observation.heard is None else "chase"
    return tuple(
        forced_role(ghost) or ("flee" if ghost["mode"] == FRIGHTENED else role)
        for ghost in observation.board.ghosts
    )

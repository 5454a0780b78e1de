"""`random` and `chase`: ghosts with no memory and no plan."""

import numpy as np

from pacpursuit.ghosts.team import Decision, Reflex, forced_roles
from pacpursuit.support.compiled import direct
from pacpursuit.world import Observation
from pacpursuit.world.paths import random_best_move

_random_best_move = direct(random_best_move)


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

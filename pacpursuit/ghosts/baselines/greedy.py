"""`local-max`, `global-max` and `blend`: one greedy step, on the whole posterior."""

import numpy as np
from numpy.random import Generator

from pacpursuit.belief.belief import Belief
from pacpursuit.ghosts.baselines import heuristics
from pacpursuit.ghosts.baselines.heuristics import MOST_TIED, new_steering, rank, steer
from pacpursuit.ghosts.team import Believer, Decision, forced_roles
from pacpursuit.support.compiled import Floats
from pacpursuit.support.validation import Chance, Model
from pacpursuit.world import Observation


class LocalMax(Believer):
    """Each ghost takes the step most likely to capture at once, on the whole posterior."""

    policy = heuristics.LOCAL_MAX

    def decide(self, observation: Observation, belief: Belief, rng: Generator) -> Decision:
        outlook = next_outlook(observation, belief, belief.posterior)
        return follow(self.policy, observation, outlook, rng)


class GlobalMax(LocalMax):
    """Every ghost heads for the likeliest cell."""

    policy = heuristics.GLOBAL_MAX


class BlendOptions(Model):
    weight: Chance = 0.1  # of global-max


class Blend(Believer):
    """After Kwak and Kim: weighs capturing at once against nearing the likeliest cell."""

    Options = BlendOptions
    options: BlendOptions

    def decide(self, observation: Observation, belief: Belief, rng: Generator) -> Decision:
        world, weight = observation.world, self.options.weight
        outlook = next_outlook(observation, belief, belief.posterior)
        likeliest = int(outlook.argmax())

        def worth(move: int) -> float:
            local = outlook[world.beyond_reach((move,)) <= 0].sum()
            distant = outlook[likeliest] / (1 + world.distance(move, likeliest, ghost=True))
            return float((1 - weight) * local + weight * distant)

        moves = []
        for cell, mode in zip(observation.ghosts, observation.modes, strict=True):
            sign = -1 if mode == "frightened" else 1
            worths = {move: sign * worth(move) for move in world.moves(cell)}
            top = max(worths.values())
            best = [move for move in worths if worths[move] >= top - heuristics.TIE * abs(top)]
            moves.append(best[int(rng.random() * len(best))])
        return Decision(tuple(moves), (likeliest,) * len(moves), plain_roles(observation))


def next_outlook(observation: Observation, belief: Belief, shares: Floats) -> Floats:
    """The chance of each cell on the next tick, under this mix of strategies."""
    outlook = np.zeros(observation.world.size)
    for index in np.flatnonzero(shares).tolist():
        outlook += shares[index] * belief.forecast(observation.board, index, 1)[0]
    return outlook


def follow(policy: int, observation: Observation, outlook: Floats, rng: Generator) -> Decision:
    ghosts = len(observation.board.ghosts)
    steering, ranked = new_steering(ghosts), rank(outlook, ghosts + MOST_TIED)
    steer(observation.world.arena, observation.board, policy, ranked, rng.random(), steering)
    moves, targets = steering.orders.tolist(), steering.targets.tolist()
    return Decision(tuple(moves), tuple(targets), plain_roles(observation))


def plain_roles(observation: Observation) -> tuple[str, ...]:
    role = "search" if observation.seen is None and observation.heard is None else "chase"
    ghosts = zip(forced_roles(observation), observation.modes, strict=True)
    return tuple(forced or ("flee" if mode == "frightened" else role) for forced, mode in ghosts)

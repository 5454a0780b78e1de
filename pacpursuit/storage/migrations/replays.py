"""Old replays: a field of the header that has gone, and a filter that left two things out."""

from typing import Any

import numpy as np

from pacpursuit.belief.belief import Belief, Prior
from pacpursuit.game.referee import Referee
from pacpursuit.world import Observation


class _EarlierReferee(Referee):
    def _updated(self, prior: Prior, observation: Observation) -> Belief:
        """An escape was no evidence, and a start that could be a goal counted against that goal."""
        if self.belief and observation.escaped is not None:
            return self.belief
        belief = super()._updated(prior, observation)
        if observation.previous is not None or belief.restarted:
            return belief
        off_goal = (observation.world.start_prior * (belief.strategies.goal_distance > 0)).sum(1)
        log_weights = belief.log_weights + np.log(off_goal + (off_goal == 0))
        return belief.with_rows(log_weights, belief.states)


def upgraded_header(data: dict[str, Any]) -> dict[str, Any]:
    """The scenario holds all that its `edition` stood for."""
    if isinstance(data.get("scenario"), dict):
        data["scenario"].pop("edition", None)
    return data


def referee_for(replay_format: int) -> type[Referee]:
    return _EarlierReferee if replay_format < 5 else Referee

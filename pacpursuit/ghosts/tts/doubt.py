"""Doubts: evaders that the prior leaves out, which `tts` adds to the filter as more rows."""

from typing import NamedTuple

import numpy as np

from pacpursuit.belief.belief import Prior
from pacpursuit.belief.other_goals import nearby_goals
from pacpursuit.evaders.kinds import LEANS
from pacpursuit.evaders.strategy import Behaviour, Doubt, behaviour, best_play, solving_room
from pacpursuit.support.caches import by_identity
from pacpursuit.support.compiled import Flags, Floats, direct, kernel
from pacpursuit.world.layout import Goals
from pacpursuit.world.solved import slots_within
from pacpursuit.world.world import World

MOST_ADDED = 48  # rows, since each adds to the cost of a tick
RUNNERS, BEST_PLAY = 0.75, 0.05  # among the doubts about a goal, where the goals nearby weigh 1
_TRACE = 1e-300  # where the doubts have left the draw no weight that a float can hold


class Doubting(NamedTuple):
    prior: Prior
    grouped: Floats  # (hypotheses, rows): how much of each row goes with a hypothesis that is drawn
    elsewhere: Flags  # (rows,); whose goals the prior lacks
    doubt: float

    def shares(self, posterior: Floats, drawn: int, trust: float) -> Floats:
        """Each row's share of the plan.

        A draw says little of goals that the prior lacks, so only trust past 1 - doubt reaches them.
        """
        beyond = max(0.0, 1 - (1 - trust) / self.doubt) if self.doubt else trust
        shares = np.empty(len(posterior))
        _share_out(posterior, self.grouped[drawn], self.elsewhere, trust, beyond, shares)
        return shares

    def __deepcopy__(self, _: object) -> "Doubting":
        return self


@direct
@kernel
def _share_out(
    posterior: Floats, grouped: Floats, elsewhere: Flags, trust: float, beyond: float, out: Floats
) -> None:
    led = given_up = 0.0
    for row in range(len(out)):
        trusted = beyond if elsewhere[row] else trust
        out[row] = (posterior[row] * grouped[row] + _TRACE) * trusted
        led, given_up = led + out[row], given_up + posterior[row] * trusted
    for row in range(len(out)):
        kept = posterior[row] * (1 - (beyond if elsewhere[row] else trust))
        out[row] = kept + out[row] * (given_up / led if led else 0.0)


@by_identity
def widen(prior: Prior, world: World, doubt: float, tables: bool = True) -> Doubting:
    """Doubts are about what was assumed, so they shrink as games are learnt from."""
    doubts, grouped = [], list(np.eye(len(prior.hypotheses)))
    goal_sets = tuple(dict.fromkeys(one.goals for one in prior.hypotheses if not one.learnt))
    room = solving_room(prior.hypotheses, goal_sets)
    solvable = tables and not world.arena.rules.dots
    solvable &= slots_within(world.layout, len(goal_sets), room) > 0
    for goals in goal_sets if doubt > 0 else ():
        given = prior.weights * [one.goals == goals for one in prior.hypotheses]
        for part, target, share in _doubts(prior, world, goals, solvable, len(goal_sets)):
            weight = doubt / (1 - doubt) * float(given.sum()) * share / (1 + prior.games)
            added = Doubt(name="doubt", behaviours=(part,), goals=target)
            doubts.append(added.model_copy(update={"weight": weight}))
            grouped.append(given / given.sum())
    wide = prior.model_copy(update={"doubts": tuple(doubts)})
    expected = {one.goals for one in prior.hypotheses}
    elsewhere = np.array([one.goals not in expected for one in wide.rows])
    return Doubting(wide, np.array(grouped).T.copy(), elsewhere, doubt)


def _doubts(
    prior: Prior, world: World, goals: Goals, solvable: bool, goal_sets: int
) -> list[tuple[Behaviour, Goals, float]]:
    """Best play, runners, and drifters to goals nearby, each with its share of the doubt."""
    alike = [one for one in prior.hypotheses if one.goals == goals]
    solvable &= not any(one.is_shrewd for one in alike)
    if not goals:  # one that flees from several ghosts may flee perfectly: one more hypothesis
        solvable &= len(world.layout.homes) > 1 and any(one.reacts for one in alike)
        return [(best_play(), goals, 1 / len(alike))] * solvable
    room, found = MOST_ADDED // goal_sets, [(best_play(), goals, BEST_PLAY)] * solvable
    leans = list(LEANS) if room > len(LEANS) else ["none"]
    found += [(behaviour("runner", lean=lean), goals, RUNNERS / len(leans)) for lean in leans]
    nearby = nearby_goals(prior, world, goals)[: max(0, room - len(found))]
    total = sum(1 / steps for _, steps in nearby)
    found += [(behaviour("drift"), (goal,), 1 / steps / total) for goal, steps in nearby]
    return [(part, target, weight / (1 + RUNNERS + BEST_PLAY)) for part, target, weight in found]

"""The plan search of `tts`: one ghost at a time, on shared particles."""

import os
import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.evaders.moves import move_buffer
from pacpursuit.ghosts.rollouts import STEP, WAYPOINT, Outcomes, Particles, Scratch, score_plans
from pacpursuit.ghosts.team import Decision, forced_role
from pacpursuit.support.compiled import Flags, Floats, Ints
from pacpursuit.world.senses import Observation
from pacpursuit.world.state import FRIGHTENED
from pacpursuit.world.rules import takes_orders

K = dict(lead=1.0, brk=2, flee=6, tail=5, fresh=6, temper=0.5, maxp=256, minp=6, passes=1, sticky=0.0, goals=1, mine=0.15, esc=0, risk=2, margin=1, leash=2, frac=1.0, add=0, drop=1, race=4, top=3, near=3, P=128, PM=8)
K.update(eval("dict(%s)" % os.environ.get("K", "")))


class Search:
    def __init__(self, budget: int, horizon: int, hedge: float) -> None:
        self._budget, self._horizon, self._hedge = budget, horizon, hedge
        self._waypoints: Ints | None = None
        self._length = float(horizon) / 2

    def plan(self, observation, belief, drawn, rng):
        world, board = observation.world, observation.board
        cells = board.ghosts["cell"]
        if observation.previous is None or self._waypoints is None:
            self._waypoints = np.full(len(cells), -1, np.int32)
        movers = [i for i in range(len(cells)) if takes_orders(world.arena, board.ghosts[i])]
        plans_n = 1 + max(1, len(movers)) * (K["fresh"] + 5) * K["passes"]
        count = K["P"] if belief.prior.hypotheses[0].goals else K["PM"]
        particles, weights = sample(belief, drawn, count, self._horizon, rng)
        scratch = Scratch(board.copy(), np.zeros(len(cells), np.int32), np.zeros(len(cells), np.int32), move_buffer(world), np.array([K["brk"], K["flee"], K["tail"], K["leash"], 0, belief.heat.argmax(), K["drop"], K["risk"], K["margin"]], float), leads(belief.prior, world))
        routes = np.empty((count, self._horizon), np.int32)

        located = observation.seen is not None or observation.heard is not None
        if not located:
            gap = float((belief.heat * world.distance_to(observation.ghosts)).sum())
            scratch.knobs[4] = 1 + K["add"] + K["frac"] * gap / 2
        blind = scratch.knobs[4] >= 2
        W = weights
        few = Particles(*(np.ascontiguousarray(a[::K["race"]]) for a in particles))
        ALL = particles
        def score(plans, particles=ALL):
            count = len(particles.cell)
            weights = W if particles is ALL else W[:, ::K["race"]]
            out = Outcomes(np.empty((len(plans), count)), np.empty((len(plans), count), np.bool_), routes if particles is ALL else routes.copy())
            score_plans(world.arena, board, belief.strategies, particles, plans, scratch, out)
            out.cost[:] += K["esc"] * (out.cost > 99)
            return np.einsum("pn,wn->wp", out.cost, weights), (out.caught * weights[0]).sum(axis=1)

        def steps(cell, target):
            d = world.arena.distance[target]
            return [m for m in world.moves(cell) if d[m] < d[cell]] or [cell]

        likeliest = int(belief.heat.argmax())
        if blind:
            self._waypoints[self._waypoints < 0] = likeliest
        else:
            self._waypoints[self._waypoints == cells] = -1
        plan = np.array([[steps(c, w if w >= 0 else likeliest)[0], w] for c, w in zip(cells.tolist(), self._waypoints.tolist())], np.int32)
        costs, chance = score(plan[None])
        floor, current, catch = costs[0, 0], costs[:, 0], chance[0]
        self._length = max(1.0, (routes >= 0).sum() / count)
        for _ in range(K["passes"]):
          for g in rng.permutation(movers).tolist():
            cell = int(cells[g])
            options = [(m, m if blind else -1) for m in world.moves(cell)]
            w = int(plan[g, WAYPOINT])
            if w >= 0:
                options += [(m, w) for m in steps(cell, w)]
                if blind:
                    for _ in range(K["near"]):
                        v = w
                        for _ in range(1 + int(rng.random() * 3)):
                            ms = world.moves(v); v = ms[1 + int(rng.random() * (len(ms) - 1))]
                        s = steps(cell, v)
                        options.append((s[int(rng.random() * len(s))], v))
            pool = routes[routes >= 0]
            for w in pool[rng.integers(len(pool), size=K["fresh"])].tolist():
                s = steps(cell, w)
                options.append((s[int(rng.random() * len(s))], w))
            if K["goals"]:
                goals = belief.prior.hypotheses[particles.strategy[int(rng.random() * count)]].goals
                if goals:
                    w = goals[int(rng.random() * len(goals))]
                    options += [(m, w) for m in steps(cell, w)]
            options = [o for o in dict.fromkeys(options) if o != tuple(plan[g])]
            plans = np.repeat(plan[None], len(options) + 1, axis=0)
            plans[1:, g] = options
            if count >= 32:
                plans = plans[[0, *(1 + np.argsort(score(plans[1:], few)[0][0])[:K["top"]])]]
            costs, chance = score(plans[1:])
            costs += K["sticky"] * blind
            costs = np.concatenate([current[:, None], costs], axis=1)
            floor = min(floor, costs[0].min())
            ok = costs[0] <= floor + self._hedge
            best = int(np.where(ok, costs[1] + 1e-6 * costs[0], np.inf).argmin())
            plan, current = plans[best], costs[:, best]
        self._waypoints = plan[:, WAYPOINT].copy()
        return Decision(tuple(plan[:, STEP].tolist()))


from functools import lru_cache
@lru_cache(maxsize=8)
def leads(prior, world):
    out = np.empty((len(prior.hypotheses), 32, world.size), np.int32)
    for i, h in enumerate(prior.hypotheses):
        d = world.distance_to(h.goals)
        nxt = np.array([([m for m in world.evader_moves(c) if d[m] < d[c]] or [c])[-(d[c] % 2)] for c in range(world.size)])
        walk = [np.arange(world.size)]
        for _ in range(32): walk.append(nxt[walk[-1]])
        dr = h.behaviours[0].drift
        for g in range(32): out[i, g] = walk[min(32, round(K["lead"] * g * dr / (1 + dr)))]
    return out


def sample(belief, drawn, count, horizon, rng):
    posterior = belief.posterior
    mine = posterior * drawn
    mine = mine / mine.sum() if mine.sum() > 0 else posterior
    joint = posterior[:, None] * belief.location
    share = joint ** K["temper"]
    share *= (1 - K["mine"]) / share.sum()
    share += K["mine"] * mine[:, None] * belief.location
    totals = np.cumsum(share)
    picks = np.searchsorted(totals, (np.arange(count) + rng.random()) / count * totals[-1], side="right")
    strategy, cell = np.divmod(picks, belief.world.size)
    weights = np.stack([posterior[strategy], mine[strategy]]) * belief.location[strategy, cell] / share[strategy, cell]
    weights /= weights.sum(axis=1, keepdims=True)
    return Particles(strategy.astype(np.int32), cell.astype(np.int32), rng.random((count, horizon))), weights

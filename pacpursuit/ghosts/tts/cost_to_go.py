"""The cost-to-go of a found evader: what is still to pay, if one ghost had to catch it alone.

It is solved for a hypothesis with a goal, and for any that a lone ghost hunts, where the table
fits. Otherwise it is estimated.
"""

from functools import lru_cache
from itertools import compress, count
from typing import Any, NamedTuple

import numpy as np

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.kinds import BY_STYLE, KINDS, TO_GOAL
from pacpursuit.evaders.strategy import Strategy
from pacpursuit.ghosts.solver.chase import MOST_REACTING, chase_tables
from pacpursuit.support.caches import by_identity, kept
from pacpursuit.support.compiled import Records, Shorts, inline, record, wide
from pacpursuit.world import Arena, World
from pacpursuit.world.contact import beyond_reach
from pacpursuit.world.rules import ESCAPE_COST
from pacpursuit.world.solved import QUICK_BYTES
from pacpursuit.world.state import FULL_SPEED

MOST_CELLS = 2000  # past it, too few tables fit to help
# `pace` is its chance of a step to its goal. `table` may be -1. One that `stalls` shuns a guard.
TRAIT = record(pace="f8", table="i2", has_goal="?", reacts="?", shrewd="?", stalls="?")
_learnt_tables = lru_cache(maxsize=8)(chase_tables)  # they change with each game, so are not kept


class CostsToGo(NamedTuple):
    traits: Records  # (strategies,) of TRAIT
    tables: Any  # see `chase_tables`

    def __deepcopy__(self, _: object) -> "CostsToGo":
        return self  # it never changes, and may be large


@by_identity
def costs_for(prior: Prior, world: World, tables: bool = True) -> CostsToGo:
    chosen = sorted(tabled_rows(prior, world) * tables, key=lambda at: prior.rows[at].learnt)
    traits, world = np.array([*map(_traits, prior.rows)], TRAIT), world.unpeopled
    traits["table"][chosen] = range(len(chosen))
    solved = [prior.rows[at].model_copy(update={"weight": 1.0}) for at in chosen]
    lasting = tuple(one for one in solved if not one.learnt)
    found = [*kept(chase_tables, world, lasting, prior.slip)] if lasting else []
    found += [_learnt_tables(world, (one,), prior.slip)[0] for one in solved if one.learnt]
    found = found or [np.empty((0, 0, 0), np.uint16)]
    return CostsToGo(traits, np.concatenate(found) if len(found) > 1 else found[0])


def tabled_rows(prior: Prior, world: World) -> list[int]:
    fits = QUICK_BYTES // (2 * world.size**2) * (world.size <= MOST_CELLS)
    most = MOST_REACTING if len(world.layout.homes) == 1 and not world.arena.rules.dots else 0
    wanted = (not one.is_shrewd and (one.goals or world.size <= most) for one in prior.rows)
    return [*compress(count(), wanted)][:fits]


def _traits(one: Strategy) -> tuple[float, ...]:
    aims = [(part, KINDS[part.kind].aim) for part in one.behaviours]
    pace = sum(part.weight * part.drift for part, aim in aims if aim == TO_GOAL or aim >= BY_STYLE)
    pace /= sum(part.weight for part in one.behaviours)
    return pace, -1, bool(one.goals), one.reacts, one.is_shrewd, bool(one.goals) and one.reacts


@inline
def ticks_to_walk(arena: Arena, steps: int) -> float:
    each = FULL_SPEED / max(1, arena.rules.ghost_speed * arena.rules.stride)
    return float(1 + max(0, steps - 1) * each)


@inline
def race(arena: Arena, pace: float, to_goal: Shorts, ghost: int, evader: int, gap: int) -> float:
    """For an evader with a goal: when it can be met, and whether it gets there first."""
    to_go, guard = to_goal[evader], ticks_to_walk(arena, wide(to_goal[ghost]))
    head_on = ticks_to_walk(arena, beyond_reach(arena, gap)) / (1.0 + pace)
    if guard < to_go:
        return head_on
    # The ghost is behind. The evader escapes if it makes `to_go` steps in the ghost's `guard`.
    surplus = pace * guard - to_go + 0.5
    escape = 0.5 + 0.5 * surplus / np.sqrt(surplus**2 + guard * pace * (1 - pace) + 0.01)
    from_behind = min((guard - to_go) / (1.001 - pace), to_go / (pace + 0.001))
    return float(max(head_on, from_behind) + ESCAPE_COST * escape)

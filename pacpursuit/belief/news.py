"""News: how far a tick's tips and sensors tell one particle apart from the rest."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pacpursuit.support.compiled import Floats, Ints, Records, inline
from pacpursuit.world import World


class Sources(NamedTuple):
    """The informant, and each sensor."""

    regions: Ints  # (sources, cells); a cell's region from 1, or 0 if it is in none
    rates: Floats  # (sources, 4): its regions, and its chances of a true, wrong and false report


@lru_cache(maxsize=4)
def sources_in(world: World) -> Sources:
    rules, regions, rates = world.rules, [], []
    if rules.tip_rate and (count := len(world.region_names)) > 1:
        rate, truth = min(1, rules.tip_rate), rules.tip_truth
        regions.append(np.searchsorted(world.region_names, world.regions) + 1)
        rates.append((count, rate * truth, rate * (1 - truth) / (count - 1), 0.0))
    for one in world.layout.sensors:
        if one.detect != one.false_alarm or len(one.regions) > 1:
            regions.append(np.zeros(world.size, np.int32))
            for number, cells in enumerate(one.regions, 1):
                regions[-1][list(cells)] = number
            rates.append((len(one.regions), one.detect, 0.0, one.false_alarm / len(one.regions)))
    by_cell = np.array(regions, np.int32).reshape(-1, world.size)
    return Sources(by_cell, np.array(rates, float).reshape(-1, 4))


@inline
def hear_news(sources: Sources, live: Records, share: Floats) -> None:
    """Find the share of each that is the sum, over reports z, of max(0, P(z | it) - P(z))."""
    for source in range(len(sources.regions)):
        region, (count, true, wrong, false) = sources.regions[source], sources.rates[source]
        for number in range(int(count) + 1):
            share[number] = 0.0
        total = 1e-300
        for one in live:
            share[np.uint32(region[one.cell])] += one.weight
            total += one.weight
        inside = 1 - share[0] / total
        more = true + (count - 1) * wrong - count * false  # reports, from inside than from outside
        share[0], from_inside = max(0.0, inside * more), max(0.0, (inside - 1) * more)  # silence
        for number in range(1, int(count) + 1):
            here = share[number] / total
            chance = here * true + (inside - here) * wrong + (1 - inside) * false
            share[0] += max(0.0, false - chance)
            from_inside += max(0.0, wrong - chance)
            share[number] = max(0.0, true - chance) - max(0.0, wrong - chance)
        for one in live:
            own = np.uint32(region[one.cell])
            one.lost *= 1 - share[own] - from_inside * (own > 0)

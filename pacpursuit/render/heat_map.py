"""The whole world and its heat as plain text, for a command's output."""

from collections.abc import Sequence

import numpy as np

from pacpursuit.render.maps import map_for
from pacpursuit.support.compiled import Floats
from pacpursuit.world import World

SHADES, LEVELS = "░▒▓", (0.02, 0.2, 0.6)  # from these shares of the hottest place's chance


def heat_map(world: World, heat: Floats, units: Sequence[int]) -> list[str]:
    plan = map_for(world, 78, 20, True)
    chars, pooled = plan.chars.copy(), plan.pooled(heat)
    shades = np.searchsorted(LEVELS, pooled / pooled.max())
    for cell in sorted(np.flatnonzero(shades).tolist(), key=shades.__getitem__):
        line, column = plan.spots[cell]
        chars[line, max(0, column - 1) : column + 2] = SHADES[shades[cell] - 1]
    for number, cell in enumerate(units, 1):
        chars[tuple(plan.spots[cell])] = str(number)[-1]
    key = f"{SHADES} where the evader may be, likeliest last; digits are units"
    return [*("".join(line).rstrip() for line in chars), key]

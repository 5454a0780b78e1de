"""How far the ghosts trust a noise. They find one out only by what they later observe."""

import math
from typing import NamedTuple

from pacpursuit.belief.belief import Belief, update
from pacpursuit.world import Observation

FIRST_ODDS, LET_DOWN = 99, 3  # that a noise is true; and what each one found out divides them by
FOUND_OUT = 0.1137  # a chance of being true; no simple fraction, so rounding cannot tip a replay


class Wariness(NamedTuple):
    found_out: int = 0  # noises, on this level
    open: tuple[Belief, ...] = ()  # for each noise still in doubt, the part that has it true

    @property
    def trust(self) -> float:
        odds: float = FIRST_ODDS / LET_DOWN ** min(self.found_out, 20)
        return odds / (1 + odds)

    def after(self, before: Belief | None, belief: Belief, seen: Observation) -> "Wariness":
        if before is None or seen.previous is None:
            return Wariness(self.found_out if before and before.world is seen.world else 0)
        if not self.open and seen.noise is None:
            return self
        parts = [update(belief.prior, part, seen) for part in self.open]
        if seen.noise is not None:
            true = update(belief.prior, before, seen._replace(trust=1.0))
            parts.append(true.with_rows(true.log_weights + math.log(seen.trust), true.states))
        least = belief.log_total + math.log(FOUND_OUT)
        left = [part for part in parts if not part.restarted and part.log_total > least]
        # Once the evader's cell is known, nothing later can tell on a noise.
        settled = belief.restarted or seen.seen is not None or seen.heard is not None
        return Wariness(self.found_out + len(parts) - len(left), () if settled else (*left,))

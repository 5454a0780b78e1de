"""The arcade's six theories, and `person`, the bot that plays them.

`benchmarks/people.py` fitted the weights to 134 keyboard games by four students, from public forks
of github.com/AhmedBegggaUA/pacman, which is built on UC Berkeley's Pac-Man projects. The credit in
docs/models.md names each fork.
"""

from functools import partial

import numpy as np

from pacpursuit.evaders.bots import Bot, View, sampled_move
from pacpursuit.evaders.strategy import Strategy, behaviour
from pacpursuit.support.compiled import Floats
from pacpursuit.support.validation import Chance, Model

SLIP = 0.01  # so that no move is next to impossible, for bots and for people who play in turns

_GAIT = {"stay": -6.98, "stay_again": 6.94, "stay_at_wall": 6.07, "straight": 0.37, "back": -1.65}
_EVERYONE = _GAIT | {"to_pellet_chased": 2.81, "from_close_ghost": 5.53}
_HUNGRY = {"eat": 0.62, "to_dot": 1.17, "to_pellet": -0.75, "from_ghost": 0.37}
_RESTFUL = {"stay": -2.0, "stay_again": -1.24, "stay_at_wall": 4.37}
_THEORIES: dict[str, tuple[float, dict[str, float]]] = {
    "wanderer": (0.14, {"straight": 1.02}),
    "coward": (0.04, {"back": -4.56, "from_ghost": 3.0}),
    "forager": (0.61, _HUNGRY),
    "rusher": (0.08, _HUNGRY | {"to_pellet": 4.0}),
    "hunter": (0.10, _HUNGRY | {"to_prey": 4.0}),
    "hider": (0.04, _RESTFUL | {"eat": -3.0, "from_ghost": 1.0}),
}
_STYLE = partial(behaviour, "style", 1 - SLIP)
PEOPLE = tuple(
    Strategy(name=name, weight=share, behaviours=(_STYLE(weights=_EVERYONE | own),))
    for name, (share, own) in _THEORIES.items()
)


class PersonOptions(Model):
    switch: Chance = 0.02  # of taking up another style, on each tick


class Person(Bot):
    """A model of how those players moved. Its results are no playtest."""

    Options = PersonOptions

    def __init__(self, options: PersonOptions) -> None:
        self._shares, self._switch = np.array([one.weight for one in PEOPLE]), options.switch

    def begin(self, rng: np.random.Generator) -> None:
        self._style = self._drawn(self._shares, rng)

    def move(self, view: View, rng: np.random.Generator) -> int:
        if rng.random() < self._switch:
            self._style = self._drawn(self._shares * (np.arange(len(PEOPLE)) != self._style), rng)
        return sampled_move(PEOPLE[self._style], 0.0, view, rng)

    @staticmethod
    def _drawn(shares: Floats, rng: np.random.Generator) -> int:
        return int(rng.choice(len(shares), p=shares / shares.sum()))

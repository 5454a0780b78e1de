"""A habit: how much more or less often each move was made than a base strategy would make it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pacpursuit.evaders.strategy import Entry
from pacpursuit.memory.trellis import Trellis
from pacpursuit.support.compiled import Floats, Singles
from pacpursuit.world import World

# The base strategy counts for this many imagined visits to each state. The data chooses among them.
IMAGINED = (0.25, 1.0, 4.0, 16.0, 64.0)
MOST_MOVES = 20_000  # that a habit has counts for, in one world; the least visited states go
FAINT = 0.02  # visits; a state with fewer is forgotten
SLIGHT = 0.05  # a liking this near to 1 is left out

Keys = NDArray[np.int64]


class Counts(NamedTuple):
    """A row for each move from each state that was visited."""

    keys: Keys  # sorted; see `keys_of`
    made: Floats
    expected: Floats  # of the base strategy, on the same visits

    @property
    def visits(self) -> Floats:
        states = np.unique(self.keys >> 32, return_inverse=True)[1]
        return np.asarray(np.bincount(states, self.made)[states].astype(float))

    def plus(self, other: "Counts", fade: float = 1.0) -> "Counts":
        """These, faded, with the others added."""
        made = np.append(fade * self.made, other.made)
        expected = np.append(fade * self.expected, other.expected)
        total = summed(np.append(self.keys, other.keys), made, expected)
        visits = total.visits
        crowded = np.sort(visits)[-MOST_MOVES - 1] if len(visits) > MOST_MOVES else 0.0
        kept = visits > max(FAINT, crowded)
        return Counts(total.keys[kept], total.made[kept], total.expected[kept])

    def at(self, keys: Keys) -> Floats:
        """(3, keys): the times made, the times expected, and the visits; zeros where unknown."""
        found = np.zeros((3, len(keys)))
        if len(self.keys):
            places = np.minimum(self.keys.searchsorted(keys), len(self.keys) - 1)
            rows = np.array([self.made, self.expected, self.visits])
            found = rows[:, places] * (self.keys[places] == keys)
        return found

    def likings(self, world: World, headed: bool, imagined: float) -> tuple[Entry, ...]:
        values = factors(self.at(self.keys), imagined)
        moves, states, made = world.arena.moves, self.keys >> 32, self.keys & (2**32 - 1)
        kept = (abs(values - 1) > SLIGHT) & (np.maximum(states, made) < len(moves))
        states, made = states[kept], made[kept]
        previous = moves[states].tolist() if headed else [None] * len(states)
        rounded = [float(f"{value:.3g}") for value in values[kept].tolist()]
        cells = world.origins[states].tolist(), moves[made].tolist()
        return tuple(zip(previous, *cells, rounded, strict=True))


NO_COUNTS = Counts(np.zeros(0, np.int64), np.zeros(0), np.zeros(0))


def keys_of(trellis: Trellis, world: World, headed: bool) -> Keys:
    """For each edge, its state and its move in one number."""
    edges = trellis.edges
    states = edges["state"] if headed else world.arena.first[world.origins[edges["move"]]]
    return np.asarray(states.astype(np.int64) << 32 | edges["move"])


def summed(keys: Keys, made: Floats, expected: Floats) -> Counts:
    unique, places = np.unique(keys, return_inverse=True)
    sums = (np.bincount(places, values, len(unique)).astype(float) for values in (made, expected))
    return Counts(unique, *sums)


def counted(trellis: Trellis, keys: Keys, taken: Singles, base: Singles) -> Counts:
    """`taken` is the chance that each edge was, and `base` its chance under the base strategy."""
    sources = trellis.edges["source"]
    visits = np.bincount(sources, taken)[sources]
    kept = visits > 1e-6
    return summed(keys[kept], taken[kept].astype(float), (visits * base)[kept])


def factors(counts: Floats, imagined: float) -> Floats:
    """Where the base ignores the board, these give the chances of a Dirichlet posterior."""
    made, expected, visits = counts
    found: Floats = (made * visits / np.maximum(expected, 1e-9) + imagined) / (visits + imagined)
    return np.clip(found, 1e-4, 1e4)


def with_likings(trellis: Trellis, base: Singles, counts: Floats, imagined: float) -> Singles:
    """The habit's chance for each edge, from its row of `Counts.at`."""
    odds, sources = base * factors(counts, imagined), trellis.edges["source"]
    return np.asarray((odds / np.bincount(sources, odds)[sources]).astype(np.float32))


def scores(trellis: Trellis, taken: Singles, base: Singles, counts: Floats) -> Floats:
    """For each of IMAGINED, how well counts from other games foretell these moves."""
    some = taken > 1e-6
    foretold = (with_likings(trellis, base, counts, one)[some] for one in IMAGINED)
    return np.array([(taken[some] * np.log(one / base[some])).sum() for one in foretold], float)

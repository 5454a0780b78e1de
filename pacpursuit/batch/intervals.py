"""Standard errors and 95% intervals that hold in small batches, with rare and extreme games."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist

Interval = tuple[float, float]

Z = NormalDist().inv_cdf(0.975)
_FEW_DEGREES = (12.7062, 4.3027, 3.1824, 2.7764)  # t's 97.5% points, where the series is poor
_POISSON_LEAST = (0.0, 0.0513, 0.3554, 0.8177)  # the 5% points of a rate, given 0 to 3 events


@dataclass
class Mean:
    """Running sums. They are exact, unless a zone's price is no whole number."""

    count: int = 0
    total: float = 0
    squares: float = 0
    least: float = 0
    most: float = 0

    def add(self, value: float) -> None:
        self.least = min(self.least, value) if self.count else value
        self.most = max(self.most, value) if self.count else value
        self.count += 1
        self.total += value
        self.squares += value * value

    def agreeing(self) -> "Mean":
        """As many differences, all zero."""
        return Mean(self.count)

    @property
    def value(self) -> float | None:
        return self.total / self.count if self.count else None

    @property
    def error(self) -> float | None:
        if self.count < 2:
            return None
        spread = max(0, self.count * self.squares - self.total**2)
        return math.sqrt(spread / (self.count**2 * (self.count - 1)))


def clustered(parts: Sequence[Mean]) -> Mean:
    """One sample for each part, with the mean of all their values and a ratio's standard error."""
    found, parts = Mean(), [part for part in parts if part.count]
    count, total = sum(part.count for part in parts), sum(part.total for part in parts)
    for part in parts:
        found.add(total / count + (part.total - total / count * part.count) * len(parts) / count)
    if found.most - found.least < 1e-9:  # spare it rounding errors
        found.squares = found.total**2 / max(1, found.count)
    return found


def t_point(degrees: int) -> float:
    """The 97.5% point of Student's t, by the Cornish-Fisher series."""
    if degrees <= len(_FEW_DEGREES):
        return _FEW_DEGREES[degrees - 1]
    terms = (
        (Z**3 + Z) / 4,
        (5 * Z**5 + 16 * Z**3 + 3 * Z) / 96,
        (3 * Z**7 + 19 * Z**5 + 17 * Z**3 - 15 * Z) / 384,
        (79 * Z**9 + 776 * Z**7 + 1482 * Z**5 - 1920 * Z**3 - 945 * Z) / 92160,
    )
    return Z + sum(term / degrees**power for power, term in enumerate(terms, 1))


def mean_interval(mean: Mean) -> Interval | None:
    """Student's, with each end moved out as if one more game had been twice as extreme as any.

    Times and scores have long tails, which a small batch has often not met.
    """
    if mean.value is None or mean.error is None:
        return None
    ends = []
    for side, extreme in ((-1, mean.least), (1, mean.most)):
        wider = replace(mean)
        wider.add(extreme + side * max(1, round(abs(extreme - mean.value))))
        samples = [(one.value or 0, one.error or 0, one.count) for one in (mean, wider)]
        ends.append(side * max(side * at + t_point(n - 1) * error for at, error, n in samples))
    return ends[0], ends[1]


def rate_error(rate: float, trials: int) -> float:
    return math.sqrt(rate * (1 - rate) / trials)


def rate_interval(successes: float, trials: int) -> Interval:
    """Wilson's, with the mend of Brown, Cai and DasGupta where either outcome is very rare."""

    def least(count: float) -> float:
        half = Z * math.sqrt(count * (trials - count) / trials + Z**2 / 4)
        wilson = (count + Z**2 / 2 - half) / (trials + Z**2)
        rare = count < len(_POISSON_LEAST)
        return min(wilson, _POISSON_LEAST[int(count)] / trials) if rare else wilson

    return max(0.0, least(successes)), min(1.0, 1 - least(trials - successes))


def paired_rate_error(gaps: Mean) -> float:
    """Bonett and Price's: as if one more game had gone each way."""
    count = gaps.count + 2
    return math.sqrt(((gaps.squares + 2) / count - (gaps.total / count) ** 2) / count)


def paired_rate_interval(gaps: Mean) -> Interval:
    middle, half = gaps.total / (gaps.count + 2), t_point(gaps.count + 1) * paired_rate_error(gaps)
    return max(-1.0, middle - half), min(1.0, middle + half)

"""Running sums for each pairing, in whole numbers, so that no order of adding can change them."""

import math
from collections import Counter
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any

from pacpursuit.batch.plan import Plan
from pacpursuit.batch.results import WINS, Result, has_shortest
from pacpursuit.world.layout import DOT

Row = dict[str, Any]

Z = NormalDist().inv_cdf(0.975)
RATES = ("capture_rate", "win_rate", "shortest_rate")
MEANS = ("capture_time", "mean_ticks", "cost", "score")
COMPARED = ("capture_rate", "win_rate", "mean_ticks", "cost", "score")


@dataclass
class Mean:
    count: int = 0
    total: int = 0
    squares: int = 0

    def add(self, value: int) -> None:
        self.count += 1
        self.total += value
        self.squares += value * value

    @property
    def value(self) -> float | None:
        return self.total / self.count if self.count else None

    @property
    def error(self) -> float | None:
        if self.count < 2:
            return None
        spread = self.count * self.squares - self.total**2
        return math.sqrt(spread / (self.count**2 * (self.count - 1)))


def rate_error(rate: float, trials: int) -> float:
    return math.sqrt(rate * (1 - rate) / trials)


def normal_interval(mean: float | None, error: float | None) -> tuple[float | None, float | None]:
    """The 95% interval for a mean."""
    return (None, None) if mean is None or error is None else (mean - Z * error, mean + Z * error)


def wilson(successes: int, trials: int) -> tuple[float, float]:
    """The 95% score interval for a rate."""
    middle = (successes + Z**2 / 2) / (trials + Z**2)
    half = Z * math.sqrt(successes * (trials - successes) / trials + Z**2 / 4) / (trials + Z**2)
    return (middle - half if successes else 0.0), (middle + half if successes < trials else 1.0)


@dataclass
class Sums:
    """One pairing's games so far."""

    means: dict[str, Mean] = field(default_factory=lambda: {name: Mean() for name in RATES + MEANS})
    gaps: dict[str, Mean] = field(default_factory=lambda: {name: Mean() for name in COMPARED})
    latest: dict[str, int] = field(default_factory=dict)
    capture_times: Counter[int] = field(default_factory=Counter)
    true_draws: list[Mean] = field(default_factory=list)  # by tick


class Tally:
    """Takes results in the order of `Plan.tasks`."""

    def __init__(self, plan: Plan, sees_all: list[bool], foresight: list[bool]) -> None:
        self.plan, self._sees_all, self._foresight = plan, sees_all, foresight
        self.sums = [Sums() for _ in plan.pairings]
        self.games = 0

    def add(self, result: Result) -> None:
        pairing, sums = self.plan.pairings[result.task.pairing], self.sums[result.task.pairing]
        captured = result.outcome == "captured"
        sums.latest = values = {
            "capture_rate": captured,
            "win_rate": result.outcome in WINS,
            "mean_ticks": result.ticks,
            "cost": result.cost,
        }
        if captured:
            values["capture_time"] = result.ticks
            sums.capture_times[result.ticks] += 1
        if has_shortest(pairing.scenario):
            values["shortest_rate"] = result.shortest
        if DOT in pairing.scenario.mazes[0].tiles:
            values["score"] = result.score
        for name, value in values.items():
            sums.means[name].add(value)
            if name in COMPARED and pairing.baseline is not None:
                sums.gaps[name].add(value - self.sums[pairing.baseline].latest[name])
        sums.true_draws += [Mean() for _ in result.true_draws[len(sums.true_draws) :]]
        for mean, letter in zip(sums.true_draws, result.true_draws, strict=False):
            mean.add(letter == "y")
        self.games += 1

    def rows(self) -> list[Row]:
        """docs/experiments.md describes the fields."""
        return [self._row(index) for index in range(len(self.sums))]

    def _row(self, index: int) -> Row:
        pairing, sums = self.plan.pairings[index], self.sums[index]
        row: Row = {
            "scenario": pairing.scenario.name,
            "ghosts": pairing.ghosts.label,
            "evader": pairing.evader.label,
            "sees_all": self._sees_all[index],
            "seed": self.plan.seed,
            "games": sums.means["cost"].count,
        }
        for name, mean in sums.means.items():
            value, error = mean.value, mean.error
            interval = normal_interval(value, error)
            if name in RATES and value is not None:
                error, interval = rate_error(value, mean.count), wilson(mean.total, mean.count)
            row |= {name: value, f"{name}_se": error}
            row[f"{name}_low"], row[f"{name}_high"] = interval
        row["baseline_row"] = pairing.baseline
        for name, gap in sums.gaps.items():
            row |= {f"{name}_diff": gap.value, f"{name}_diff_se": gap.error}
        return row | {"foresight": self._foresight[index]}

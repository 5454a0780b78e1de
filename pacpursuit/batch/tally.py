"""Running sums for each pairing, added in playing order, so that `--jobs` cannot change them."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pacpursuit.batch import intervals
from pacpursuit.batch.intervals import Interval, Mean, mean_interval, paired_rate_interval
from pacpursuit.batch.plan import Plan
from pacpursuit.batch.results import Result, has_shortest
from pacpursuit.game.frame import WINS
from pacpursuit.world.layout import DOT
from pacpursuit.world.rules import ESCAPE_COST

Row = dict[str, Any]
Uncertainty = tuple[float | None, Interval | None]  # a standard error, and a 95% interval

RATES = ("capture_rate", "win_rate", "shortest_rate")
MEANS = ("capture_time", "mean_ticks", "cost", "score", "board_score")
COMPARED = ("capture_rate", "win_rate", "mean_ticks", "cost", "score", "board_score")
LATER = ("scans", "dashes", "price")  # means too, whose columns come last


class Privileges(NamedTuple):
    """What a pairing's players are told beyond the rules."""

    sees_all: bool
    foresight: bool
    knew_goal: bool | None  # None where there is no goal
    can_trick: bool  # whether tricks score against these ghosts


@dataclass
class Sums:
    """One pairing's games so far."""

    means: dict[str, Mean] = field(default_factory=lambda: defaultdict(Mean))
    gaps: dict[str, Mean] = field(default_factory=lambda: defaultdict(Mean))
    latest: dict[str, float] = field(default_factory=dict)
    places: list["Sums"] = field(default_factory=list)  # the games at each place in a series
    series: list["Sums"] = field(default_factory=list)
    zone_captures: Counter[int] = field(default_factory=Counter)
    capture_times: Counter[int] = field(default_factory=Counter)
    true_draws: list[Mean] = field(default_factory=list)  # by tick

    def add(self, values: dict[str, float], baseline: dict[str, float]) -> None:
        self.latest = values
        for name, value in values.items():
            self.means[name].add(value)
            if name in baseline:
                self.gaps[name].add(value - baseline[name])

    def by_series(self) -> "Sums":
        """With a series for each sample, since its games are not independent."""
        found = Sums()
        for kind in ("means", "gaps"):
            for name in getattr(self, kind):
                parts = [getattr(one, kind)[name] for one in self.series]
                getattr(found, kind)[name] = intervals.clustered(parts)
        return found


class Tally:
    """Takes results in the order of `Plan.tasks`."""

    def __init__(self, plan: Plan, privileges: list[Privileges]) -> None:
        self.plan, self._privileges = plan, privileges
        self.sums = [Sums() for _ in plan.pairings]
        self.games = 0
        self.bounds: list[tuple[float, float | None]] = []  # a scenario's, and if it holds here

    def add(self, result: Result) -> None:
        pairing, sums = self.plan.pairings[result.task.pairing], self.sums[result.task.pairing]
        captured = result.outcome == "captured"
        values: dict[str, float] = {"capture_rate": captured, "win_rate": result.outcome in WINS}
        values |= {"mean_ticks": result.ticks, "cost": result.cost(pairing.scenario)}
        if pairing.scenario.rules.has_actions:
            values |= {"scans": result.scans, "dashes": result.dashes}
        if result.zone_captures:
            values["price"] = result.price(pairing.scenario)
            values["paid"] = values["price"] > 0
            sums.zone_captures.update(dict(enumerate(result.zone_captures)))
        if captured:
            values["capture_time"] = result.ticks
            sums.capture_times[result.ticks] += 1
        if has_shortest(pairing.scenario):
            values["shortest_rate"] = result.shortest
        if DOT in pairing.scenario.mazes[0].tiles:
            values["score"] = result.score
            can_trick = self._privileges[result.task.pairing].can_trick
            if (board := result.board_score if can_trick else result.score) is not None:
                values["board_score"] = board
        other = Sums() if pairing.baseline is None else self.sums[pairing.baseline]
        if self.plan.series:
            place = result.task.game % self.plan.series
            other = other.places[place] if other.places else other
            sums.places += [Sums()] * (place == len(sums.places))
            sums.series += [Sums()] * (place == 0)
            sums.places[place].add(values, other.latest)
            sums.series[-1].add(values, other.latest)
        sums.add(values, other.latest)
        sums.true_draws += [Mean() for _ in result.true_draws[len(sums.true_draws) :]]
        for mean, letter in zip(sums.true_draws, result.true_draws, strict=False):
            mean.add(letter == "y")
        self.games += 1

    def rows(self) -> list[Row]:
        """docs/experiments.md describes the fields."""
        return [self._row(index) for index in range(len(self.sums))]

    def _row(self, index: int) -> Row:
        pairing, games = self.plan.pairings[index], self.sums[index]
        sums = games.by_series() if self.plan.series else games
        row: Row = dict(zip(("scenario", "ghosts", "evader"), pairing.names, strict=True))
        row |= dict(pairing.swept) | {"sees_all": self._privileges[index].sees_all}
        row |= {"seed": self.plan.seed, "games": games.means["cost"].count}
        zones = pairing.scenario.mazes[0].zones
        dearest = max((zone.price for zone in zones), default=0.0)
        row |= _means(RATES + MEANS, sums, dearest)
        row |= {"baseline_row": pairing.baseline} | _gaps(sums, dearest)
        row |= self._privileges[index]._asdict()
        row["board_games"] = games.means["board_score"].count if row["score"] is not None else None
        # Last, so that the other columns of a CSV keep their places.
        row = dict(sorted(row.items(), key=lambda item: item[0].startswith("board_")))
        row |= _means(LATER, sums, dearest)
        for at, zone in enumerate(zones):
            row[f"captures_in_{zone.name}"] = games.zone_captures[at]
        # The gaps whose `_se` is not the sample's own.
        wider = (name for name in COMPARED if row[f"{name}_diff_se"] != sums.gaps[name].error)
        row["allowances"] = " ".join(f"{name}_diff" for name in wider)
        if self.bounds:
            row["bound"] = self.bounds[index][1]
        if self.plan.series:
            for name in RATES:  # the series' own spread, and not that of coins
                row[f"{name}_se"] = sums.means[name].error
            row["series"] = self.plan.series
            row["curve"] = [_point(at, one, dearest) for at, one in enumerate(games.places)]
        return row


def _point(place: int, sums: Sums, dearest: float) -> Row:
    """The games at one place in their series."""
    point: Row = {"place": place, "games": sums.means["cost"].count}
    return point | _means(RATES + MEANS + LATER, sums, dearest) | _gaps(sums, dearest)


def _means(names: tuple[str, ...], sums: Sums, dearest: float) -> Row:
    row: Row = {}
    for name in names:
        row |= _fields(name, sums.means[name].value, *_uncertainty(name, sums.means, dearest))
    return row


def _gaps(sums: Sums, dearest: float) -> Row:
    row: Row = {}
    for name in COMPARED:
        uncertainty = _gap_uncertainty(name, sums.gaps, dearest)
        row |= _fields(f"{name}_diff", sums.gaps[name].value, *uncertainty)
    return row


def _fields(name: str, value: float | None, error: float | None, interval: Interval | None) -> Row:
    low, high = interval or (None, None)
    return {name: value, f"{name}_se": error, f"{name}_low": low, f"{name}_high": high}


def _uncertainty(name: str, means: dict[str, Mean], dearest: float = 0) -> Uncertainty:
    mean = means[name]
    if name in RATES and mean.value is not None:
        return intervals.rate_error(min(1.0, mean.value), mean.count), _rate_interval(mean)
    interval = mean_interval(means["mean_ticks" if name == "cost" else name])
    if interval and name == "cost":
        interval = _with_escapes(interval, _rate_interval(means["win_rate"]))
    if interval and dearest and name in ("cost", "price"):
        rest = interval if name == "cost" else (0.0, 0.0)
        interval = _with_prices(rest, means["price"], _rate_interval(means["paid"]), dearest)
    return mean.error, interval and (max(0.0, interval[0]), interval[1])


def _gap_uncertainty(name: str, gaps: dict[str, Mean], dearest: float = 0) -> Uncertainty:
    gap, wins = gaps[name], gaps["win_rate"]
    if gap.error is None:
        return None, None
    # Where no game differed, the spread is unknown and not zero.
    error = gap.error or intervals.paired_rate_error(gap.agreeing())
    if name in RATES:
        return error, paired_rate_interval(gap)
    interval = mean_interval(gaps["mean_ticks" if name == "cost" else name])
    if interval and name == "cost":
        interval = _with_escapes(interval, paired_rate_interval(wins))
        if dearest and gaps["price"].count:
            paid = paired_rate_interval(gaps["paid"])
            interval = _with_prices(interval, gaps["price"], paid, dearest)
        if not wins.error:
            escapes = ESCAPE_COST * intervals.paired_rate_error(wins.agreeing())
            error = math.hypot(gap.error, escapes)
    return error, interval


def _with_escapes(ticks: Interval, wins: Interval) -> Interval:
    """Cost, from its two parts. Escapes are rare and dear, so a sample's spread says too little."""
    return ticks[0] + ESCAPE_COST * wins[0], ticks[1] + ESCAPE_COST * wins[1]


def _with_prices(rest: Interval, prices: Mean, paid: Interval, dearest: float) -> Interval:
    """A capture in a zone is rare and dear too."""
    low, high = mean_interval(prices) or (0.0, 0.0)
    return rest[0] + min(low, dearest * paid[0]), rest[1] + max(high, dearest * paid[1])


def _rate_interval(mean: Mean) -> Interval:
    return intervals.rate_interval(min(mean.total, mean.count), mean.count)

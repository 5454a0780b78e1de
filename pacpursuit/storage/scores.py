"""High scores and hunts: their records, their tables and their file."""

from collections.abc import Iterable
from statistics import fmean
from typing import Any

from pydantic import Field

from pacpursuit.storage.migrations.scores import upgraded_scores
from pacpursuit.storage.store import Store
from pacpursuit.support import Warn
from pacpursuit.support.folders import home_folder
from pacpursuit.support.validation import Model, Text, validate, within

SCORES_FORMAT = 5
FULL_STRENGTH = "full strength"  # in place of a difficulty
NEAR_PAR = 1.25
KEPT = 10  # for each maze, difficulty and ghosts


class Score(Model):
    maze: Text
    difficulty: Text
    ghosts: Text
    score: int = Field(ge=0)
    level: int = Field(ge=1)
    outcome: Text
    seed: int = Field(ge=0)
    date: Text
    retired: bool = False  # set in a game that has changed since, so its table comes last

    @property
    def table(self) -> tuple[str, str, str]:
        return self.maze, self.difficulty, self.ghosts


def _by_table(scores: Iterable[Score]) -> dict[tuple[str, str, str], list[Score]]:
    tables: dict[tuple[str, str, str], list[Score]] = {}
    for score in sorted(scores, key=lambda score: (score.retired, score.table, -score.score)):
        tables.setdefault(score.table, []).append(score)
    return tables


class Hunt(Model):
    maze: Text
    difficulty: Text
    outcome: Text
    cost: float = Field(ge=0)
    tts_cost: float | None = Field(ge=0)  # on the same seed; None if the hunt was left first
    hints: int = Field(ge=0)
    seed: int = Field(ge=0)
    date: Text

    @property
    def stars(self) -> int:
        """One for a capture, two for one near par, and three for par with no hint."""
        if self.outcome != "captured" or self.tts_cost is None:
            return 0
        near, met = self.cost <= NEAR_PAR * self.tts_cost, self.cost <= self.tts_cost
        return 1 + near + (met and not self.hints)


def starred(stars: int) -> str:
    return ("★" * stars).ljust(3, "·")


HUNT_HEADINGS = ("hunts", "games", "your cost", "par", "with hints", "left early", "best")


def hunt_rows(hunts: Iterable[Hunt]) -> list[dict[str, Any]]:
    """For each maze and difficulty. The costs are means over the games that were finished."""
    tables: dict[tuple[str, str], list[Hunt]] = {}
    for hunt in hunts:
        tables.setdefault((hunt.maze, hunt.difficulty), []).append(hunt)
    rows = []
    for (maze, difficulty), played in sorted(tables.items()):
        done = [hunt for hunt in played if hunt.tts_cost is not None]
        cost = fmean(hunt.cost for hunt in done) if done else None
        tts_cost = fmean(hunt.tts_cost or 0 for hunt in done) if done else None
        hinted, left = sum(hunt.hints > 0 for hunt in done), len(played) - len(done)
        row = {"maze": maze, "difficulty": difficulty, "games": len(done), "cost": cost}
        row |= {"tts_cost": tts_cost, "with_hints": hinted, "left_early": left}
        rows.append(row | {"stars": max(hunt.stars for hunt in played)})
    return rows


def hunt_cells(row: dict[str, Any]) -> list[str]:
    """Under HUNT_HEADINGS."""
    name = f"{row['maze']}, {row['difficulty']}".replace(f", {FULL_STRENGTH}", "")
    costs = ("-" if row[key] is None else f"{row[key]:.1f}" for key in ("cost", "tts_cost"))
    counts = (str(row[key]) for key in ("with_hints", "left_early"))
    return [name, str(row["games"]), *costs, *counts, starred(row["stars"])]


class _Kept(Model):
    scores: tuple[Score, ...] = ()
    hunts: tuple[Hunt, ...] = ()


def read_scores(warn: Warn) -> dict[tuple[str, str, str], list[Score]]:
    """Each table of scores, best first."""
    return _by_table(_store(warn).read().scores)


def read_hunts(warn: Warn) -> tuple[Hunt, ...]:
    return _store(warn).read().hunts


def add_score(score: Score, warn: Warn) -> int | None:
    """Save a score, and return its place from 1, or None if it does not make its table."""

    def with_it(kept: _Kept) -> _Kept:
        tables = _by_table([*kept.scores, score]).values()
        best = tuple(one for table in tables for one in table[:KEPT])
        return _Kept(scores=best, hunts=kept.hunts)

    kept = _store(warn).update(with_it) or _Kept()
    places = enumerate(_by_table(kept.scores).get(score.table, ()), 1)
    return next((place for place, entry in places if entry is score), None)


def add_hunt(hunt: Hunt, warn: Warn) -> None:
    _store(warn).update(lambda kept: _Kept(scores=kept.scores, hunts=(*kept.hunts, hunt)))


def _store(warn: Warn) -> Store[_Kept]:
    def parse(data: dict[str, Any], version: int) -> _Kept:
        return validate(_Kept, upgraded_scores(data, version), within("scores"))

    path = home_folder() / "scores.json"
    return Store(path, "scores", SCORES_FORMAT, parse, _Kept.model_dump, _Kept(), warn)

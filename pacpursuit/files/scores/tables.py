"""A high score or a hunt, and the table that it goes in."""

from collections.abc import Iterable
from statistics import fmean
from typing import Any

from pydantic import Field, ValidationInfo, field_validator

from pacpursuit.game.scenario import EDITION
from pacpursuit.support.validation import Model, Text

OLD = (" (old difficulties)", " (old ghosts)")  # for each edition before this one
FULL_STRENGTH = "full strength"  # in place of a difficulty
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
    edition: int = Field(default=EDITION, ge=1)  # of its difficulty

    @field_validator("edition")
    @classmethod
    def _dates_only_a_difficulty(cls, edition: int, info: ValidationInfo) -> int:
        return EDITION if info.data.get("difficulty", "").startswith(FULL_STRENGTH) else edition

    @property
    def table(self) -> tuple[str, str, str]:
        return self.maze, self.difficulty + "".join(OLD[self.edition - 1 :][:1]), self.ghosts


def by_table(scores: list[Score]) -> dict[tuple[str, str, str], list[Score]]:
    """Each table of scores, best first. Those of old difficulties come last."""
    tables: dict[tuple[str, str, str], list[Score]] = {}
    for score in sorted(scores, key=lambda score: (-score.edition, score.table, -score.score)):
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


HUNT_HEADINGS = ("hunts", "games", "your cost", "computer", "with hints", "left early")


def hunt_rows(hunts: Iterable[Hunt]) -> list[dict[str, Any]]:
    """For each maze and difficulty. The costs are means over the games that were finished."""
    tables: dict[tuple[str, str], list[Hunt]] = {}
    for hunt in hunts:
        tables.setdefault((hunt.maze, hunt.difficulty), []).append(hunt)
    rows = []
    for (maze, difficulty), played in sorted(tables.items()):
        done = [hunt for hunt in played if hunt.tts_cost is not None]
        rows.append(
            {
                "maze": maze,
                "difficulty": difficulty,
                "games": len(done),
                "cost": fmean(hunt.cost for hunt in done) if done else None,
                "tts_cost": fmean(hunt.tts_cost or 0 for hunt in done) if done else None,
                "with_hints": sum(hunt.hints > 0 for hunt in done),
                "left_early": len(played) - len(done),
            }
        )
    return rows


def hunt_cells(row: dict[str, Any]) -> list[str]:
    """Under HUNT_HEADINGS."""
    name = f"{row['maze']}, {row['difficulty']}".replace(f", {FULL_STRENGTH}", "")
    costs = ("-" if row[key] is None else f"{row[key]:.1f}" for key in ("cost", "tts_cost"))
    return [name, str(row["games"]), *costs, str(row["with_hints"]), str(row["left_early"])]

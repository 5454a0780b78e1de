"""A high score, and the table that it competes in."""

from pydantic import Field, ValidationInfo, field_validator

from pacpursuit.files.scenarios.catalogue import EDITION
from pacpursuit.support.validation import Model, Text

OLD = " (old difficulties)"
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
        return self.maze, self.difficulty + OLD * (self.edition < EDITION), self.ghosts


def by_table(scores: list[Score]) -> dict[tuple[str, str, str], list[Score]]:
    """Each table of scores, best first. Those of old difficulties come last."""
    tables: dict[tuple[str, str, str], list[Score]] = {}
    for score in sorted(scores, key=lambda score: (-score.edition, score.table, -score.score)):
        tables.setdefault(score.table, []).append(score)
    return tables

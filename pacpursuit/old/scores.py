"""High scores of format 1."""

from pacpursuit.files.scores.tables import Score


def from_format_1(score: Score) -> Score:
    """It names no edition, as there was only the first."""
    return Score.model_validate(score.model_dump() | {"edition": 1})

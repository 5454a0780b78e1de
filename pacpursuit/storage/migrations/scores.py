"""Scores of an arcade that has changed since go in tables of their own."""

from typing import Any

_SUFFIXES = {1: " (old difficulties)", 2: " (old ghosts)"}  # by the edition that a score named


def upgraded_scores(data: dict[str, Any], version: int) -> dict[str, Any]:
    scores = data.get("scores")
    for score in scores if version < 5 and isinstance(scores, list) else ():
        if isinstance(score, dict) and isinstance(difficulty := score.get("difficulty"), str):
            edition = score.pop("edition", 1 if version == 1 else None)
            suffix = _SUFFIXES[edition] if edition in (1, 2) else " (before decoys)"
            if not (difficulty.startswith("full strength") or score.get("retired")):
                score |= {"difficulty": difficulty + suffix, "retired": True}
    return data

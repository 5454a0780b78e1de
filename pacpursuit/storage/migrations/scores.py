"""Before format 4, a score named the edition of the arcade that it was set in."""

from typing import Any

_SUFFIXES = {1: " (old difficulties)", 2: " (old ghosts)"}


def upgraded_scores(data: dict[str, Any], version: int) -> dict[str, Any]:
    scores = data.get("scores")
    for score in scores if version < 4 and isinstance(scores, list) else ():
        if isinstance(score, dict) and isinstance(difficulty := score.get("difficulty"), str):
            edition = score.pop("edition", 1 if version == 1 else None)
            if edition in (1, 2) and not difficulty.startswith("full strength"):
                score |= {"difficulty": difficulty + _SUFFIXES[edition], "retired": True}
    return data

"""A scenario file of format 1 could ask for an earlier edition of the arcade game.

The first has the plain mazes and no tricks. Both have other difficulties, and theories that were
written by hand. All of that can be said in today's settings.
"""

import re
from collections.abc import Callable
from typing import Any

from pacpursuit.support import Warn, quoted

Data = dict[str, Any]
_KEYS = ("ghost_speed", "frightened_speed", "vision", "release_ticks", "effort", "pellet_ticks")
_DIFFICULTIES: dict[tuple[int, str], tuple[float, ...]] = {
    (1, "easy"): (0.6, 0.35, 2, 40, 0.25),
    (1, "normal"): (0.88, 0.58, 4, 16, 1.0),
    (1, "hard"): (0.94, 0.6, 5, 10, 1.0),
    (1, "nightmare"): (1.0, 0.8, 8, 2, 1.0),
    (2, "easy"): (0.7, 0.4, 1, 24, 0.25, 32),
    (2, "normal"): (0.87, 0.6, 2, 10, 1.0, 18),
    (2, "hard"): (0.9, 0.65, 2, 6, 1.0, 15),
    (2, "nightmare"): (0.98, 0.7, 3, 4, 1.0, 15),
}
BEFORE_DECOYS = {"decoys": 0, "most_chain": 1, "habit_points": 0}
_KINDS = ("wanderer", "coward", {"kind": "forager", "drift": 0.8}, "rusher", "hunter", "hider")


def upgraded_scenario(data: Any, source_of: Callable[[Any], Any], note: Warn) -> Any:
    """`source_of` reads today's settings, and finds their world. Raises ValueError."""
    if not isinstance(data, dict) or str(data.get("version") or 1) != "1":
        return data
    data = {key: value for key, value in data.items() if value is not None}
    if isinstance(data.get("ghosts"), str):
        data["ghosts"] = without_hedge(data["ghosts"])
    if "version" in data and "edges" in data:
        data.setdefault("match_case", False)
    if (edition := str(data.pop("edition", "")).strip()) not in ("", "1", "2", "3"):
        raise ValueError(f"`edition` was 1, 2 or 3, and not {quoted(edition)}")
    if edition == "3" or not (edition or re.fullmatch(r"\s*[\w-]+\s*", str(data.get("maze", "")))):
        return data
    source = source_of(data)
    settings, drawing = source.settings, source.drawing
    has_goal = {goal.lower() for goal in settings.goal} - {"none"}
    has_goal = has_goal if settings.goal else drawing and drawing.count("X")
    rules = settings.rules or ("grid" if has_goal else "arcade")
    arcade = bool(drawing and drawing.count(".")) and rules == "arcade"
    cells = [*(settings.start or ()), *(settings.prior_start or ()), *settings.pursuer_starts]
    cells += [cell for region in settings.regions for cell in region]
    if not edition and arcade and source.arcade_drawing and any(map(str.isdigit, cells)):
        edition = "1"  # the only one in which cells had those numbers
        note("it numbers its cells as format 1 did, on the plain maze; `version: 2` means today's")
    if edition == "1" and arcade and source.arcade_drawing:
        data |= {"maze": "\n".join(drawing.rows)}
    difficulty = settings.difficulty or "normal" * arcade
    unsaid = settings_of_edition(int(edition), arcade, difficulty) if edition else {}
    return {key: unsaid[key] for key in unsaid.keys() - settings.model_fields_set} | data


def without_hedge(team: str) -> str:
    """`tts` had that option, which has had no effect since 0.4."""
    return re.sub(r"(?i):\s*hedge\s*=[^:]*", "", team)


def settings_of_edition(edition: int, arcade: bool, difficulty: str | None) -> Data:
    """Where they differ from today's defaults."""
    values = _DIFFICULTIES.get((edition, difficulty or ""), ())
    settings: Data = dict(zip(_KEYS, values, strict=False))
    if edition == 1 and difficulty:
        settings |= {"pellet_ticks": 40, "trick_points": 0} if arcade else {"pellet_ticks": 30}
    return settings | ({"hypotheses": _KINDS, **BEFORE_DECOYS} if arcade else {})

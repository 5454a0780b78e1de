"""The arcade game of 0.2 and before: the plain mazes, no tricks, and other difficulties."""

from dataclasses import replace

from pacpursuit.files.scenarios.catalogue import KNOBS, ladder
from pacpursuit.files.scenarios.request import Request
from pacpursuit.files.scenarios.settings import Settings

_DIFFICULTIES = ladder(
    KNOBS,
    easy=(0.6, 0.35, 2, 40, 0.25),
    normal=(0.88, 0.58, 4, 16, 1.0),
    hard=(0.94, 0.6, 5, 10, 1.0),
    nightmare=(1.0, 0.8, 8, 2, 1.0),
)
_ARCADE_PELLET_TICKS = 40


def is_meant(request: Request) -> bool:
    """Whether it is asked for, or cells are named by number: the arcade's mazes have more."""
    if "edition" in request.given or not request.plays_arcade_drawings:
        return request.settings.edition == 1
    labels = [cell for region in request.settings.regions for cell in region]
    for key in ("start", "prior_start", "pursuer_starts"):
        labels += request.labels(key)
    return any(label.strip().isdigit() for label in labels)


def convert(request: Request, notes: list[str]) -> Request:
    """The request, with this edition's defaults and mazes in place of today's."""
    settings = request.settings
    if "edition" not in request.given:
        notes.append(
            "cells are named by number, so it is played in edition 1, whose numbers those are; "
            "name them as in r3c5 for today's maze and difficulties"
        )
    pellet_ticks = _ARCADE_PELLET_TICKS if settings.rules == "arcade" else Settings().pellet_ticks
    knobs = _DIFFICULTIES.get(str(settings.difficulty), {})
    defaults = {"edition": 1, "trick_points": 0, "pellet_ticks": pellet_ticks, **knobs}
    unsaid = {key: value for key, value in defaults.items() if key not in request.given}
    return request._replace(
        source=replace(request.source, arcade_drawing=None),
        settings=settings.model_copy(update=unsaid),
    )

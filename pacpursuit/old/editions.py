"""Earlier editions of the arcade game.

The first has the plain mazes and no tricks. Both have other difficulties, and theories that were
written by hand.
"""

from dataclasses import replace

from pacpursuit.files.scenarios.catalogue import KNOBS, ladder
from pacpursuit.files.scenarios.presets import FORAGER_DRIFT
from pacpursuit.files.scenarios.request import Request
from pacpursuit.files.scenarios.settings import HypothesisKeys, Settings
from pacpursuit.game.scenario import EDITION

_DIFFICULTIES = {
    1: ladder(
        KNOBS,
        easy=(0.6, 0.35, 2, 40, 0.25),
        normal=(0.88, 0.58, 4, 16, 1.0),
        hard=(0.94, 0.6, 5, 10, 1.0),
        nightmare=(1.0, 0.8, 8, 2, 1.0),
    ),
    2: ladder(
        (*KNOBS, "pellet_ticks"),
        easy=(0.7, 0.4, 1, 24, 0.25, 32),
        normal=(0.87, 0.6, 2, 10, 1.0, 18),
        hard=(0.9, 0.65, 2, 6, 1.0, 15),
        nightmare=(0.98, 0.7, 3, 4, 1.0, 15),
    ),
}
_KINDS = ("wanderer", "coward", "forager", "rusher", "hunter", "hider")
_FIRST_PELLET_TICKS = 40


def as_meant(request: Request, notes: list[str]) -> Request:
    """Today's code sees only a request, whichever edition it is of."""
    edition = _meant_by(request)
    return convert(request, edition, notes) if edition else request


def _meant_by(request: Request) -> int | None:
    """The one asked for; or the first, if cells are named by number: later mazes have more."""
    if "edition" in request.given or not request.plays_arcade_drawings:
        return request.settings.edition if request.settings.edition < EDITION else None
    labels = [cell for region in request.settings.regions for cell in region]
    for key in ("start", "prior_start", "pursuer_starts"):
        labels += request.labels(key)
    return 1 if any(label.strip().isdigit() for label in labels) else None


def convert(request: Request, edition: int, notes: list[str]) -> Request:
    """The request, with that edition's defaults and mazes in place of today's."""
    settings, source = request.settings, request.source
    if "edition" not in request.given:
        notes.append(
            "cells are named by number, so it is played in edition 1, whose numbers those are; "
            "name them as in r3c5 for today's maze and difficulties"
        )
    defaults: dict[str, object] = {"edition": edition}
    defaults |= _DIFFICULTIES[edition].get(str(settings.difficulty), {})
    if arcade := settings.rules == "arcade":
        drifts = {"forager": FORAGER_DRIFT}
        defaults["hypotheses"] = tuple(
            HypothesisKeys(kind=kind, drift=drifts.get(kind)) for kind in _KINDS
        )
    if edition == 1:
        source = replace(source, arcade_drawing=None)
        pellet_ticks = _FIRST_PELLET_TICKS if arcade else Settings().pellet_ticks
        defaults |= {"trick_points": 0, "pellet_ticks": pellet_ticks}
    unsaid = {key: value for key, value in defaults.items() if key not in request.given}
    return request._replace(source=source, settings=settings.model_copy(update=unsaid))

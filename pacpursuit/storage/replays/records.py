"""A game as a table, with a row for each tick. docs/formats.md describes the columns."""

from collections.abc import Iterable, Iterator
from typing import Any

from pacpursuit.game.frame import Frame
from pacpursuit.game.scenario import Scenario


def records_of(scenario: Scenario, seed: int, frames: Iterable[Frame]) -> Iterator[dict[str, Any]]:
    names, life = scenario.hypotheses, 0
    for frame in frames:
        world, decision = scenario.world(frame.level), frame.decision
        life += "ready" in frame.events
        record: dict[str, Any] = {"game": seed, "tick": frame.tick, "level": frame.level}
        record |= {"life": life, "evader": world.name(frame.evader)}
        for number, (cell, mode) in enumerate(zip(frame.ghosts, frame.modes, strict=True), 1):
            record[f"ghost_{number}"] = world.name(cell)
            record[f"frightened_{number}"] = int(mode == "frightened")
        for key in ("seen", "heard", "tip", "score", "lives", "outcome"):
            record[key] = getattr(frame, key)
        if scenario.rules.decoys:
            record["noise"] = None if frame.noise is None else world.name(frame.noise)
        record["events"] = " ".join(frame.events)
        record |= {f"sensor_{name}": frame.readings.get(name) for name in world.sensors}
        assert frame.heat is not None
        record["likeliest"] = world.name(int(frame.heat.argmax()))
        record["heat_on_evader"] = float(frame.heat[frame.evader])
        record["draw"] = None if not decision or decision.draw is None else names[decision.draw]
        record["catch_chance"] = decision.catch_chance if decision else None
        yield record | {f"p_{name}": p for name, p in zip(names, frame.posterior, strict=True)}

"""`pacpursuit advise`."""

import argparse
import copy
import json
import time
from pathlib import Path
from typing import Any

import numpy as np

from pacpursuit.belief.belief import weigh
from pacpursuit.cli.loading import load_with_flags
from pacpursuit.cli.output import note, progress_bar
from pacpursuit.formats.tracks import Entry, read_log
from pacpursuit.game.plugins.reading import read_choice
from pacpursuit.game.tracker import Tracker
from pacpursuit.render.maps import heat_map
from pacpursuit.support import InputError, limits, plain
from pacpursuit.support.text import read_text

POLL_SECONDS, PLACES, SHOWN = 0.25, 5, 6  # the last is ticks of a path


def advise(arguments: argparse.Namespace) -> int:
    scenario = load_with_flags(arguments.scenario, arguments).scenario
    team = read_choice(arguments.ghosts or scenario.ghosts)
    log, last = _Log(arguments.log, Tracker(scenario, team, arguments.seed or 0, "number")), None
    while True:
        problem, before = None, len(log.entries)
        try:
            text = read_text(log.path, limits.GRAPH_BYTES)
            text = text[: text.rfind("\n") + 1] if arguments.follow else text  # a half-written row
            if text != last:
                last, before = text, -1
                log.read(text)
        except InputError as error:
            problem = error
        if log.entries and before != len(log.entries):
            with progress_bar():
                found = _advice(log)
            said = json.dumps(found) if arguments.format == "json" else _worded(found, log)
            print(said, flush=True)
        if not arguments.follow and (problem or not log.entries):
            raise problem or InputError(f"{plain(log.path)}: it has no rows; add one for the start")
        if not arguments.follow:
            return 0
        if problem and str(problem) != log.problem:
            note(f"{problem}; waiting for the log to change")
        log.problem = str(problem)
        time.sleep(POLL_SECONDS)


class _Log:
    """A tracker that has observed each row that has been read."""

    def __init__(self, path: Path, tracker: Tracker) -> None:
        self.path, self.tracker, self._fresh = path, tracker, copy.copy(tracker)
        self.entries, self.problem = list[Entry](), ""

    def read(self, text: str) -> None:
        count = 0
        for count, entry in enumerate(read_log(self.tracker.scenario, text, plain(self.path)), 1):
            if count > len(self.entries):
                self._add(entry)
            elif entry[1:] != self.entries[count - 1][1:]:
                count = 0
                break
        if count < len(self.entries):  # an earlier row has been mended
            self.tracker, self.entries = copy.copy(self._fresh), []
            self.read(text)

    def _add(self, entry: Entry) -> None:
        try:
            _observe(copy.copy(self.tracker), self.entries[-1:], entry)  # a trial, to lose nothing
        except InputError as error:
            raise InputError(f"{plain(self.path)}, line {entry.line}: {error}") from None
        if _observe(self.tracker, self.entries[-1:], entry):
            note(f"{plain(self.path)}, line {entry.line}: no theory fits, so all start afresh")
        self.entries.append(entry)


def _observe(tracker: Tracker, before: list[Entry], entry: Entry) -> bool:
    """On ticks with no row, nothing is sensed, and units make for where they next are."""
    world, was = tracker.world, tracker.last.ghosts if tracker.last else (None,) * len(entry.ghosts)
    cells: Any = [old if new is None else new for old, new in zip(was, entry.ghosts, strict=False)]
    if None in cells:
        raise InputError("the first row needs each unit's place")
    same_life = bool(before) and before[0].life == entry.life
    ticks = entry.tick - before[0].tick if same_life else 1
    if not 0 < ticks <= limits.TICKS:
        raise InputError(f"tick {entry.tick} cannot follow tick {before[0].tick}")
    for left in range(ticks - 1, 0, -1):
        assert tracker.last is not None
        now = [
            min(world.moves(cell), key=lambda at: max(left, world.distance(at, end, ghost=True)))
            for cell, end in zip(tracker.last.ghosts, cells, strict=True)
        ]
        tracker.observe(now)
    earlier = tracker.belief
    belief = tracker.observe(cells, **entry.sensed, new_life=bool(before) and not same_life)
    last = tracker.last if belief.restarted and same_life else None
    if last and earlier and not weigh(last, earlier.reachable)[1].any():
        raise InputError("no evader can have done that, given the rows before it")
    return belief.restarted


def _advice(log: _Log) -> dict[str, Any]:
    tracker, world, decision = log.tracker, log.tracker.world, log.tracker.advise()
    assert tracker.belief is not None and tracker.last is not None
    name, belief, goals = tracker.world.name, tracker.belief, dict[str, float]()
    for one, chance in zip(belief.prior.hypotheses, belief.posterior.tolist(), strict=True):
        if where := " or ".join(map(name, one.goals)):
            goals[where] = goals.get(where, 0.0) + chance
    units = [
        {"unit": at + 1, "at": name(cell), "move": name(path[0]), "path": [*map(name, path)]}
        | {"role": decision.roles[at] if decision.roles else None}
        for at, (cell, path) in enumerate(zip(tracker.last.ghosts, decision.paths, strict=True))
    ]
    nodes = np.bincount([*map(world.layout.nearest_node, range(world.size))], belief.heat)
    places = {name(at): nodes[at] for at in np.argsort(-nodes, kind="stable")[:PLACES] if nodes[at]}
    goals = dict(sorted(goals.items(), key=lambda pair: -pair[1]))
    found = {"tick": log.entries[-1].tick, "units": units, "catch_chance": decision.catch_chance}
    return found | {"places": places, "goals": goals}


def _worded(found: dict[str, Any], log: _Log) -> str:
    tracker, lines = log.tracker, [f"After tick {found['tick']}:"]
    assert tracker.belief is not None and tracker.last is not None
    layout = tracker.world.layout
    for unit, path in zip(found["units"], tracker.advise().paths, strict=True):
        stays = unit["move"] == unit["at"]
        order = "scan" if unit["role"] == "scan" else "stay" if stays else f"go to {unit['move']}"
        nodes = (layout.label(layout.nearest_node(cell)) for cell in path[1:SHOWN])
        later = [*dict.fromkeys([unit["move"], *nodes])][1:]
        order += f"; then {', '.join(later)}" * bool(later)
        lines.append(f"  Unit {unit['unit']}, at {unit['at']}: {order}")
    for title, key in (("Likeliest places", "places"), ("Goals", "goals")):
        chances = [f"{name} {chance:.0%}" for name, chance in found[key].items()][:PLACES]
        lines += [f"{title}: {', '.join(chances)}"] * bool(chances)
    drawn = heat_map(tracker.world, tracker.belief.heat, tracker.last.ghosts)
    return "\n".join([*map(plain, lines), *drawn])

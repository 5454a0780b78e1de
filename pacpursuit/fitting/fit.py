"""`fit`: from recorded games to a file of hypotheses, with a score on games left out."""

import json
import math
import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.strategy import Strategy
from pacpursuit.fitting.mixtures import Fitter, log_chance, track_of
from pacpursuit.fitting.tracks import Recorded
from pacpursuit.formats.hypothesis_files import HYPOTHESES_FORMAT
from pacpursuit.game.scenario import Scenario
from pacpursuit.scenario.chances import named_likings
from pacpursuit.support import InputError, Warn, limits, report
from pacpursuit.support.saving import saving
from pacpursuit.world import Goals, Layout

LEFT_OUT = 5  # one game in this many is kept for the score
USUAL_STYLES = (1, 2, 3)
KIND = "fit"  # of file, for `saving`


@dataclass(frozen=True)
class Fit:
    """Give it to `load_scenario` as `hypotheses`."""

    hypotheses: list[dict[str, Any]]
    switch: float
    games: int
    moves: int
    games_left_out: int
    prior_bits: float | None  # a move, on the games left out; None with only one game
    fitted_bits: float | None

    @property
    def settings(self) -> dict[str, Any]:
        """Private."""
        return {"slip": 0.0, "switch": self.switch, "hypotheses": self.hypotheses}

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """As YAML, or as JSON if the name ends so."""
        data = {"version": HYPOTHESES_FORMAT, **self.settings}
        text = yaml.safe_dump(data, sort_keys=False, default_flow_style=None, allow_unicode=True)
        with saving(Path(path), KIND, overwrite) as file:
            file.write((json.dumps(data) if str(path).endswith(".json") else text).encode())


def fit_tracks(scenario: Scenario, games: list[Recorded], styles: int | None, note: Warn) -> Fit:
    """The hypotheses are fitted to every game. The score is of a fit that left some out."""
    if not games:
        need = "a game needs the evader's cell on two ticks, not far apart"
        raise InputError(f"the tracks hold no move: {need}")
    left_out = set(range(len(games))[min(LEFT_OUT, len(games)) - 1 :: LEFT_OUT]) - {0}
    goal_sets, tracks, world = _goal_sets(scenario, games, note), [], scenario.world()
    for number, game in enumerate(games):
        report("Following the tracks", number, len(games))
        tracks += [track_of(number, life) for life in game.lives(_ending(game, goal_sets))]

    def fitter(without: set[int]) -> Fitter:
        kept = [game for at, game in enumerate(games) if at not in without]
        known = _goal_sets(scenario, kept, lambda _: None)
        chosen = [track for track in tracks if track.game not in without]
        # Styles that switch would also switch goals.
        return Fitter(chosen, known or [()], 0 if known else scenario.prior.switch)

    counts, bits = (styles,) if styles else USUAL_STYLES, list[float | None]([None, None])
    first, whole = fitter(left_out), fitter(set())
    mixture = first.best_mixture(counts)
    if left_out:
        scored = [games[at] for at in sorted(left_out)]
        own, fitted = (_bits(one, scored) for one in (scenario.prior, first.prior(mixture, world)))
        if fitted > own:
            note("on the games left out, the fit is worse than the prior that the scenario has")
        same, bits = first.goal_sets == whole.goal_sets, [own, fitted]
        unscored = mixture._replace(log_evidence=-math.inf)
        mixture = whole.improved(unscored) if same else whole.best_mixture(counts)
    if lost := whole.unexplained(mixture):
        why = "that pass through every goal, or their own, and go on"
        note(f"left out {len(lost):,} game(s) {why}")
    hypotheses = [_written(one, world.layout) for one in whole.prior(mixture, world).hypotheses]
    used = [game for at, game in enumerate(games) if at not in lost]
    moves = sum(game.moves for game in used)
    return Fit(hypotheses, whole.switch, len(used), moves, len(left_out), *bits)


def _goal_sets(scenario: Scenario, games: Sequence[Recorded], note: Warn) -> list[Goals]:
    """Those that the ghosts expect, cells escaped by, and cells where most tracks there end."""
    expected = [*dict.fromkeys(one.goals for one in scenario.prior.hypotheses if one.goals)]
    if not (expected or scenario.goals):
        return []
    ends = Counter(game.path[-1] for game in games if game.escaped is not False)
    passed = Counter(cell for game in games for cell in set(game.path[:-1]) - {game.path[-1]})
    sure = {game.path[-1] for game in games if game.escaped}
    reached = [
        goals
        for cell, count in ends.most_common()
        if cell in sure or count > max(1, passed[cell])
        for goals in [one for one in expected if cell in one] or [(cell,)]
    ]
    crossed = [one for one in expected if sum(passed[goal] - ends[goal] for goal in one) > 0]
    goal_sets = [*dict.fromkeys(reached + [one for one in expected if one not in crossed])]
    for dropped, why in (
        ([one for one in crossed if one not in reached], "that tracks mostly pass through"),
        (goal_sets[limits.HYPOTHESES :], f"past the limit of {limits.HYPOTHESES} hypotheses"),
    ):
        if dropped:
            names = ", ".join("/".join(map(scenario.world().name, one[:4])) for one in dropped[:8])
            note(f"left out {len(dropped):,} goal(s) {why}: {names}")
    return goal_sets[: limits.HYPOTHESES]


def _ending(game: Recorded, goal_sets: list[Goals]) -> int | None:
    on_goal = any(game.path[-1] in goals for goals in goal_sets)
    return game.path[-1] if on_goal and game.escaped is not False else None


def _bits(prior: Prior, games: Sequence[Recorded]) -> float:
    total = 0.0
    for done, game in enumerate(games):
        report("Scoring", done, len(games))
        total += sum(log_chance(prior, life) for life in game.lives(None))
    return -total / math.log(2) / sum(game.moves for game in games)


def _written(one: Strategy, layout: Layout) -> dict[str, Any]:
    keys: dict[str, Any] = {"name": one.name, "kind": "style", "weight": one.weight}
    keys |= {"goal": [*map(layout.cell_name, one.goals)], "weights": {**one.behaviours[0].weights}}
    keys["likings"] = named_likings(one.likings.get(layout.digest, ()), layout)
    return {key: value for key, value in keys.items() if value or key == "weights"}

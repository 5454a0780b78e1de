"""`fit`: from recorded games to a file of hypotheses, with a score on games left out."""

import json
import math
import os
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from pacpursuit.belief.belief import Prior
from pacpursuit.evaders.strategy import Strategy
from pacpursuit.files.scenarios.chances import named_likings
from pacpursuit.files.scenarios.hypothesis_files import HYPOTHESES_FORMAT
from pacpursuit.files.text import read_text
from pacpursuit.files.tracks import Recorded, read_tracks
from pacpursuit.game.scenario import Scenario
from pacpursuit.learner.fitting import Fitter, log_chance, track_of
from pacpursuit.support import limits
from pacpursuit.support.errors import InputError, plain, reason
from pacpursuit.support.progress import report
from pacpursuit.support.saving import replace_whole
from pacpursuit.world.layout import Layout

LEFT_OUT = 5  # one game in this many is kept for the score
USUAL_STYLES = (1, 2, 3)
MOST_GOALS = 12
_EARLIER_FIT = r"\s*\Z|\W*version\W+\d+\W+slip\W"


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

    def save(self, path: str | os.PathLike[str]) -> None:
        """As YAML, or as JSON if the name ends so."""
        data = {"version": HYPOTHESES_FORMAT, **self.settings}
        text = yaml.safe_dump(data, sort_keys=False, default_flow_style=None, allow_unicode=True)
        try:
            replace_whole(Path(path), json.dumps(data) if str(path).endswith(".json") else text)
        except OSError as error:
            raise InputError(f"{plain(path)}: cannot write it: {reason(error)}") from None


def check_target(path: Path) -> None:
    """Before the work: a file may be replaced only if it is an earlier fit."""
    if not path.absolute().parent.is_dir():
        raise InputError(f"{plain(path)}: its folder does not exist; create it first")
    if path.exists() and not re.match(_EARLIER_FIT, read_text(path, limits.REPLAY_BYTES)):
        raise InputError(
            f"{plain(path)}: the file exists, and `fit` did not write it; give a new name"
        )


def fit_tracks(
    scenario: Scenario, paths: Sequence[Path], styles: int | None, note: Callable[[str], None]
) -> Fit:
    """The hypotheses are fitted to every game. The score is of a fit that left some out."""
    if not (games := read_tracks(scenario, paths)):
        raise InputError("the tracks hold no move: a game needs the evader's cell on two ticks")
    left_out = set(range(len(games))[min(LEFT_OUT, len(games)) - 1 :: LEFT_OUT]) - {0}
    goals, tracks, world = _goals(scenario, games, set()), [], scenario.world()
    for number, game in enumerate(games):
        report("Following the tracks", number, len(games))
        tracks += [track_of(number, life) for life in game.lives(_ending(game, goals))]
    if not (usable := [track for track in tracks if track]):
        raise InputError("the tracks' gaps are too long to follow in a world this large")
    if lost := len(games) - len({track.game for track in usable}):
        note(f"{lost:,} game(s) have gaps too long to follow, and are left out")

    def fitter(without: set[int]) -> Fitter:
        known = _goals(scenario, games, without)
        chosen = [track for track in usable if track.game not in without]
        # Styles that switch would also switch goals.
        return Fitter(
            chosen, [(goal,) for goal in known] or [()], 0 if known else scenario.prior.switch
        )

    counts, bits = (styles,) if styles else USUAL_STYLES, list[float | None]([None, None])
    left_out &= {track.game for track in usable[1:]} - {usable[0].game}
    first, whole = fitter(left_out), fitter(set())
    mixture = first.best_mixture(counts)
    if left_out:
        scored = [games[at] for at in sorted(left_out)]
        bits = [_bits(prior, scored) for prior in (scenario.prior, first.prior(mixture, world))]
        same = first.goal_sets == whole.goal_sets
        mixture = (
            whole.improved(mixture._replace(log_evidence=-math.inf))
            if same
            else whole.best_mixture(counts)
        )
    hypotheses = [_written(one, world.layout) for one in whole.prior(mixture, world).hypotheses]
    moves = sum(game.moves for game in games)
    return Fit(hypotheses, whole.switch, len(games), moves, len(left_out), *bits)


def _goals(scenario: Scenario, games: Sequence[Recorded], without: set[int]) -> list[int]:
    """Those that the ghosts expect, those escaped by, and cells where most tracks there end."""
    expected = [goal for one in scenario.prior.hypotheses for goal in one.goals]
    if not (expected or scenario.goals):
        return []
    games = [game for at, game in enumerate(games) if at not in without]
    ends = Counter(game.path[-1] for game in games if game.escaped is not False)
    passed = Counter(cell for game in games for cell in set(game.path[:-1]))
    sure = {game.path[-1] for game in games if game.escaped}
    found = [
        cell for cell, count in ends.most_common() if cell in sure or count > max(1, passed[cell])
    ]
    return [*dict.fromkeys(found + [goal for goal in expected if not passed[goal]])][:MOST_GOALS]


def _ending(game: Recorded, goals: list[int]) -> int | None:
    return game.path[-1] if game.escaped is not False and game.path[-1] in goals else None


def _bits(prior: Prior, games: Sequence[Recorded]) -> float:
    total = 0.0
    for done, game in enumerate(games):
        report("Scoring", done, len(games))
        total += sum(log_chance(prior, life) for life in game.lives(None))
    return -total / math.log(2) / sum(game.moves for game in games)


def _written(one: Strategy, layout: Layout) -> dict[str, Any]:
    keys = {
        "name": one.name,
        "kind": "style",
        "weight": one.weight,
        "goal": [*map(layout.cell_name, one.goals)],
        "weights": dict(one.behaviours[0].weights),
        "likings": named_likings(one.likings.get(layout.digest, ()), layout),
    }
    return {key: value for key, value in keys.items() if value or key == "weights"}

"""The public functions. Import them from `pacpursuit`."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pacpursuit.batch.plan import cross
from pacpursuit.batch.running import runner
from pacpursuit.batch.running.journal import batch_seed
from pacpursuit.batch.solution import Solution as Solution
from pacpursuit.batch.solution import solution_of
from pacpursuit.batch.sweeps import swept
from pacpursuit.belief.belief import Belief as Belief
from pacpursuit.evaders.bots import View as View
from pacpursuit.fitting.fit import KIND, fit_tracks
from pacpursuit.fitting.fit import Fit as Fit
from pacpursuit.fitting.tracks import read_tracks
from pacpursuit.formats.graphs.networks import is_network
from pacpursuit.game.choice import Choice
from pacpursuit.game.frame import Frame as Frame
from pacpursuit.game.game import Game as Game
from pacpursuit.game.idle_options import player_notes
from pacpursuit.game.plugins.modules import once_per_worker as once_per_worker
from pacpursuit.game.plugins.reading import Player, read_choice
from pacpursuit.game.scenario import Scenario as Scenario
from pacpursuit.game.tracker import Tracker as Tracker
from pacpursuit.ghosts.team import SCAN as SCAN
from pacpursuit.ghosts.team import Decision as Decision
from pacpursuit.memory.knowledge import Learner
from pacpursuit.scenario.loading import load
from pacpursuit.storage.memories import Memory as Memory
from pacpursuit.storage.migrations.batches import as_begun
from pacpursuit.storage.replays.replay import Replay as Replay
from pacpursuit.storage.replays.shelf import find_replay
from pacpursuit.support import InputError, limits, unknown
from pacpursuit.support.numbers import effort_of, seconds, seed_or_new, whole
from pacpursuit.support.saving import check_replaceable
from pacpursuit.world.names import CellsBy
from pacpursuit.world.senses import Observation as Observation
from pacpursuit.world.world import World as World

if TYPE_CHECKING:
    from networkx import Graph

    from pacpursuit.environment.environment import PursuitEnv

FilePath = str | os.PathLike[str]


def load_scenario(name: "FilePath | Graph[Any]" = "classic", /, **settings: Any) -> Scenario:
    """A built-in name, a file or a NetworkX graph. Settings win over the file's."""
    loaded = load(name, settings)
    for caution in (*loaded.reading, *loaded.cautions):
        warnings.warn(f"{loaded.scenario.name}: {caution}", stacklevel=2)
    return loaded.scenario


def new_game(
    scenario: Scenario | FilePath = "classic",
    *,
    ghosts: Player | None = None,
    evader: Player | None = None,
    seed: int | None = None,
    memory: Memory | None = None,
) -> Game:
    """A game at tick 0. Players are named as on the command line; None is the scenario's own."""
    scenario = _scenario(scenario)
    players = read_choice(ghosts or scenario.ghosts), read_choice(evader or scenario.evader)
    _warn_of_idle_options(scenario, *players)
    if not isinstance(memory, Learner | None):
        raise InputError("memory: give what `new_memory` returns")
    return Game(scenario, seed_or_new(seed), *players, memory=memory)


def new_memory(scenario: Scenario | FilePath = "classic", path: FilePath | None = None) -> Memory:
    """An empty memory of this scenario's world, or the one that was saved at `path`."""
    return Memory(_scenario(scenario), None if path is None else Path(path))


def run_batch(
    scenarios: Scenario | FilePath | Sequence[Scenario | FilePath],
    *,
    ghosts: Player | Sequence[Player] = (),
    evaders: Player | Sequence[Player] = (),
    games: int = 100,
    seed: int | None = None,
    jobs: int | None = None,
    out: FilePath | None = None,
    resume: bool = False,
    save_replays: FilePath | None = None,
    scheduler: str | None = None,
    move_timeout: float | None = limits.MOVE_SECONDS,
    series: int | None = None,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    bound: bool = False,
) -> list[dict[str, Any]]:
    """Play every pairing, and return the rows that `sim --format json` prints."""
    setup = runner.Setup(
        jobs=None if jobs is None else whole("jobs", jobs, 1, limits.JOBS),
        scheduler=scheduler,
        out=None if out is None else Path(out),
        resume=resume,
        replays=None if save_replays is None else Path(save_replays),
        move_timeout=seconds("move_timeout", move_timeout),
        note=warnings.warn,
    )
    if not (loaded := [_scenario(scenario) for scenario in _listed(scenarios)]):
        raise InputError("a batch needs at least one scenario")
    teams, bots = ([*map(read_choice, _listed(side))] for side in (ghosts, evaders))
    games, seed = whole("games", games, 1, limits.GAMES), batch_seed(seed, setup.out, resume)
    series = None if series is None else whole("series", series, 1, limits.SERIES)
    plan = cross(loaded, teams, bots, games, seed)._replace(series=series)
    if sweep:
        plan = swept(plan, sweep, setup.note)
    tally = runner.new_tally(as_begun(plan, setup.out, resume, setup.note), setup.note, bound)
    runner.run(tally, setup)
    return tally.rows()


def solve(scenario: Scenario | FilePath, effort: float = 1) -> Solution:
    """What the best pursuers cost, against an evader drawn from the prior."""
    return solution_of(_scenario(scenario), effort_of(effort), warnings.warn)


def new_tracker(
    scenario: Scenario | FilePath = "classic",
    ghosts: Player = "tts",
    seed: int | None = None,
    *,
    cells_by: CellsBy | None = None,
) -> Tracker:
    """The filter and a team's advice, on your own observations. `cells_by` reads integers."""
    if cells_by not in (None, "name", "number"):
        raise InputError(f"cells_by: {unknown('way', cells_by, ('name', 'number'))}")
    return Tracker(_scenario(scenario), read_choice(ghosts), seed_or_new(seed), cells_by)


def fit_prior(
    scenario: Scenario | FilePath,
    tracks: Any,
    *,
    out: FilePath | None = None,
    overwrite: bool = False,
    styles: int | None = None,
    tick_length: int | None = None,
) -> Fit:
    """Hypotheses that fit these replays, CSV tracks, folders of them, or DataFrames."""
    if out is not None:
        check_replaceable(Path(out), KIND, overwrite)
    count = None if styles is None else whole("styles", styles, 1, limits.STYLES)
    length = None if tick_length is None else whole("tick_length", tick_length, 1, limits.SEED)
    games = read_tracks(scenario := _scenario(scenario), _listed(tracks), length, warnings.warn)
    fit = fit_tracks(scenario, games, count, warnings.warn)
    if out is not None:
        fit.save(out, overwrite=overwrite)
    return fit


def read_replay(path: FilePath, *, check: bool = False) -> Replay:
    """A recorded game. Its moves are always verified; `check` also verifies its posteriors."""
    return Replay(find_replay(os.fspath(path)), check)


def parallel_env(
    scenario: Scenario | FilePath = "grid-10",
    ghosts: Player | None = None,
    evader: Player | None = None,
    *,
    render_mode: str | None = "ansi",
    flat: bool = False,
    decoys: bool = False,
) -> "PursuitEnv":
    """A PettingZoo `ParallelEnv`, in which the learner plays each side that is not named."""
    if find_spec("pettingzoo") is None:
        raise InputError("this needs PettingZoo; install the extra: pip install '.[pettingzoo]'")
    from pacpursuit.environment.environment import Options, PursuitEnv

    team, bot = (None if side is None else read_choice(side) for side in (ghosts, evader))
    _warn_of_idle_options(scenario := _scenario(scenario), team, bot)
    return PursuitEnv(scenario, team, bot, Options(render_mode, flat, decoys))


def _warn_of_idle_options(scenario: Scenario, ghosts: Choice | None, evader: Choice | None) -> None:
    for words in player_notes(scenario, ghosts, evader):
        warnings.warn(words, stacklevel=3)


def _scenario(scenario: Scenario | FilePath) -> Scenario:
    return scenario if isinstance(scenario, Scenario) else load_scenario(scenario)


def _listed(items: object) -> list[Any]:
    """A scenario, a NetworkX graph and a DataFrame can be iterated, but each is one item."""
    one = isinstance(items, str | Scenario) or is_network(items) or hasattr(items, "columns")
    return list(items) if isinstance(items, Iterable) and not one else [items]

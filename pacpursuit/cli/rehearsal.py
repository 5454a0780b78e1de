"""Uses every built-in team, bot and command once, so that all their kernels are compiled."""

import contextlib
import io
import tempfile
import warnings
from itertools import islice
from pathlib import Path

import networkx

import pacpursuit
from pacpursuit.cli.main import main as command
from pacpursuit.explain.narration import hint
from pacpursuit.explain.walk import steps_of
from pacpursuit.game.catalogue import EVADERS, TEAMS
from pacpursuit.game.choice import Choice
from pacpursuit.game.game import DrivenGame
from pacpursuit.render.scene import Cast, Scene
from pacpursuit.support.compiled.cache import source_key
from pacpursuit.world import distances


def rehearse(folder: Path) -> None:
    load, new_game = pacpursuit.load_scenario, pacpursuit.new_game
    grid = load("grid-5", scan_range=2, dash_notice=0.5, max_ticks=8)
    maze = load("classic", max_ticks=8)
    large = load(f"grid-{int(distances.TABLE_CELLS**0.5) + 1}", max_ticks=1)
    leashed = load("grid-18", max_ticks=1)
    for scenario in (grid, maze):
        for team in (*TEAMS, "tts-paper:lookahead=0"):
            if team not in ("minimax-q", "solver"):
                memory = pacpursuit.new_memory(scenario)
                list(new_game(scenario, ghosts=team, seed=0, memory=memory))
    list(new_game("grid-4", ghosts="minimax-q:episodes=99", seed=0))
    list(new_game(load("grid-4", pursuers=1, effort=0.01), ghosts="solver", seed=0))
    assert not command(f"solve grid-3 --pursuers 1 --export {folder}/.tiny.pomdp".split(maxsplit=5))
    for bot in (*EVADERS, "shrewd:foresight=yes"):
        list(new_game(grid, evader=bot, seed=0))
    for scenario in (large, leashed):
        list(new_game(scenario, evader="survivor", seed=0))
        scenario.world().distance(0, 1)
    game = DrivenGame(grid, 0, Choice("tts"), Choice("drift"))
    for frame in islice(game, 2):
        scene = Scene(Cast.of(game), frame, (frame,), game.mind, yours=0)
        steps_of(scene)
        hint(scene._replace(frame=game.command(0, frame.ghosts[0])))
    tracker = pacpursuit.new_tracker(maze)
    for frame in new_game(maze, seed=0):
        tracker.observe(frame.ghosts, seen=frame.evader)
    tracker.forecast(1)
    tracker.advise()
    load(networkx.Graph([(0, 1, {"length": 2}), (1, 2, {"length": 3})]), edge_length="length")
    tracker = pacpursuit.new_tracker(grid)
    for ghost, evader in ((17, 24), (18, 23)):  # a capture
        tracker.observe([ghost], seen=evader)
    assert not command(f"sim grid-5 --games 2 --jobs 1 --save-replays {folder}".split(maxsplit=7))
    pacpursuit.fit_prior("grid-5", folder)


def main() -> None:
    """For the build. It prints the name of the folder that the code must be shipped in."""
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        rehearse(Path(folder))
    print(source_key())

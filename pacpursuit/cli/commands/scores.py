"""`pacpursuit scores` and `forget`."""

import argparse
from pathlib import Path

from pacpursuit.batch.reports.tables import Table, render
from pacpursuit.cli.output import note
from pacpursuit.storage.forgetting import remembered, wipe
from pacpursuit.storage.scores import HUNT_HEADINGS, hunt_cells, hunt_rows, read_hunts, read_scores


def scores(arguments: argparse.Namespace) -> int:
    tables, rows = [], []
    for key, best in read_scores(note).items():
        cells = [(s.date, s.outcome, f"{s.score:,}", str(s.level), str(s.seed)) for s in best]
        headings = ("date", "outcome", "score", "level", "seed")
        tables.append(Table(", ".join(key), headings, cells, 2))
        rows += [score.model_dump() for score in best]
    hunts = hunt_rows(read_hunts(lambda _: None))  # any warning has been given
    if arguments.hunts:
        rows, tables = hunts, []
    if hunts:
        tables.append(Table("", HUNT_HEADINGS, [*map(hunt_cells, hunts)], 1))
    if (rows if arguments.format == "csv" else tables) or arguments.format == "json":
        print(render(arguments.format, rows, tables), end="")
    elif arguments.format != "csv":
        print("No scores yet. Set one with `pacpursuit play`.")
    return 0


def forget(arguments: argparse.Namespace) -> int:
    maze = arguments.maze
    if maze and not remembered(maze):  # a file's path, or a built-in name in capitals
        maze = Path(maze).stem if remembered(Path(maze).stem) else maze.lower()
    if mazes := wipe(maze):
        print(f"The ghosts have forgotten your games on: {', '.join(mazes)}.")
    else:
        print(f"The ghosts remember none of your games{' on that maze' * bool(maze)}.")
    return 0

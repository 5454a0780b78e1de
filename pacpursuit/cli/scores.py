"""`pacpursuit scores`."""

import argparse

from pacpursuit.batch.reports.tables import Table, render
from pacpursuit.cli.output import note
from pacpursuit.files.scores.store import read_hunts, read_scores
from pacpursuit.files.scores.tables import HUNT_HEADINGS, hunt_cells, hunt_rows


def run(arguments: argparse.Namespace) -> int:
    found = read_scores(note)
    tables = [
        Table(
            ", ".join(key),
            ("date", "outcome", "score", "level", "seed"),
            [(s.date, s.outcome, f"{s.score:,}", str(s.level), str(s.seed)) for s in scores],
            2,
        )
        for key, scores in found.items()
    ]
    rows = [score.model_dump() for scores in found.values() for score in scores]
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

"""`pacpursuit scores`."""

import argparse

from pacpursuit.batch.reports.tables import Table, render
from pacpursuit.cli.output import note
from pacpursuit.files.scores.store import read_scores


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
    if rows or arguments.format == "json":
        print(render(arguments.format, rows, tables), end="")
    elif arguments.format != "csv":
        print("No scores yet. Set one with `pacpursuit play`.")
    return 0

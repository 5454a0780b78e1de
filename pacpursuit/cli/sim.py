"""`pacpursuit sim`."""

import argparse
import os

from pacpursuit.batch.plan import cross
from pacpursuit.batch.reports.plots import histograms
from pacpursuit.batch.reports.score_table import full_tables, score_table, team_name
from pacpursuit.batch.reports.tables import render
from pacpursuit.batch.tally import Tally
from pacpursuit.cli import batches
from pacpursuit.cli.loading import load_with_flags
from pacpursuit.cli.output import note
from pacpursuit.files.players import read_choice
from pacpursuit.game.choice import Choice

DEFAULT_GAMES = 100


def run(arguments: argparse.Namespace) -> int:
    plan = cross(
        [load_with_flags(name, arguments).scenario for name in arguments.scenario],
        _choices(arguments.ghosts),
        _choices(arguments.evader),
        arguments.games or DEFAULT_GAMES,
        batches.seed_of(arguments),
    )

    def report(tally: Tally) -> str:
        rows = tally.rows()
        brief = arguments.format == "table"
        scenarios = [pairing.scenario for pairing in tally.plan.pairings]
        tables = [score_table(rows, scenarios)] if brief else full_tables(rows)
        text = render(arguments.format, rows, tables)
        if not arguments.plot:
            return text
        titles = [f"{row['scenario']}, {team_name(row)}, {row['evader']}" for row in rows]
        plot = histograms(list(zip(titles, (s.capture_times for s in tally.sums), strict=True)))
        if brief:
            return text + plot
        for line in plot.splitlines():  # standard output stays fit for a program to read
            note(line)
        return text

    return batches.play(plan, arguments, report)


def _choices(listed: str | None) -> list[Choice]:
    if listed is None:
        return []
    names = [listed] if os.path.isfile(listed) else listed.split(",")  # noqa: PTH113
    return [read_choice(name) for name in names]

"""`pacpursuit paper`."""

import argparse

from pacpursuit.batch.paper.published import TABLES
from pacpursuit.batch.paper.report import Paper, paper_plots, paper_tables
from pacpursuit.batch.reports.tables import render
from pacpursuit.batch.tally import Tally
from pacpursuit.cli import batches
from pacpursuit.old.batches import has_draws_each


def run(arguments: argparse.Namespace) -> int:
    tables = TABLES if arguments.table == "all" else (arguments.table,)
    each = has_draws_each(arguments.out, arguments.resume)
    paper = Paper(tables, arguments.games, batches.seed_of(arguments), each)

    def report(tally: Tally) -> str:
        rows = paper.rows(tally)
        text = render(arguments.format, rows, paper_tables(rows))
        return text + paper_plots(rows) if arguments.format == "table" else text

    return batches.play(paper.plan, arguments, report)

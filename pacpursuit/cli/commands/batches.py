"""`pacpursuit sim` and `paper`: a plan, played with a progress bar, and its report."""

import argparse
import logging
import math
import os
import sys
from collections.abc import Callable

from pacpursuit.batch.paper.published import TABLES
from pacpursuit.batch.paper.report import Paper, paper_plots, paper_tables
from pacpursuit.batch.plan import Plan, cross
from pacpursuit.batch.reports.plots import Point, histograms, interval_plots
from pacpursuit.batch.reports.score_table import full_tables, main_measure, score_table, team_name
from pacpursuit.batch.reports.tables import render
from pacpursuit.batch.running.journal import batch_seed
from pacpursuit.batch.running.runner import Setup, new_tally, run
from pacpursuit.batch.sweeps import read_sweeps, swept
from pacpursuit.batch.tally import Row, Tally
from pacpursuit.cli.loading import load_with_flags
from pacpursuit.cli.output import note, progress_bar
from pacpursuit.game.choice import Choice
from pacpursuit.game.plugins.reading import read_choice
from pacpursuit.storage.migrations.batches import as_begun, has_draws_each
from pacpursuit.support import InputError
from pacpursuit.support.process.interrupts import is_interrupt
from pacpursuit.support.process.streams import Forgiving

DEFAULT_GAMES = 100
_BOUND_HOLDS = """That holds only against `prior`, for ghosts that are right about its start and
their sensors, and do not see all.\n"""


def _play(plan: Plan, arguments: argparse.Namespace, report: Callable[[Tally], str]) -> int:
    """Print the report, on all the games or on those played before something stopped them."""
    if arguments.scheduler and not os.environ.get("PACPURSUIT_DEBUG"):
        logging.disable()  # Dask logs tracebacks, and we say what went wrong in one line
    with progress_bar():
        begun = as_begun(plan, arguments.out, arguments.resume, note)
        tally = new_tally(begun, note, getattr(arguments, "bound", False))
    if arguments.seed is None:
        note(f"Seed {plan.seed}")
    try:
        with progress_bar():
            files = arguments.out, arguments.resume, arguments.save_replays, arguments.move_timeout
            run(tally, Setup(arguments.jobs, arguments.scheduler, *files, note))
    except BaseException as error:
        if is_interrupt(error):
            onward = "; add --resume to go on" if arguments.out else ""
            note(f"Stopped after {tally.games:,} of {plan.total:,} games{onward}.")
        # A file that is refused part way has no table, and a closed reader must not hide why.
        if tally.games and not isinstance(error, InputError):
            print(report(tally), end="", file=Forgiving(sys.stdout), flush=True)
        raise
    print(report(tally), end="")
    return 0


def sim(arguments: argparse.Namespace) -> int:
    loaded = [load_with_flags(name, arguments).scenario for name in arguments.scenario]
    players, games = (_choices(arguments.ghosts), _choices(arguments.evader)), arguments.games
    seed = batch_seed(arguments.seed, arguments.out, arguments.resume)
    plan = cross(loaded, *players, games or DEFAULT_GAMES, seed)._replace(series=arguments.series)
    if arguments.sweep:
        plan = swept(plan, read_sweeps(arguments.sweep), note)

    def report(tally: Tally) -> str:
        rows = tally.rows()
        brief = arguments.format == "table"
        scenarios = [pairing.scenario for pairing in tally.plan.pairings]
        tables = [score_table(rows, scenarios)] if brief else full_tables(rows)
        text = render(arguments.format, rows, tables)
        if arguments.format in ("table", "markdown"):
            text += _bound_lines(tally)
        if not arguments.plot:
            return text
        plot = _plot(tally, rows)
        if brief:
            return text + plot
        for line in plot.splitlines():  # standard output stays fit for a program to read
            note(line)
        return text

    return _play(plan, arguments, report)


def _bound_lines(tally: Tally) -> str:
    lines: dict[str, None] = {}
    for pairing, (bound, _) in zip(tally.plan.pairings, tally.bounds, strict=False):
        where = ", ".join([pairing.scenario.name, *(f"{key}={at}" for key, at in pairing.swept)])
        lines[f"On {where}, no team costs less than {math.floor(100 * bound) / 100:.2f}.\n"] = None
    return "".join(lines) + _BOUND_HOLDS * any(own is None for _, own in tally.bounds)


def _plot(tally: Tally, rows: list[Row]) -> str:
    """The learning curve of a series, the measure against a sweep, or else the capture times."""
    titles = [f"{row['scenario']}, {team_name(row)}, {row['evader']}" for row in rows]
    plan, plots = tally.plan, dict[str, list[Point]]()
    if not (plan.series or plan.pairings[0].swept):
        return histograms(list(zip(titles, (s.capture_times for s in tally.sums), strict=True)))
    field, name = main_measure(plan.pairings[0].scenario)

    def point(label: str, row: Row) -> Point:
        return label, row[field], row[f"{field}_low"], row[f"{field}_high"]

    for title, row, pairing in zip(titles, rows, plan.pairings, strict=True):
        held = [f"{key}={value}"[:40] for key, value in pairing.swept]
        if plan.series:
            heading = f"{name.capitalize()} by place in the series: {', '.join([title, *held])}"
            plots[heading] = [point(f"game {one['place'] + 1}", one) for one in row["curve"]]
        else:
            key, value = pairing.swept[0]
            title = title.replace(f":{key.rpartition('.')[2]}={value}", "")
            heading = f"{name.capitalize()} against {key}: {', '.join([title, *held[1:]])}"
            plots.setdefault(heading, []).append(point(held[0], row))
    return interval_plots(plots)


def _choices(flags: list[str] | None) -> list[Choice]:
    lists = ([one] if os.path.isfile(one) else one.split(",") for one in flags or ())  # noqa: PTH113
    return [read_choice(name) for names in lists for name in names]


def paper(arguments: argparse.Namespace) -> int:
    tables = TABLES if arguments.table == "all" else (arguments.table,)
    each = has_draws_each(arguments.out, arguments.resume)
    seed = batch_seed(arguments.seed, arguments.out, arguments.resume)
    paper = Paper(tables, arguments.games, seed, each)

    def report(tally: Tally) -> str:
        rows = paper.rows(tally)
        text = render(arguments.format, rows, paper_tables(rows))
        return text + paper_plots(rows) if arguments.format == "table" else text

    return _play(paper.plan, arguments, report)

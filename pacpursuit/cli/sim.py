"""`pacpursuit sim`."""

import argparse
import os

from pacpursuit.batch.plan import cross
from pacpursuit.batch.reports.plots import Point, histograms, interval_plots
from pacpursuit.batch.reports.score_table import full_tables, main_measure, score_table, team_name
from pacpursuit.batch.reports.tables import render
from pacpursuit.batch.sweeps import read_sweeps, swept
from pacpursuit.batch.tally import Row, Tally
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
    )._replace(series=arguments.series)
    if arguments.sweep:
        plan = swept(plan, read_sweeps(arguments.sweep), note)

    def report(tally: Tally) -> str:
        rows = tally.rows()
        brief = arguments.format == "table"
        scenarios = [pairing.scenario for pairing in tally.plan.pairings]
        tables = [score_table(rows, scenarios)] if brief else full_tables(rows)
        text = render(arguments.format, rows, tables)
        if not arguments.plot:
            return text
        plot = _plot(tally, rows)
        if brief:
            return text + plot
        for line in plot.splitlines():  # standard output stays fit for a program to read
            note(line)
        return text

    return batches.play(plan, arguments, report)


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
            points = [point(f"game {one['place'] + 1}", one) for one in row["curve"]]
            plots[f"{name.capitalize()} by place in the series: {', '.join([title, *held])}"] = (
                points
            )
        else:
            key, value = pairing.swept[0]
            title = title.replace(f":{key.rpartition('.')[2]}={value}", "")
            heading = f"{name.capitalize()} against {key}: {', '.join([title, *held[1:]])}"
            plots.setdefault(heading, []).append(point(held[0], row))
    return interval_plots(plots)


def _choices(flags: list[str] | None) -> list[Choice]:
    lists = ([one] if os.path.isfile(one) else one.split(",") for one in flags or ())  # noqa: PTH113
    return [read_choice(name) for names in lists for name in names]

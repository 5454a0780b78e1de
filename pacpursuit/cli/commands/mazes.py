"""`pacpursuit mazes`."""

import argparse
from typing import Any

from pacpursuit.batch.reports.tables import Table, render
from pacpursuit.cli.loading import load_showing_progress
from pacpursuit.cli.output import note
from pacpursuit.formats.mazes.legends import GHOST, GOAL, START
from pacpursuit.game.catalogue import BENCHMARKS, MAZES
from pacpursuit.scenario.loading import Loaded
from pacpursuit.support import InputError
from pacpursuit.world.layout import FLOOR, HOUSE

_COUNTS = ("width", "height", "open_cells", "dots", "pellets", "ghosts")


def mazes(arguments: argparse.Namespace) -> int:
    found, status = [], 0
    for name in arguments.files or MAZES:
        try:
            found.append(load_showing_progress(name, arguments))
        except InputError as error:  # go on, so that one bad file does not hide the rest
            note(f"pacpursuit: {error}")
            status = 2
    rows = [_facts(loaded) for loaded in found]
    if arguments.format == "table" and arguments.files:
        print("\n".join(map(_preview, found)), end="")
    elif rows:
        if arguments.format != "json":
            rows = [row | {"notes": "; ".join(row["notes"])} for row in rows]
        print(render(arguments.format, rows, [_listing(rows)]), end="")
    return status


def _facts(loaded: Loaded) -> dict[str, Any]:
    drawing, layout = loaded.source.drawing, loaded.scenario.mazes[0]
    graph = (None, None, layout.size, 0, 0, len(layout.homes))
    counts = drawing.facts() if drawing else dict(zip(_COUNTS, graph, strict=True))
    return {"name": loaded.scenario.name, **counts, "notes": loaded.notes}


def _listing(rows: list[dict[str, Any]]) -> Table:
    cells = [[row["name"], MAZES.get(row["name"], row["notes"]), str(row["dots"])] for row in rows]
    footnote = f"Also {', '.join(BENCHMARKS)}, grid-N, random-SEED, or a file of your own."
    return Table("", ("name", "character", "dots"), cells, 2, footnote)


def _preview(loaded: Loaded) -> str:
    """The world as it will be played."""
    scenario, facts = loaded.scenario, _facts(loaded)
    layout = scenario.mazes[0]
    if layout.rows:
        summary = ", ".join(f"{name.replace('_', ' ')} {facts[name]}" for name in _COUNTS)
        picture = [list(row.replace(HOUSE, FLOOR)) for row in layout.rows]
        starts = [cell for cell, _ in scenario.start or layout.start_prior]
        for mark, cells in ((START, starts), (GOAL, scenario.goals), (GHOST, layout.homes)):
            for cell in cells:
                row, column = layout.squares[cell]
                picture[row][column] = mark
        lines = ["".join(row) for row in picture]
    else:
        edges = {frozenset(edge) for edge in layout.edges}
        summary = f"a graph of {len(layout.nodes)} nodes and {len(edges)} edges"
        summary += f", in {layout.size} cells" * bool(layout.lengths)
        lines = ["`watch` draws it."]
    lines = [f"{scenario.name}: {summary}", *lines, f"Plays by the {scenario.rules.name} rules."]
    return "\n".join([*lines, *(f"Note: {change}" for change in loaded.notes)]) + "\n"

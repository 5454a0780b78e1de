"""`pacpursuit fit`."""

import argparse
import math

from pacpursuit.batch.reports.tables import Table, render
from pacpursuit.cli.loading import load_with_flags
from pacpursuit.cli.output import note, progress_bar
from pacpursuit.fitting.fit import KIND, fit_tracks
from pacpursuit.fitting.tracks import read_tracks
from pacpursuit.support import plain
from pacpursuit.support.saving import check_replaceable


def fit(arguments: argparse.Namespace) -> int:
    scenario, out = load_with_flags(arguments.scenario, arguments).scenario, arguments.out
    if out:
        check_replaceable(out, KIND, arguments.force)
    with progress_bar():
        games = read_tracks(scenario, arguments.tracks, arguments.tick_length, note)
        fit = fit_tracks(scenario, games, arguments.styles, note)
    row = {key: value for key, value in vars(fit).items() if key not in fit.settings}
    names = ", ".join(f"{one['name']} ({one['weight']:.0%})" for one in fit.hypotheses)
    notes = [f"Fitted: {names}.", "Fewer bits is better: a move that had an even chance takes 1."]
    if out:
        fit.save(out, overwrite=arguments.force)
        notes.append(f"Use it with --hypotheses {plain(out)}")
    bits = {"the scenario's": fit.prior_bits, "fitted": fit.fitted_bits}
    scored = "There are too few to leave one out and score it."
    if fit.games_left_out:
        scored = f"Scored on {fit.games_left_out:,} left out of the fit:"
    title = f"{fit.games:,} game(s), {fit.moves:,} moves. {scored}"
    cells = [(name, _shown(value)) for name, value in bits.items()]
    table = Table(title, ("prior", "bits a move"), cells, 1, "\n".join(notes))
    row = {key: None if value == math.inf else value for key, value in row.items()}
    print(render(arguments.format, [row], [table]), end="")
    return 0


def _shown(bits: float | None) -> str:
    return "-" if bits is None else "it rules a move out" if bits == math.inf else f"{bits:.3f}"

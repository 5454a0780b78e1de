"""`pacpursuit solve`."""

import argparse
import math
from dataclasses import asdict

from pacpursuit.batch.reports.tables import Table, render
from pacpursuit.batch.solution import export_problem, solution_of
from pacpursuit.cli.loading import load_with_flags
from pacpursuit.cli.output import note, progress_bar
from pacpursuit.ghosts.solver.iteration import watcher
from pacpursuit.support import plain

WORTH_A_LINE = 0.7  # of the gap that was last shown


def solve(arguments: argparse.Namespace) -> int:
    scenario = load_with_flags(arguments.scenario, arguments).scenario
    if arguments.export:
        with progress_bar():
            export_problem(scenario, arguments.export, arguments.force, note)
        print(f"{plain(arguments.export)}: the ghosts' problem on {scenario.name}")
        return 0
    figures: dict[str, float] = {}
    shown = math.inf

    def watch(cost: float, bound: float) -> None:
        nonlocal shown
        figures.update(cost=max(cost, bound), bound=bound)
        if cost - bound < WORTH_A_LINE * shown:
            shown = cost - bound
            note(f"So far: at least {bound:.2f}, and at most {cost:.2f}")

    token = watcher.set(watch)
    try:
        with progress_bar():
            figures = asdict(solution_of(scenario, arguments.effort, note))
    finally:  # after Ctrl+C too
        watcher.reset(token)
        if figures:
            print(_report(scenario.name, figures, arguments.format), end="")
    return 0


def _report(name: str, figures: dict[str, float], form: str) -> str:
    names = {"cost": "the policy that was found", "bound": "no team costs less than"}
    names["all_seeing"] = "if the ghosts saw all"
    cells = [(words, f"{figures[key]:.2f}") for key, words in names.items() if key in figures]
    low, high = math.floor(10 * figures["bound"] + 1e-3) / 10, round(figures["cost"], 1)
    sentence = f"The best pursuers cost between {low:.1f} and {high:.1f}."
    title = f"{name}, against an evader drawn from the prior" + ", unfinished" * (len(cells) < 3)
    row = {"scenario": name, "cost": None, "cost_se": None, "bound": None, "all_seeing": None}
    return render(form, [row | figures], [Table(title, ("", "cost"), cells, 1, sentence)])

"""What the best pursuers could do in a scenario."""

from dataclasses import dataclass
from pathlib import Path

from pacpursuit.batch.plan import Pairing
from pacpursuit.game.catalogue import FROM_PRIOR
from pacpursuit.game.scenario import Scenario
from pacpursuit.ghosts.solver import export
from pacpursuit.ghosts.solver.iteration import solved
from pacpursuit.ghosts.solver.problem import check_solvable, problem_of
from pacpursuit.support import InputError, Warn, limits, plain
from pacpursuit.support.saving import saving
from pacpursuit.support.validation import blaming, within

_WRITERS = {".pomdpx": export.as_pomdpx, ".pomdp": export.as_pomdp}


@dataclass(frozen=True)
class Solution:
    """The best expected cost lies between `bound` and `cost`."""

    cost: float  # of the policy that was found, which the team `solver` plays
    cost_se: float
    bound: float  # no team that sees only what the rules show can cost less
    all_seeing: float  # the best cost for ghosts that know the evader's cell and hypothesis


def solution_of(scenario: Scenario, effort: float, note: Warn) -> Solution:
    _check(scenario, note)
    return Solution(*solved(scenario.world(), scenario.prior, effort * scenario.effort)[1])


def bound_on(pairing: Pairing, solution: Solution, sees_all: bool) -> float | None:
    """None unless it is proven for these players."""
    scenario, name = pairing.scenario, pairing.evader.name
    drawn = name == FROM_PRIOR and name not in map(str.lower, scenario.hypotheses)
    holds = drawn and not (sees_all or scenario.start or scenario.sensor_rates)
    return solution.bound if holds else None


def export_problem(scenario: Scenario, path: Path, overwrite: bool, note: Warn) -> None:
    if (write := _WRITERS.get(path.suffix.lower())) is None:
        raise InputError(f"--export: end {plain(path)} in {' or '.join(_WRITERS)}")
    _check(scenario, note)
    problem = problem_of(scenario.world(), scenario.prior)
    if (size := len(problem.tables.choices) * len(problem.tables.edges)) > limits.EXPORT_STEPS:
        raise InputError(
            f"--export: {scenario.name} has {size:,} steps, over the limit of "
            f"{limits.EXPORT_STEPS:,} for a file; use fewer cells, hypotheses or pursuers"
        )
    with saving(path, "export", overwrite) as file:
        file.writelines(text.encode() for text in write(problem))


def _check(scenario: Scenario, note: Warn) -> None:
    with blaming(within(scenario.name)):
        check_solvable(scenario.world(), scenario.prior)
    if scenario.start or scenario.sensor_rates:
        note(f"{scenario.name}: it is solved with the start and the sensors that the ghosts assume")

"""The problem in the files that other solvers read: POMDPX, and Cassandra's format.

In both, an observation may depend only on the new state. So a state also says whether the evader
has just been seen, and a placing of its own comes before each first tick.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from pacpursuit.ghosts.solver.backups import branch, empty_branches
from pacpursuit.ghosts.solver.problem import Problem
from pacpursuit.support.compiled import direct

_branch = direct(branch)
DISCOUNT = 0.9999  # they need one below 1, and this moves a cost by about a thousandth
OVER = "over"
ABOUT = (
    "Rewards are minus the cost. Placing bN comes before pN, and its step is free. "
    "An evader uN is unseen, and sN seen. An action that a placing lacks is a stay."
)
Lines = Iterator[str]
Step = tuple[str, str, str, str, float, dict[str, float]]  # see `_steps`


def _steps(problem: Problem) -> Iterator[Step]:
    """An action, placing and evader; the next placing, the cost, and the next evader's chances."""
    tables, starts = problem.tables, defaultdict[int, dict[str, float]](dict)
    for chance, placing, belief, seen in problem.openings:
        for at in np.flatnonzero(belief):
            starts[placing][f"{'us'[seen]}{at}"] = chance * belief[at]
    for placing, chances in starts.items():
        total = sum(chances.values())
        shares = {evader: chance / total for evader, chance in chances.items()}
        yield "*", f"b{placing}", "begin", f"p{placing}", 0, shares
    out, unit = empty_branches(tables), np.zeros(len(tables.cells))
    silence = np.ones_like(tables.reports[0, :1])
    for placing in range(len(problem.placings)):
        choices = tables.choices[tables.first_choice[placing] : tables.first_choice[placing + 1]]
        for action, state in np.ndindex(_action_count(problem), len(unit)):
            choice, unit[state] = choices[action * (action < len(choices))], 1.0
            cost, unit[state] = _branch(tables, np.zeros(1), out, choice, unit, silence), 0.0
            found = ((by, at) for by in np.flatnonzero(out.sizes) for at in range(out.sizes[by]))
            onward = {f"{'us'[bool(at[0])]}{out.states[at]}": out.weights[at] for at in found}
            onward[OVER] = max(0.0, 1 - sum(onward.values()))
            for evader in (f"u{state}", f"s{state}"):
                yield f"a{action}", f"p{placing}", evader, f"p{choice['placing']}", cost, onward


def _action_count(problem: Problem) -> int:
    return int(np.diff(problem.tables.first_choice).max())


def _names(problem: Problem) -> tuple[dict[str, float], dict[str, dict[str, float]], list[str]]:
    """Placings with their first chances, evaders with what may be observed, and actions."""
    tables, first = problem.tables, defaultdict[str, float](float)
    for chance, placing, *_ in problem.openings:
        first[f"b{placing}"] += chance
    evaders = {"begin": {OVER: 1.0}, OVER: {OVER: 1.0}}
    for state, cell in enumerate(tables.cells.tolist()):
        evaders[f"u{state}"] = {f"r{at}": p for at, p in enumerate(tables.reports[0, :, cell]) if p}
        evaders[f"s{state}"] = {f"c{cell}": 1.0}
    placings = first | {f"p{at}": 0.0 for at in range(len(problem.placings))}
    return placings, evaders, [f"a{at}" for at in range(_action_count(problem))]


def as_pomdp(problem: Problem) -> Iterator[str]:
    placings, evaders, actions = _names(problem)
    states = {OVER: (0.0, {OVER: 1.0})} | {
        f"{x}_{y}": (placings[x], {f"{x}_{seen}": p for seen, p in evaders[y].items()})
        for x in placings
        for y in (["begin"] if placings[x] else list(evaders)[2:])
    }
    signs = dict.fromkeys(seen for _, chances in states.values() for seen in chances)
    yield f"# {ABOUT}\ndiscount: {DISCOUNT}\nvalues: reward\nstates: {' '.join(states)}\n"
    yield f"actions: {' '.join(actions)}\nobservations: {' '.join(signs)}\n"
    yield f"start: {' '.join(f'{p:.9f}' for p, _ in states.values())}\nT: * : {OVER} : {OVER} 1\n"
    for state, (_, chances) in states.items():
        yield from (f"O: * : {state} : {seen} {p:.9f}\n" for seen, p in chances.items())
    for action, x, y, onward, cost, chances in _steps(problem):
        yield f"R: {action} : {x}_{y} : * : * {-cost:.7f}\n"
        for end, p in chances.items():
            yield f"T: {action} : {x}_{y} : {end if end == OVER else f'{onward}_{end}'} {p:.9f}\n"


def as_pomdpx(problem: Problem) -> Iterator[str]:
    placings, evaders, actions = _names(problem)
    signs = dict.fromkeys(seen for chances in evaders.values() for seen in chances)

    def entry(instance: str, number: object, tag: str = "ProbTable") -> str:
        return f"<Entry><Instance>{instance}</Instance><{tag}>{number}</{tag}></Entry>\n"

    def table(name: str, parents: str, entries: Lines, tag: str = "CondProb") -> Lines:
        yield f'<{tag}><Var>{name}</Var><Parent>{parents}</Parent><Parameter type="TBL">\n'
        yield from entries
        yield f"</Parameter></{tag}>\n"

    def evader_steps() -> Iterator[str]:
        yield entry(f"* * * {OVER}", 1)
        for action, x, y, _, _, chances in _steps(problem):
            for end, p in ({OVER: 0.0} | chances).items():
                yield entry(f"{action} {x} {y} {end}", f"{p:.9f}")

    yield f'<?xml version="1.0"?>\n<pomdpx version="1.0">\n<Description>{ABOUT}</Description>\n'
    yield f"<Discount>{DISCOUNT}</Discount>\n<Variable>\n"
    for name, known, values in (("ghosts", "true", placings), ("evader", "false", evaders)):
        yield f'<StateVar vnamePrev="{name}_0" vnameCurr="{name}_1" fullyObs="{known}">'
        yield f"<ValueEnum>{' '.join(values)}</ValueEnum></StateVar>\n"
    yield f'<ObsVar vname="sensed"><ValueEnum>{" ".join(signs)}</ValueEnum></ObsVar>\n'
    yield f'<ActionVar vname="action"><ValueEnum>{" ".join(actions)}</ValueEnum></ActionVar>\n'
    yield '<RewardVar vname="reward"/>\n</Variable>\n<InitialStateBelief>\n'
    yield from table("ghosts_0", "null", (entry(x, f"{p:.9f}") for x, p in placings.items() if p))
    yield from table("evader_0", "null", iter([entry("begin", 1)]))
    yield "</InitialStateBelief>\n<StateTransitionFunction>\n"
    moves = dict.fromkeys(f"{action} {x} {onward}" for action, x, _, onward, *_ in _steps(problem))
    yield from table("ghosts_1", "action ghosts_0", (entry(move, 1) for move in moves))
    yield from table("evader_1", "action ghosts_0 evader_0", evader_steps())
    yield "</StateTransitionFunction>\n<ObsFunction>\n"
    sensed = (entry(f"{y} {seen}", f"{p:.9f}") for y in evaders for seen, p in evaders[y].items())
    yield from table("sensed", "evader_1", sensed)
    yield "</ObsFunction>\n<RewardFunction>\n"
    costs = (entry(" ".join(one[:3]), f"{-one[4]:.7f}", "ValueTable") for one in _steps(problem))
    yield from table("reward", "action ghosts_0 evader_0", costs, "Func")
    yield "</RewardFunction>\n</pomdpx>\n"

"""A user's file as a team or a bot: it gets copies, and its answers are checked."""

import copy
import inspect
import operator
from collections.abc import Callable
from functools import partial
from itertools import zip_longest
from types import ModuleType
from typing import Any

import numpy as np
from numpy.random import Generator

from pacpursuit.belief.belief import Belief
from pacpursuit.evaders.bots import Bot, View
from pacpursuit.game.choice import Choice
from pacpursuit.game.plugins.calls import Fault, call
from pacpursuit.game.plugins.modules import Modules
from pacpursuit.ghosts.team import SCAN, Believer, Briefing, Decision, NoOptions
from pacpursuit.support import InputError, quoted, unknown
from pacpursuit.support.numbers import literal
from pacpursuit.world import Observation


class FileTeam(Believer):
    def __init__(self, choice: Choice, briefing: Briefing) -> None:
        super().__init__(NoOptions(), briefing)
        module, self._move = _run_file(choice, "move(observation, belief, rng)")
        self._label = choice.label
        self.sees_all = bool(getattr(module, "SEES_ALL", False))

    def decide(self, observation: Observation, belief: Belief, rng: Generator) -> Decision:
        # Copies, so that a file which scribbles on its arguments cannot harm the game.
        mine = partial(self._move, _own(observation), belief.copy(), rng)
        answer = call(self._label, mine, observation.tick)
        cells = observation.ghosts
        if isinstance(answer, Decision):  # perhaps with other moves, which then are no scans
            pairs = zip_longest(answer.moves, cells, answer.roles)
            answer = [SCAN if role == SCAN and move == cell else move for move, cell, role in pairs]
        answer = answer.tolist() if isinstance(answer, np.ndarray) else answer
        if not isinstance(answer, list | tuple) or len(answer) != len(cells):
            wanted = f"a list of {len(cells)} cells, one for each ghost"
            raise Fault(f"{self._label}: move() must return {wanted}, not {quoted(answer)}")
        world, label = observation.world, self._label
        scans = [at for at, move in enumerate(answer) if isinstance(move, str) and move == SCAN]
        if scans and world.scan_range is None:
            raise Fault(f"{label}: illegal move: ghost {scans[0]} scans, with no `scan_range`")
        moves = []
        for at, (cell, move) in enumerate(zip(cells, answer, strict=True)):
            legal = world.moves(cell) + world.dashes(cell)
            moves.append(cell if at in scans else _legal(label, f"ghost {at}", move, legal))
        roles = (SCAN if at in scans else "search" for at in range(len(cells)) if scans)
        return Decision(tuple(moves), roles=tuple(roles))


class FileBot(Bot):
    def __init__(self, choice: Choice) -> None:
        self._label, self._move = choice.label, _run_file(choice, "move(view, rng)")[1]

    def move(self, view: View, rng: Generator) -> int:
        mine = view._replace(observation=_own(view.observation))
        answer = call(self._label, lambda: self._move(mine, rng), view.observation.tick)
        answer, self.throws = answer if _is_throw(answer) else (answer, False)
        return _legal(self._label, "the evader", answer, view.world.evader_moves(view.cell))


def _is_throw(answer: object) -> bool:
    return isinstance(answer, tuple) and len(answer) == 2 and isinstance(answer[1], bool | np.bool_)


def _own(observation: Observation) -> Observation:
    return observation._replace(board=observation.board.copy())


def _legal(label: str, who: str, move: Any, legal: tuple[int, ...]) -> int:
    try:
        if operator.index(move) in legal and type(move) is not bool:
            return operator.index(move)
    except TypeError:
        pass
    fault = f"{who} on cell {legal[0]} cannot go to {quoted(move)}"
    raise Fault(f"{label}: illegal move: {fault}; its moves are {list(legal)}")


def _run_file(choice: Choice, signature: str) -> tuple[object, Callable[..., Any]]:
    """What may hold `SEES_ALL`, and the player's function with its options."""
    if choice.function:
        return choice.function.value, _with_options(choice, choice.function.value)
    modules = Modules(choice)
    try:
        module: ModuleType = call(choice.label, modules.lent()(modules.run_player))
    except Fault as fault:
        raise InputError(str(fault)) from fault.__cause__
    if not callable(getattr(module, "move", None)):
        raise InputError(f"{choice.label}: define a function {signature}")
    return module, modules.lent()(_with_options(choice, module.move))


def own_options(choice: Choice, side: str) -> list[str]:
    """Those that a user's player takes, with `**` if it takes any."""
    signature = "move(observation, belief, rng)" if side == "ghosts" else "move(view, rng)"
    return _keywords(_run_file(choice._replace(label=choice.path), signature)[1])


def _keywords(move: Callable[..., Any]) -> list[str]:
    return [
        "**" if one.kind == one.VAR_KEYWORD else one.name
        for one in inspect.signature(move).parameters.values()
        if one.default is not one.empty or one.kind in (one.KEYWORD_ONLY, one.VAR_KEYWORD)
    ]


def _with_options(choice: Choice, move: Callable[..., Any]) -> Callable[..., Any]:
    """Options are keyword arguments, read as Python's values where they are such."""
    if not (options := choice.options):
        return move
    known = _keywords(move)
    for key in options if "**" not in known else ():
        if key not in known:
            hint = "an option is a keyword argument of its function, with a default"
            raise InputError(f"{choice.label}: {unknown('option', key, known)}; {hint}")
    values = {key: copy.deepcopy(held.value) for key, held in choice.values}
    return partial(move, **{key: literal(text) for key, text in options.items()} | values)

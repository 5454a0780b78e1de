"""Ghost teams and evaders from a user's Python file.

The file is run afresh for each game, so what it remembers cannot depend on which worker played
which games.
"""

import copy
import operator
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import lru_cache
from types import CodeType, ModuleType
from typing import Any

import numpy as np

from pacpursuit.belief.belief import Belief
from pacpursuit.evaders.bots import Bot, View
from pacpursuit.game.choice import Choice
from pacpursuit.ghosts.team import Believer, Briefing, Decision, NoOptions
from pacpursuit.support.errors import InputError, PlayerError, plain, quoted
from pacpursuit.world.senses import Observation


class Fault(Exception):  # noqa: N818
    """A file's misstep, before the game has added when it happened."""

    def at(self, tick: int, seed: int) -> PlayerError:
        return PlayerError(f"{self} (tick {tick}, seed {seed})")


class FileTeam(Believer):
    def __init__(self, choice: Choice, briefing: Briefing) -> None:
        super().__init__(NoOptions(), briefing)
        module = _run_file(choice, "move(observation, belief, rng)")
        self._label, self._move = choice.label, module.move
        self.sees_all = bool(getattr(module, "SEES_ALL", False))

    def decide(
        self, observation: Observation, belief: Belief, rng: np.random.Generator
    ) -> Decision:
        # Copies, so that a file which scribbles on its arguments cannot harm the game.
        mine = copy.copy(belief)
        vars(mine).update(
            {name: getattr(belief, name).copy() for name in ("location", "posterior")}
        )
        vars(mine)["heat"] = belief.heat.copy()
        answer = _call(self._label, lambda: self._move(_own(observation), mine, rng))
        cells = observation.ghosts
        answer = answer.tolist() if isinstance(answer, np.ndarray) else answer
        if not isinstance(answer, list | tuple) or len(answer) != len(cells):
            wanted = f"a list of {len(cells)} cells, one for each ghost"
            raise Fault(f"{self._label}: move() must return {wanted}, not {quoted(answer)}")
        return Decision(
            tuple(
                _legal(self._label, f"ghost {index}", move, observation.world.moves(cell))
                for index, (cell, move) in enumerate(zip(cells, answer, strict=True))
            )
        )


class FileBot(Bot):
    def __init__(self, choice: Choice) -> None:
        self._label, self._move = choice.label, _run_file(choice, "move(view, rng)").move

    def move(self, view: View, rng: np.random.Generator) -> int:
        mine = view._replace(observation=_own(view.observation))
        answer = _call(self._label, lambda: self._move(mine, rng))
        return _legal(self._label, "the evader", answer, view.world.evader_moves(view.cell))


def _own(observation: Observation) -> Observation:
    return observation._replace(board=observation.board.copy())


def _legal(label: str, who: str, move: Any, legal: tuple[int, ...]) -> int:
    try:
        if operator.index(move) in legal:
            return operator.index(move)
    except TypeError:
        pass
    raise Fault(
        f"{label}: illegal move: {who} on cell {legal[0]} cannot go to {quoted(move)}; "
        f"its moves are {list(legal)}"
    )


def _call(label: str, function: Callable[[], Any]) -> Any:
    try:
        with redirect_stdout(sys.stderr):  # standard output is for results
            return function()
    except (Exception, SystemExit) as error:
        lines = [
            at.lineno for at in traceback.extract_tb(error.__traceback__) if at.filename == label
        ]
        place = f"{label}, line {lines[-1]}" if lines else label
        raise Fault(f"{place}: {type(error).__name__}: {plain(error)[:300]}") from error


@lru_cache(maxsize=16)
def _compile(choice: Choice) -> CodeType:
    return compile(choice.source or "", choice.label, "exec", dont_inherit=True)


def _run_file(choice: Choice, signature: str) -> ModuleType:
    module = ModuleType("pacpursuit_player")
    module.__file__ = choice.label
    sys.modules[module.__name__] = module  # dataclasses look their module up here
    try:
        _call(choice.label, lambda: exec(_compile(choice), vars(module)))
    except Fault as fault:
        raise InputError(str(fault)) from fault.__cause__
    if not callable(getattr(module, "move", None)):
        raise InputError(f"{choice.label}: define a function {signature}")
    return module

"""Calls into a user's code: where its output goes, what its errors say, and how long it has had."""

import ctypes
import sys
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import redirect_stdout
from typing import Any, NamedTuple, TextIO, cast

from pacpursuit.game.choice import split_options
from pacpursuit.support import PlayerError, plain
from pacpursuit.support.process.streams import Forgiving


class Fault(Exception):  # noqa: N818
    """A file's misstep, before the game has added when it happened."""

    def at(self, tick: int, seed: int) -> PlayerError:
        return PlayerError(f"{self} (tick {tick}, seed {seed})")


class Move(NamedTuple):
    label: str
    tick: int
    began: float


_moves_in_hand: dict[int | None, Move] = {}  # by thread, for another thread to watch


def call(label: str, function: Callable[[], Any], tick: int | None = None) -> Any:
    """With a tick it is a move, which is on the clock."""
    try:
        if tick is not None:
            _moves_in_hand[threading.get_ident()] = Move(label, tick, time.monotonic())
        with redirect_stdout(cast(TextIO, Forgiving(sys.stderr))):  # standard output is for results
            return function()
    except (Exception, SystemExit) as error:
        path, calls = split_options(label)[0], traceback.extract_tb(error.__traceback__)
        lines = [at.lineno for at in calls if at.filename == path]
        place = f"{label}, line {lines[-1]}" if lines else label
        raise Fault(f"{place}: {type(error).__name__}: {plain(error)[:300]}") from error
    finally:
        _moves_in_hand.pop(threading.get_ident(), None)


class _Abandoned(BaseException):
    """Unwinds a thread that nobody waits for any more."""


def within_time(work: Callable[[], None], seconds: float) -> Move | None:
    """Do the work on another thread, and give it up if a move takes too long. Returns that move."""
    done: Future[None] = Future()

    def run() -> None:
        try:
            work()
            done.set_result(None)
        except BaseException as error:
            done.set_exception(error)

    thread, output = threading.Thread(target=run, daemon=True), sys.stdout
    thread.start()
    try:
        while not wait([done], min(0.25, seconds / 4)).done:
            move = _moves_in_hand.get(thread.ident)
            if move and time.monotonic() - move.began > seconds:
                return move
        return done.result()
    finally:
        if not done.done():
            # This ends a loop in Python. One that is blocked elsewhere ends with the process.
            number, error = ctypes.c_ulong(thread.ident or 0), ctypes.py_object(_Abandoned)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(number, error)
            thread.join(0.1)
            sys.stdout = output

"""Ctrl+C, and the signals that mean the same: SIGTERM, and SIGHUP from a closed terminal."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

ENDINGS = [signal.SIGINT, signal.SIGTERM, *([signal.SIGHUP] if hasattr(signal, "SIGHUP") else [])]


@contextmanager
def as_interrupts() -> Iterator[None]:
    """Have each of them raise KeyboardInterrupt, unless it is ignored, as under `nohup`."""
    usual = [one for one in ENDINGS if signal.getsignal(one) == signal.SIG_DFL]
    taken = usual if _on_main_thread() else []
    hook = sys.unraisablehook

    def raise_again(lost: Any) -> None:
        if lost.exc_type is KeyboardInterrupt:  # it landed in a finaliser or a callback
            threading.Timer(0.01, _thread.interrupt_main, [(taken or [signal.SIGINT])[-1]]).start()
        else:
            hook(lost)

    try:
        sys.unraisablehook = raise_again
        for number in taken:
            signal.signal(number, signal.default_int_handler)
        yield
    finally:
        sys.unraisablehook = hook
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def is_interrupt(error: BaseException | None) -> bool:
    """Numba and some imports wrap an interrupt in an error of their own."""
    return error is not None and (
        isinstance(error, KeyboardInterrupt) or is_interrupt(error.__cause__ or error.__context__)
    )


class Deferral:
    """Holds these signals back inside nested blocks, and delivers one as the next block is left."""

    def __init__(self) -> None:
        self._depth, self._held = 0, list[int]()
        self._handlers: dict[int, Any] = {}

    def enter(self) -> None:
        if not _on_main_thread():
            return
        self._depth += 1
        if self._depth == 1:
            for number in ENDINGS:
                if callable(handler := signal.getsignal(number)):
                    self._handlers[number] = handler
                    signal.signal(number, lambda caught, _: self._held.append(caught))

    def leave(self) -> None:
        if not _on_main_thread() or self._depth == 0:
            return
        self._depth -= 1
        handlers = dict(self._handlers)
        while self._depth == 0 and self._handlers:
            signal.signal(*self._handlers.popitem())
        if self._held:
            number = self._held.pop()
            handlers[number](number, None)


def _on_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()

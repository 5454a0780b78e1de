"""Spreads compiled work, which releases the GIL, over the machine's cores."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from typing import TypeVar

from pacpursuit.support import report

T = TypeVar("T")
R = TypeVar("R")


def core_count() -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return count or 1


def on_all_cores(work: Callable[[T], R], items: Sequence[T], what: str = "") -> list[R]:
    """The results, in order. The threads are daemons, so that Ctrl+C need not wait for them."""
    futures = [Future[R]() for _ in items]
    jobs = iter([*zip(items, futures, strict=True)])

    def run() -> None:
        for item, future in jobs:
            try:
                if future.set_running_or_notify_cancel():
                    future.set_result(work(item))
            except Exception as error:
                future.set_exception(error)

    try:
        for _ in range(min(core_count(), len(items))):
            threading.Thread(target=run, daemon=True).start()
        for done, future in enumerate(futures):
            if what:
                report(what, done, len(futures))
            while not wait([future], 0.5).done:  # Windows cannot interrupt a wait with no end
                pass
        return [future.result() for future in futures]
    finally:
        for future in futures:
            future.cancel()

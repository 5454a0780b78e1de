"""Runs slow work off the screen's thread."""

import asyncio
import contextlib
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

T = TypeVar("T")
_NAME = "pacpursuit-background"


async def in_background(work: Callable[[], T]) -> T:
    """On a daemon thread, since an executor's would hold up Ctrl+C until a compilation ended."""
    future: Future[T] = Future()
    future.set_running_or_notify_cancel()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, name=_NAME, daemon=True).start()
    return await asyncio.wrap_future(future)


def settle(seconds: float) -> bool:
    """Wait a little for work in hand; return whether it has all ended."""
    threads = [thread for thread in threading.enumerate() if thread.name == _NAME]
    for thread in threads:
        with contextlib.suppress(KeyboardInterrupt):
            thread.join(seconds / len(threads))
    return not any(thread.is_alive() for thread in threads)

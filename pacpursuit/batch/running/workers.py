"""Where games are played: in this process, or in a pool of others."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from pacpursuit.batch.plan import Plan, Task
from pacpursuit.batch.results import Result, play_tasks

Pending = Callable[[], list[Result]]  # waits for the games that were sent


class WorkerDiedError(Exception):
    """The games in hand are lost, and may be sent again after `close`."""


class Workers(ABC):
    def __init__(self, plan: Plan, keep_replays: bool) -> None:
        self.plan, self.keep_replays = plan, keep_replays

    @abstractmethod
    def width(self) -> int:
        """How many games can be played at once."""

    @abstractmethod
    def send(self, tasks: list[Task]) -> Pending: ...

    def close(self) -> None:  # noqa: B027
        """Stop at once, leaving nothing running."""


class ThisProcess(Workers):
    def width(self) -> int:
        return 1

    def send(self, tasks: list[Task]) -> Pending:
        return lambda: play_tasks(self.plan, tasks, self.keep_replays)


class Processes(Workers):
    def __init__(self, plan: Plan, keep_replays: bool, jobs: int) -> None:
        super().__init__(plan, keep_replays)
        self._jobs = jobs
        self._pool: ProcessPoolExecutor | None = None
        self._others = set(multiprocessing.active_children())

    def width(self) -> int:
        return self._jobs

    def send(self, tasks: list[Task]) -> Pending:
        if self._pool is None:
            # A fork shares the compiled code and distance tables, but is only safe on Linux.
            context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
            job = (self.plan, self.keep_replays)
            self._pool = ProcessPoolExecutor(self._jobs, context, _start_worker, job)
        try:
            future = self._pool.submit(_play_in_worker, tasks)
        except BrokenProcessPool:
            raise WorkerDiedError from None

        def wait() -> list[Result]:
            try:
                return future.result()
            except BrokenProcessPool:
                raise WorkerDiedError from None

        return wait

    def close(self) -> None:
        if self._pool is not None:
            for worker in set(multiprocessing.active_children()) - self._others:
                worker.kill()
            self._pool.shutdown()
            self._pool = None


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


_job: tuple[Plan, bool]


def _start_worker(plan: Plan, keep_replays: bool) -> None:
    global _job
    _job = (plan, keep_replays)
    gc.freeze()  # or collections would touch, and so copy, every page shared with the parent
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl+C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _play_in_worker(tasks: list[Task]) -> list[Result]:
    plan, keep_replays = _job
    return play_tasks(plan, tasks, keep_replays)

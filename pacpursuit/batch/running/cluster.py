"""Plays a batch's games on a Dask cluster. All that a worker needs travels with the task."""

import pickle
from collections.abc import Callable
from concurrent.futures import CancelledError
from functools import lru_cache
from typing import Any

from pacpursuit.batch.plan import Plan, Task
from pacpursuit.batch.results import Result, play_tasks
from pacpursuit.batch.running.workers import Pending, WorkerDiedError, Workers
from pacpursuit.support.errors import InputError, PacpursuitError, plain, quoted
from pacpursuit.support.version import VERSION

CONNECT_SECONDS = 10


class Cluster(Workers):
    def __init__(
        self, plan: Plan, keep_replays: bool, address: str, note: Callable[[str], None]
    ) -> None:
        super().__init__(plan, keep_replays)
        try:
            import distributed
        except ImportError:
            raise InputError(
                "--scheduler needs Dask; install the `cluster` extra: pip install '.[cluster]'"
            ) from None
        self._distributed, self._address, self._note = distributed, address, note
        self._job, self._width = pickle.dumps(plan), 1
        self._client = self._connect()

    def width(self) -> int:
        return self._width

    def send(self, tasks: list[Task]) -> Pending:
        if self._client.status != "running":
            self._client = self._connect()
        self._width = max(1, sum(self._client.nthreads().values()))  # workers come and go
        arguments = (VERSION, self._job, tasks, self.keep_replays)
        future = self._client.submit(_play_on_cluster, *arguments, pure=False)

        def wait() -> list[Result]:
            try:
                results: list[Result] = future.result()
            except (self._distributed.KilledWorker, CancelledError, OSError):
                raise WorkerDiedError from None
            except ImportError as error:
                raise PacpursuitError(f"a worker cannot run pacpursuit: {plain(error)}") from None
            return results

        return wait

    def close(self) -> None:
        self._client.close()

    def _connect(self) -> Any:
        try:
            client = self._distributed.Client(
                self._address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, TypeError):
            raise InputError(
                f"--scheduler: no Dask scheduler answers at {quoted(self._address)}; "
                "give the address that `dask scheduler` prints"
            ) from None
        if not client.nthreads():
            self._note("The scheduler has no workers yet; waiting for one.")
        return client


def _play_on_cluster(version: str, job: bytes, tasks: list[Task], replays: bool) -> list[Result]:
    if version != VERSION:
        raise PacpursuitError(f"a worker has pacpursuit {VERSION}; install {version} on it")
    return play_tasks(_unpack(job), tasks, replays)


@lru_cache(maxsize=4)
def _unpack(job: bytes) -> Plan:
    plan: Plan = pickle.loads(job)
    return plan

"""Plays a batch's games on a Dask cluster. All that a worker needs travels with the task."""

import contextlib
import pickle
from collections.abc import Iterator
from concurrent.futures import CancelledError
from functools import lru_cache
from typing import Any

from pacpursuit.batch.plan import Task
from pacpursuit.batch.results import Job, Played, play_tasks
from pacpursuit.batch.running.workers import Pending, WorkerDiedError, Workers
from pacpursuit.support import InputError, PacpursuitError, Warn, plain, quoted
from pacpursuit.support.version import VERSION

CONNECT_SECONDS, CLOSE_SECONDS = 10, 2

_unpack = lru_cache(maxsize=4)(pickle.loads)


class Cluster(Workers):
    def __init__(self, job: Job, address: str, note: Warn) -> None:
        super().__init__(job)
        try:
            import distributed
        except ImportError:
            advice = "install the `cluster` extra: pip install '.[cluster]'"
            raise InputError(f"--scheduler needs Dask; {advice}") from None
        self._distributed, self._address, self._note = distributed, address, note
        self._packed, advice = pickle.dumps(job), "give the address that `dask scheduler` prints"
        silence = f"--scheduler: no Dask scheduler answers at {quoted(address)}; {advice}"
        self._client = self._connect(InputError(silence))

    def send(self, tasks: list[Task]) -> Pending:
        if self._client.status != "running":
            self.close()
            lost = PacpursuitError(f"the Dask scheduler at {quoted(self._address)} was lost")
            self._client = self._connect(lost)
        with self._losing_games():
            self.width = max(1, sum(self._client.nthreads().values()))  # workers come and go
            future = self._client.submit(_play_on_cluster, VERSION, self._packed, tasks, pure=False)

        return self._losing_games()(lambda: future.result())

    def close(self) -> None:
        with contextlib.suppress(Exception):  # it may have nobody to say goodbye to
            self._client.close(timeout=CLOSE_SECONDS)

    @contextlib.contextmanager
    def _losing_games(self) -> Iterator[None]:
        try:
            yield
        except (self._distributed.KilledWorker, CancelledError, OSError):
            raise WorkerDiedError from None
        except ImportError as error:
            raise PacpursuitError(f"a worker cannot run pacpursuit: {plain(error)}") from None
        except Exception:
            if self._client.status == "running":
                raise
            raise WorkerDiedError from None  # Dask has many errors for a closed client

    def _connect(self, failure: PacpursuitError) -> Any:
        try:
            connect = self._distributed.Client
            client = connect(self._address, timeout=CONNECT_SECONDS, set_as_default=False)
            if not client.nthreads():
                self._note("The scheduler has no workers yet; waiting for one.")
        except (OSError, ValueError, TypeError, RuntimeError):
            raise failure from None
        return client


def _play_on_cluster(version: str, job: bytes, tasks: list[Task]) -> Played:
    if version != VERSION:
        raise PacpursuitError(f"a worker has pacpursuit {VERSION}; install {version} on it")
    return play_tasks(_unpack(job), tasks)

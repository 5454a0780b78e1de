"""Where games are played: in this process, in others that it starts, or on a Dask cluster."""

import contextlib
import pickle
import subprocess
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from functools import lru_cache
from queue import SimpleQueue
from typing import Any

from pacpursuit.batch.plan import Task
from pacpursuit.batch.results import Job, Played, play_tasks
from pacpursuit.support import InputError, PacpursuitError, Warn, plain, quoted
from pacpursuit.support.folders import python_command
from pacpursuit.support.version import VERSION

Pending = Callable[[], Played]  # waits for the games that were sent

# A fresh interpreter. A fork would hang a player that uses threads or OpenMP, and the other ways of
# `multiprocessing` would run the caller's script again.
_START = "from pacpursuit.batch.running.worker import serve; serve()"
CONNECT_SECONDS, CLOSE_SECONDS = 10, 2

_unpack = lru_cache(maxsize=4)(pickle.loads)


class WorkerDiedError(Exception):
    """The games in hand are lost, and may be sent again after `close`."""


class Workers:
    """This process. Its subclasses play elsewhere."""

    def __init__(self, job: Job, width: int = 1) -> None:
        self.job, self.width = job, width  # how many games can be played at once

    def send(self, tasks: list[Task]) -> Pending:
        return lambda: play_tasks(self.job, tasks)

    def close(self) -> None:
        """Stop at once, leaving nothing running."""


class Processes(Workers):
    _pool: "_Pool | None" = None

    def send(self, tasks: list[Task]) -> Pending:
        pool = self._pool = self._pool or _Pool(self.job, self.width)
        played: Future[Played] = Future()
        pool.orders.put((tasks, played))

        def wait_for_them() -> Played:
            # Workers take a second to start. Until then, play here whatever cannot crash.
            starting = not (pool.ready.is_set() or pool.death.done())
            if starting and not self.job.plan.has_files and played.cancel():
                return play_tasks(self.job, tasks)
            while not wait([played, pool.death], 0.5, FIRST_COMPLETED).done:
                pass  # Windows cannot interrupt a wait with no end
            if not played.done():
                raise WorkerDiedError
            return played.result()

        return wait_for_them

    def close(self) -> None:
        if self._pool is not None:
            self._pool.close()
            self._pool = None


class _Pool:
    """Some workers, each fed by a thread from one queue."""

    def __init__(self, job: Job, count: int) -> None:
        self.orders: SimpleQueue[tuple[list[Task], Future[Played]] | None] = SimpleQueue()
        self.ready = threading.Event()
        self.death: Future[Played] = Future()  # done once any of them has died
        command, pipe = python_command(_START), subprocess.PIPE
        # Each in a session of its own, so that only we answer the terminal's Ctrl+C.
        self._processes = [
            subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True)
            for _ in range(count)
        ]
        packed = pickle.dumps(job)
        for process in self._processes:
            threading.Thread(target=self._feed, args=(process, packed), daemon=True).start()

    def close(self) -> None:
        for process in self._processes:
            process.kill()
            self.orders.put(None)
        for process in self._processes:
            process.wait()

    def _feed(self, process: "subprocess.Popen[bytes]", job: bytes) -> None:
        def ask(message: bytes) -> Played | Exception:
            assert process.stdin and process.stdout
            process.stdin.write(message)
            process.stdin.flush()
            answer: Played | Exception = pickle.load(process.stdout)
            return answer

        with contextlib.suppress(Exception), process:  # whatever goes wrong, the worker is lost
            try:
                ask(job)
                self.ready.set()
                for tasks, played in iter(self.orders.get, None):
                    if played.set_running_or_notify_cancel():
                        answer = ask(pickle.dumps(tasks))
                        if isinstance(answer, Exception):
                            played.set_exception(answer)
                        else:
                            played.set_result(answer)
            finally:
                self.death.set_result(Played([], None))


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

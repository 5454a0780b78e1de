"""Where games are played: in this process, or in others that it starts."""

import contextlib
import pickle
import subprocess
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from queue import SimpleQueue

from pacpursuit.batch.plan import Task
from pacpursuit.batch.results import Job, Played, play_tasks
from pacpursuit.support.folders import python_command

Pending = Callable[[], Played]  # waits for the games that were sent

# A fresh interpreter. A fork would hang a player that uses threads or OpenMP, and the other ways of
# `multiprocessing` would run the caller's script again.
_START = "from pacpursuit.batch.running.worker import serve; serve()"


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

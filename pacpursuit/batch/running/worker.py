"""A worker process. It reads a job and then lists of tasks, and answers each, all as pickles."""

import gc
import os
import pickle
import signal
import sys
import threading
from queue import SimpleQueue
from typing import Any, BinaryIO

from pacpursuit.support.process.streams import Forgiving


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl+C
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # The pipes are ours alone, whatever a player reads or prints.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr = Forgiving(sys.stderr)
    gc.set_threshold(50_000)  # importing Numba makes many objects and little garbage
    from pacpursuit.batch.results import play_tasks
    from pacpursuit.game.game import warm_up

    inbox: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(orders, inbox), daemon=True).start()
    job = inbox.get()
    first = job.plan.pairings[0]
    warm_up(first.scenario, first.ghosts, first.evader, learns=False)
    answer: object = None
    while True:
        try:
            answers.write(pickle.dumps(answer))
            answers.flush()
        except OSError:
            os._exit(0)
        try:
            answer = play_tasks(job, inbox.get())
        except Exception as error:
            answer = error


def _listen(orders: BinaryIO, inbox: SimpleQueue[Any]) -> None:
    try:
        while True:
            inbox.put(pickle.load(orders))
    finally:
        os._exit(0)  # the parent has gone

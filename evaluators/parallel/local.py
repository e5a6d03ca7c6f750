"""Worker processes on this machine, through joblib's loky executor.

`joblib.Parallel` looks for results every 10 ms, which is longer than many jobs take, so the
executor beneath it is used directly.
"""

from __future__ import annotations

import contextlib
import math
import os
import pickle
import queue
import signal
import sys
import threading
import time
from concurrent.futures import BrokenExecutor, Future
from multiprocessing import resource_tracker
from typing import Any

from joblib.externals.loky import ProcessPoolExecutor, process_executor
from joblib.externals.loky.backend import resource_tracker as loky_tracker

from evaluators.parallel.worker import Batch, Cargo, Reply, perform, unload

MAX_KERNELS = 400
MAX_GROWTH = 400 << 20
_PARENT_CHECK_SECONDS = 0.2
_ONE_THREAD = {
    f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMBA", "BLIS")
}


def _exit_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(_PARENT_CHECK_SECONDS)
    os._exit(1)


def _start_worker(parent: int, parcel: list[bytes]) -> None:
    # Ctrl-C reaches the whole process group, and is the parent's to deal with.
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()
    # loky would take large instances for a leak, and restart the worker again and again.
    process_executor._MAX_MEMORY_LEAK_SIZE = math.inf
    unload(pickle.loads(parcel.pop()))


def _start_trackers() -> None:
    """They free the queues' locks if this process is killed, and need not warn that they do."""
    sys.warnoptions.append("ignore:resource_tracker")
    try:
        resource_tracker.ensure_running()
        loky_tracker.ensure_running()
    finally:
        sys.warnoptions.pop()


class LocalCrew:
    """Workers start with the first batch, and are given the cargo then."""

    batch_seconds = 0.08

    def __init__(self, size: int) -> None:
        self.size = size
        self._executor: Any = None

    def submit(self, batch: Batch, cargo: Cargo) -> Future[Reply]:
        future: Future[Reply]
        try:
            if self._executor is None:
                return self._start(batch, cargo)
            future = self._executor.submit(perform, batch)
        except (BrokenExecutor, BrokenPipeError) as error:
            future = Future()
            future.set_exception(BrokenExecutor(error))
        return future

    def _start(self, batch: Batch, cargo: Cargo) -> Future[Reply]:
        _start_trackers()
        self._executor = ProcessPoolExecutor(
            self.size,
            initializer=_start_worker,
            initargs=(os.getpid(), [pickle.dumps(cargo)]),
            env=_ONE_THREAD,
        )
        # Workers inherit the mask, which shields their imports from Ctrl-C. Starting a tracker
        # would lift it, so that came first.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            future: Future[Reply] = self._executor.submit(perform, batch)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return future

    def reply(self, future: Future[Reply], cargo: Cargo) -> Reply:
        return future.result()

    def check(self) -> None:
        """loky notices a dead worker by itself."""

    def is_worn(self, reply: Reply) -> bool:
        return reply.kernels > MAX_KERNELS or reply.growth > max(MAX_GROWTH, reply.resident // 2)

    def reset(self) -> None:
        executor, self._executor = self._executor, None
        if executor is None:
            return
        # When it kills workers, loky forgets their tasks but would still try to queue these.
        with contextlib.suppress(queue.Empty):
            while True:
                executor._work_ids.get_nowait()
        calls = executor._call_queue
        executor.shutdown(kill_workers=True)
        # Else the thread that was writing a large batch would wait for a reader for ever.
        calls._reader.close()

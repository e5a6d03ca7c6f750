"""Worker processes on this machine, through joblib's loky executor.

`joblib.Parallel` looks for results every 10 ms, which is longer than many jobs take, so the
executor beneath it is used directly.
"""

from __future__ import annotations

import math
import os
import pickle
import signal
import threading
import time
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor, Future
from multiprocessing import resource_tracker
from typing import Any

from joblib.externals.loky import ProcessPoolExecutor, process_executor

from evaluators.formula import Formula
from evaluators.parallel.worker import Batch, Reply, perform, remember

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


def _start_worker(parent: int, pool: str, formulas: list[bytes]) -> None:
    # Ctrl-C reaches the whole process group, and is the parent's to deal with.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()
    # loky would take large instances for a leak, and restart the worker again and again.
    process_executor._MAX_MEMORY_LEAK_SIZE = math.inf
    remember(pool, dict(enumerate(map(pickle.loads, formulas))))
    formulas.clear()


class LocalCrew:
    """Workers start with the first batch, and are given all formulas then."""

    batch_seconds = 0.025

    def __init__(self, size: int, pool: str, formulas: Sequence[Formula]) -> None:
        self.size = size
        self._pool = pool
        self._formulas = formulas
        self._executor: Any = None

    def now(self) -> float:
        return time.time()

    def submit(self, batch: Batch) -> Future[Reply]:
        future: Future[Reply]
        try:
            future = self._executor.submit(perform, batch) if self._executor else self._start(batch)
        except (BrokenExecutor, BrokenPipeError) as error:
            future = Future()
            future.set_exception(BrokenExecutor(error))
        return future

    def _start(self, batch: Batch) -> Future[Reply]:
        formulas = [pickle.dumps(formula) for formula in self._formulas]
        self._executor = ProcessPoolExecutor(
            self.size,
            initializer=_start_worker,
            initargs=(os.getpid(), self._pool, formulas),
            env=_ONE_THREAD,
        )
        # Workers inherit the mask, which shields their imports from Ctrl-C. Starting the
        # tracker would lift it, so that comes first.
        resource_tracker.ensure_running()
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            future: Future[Reply] = self._executor.submit(perform, batch)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return future

    def check(self) -> None:
        """loky notices a dead worker by itself."""

    def is_worn(self, reply: Reply) -> bool:
        return reply.kernels > MAX_KERNELS or reply.growth > MAX_GROWTH

    def reset(self) -> None:
        executor, self._executor = self._executor, None
        if executor is not None:
            executor.shutdown(kill_workers=True)

    close = reset

"""The pool: jobs go in and their runs come out, the same with any number of workers."""

from __future__ import annotations

import contextlib
import math
import queue
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence

import numpy as np

from evaluators.codegen.compiled import kernels_loaded
from evaluators.formula import Formula
from evaluators.parallel import local
from evaluators.parallel.crew import Crew
from evaluators.parallel.dispatch import Dispatch
from evaluators.parallel.jobs import RUN, Runs
from evaluators.parallel.worker import AnyJob, Cargo, carry_out
from evaluators.running import Instance
from primitives.errors import InputError
from primitives.plugins import loaded_plugins

MAX_WORKERS = 1024
# Python's default of 5 ms, paid at every hand-over between threads, would starve the workers.
_SWITCH_SECONDS = 0.0002

Arrivals = Generator[tuple[int, Runs], None, None]


@contextlib.contextmanager
def _quick_thread_switches() -> Iterator[None]:
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        yield
    finally:
        sys.setswitchinterval(usual)


class Pool:
    """`jobs` processes on this machine, this process alone if that is 1, or a Dask cluster.

    `kernel_seconds` is the CPU time of all runs returned so far.
    """

    def __init__(
        self, formulas: Sequence[Formula], jobs: int, scheduler: str | None = None
    ) -> None:
        if not 1 <= jobs <= MAX_WORKERS:
            raise InputError(f"the number of jobs must be from 1 to {MAX_WORKERS}, not {jobs}")
        self.formulas = tuple(formulas)
        self.kernel_seconds = 0.0
        self._cargo = Cargo(self.formulas, loaded_plugins())
        self._instances = [Instance(formula) for formula in self.formulas]
        self._kernels_before = kernels_loaded()
        self._crew: Crew | None = None
        if scheduler is not None:
            from evaluators.parallel.cluster import ClusterCrew

            self._crew = ClusterCrew(scheduler)
        elif jobs > 1:
            self._crew = local.LocalCrew(jobs)

    def __enter__(self) -> Pool:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._crew is not None:
            self._crew.reset()

    @property
    def workers(self) -> int:
        return 1 if self._crew is None else max(1, self._crew.size)

    def run(
        self,
        jobs: Sequence[AnyJob],
        *,
        seconds: float = math.inf,
        meanwhile: Callable[[], None] | None = None,
        done: Callable[[int, Runs], None] | None = None,
    ) -> list[Runs]:
        """The runs of each job. Jobs are handed out in their order, a few at a time.

        After `seconds` of wall time, running jobs stop and the others return no runs.
        `meanwhile` is called once while the workers are busy, and after it `done`, with a job's
        number and runs, for every job that was begun. Both are called in this thread.
        """
        results = [np.zeros(0, RUN)] * len(jobs)
        meanwhile = meanwhile or (lambda: None)
        if self._crew is None and kernels_loaded() - self._kernels_before > local.MAX_KERNELS:
            # This process cannot give its kernels' memory back, but a worker can be replaced.
            self._crew = local.LocalCrew(1)
        if self._crew is None:
            arrivals = self._run_here(jobs, seconds, meanwhile)
        else:
            arrivals = self._run_on(self._crew, jobs, seconds, meanwhile)
        with contextlib.closing(arrivals):
            for number, runs in arrivals:
                results[number] = runs
                self.kernel_seconds += float(runs["seconds"].sum())
                if done is not None:
                    done(number, runs)
        return results

    def _run_here(
        self, jobs: Sequence[AnyJob], seconds: float, meanwhile: Callable[[], None]
    ) -> Arrivals:
        deadline = time.monotonic() + seconds

        def stop() -> bool:
            return time.monotonic() >= deadline

        meanwhile()
        for number, job in enumerate(jobs):
            if stop():
                return
            yield number, carry_out(job, self._instances.__getitem__, stop)

    def _run_on(
        self, crew: Crew, jobs: Sequence[AnyJob], seconds: float, meanwhile: Callable[[], None]
    ) -> Arrivals:
        if self._cargo.plugins != loaded_plugins():
            self._cargo = Cargo(self.formulas, loaded_plugins())
            crew.reset()
        dispatch = Dispatch(crew, self._cargo, jobs, seconds)
        arrived: queue.SimpleQueue[tuple[int, Runs] | BaseException | None] = queue.SimpleQueue()

        def dispatch_all() -> None:
            try:
                dispatch.run(lambda number, runs: arrived.put((number, runs)))
                arrived.put(None)
            except BaseException as error:
                arrived.put(error)

        thread = threading.Thread(target=dispatch_all, name="dispatch", daemon=True)
        try:
            thread.start()
            with _quick_thread_switches():
                meanwhile()
                while (arrival := arrived.get()) is not None:
                    if isinstance(arrival, BaseException):
                        raise arrival
                    yield arrival
        except BaseException:
            dispatch.cancel()
            if thread.is_alive():
                thread.join()
            crew.reset()
            raise

"""Handing one list of jobs to a crew in batches, and again whatever comes back undone."""

from __future__ import annotations

import hashlib
import heapq
import pickle
import queue
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Future
from typing import Any

from evaluators.formula import Formula
from evaluators.parallel.crew import Crew, WorkerError
from evaluators.parallel.jobs import Job, Runs
from evaluators.parallel.worker import Batch, Reply

MAX_ATTEMPTS = 4
# Batches under way for each worker, so that none waits while this process is busy.
_DEPTH = 3
# A batch that takes this many times as long as planned gives its other jobs back.
_PATIENCE = 3
_CHECK_SECONDS = 0.5


def _plugins() -> dict[str, Any]:
    try:
        from primitives.plugins import loaded_plugins
    except ImportError:
        return {}
    return {hashlib.sha256(pickle.dumps(p)).hexdigest(): p for p in loaded_plugins()}


class Dispatch:
    """`run` belongs to a thread of its own; another may call `cancel`."""

    def __init__(
        self,
        crew: Crew,
        pool: str,
        formulas: Sequence[Formula],
        jobs: Sequence[Job],
        seconds: float,
    ) -> None:
        self._crew = crew
        self._pool = pool
        self._formulas = formulas
        self._jobs = jobs
        self._deadline = crew.now() + seconds
        self._plugins = _plugins()
        self._waiting = list(range(len(jobs)))
        self._under_way: dict[Future[Reply], list[int]] = {}
        self._finished: queue.SimpleQueue[Future[Reply] | None] = queue.SimpleQueue()
        self._losses: Counter[int] = Counter()
        self._job_seconds = crew.batch_seconds / 2
        self._needs_reset = False
        self._cancelled = False

    def cancel(self) -> None:
        self._cancelled = True
        self._finished.put(None)

    def run(self, deliver: Callable[[int, Runs], None]) -> None:
        while not self._cancelled:
            if self._needs_reset and not self._under_way:
                self._crew.reset()
                self._needs_reset = False
            self._fill()
            if not self._under_way:
                return
            try:
                future = self._finished.get(timeout=_CHECK_SECONDS)
            except queue.Empty:
                self._crew.check()
                continue
            if future is not None:
                self._receive(future, deliver)

    def _fill(self) -> None:
        window = _DEPTH * self._crew.size
        if self._needs_reset or self._crew.now() >= self._deadline:
            return
        while self._waiting and len(self._under_way) < window:
            # Batches shrink towards the end, so that the workers finish together.
            size = min(self._crew.batch_seconds / self._job_seconds, len(self._waiting) / window)
            self._send([heapq.heappop(self._waiting) for _ in range(max(1, round(size)))])

    def _send(self, numbers: list[int], missing: frozenset[int] | None = None) -> None:
        batch = Batch(
            self._pool,
            [self._jobs[number] for number in numbers],
            self._deadline,
            _PATIENCE * self._crew.batch_seconds,
            dict.fromkeys(self._plugins) if missing is None else self._plugins,
            {index: self._formulas[index] for index in missing or ()},
        )
        future = self._crew.submit(batch)
        self._under_way[future] = numbers
        future.add_done_callback(self._finished.put)

    def _receive(self, future: Future[Reply], deliver: Callable[[int, Runs], None]) -> None:
        numbers = self._under_way.pop(future)
        try:
            reply = future.result()
        except BrokenExecutor:
            self._note_loss(numbers)
            reply = Reply()
        if reply.missing is not None:
            self._send(numbers, reply.missing)
            return
        if reply.results:
            self._job_seconds = (self._job_seconds + reply.seconds / len(reply.results)) / 2
        self._needs_reset |= self._crew.is_worn(reply)
        for number, runs in zip(numbers, reply.results, strict=False):
            deliver(number, runs)
        for number in numbers[len(reply.results) :]:
            heapq.heappush(self._waiting, number)

    def _note_loss(self, numbers: list[int]) -> None:
        self._needs_reset = True
        self._losses.update(numbers)
        if max(self._losses[number] for number in numbers) >= MAX_ATTEMPTS:
            raise WorkerError(
                f"workers died {MAX_ATTEMPTS} times over the same runs; the machine may be short "
                "of memory (try fewer jobs), or a plugin may be at fault"
            )

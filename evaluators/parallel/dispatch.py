"""Handing one list of jobs to a crew in batches, and again whatever comes back undone."""

from __future__ import annotations

import heapq
import queue
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Future
from typing import Any

from evaluators.parallel.crew import Crew, WorkerError
from evaluators.parallel.jobs import Runs
from evaluators.parallel.worker import AnyJob, Batch, Cargo, Reply

MAX_ATTEMPTS = 4
# Batches under way for each worker, so that none waits while this process is busy.
_DEPTH = 3
# A batch that takes this many times as long as planned gives its other jobs back.
_PATIENCE = 2
_CHECK_SECONDS = 0.5


class Dispatch:
    """`run` belongs to a thread of its own; another may call `cancel`."""

    def __init__(self, crew: Crew, cargo: Cargo, jobs: Sequence[AnyJob], seconds: float) -> None:
        self._crew = crew
        self._cargo = cargo
        self._jobs = jobs
        self._deadline = time.time() + seconds
        self._waiting = list(range(len(jobs)))
        self._under_way: dict[Future[Any], list[int]] = {}
        self._finished: queue.SimpleQueue[Future[Any] | None] = queue.SimpleQueue()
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
                if not self._crew.size and time.time() >= self._deadline:
                    self._crew.reset()
                    return
                continue
            if future is not None:
                self._receive(future, deliver)

    def _fill(self) -> None:
        window = _DEPTH * max(1, self._crew.size)
        if self._needs_reset or time.time() >= self._deadline:
            return
        while self._waiting and len(self._under_way) < window:
            # Batches shrink towards the end, so that the workers finish together.
            size = min(self._crew.batch_seconds / self._job_seconds, len(self._waiting) / window)
            self._send([heapq.heappop(self._waiting) for _ in range(max(1, round(size)))])

    def _send(self, numbers: list[int]) -> None:
        jobs = [self._jobs[number] for number in numbers]
        batch = Batch(self._cargo.name, jobs, self._deadline, _PATIENCE * self._crew.batch_seconds)
        future = self._crew.submit(batch, self._cargo)
        self._under_way[future] = numbers
        future.add_done_callback(self._finished.put)

    def _receive(self, future: Future[Any], deliver: Callable[[int, Runs], None]) -> None:
        numbers = self._under_way.pop(future)
        try:
            reply = self._crew.reply(future, self._cargo)
        except BrokenExecutor:
            self._note_loss(numbers)
            reply = Reply()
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

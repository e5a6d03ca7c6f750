"""The worker's side: a batch of jobs comes in, and a reply goes out."""

from __future__ import annotations

import threading
import time
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import psutil

from evaluators.codegen.compiled import kernels_loaded
from evaluators.external import ExternalJob, execute_external
from evaluators.formula import Formula
from evaluators.parallel.jobs import Job, Runs, execute
from evaluators.running import Instance, Stop
from primitives.plugins import Plugin, install

_CARGOES_KEPT = 4

AnyJob = Job | ExternalJob


@dataclass(frozen=True)
class Cargo:
    """What a worker is sent once, and batches refer to by name."""

    formulas: Sequence[Formula]
    plugins: tuple[Plugin, ...]
    name: str = field(default_factory=lambda: uuid.uuid4().hex)


@dataclass(frozen=True)
class Batch:
    """deadline: by the sender's `time.time`.
    patience: after these seconds no further job is begun, so that others can take the rest.
    """

    cargo: str
    jobs: Sequence[AnyJob]
    deadline: float
    patience: float


@dataclass(frozen=True)
class Reply:
    """`results` belong to the first jobs of the batch.

    missing: the address of the worker, if it lacks the cargo.
    kernels: how many compiled kernels the worker holds.
    growth: the part of its `resident` bytes that it gained without meeting a new instance.
    """

    results: list[Runs] = field(default_factory=list)
    seconds: float = 0.0
    missing: str | None = None
    kernels: int = 0
    growth: int = 0
    resident: int = 0


class _Hold:
    """A cargo in a worker. `clock_lead` is how far this clock is ahead of the sender's."""

    def __init__(self, cargo: Cargo) -> None:
        self.instances = [Instance(formula) for formula in cargo.formulas]
        self.plugins = cargo.plugins
        self.clock_lead = 0.0
        self.growth = 0
        self._used: set[int] = set()
        self._process = psutil.Process()
        self.resident = 0

    def measure_growth(self, jobs: Sequence[AnyJob]) -> None:
        used = {index for job in jobs for index in job.instances.tolist()}
        resident = self._process.memory_info().rss
        if self.resident and used <= self._used:
            self.growth += resident - self.resident
        self._used |= used
        self.resident = resident


_HOLDS: dict[str, _Hold] = {}
# Runners are shared within a process, so its threads take turns.
_TURN = threading.RLock()


def unload(cargo: Cargo) -> None:
    _HOLDS[cargo.name] = _Hold(cargo)
    for name in list(_HOLDS)[:-_CARGOES_KEPT]:
        del _HOLDS[name]


def holds(cargo: str) -> bool:
    return cargo in _HOLDS


def set_clock(cargo: str, senders_time: float) -> None:
    _HOLDS[cargo].clock_lead = time.time() - senders_time


def carry_out(job: AnyJob, instance_at: Callable[[int], Instance], stop: Stop) -> Runs:
    with _TURN:
        if isinstance(job, ExternalJob):
            return execute_external(job, instance_at, stop)
        return execute(job, instance_at, stop)


def perform(batch: Batch, abandoned: Stop = lambda: False) -> Reply:
    hold = _HOLDS[batch.cargo]

    def stop() -> bool:
        return time.time() - hold.clock_lead >= batch.deadline or abandoned()

    with _TURN:
        for plugin in hold.plugins:
            install(plugin)
        began = time.monotonic()
        results = []
        for job in batch.jobs:
            if stop():
                break
            results.append(carry_out(job, hold.instances.__getitem__, stop))
            if time.monotonic() - began > batch.patience:
                break
        seconds = time.monotonic() - began
        hold.measure_growth(batch.jobs[: len(results)])
    return Reply(results, seconds, None, kernels_loaded(), hold.growth, hold.resident)

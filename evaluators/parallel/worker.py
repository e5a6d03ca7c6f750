"""The worker's side: a batch of jobs comes in, and a reply goes out."""

from __future__ import annotations

import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import psutil

from evaluators.codegen.compiled import kernels_loaded
from evaluators.formula import Formula
from evaluators.parallel.jobs import Job, Runs, execute
from evaluators.running import Instance

_POOLS_REMEMBERED = 4


@dataclass(frozen=True)
class Batch:
    """pool: names the list of formulas that the jobs' indices refer to.
    deadline: by `time.time`, on the clock that `perform` is given the offset to.
    patience: after these seconds no further job is begun, so that others can take the rest.
    plugins, formulas: by digest and by index. Their contents travel only to a worker that asked.
    """

    pool: str
    jobs: Sequence[Job]
    deadline: float
    patience: float
    plugins: Mapping[str, Any]
    formulas: Mapping[int, Formula]


@dataclass(frozen=True)
class Reply:
    """`results` belong to the first jobs of the batch.

    missing: the formulas that the worker lacks; empty if only plugins, and None if nothing.
    kernels, growth: compiled kernels held, and the bytes gained that new instances don't explain.
    """

    results: list[Runs] = field(default_factory=list)
    seconds: float = 0.0
    missing: frozenset[int] | None = None
    kernels: int = 0
    growth: int = 0


class _Memory:
    """What a process keeps from batch to batch."""

    def __init__(self) -> None:
        self.pools: dict[str, dict[int, Instance]] = {}
        self.plugins: set[str] = set()
        self.used: set[tuple[str, int]] = set()
        self.resident = 0
        self.growth = 0
        # Runners are shared within a process, so the threads of a Dask worker take turns.
        self.lock = threading.Lock()

    def measure(self, used: set[tuple[str, int]]) -> None:
        resident = psutil.Process().memory_info().rss
        if used <= self.used:
            self.growth += resident - self.resident
        self.used |= used
        self.resident = resident


_MEMORY = _Memory()


def remember(pool: str, formulas: Mapping[int, Formula]) -> dict[int, Instance]:
    pools = _MEMORY.pools
    instances = pools[pool] = pools.pop(pool, {})
    if len(pools) > _POOLS_REMEMBERED:
        del pools[next(iter(pools))]
    for index, formula in formulas.items():
        instances.setdefault(index, Instance(formula))
    return instances


def _has_plugins(plugins: Mapping[str, Any]) -> bool:
    for digest, plugin in plugins.items():
        if digest not in _MEMORY.plugins:
            if plugin is None:
                return False
            from primitives.plugins import install

            install(plugin)
            _MEMORY.plugins.add(digest)
    return True


def perform(batch: Batch, clock_offset: float = 0.0) -> Reply:
    with _MEMORY.lock:
        instances = remember(batch.pool, batch.formulas)
        needed = {index for job in batch.jobs for index in job.instances.tolist()}
        if not _has_plugins(batch.plugins) or not needed <= instances.keys():
            return Reply(missing=frozenset(needed - instances.keys()))
        deadline = batch.deadline - clock_offset

        def stop() -> bool:
            return time.time() >= deadline

        began = time.monotonic()
        results = []
        for job in batch.jobs:
            if stop():
                break
            results.append(execute(job, instances.__getitem__, stop))
            if time.monotonic() - began > batch.patience:
                break
        seconds = time.monotonic() - began
        started = batch.jobs[: len(results)]
        _MEMORY.measure({(batch.pool, i) for job in started for i in job.instances.tolist()})
        return Reply(results, seconds, None, kernels_loaded(), _MEMORY.growth)

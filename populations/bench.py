"""Where a search has its runs made: the pool, with the store and the clock behind it."""

from __future__ import annotations

import hashlib
import math
import time
from collections.abc import Callable, Sequence

from evaluators.parallel.jobs import Job, Runs
from evaluators.parallel.pool import Pool
from populations.candidate import Candidate
from populations.store import Store

# What starting a run costs outside the kernel, in units of work.
RUN_OVERHEAD = 30_000

Entry = tuple[Candidate, Job]


def work_of(runs: Runs) -> int:
    return int(runs["work"].sum()) + RUN_OVERHEAD * len(runs)


def _key(job: Job) -> str:
    digest = hashlib.blake2b(job.text.encode(), digest_size=12)
    for array in (job.instances, job.seeds, job.cutoffs, job.allowances):
        digest.update(b"" if array is None else array.tobytes())
    digest.update(repr(job.limits).encode())
    return digest.hexdigest()


class Bench:
    """`elapsed` counts wall time over all sittings; nothing runs once it passes `deadline`."""

    def __init__(self, pool: Pool, store: Store, began: float) -> None:
        self.pool = pool
        self.store = store
        self.deadline = math.inf
        self.work = 0
        self._origin = began - (store.record("elapsed") or 0.0)

    @property
    def elapsed(self) -> float:
        return float(time.monotonic() - self._origin)

    @property
    def is_out_of_time(self) -> bool:
        return self.elapsed >= self.deadline

    def run(
        self,
        entries: Sequence[Entry],
        phase: str,
        *,
        meanwhile: Callable[[], None] | None = None,
        journal: bool = True,
    ) -> list[Runs]:
        """The runs of each job. Leave out the `journal` if a commit follows at once."""
        keys = [_key(job) for _, job in entries] if journal else []
        results = {i: r for i, k in enumerate(keys) if (r := self.store.journalled(k)) is not None}
        missing = [index for index in range(len(entries)) if index not in results]
        jobs = [entries[index][1] for index in missing]
        seconds = max(0.0, self.deadline - self.elapsed)
        made = self.pool.run(jobs, seconds=seconds, meanwhile=meanwhile)
        results.update(zip(missing, made, strict=True))
        if journal and missing and not self.is_out_of_time:
            self.store.journal([(keys[i], results[i]) for i in missing], elapsed=self.elapsed)
        for index, (candidate, _) in enumerate(entries):
            self.store.add_result(candidate, phase, results[index])
            self.work += work_of(results[index])
        return [results[index] for index in range(len(entries))]

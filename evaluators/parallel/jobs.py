"""A job: a series of runs of one algorithm, which may be cut short once it is clearly losing."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluators.running import (
    Instance,
    Limits,
    Outcome,
    Runner,
    Status,
    Stop,
    checked_model,
    runner_for,
)
from primitives.text.program import parse

OBJECTIVES = ("work", "steps", "seconds")
# One record a run. `status` is a Status; the other fields are those of an Outcome.
RUN = np.dtype(
    [
        ("status", "i1"),
        ("steps", "<i8"),
        ("work", "<i8"),
        ("seconds", "<f8"),
        ("fewest_false", "<i4"),
    ]
)
Runs = NDArray[Any]


@dataclass(frozen=True)
class Job:
    """Run k is on the pool's formula `instances[k]` with `seeds[k]`.

    text: an algorithm that is simplified already; it is run as it stands.
    limits: for every run. `cutoffs[k]` limits the `objective` of run k as well.
    allowances: the job ends once the sum of `weights * cost` up to run k passes `allowances[k]`,
        and run k is capped there. A run that reaches its cutoff costs `penalty` times as much.
    alike: steps of the first runs of known algorithms, each with its work. The job ends after
        those runs if it repeats one and is no cheaper.
    verify: check every model against the formula.
    """

    text: str
    instances: NDArray[np.int64]
    seeds: NDArray[np.int64]
    limits: Limits = field(default_factory=Limits)
    objective: str = "steps"
    cutoffs: NDArray[np.float64] | None = None
    weights: NDArray[np.float64] | None = None
    allowances: NDArray[np.float64] | None = None
    penalty: float = 10.0
    alike: Mapping[tuple[int, ...], int] = field(default_factory=dict)
    interpreted: bool = False
    verify: bool = False


def _runner(text: str, *, interpreted: bool) -> Runner:
    return runner_for(parse(text), interpreted=interpreted)


# One cache a tier, so that a stream of newcomers does not push out the kernels of the best.
_RUNNERS = {
    tier: functools.lru_cache(maxsize=32)(functools.partial(_runner, interpreted=tier))
    for tier in (False, True)
}


def _capped(limits: Limits, objective: str, cap: float) -> Limits:
    if cap >= getattr(limits, objective):
        return limits
    amount: Any = cap if objective == "seconds" else max(1, math.ceil(cap))
    return replace(limits, **{objective: amount})


def execute(job: Job, instance_at: Callable[[int], Instance], stop: Stop | None = None) -> Runs:
    """The runs that were made, in order. A run that `stop` broke off is left out."""
    runner = _RUNNERS[job.interpreted](job.text)
    count = len(job.instances)

    def listed(values: NDArray[np.float64] | None, default: float) -> list[float]:
        return [default] * count if values is None else values.tolist()

    probes = len(next(iter(job.alike), ()))
    outcomes: list[Outcome] = []
    total = 0.0
    for index, seed, cutoff, weight, allowance in zip(
        job.instances.tolist(),
        job.seeds.tolist(),
        listed(job.cutoffs, math.inf),
        listed(job.weights, 1.0),
        listed(job.allowances, math.inf),
        strict=True,
    ):
        instance = instance_at(index)
        limits = _capped(job.limits, job.objective, min(cutoff, (allowance - total) / weight))
        outcome = runner.run(instance, seed, limits, stop)
        stopped = stop is not None and stop()
        if stopped and not outcome.solved:
            break
        if job.verify and outcome.status is Status.SATISFIABLE:
            checked_model(runner, instance.formula)
        outcomes.append(outcome)
        cost = getattr(outcome, job.objective)
        if not outcome.solved:
            cost = job.penalty * (cost if cutoff == math.inf else cutoff)
        total += weight * cost
        if stopped or total >= allowance:
            break
        if len(outcomes) == probes:
            known_work = job.alike.get(tuple(o.steps for o in outcomes), math.inf)
            if sum(o.work for o in outcomes) >= known_work:
                break
    return np.array(outcomes, dtype=RUN)

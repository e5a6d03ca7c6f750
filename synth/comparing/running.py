"""Making the runs of a comparison in an open pool."""

from __future__ import annotations

import hashlib
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluators.external import ExternalJob, ExternalSolver, Failure
from evaluators.formula import Formula
from evaluators.parallel.jobs import RUN, Job, Runs
from evaluators.parallel.pool import Pool
from evaluators.parallel.worker import AnyJob
from evaluators.running import Limits, Status
from primitives.algorithm import Algorithm
from primitives.errors import InputError
from synth.comparing.comparison import EXTERNAL, Comparison, Entrant

MAX_RUNS = 5_000_000
# Beyond this many runs in all, a job holds several.
_MOST_JOBS = 5_000
# No more algorithms take turns than a worker keeps ready.
_MOST_INTERLEAVED = 40

Solver = Algorithm | ExternalSolver
Progress = Callable[[int, int], None]


def engine_of(solver: Solver) -> str:
    return EXTERNAL if isinstance(solver, ExternalSolver) else solver.engine.value


def only_seconds_compare(engines: Iterable[str]) -> bool:
    """A flip and a conflict are different things, and another program's counts are its own."""
    kinds = set(engines)
    return len(kinds) > 1 or EXTERNAL in kinds


def seeds_for(formula: Formula, runs: int, seed: int) -> NDArray[np.int64]:
    """They depend on no other instance, and fit the 31 bits that any solver takes."""
    digest = hashlib.sha256(f"{seed} {formula.digest}".encode()).digest()
    first = 1 + int.from_bytes(digest[:8]) % (2**31 - 1 - MAX_RUNS)
    return first + np.arange(runs, dtype=np.int64)


def _distinct(names: Sequence[str]) -> tuple[str, ...]:
    seen: Counter[str] = Counter()
    result = []
    for name in names:
        seen[name] += 1
        result.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return tuple(result)


def _turns(entrants: int, instances: int, runs: int) -> Iterator[tuple[int, int, slice]]:
    """Entrants alternate, in a rotating order, so that a slow spell of the machine hits all."""
    length = min(runs, math.ceil(entrants * instances * runs / _MOST_JOBS))
    for first in range(0, entrants, _MOST_INTERLEAVED):
        group = list(range(entrants)[first : first + _MOST_INTERLEAVED])
        for instance in range(instances):
            for start in range(0, runs, length):
                yield from ((entrant, instance, slice(start, start + length)) for entrant in group)
                group.append(group.pop(0))


def _refute_by_models(runs: NDArray[Any]) -> None:
    """A claim of unsatisfiability has no certificate, but another run's model disproves it."""
    status = runs["status"]
    has_model = (status == Status.SATISFIABLE).any(axis=(0, 2), keepdims=True)
    status[has_model & (status == Status.UNSATISFIABLE)] = Failure.WRONG


def run_comparison(
    pool: Pool,
    instances: Sequence[int],
    algorithms: Mapping[str, Solver],
    runs: int,
    limits: Limits,
    seed: int,
    *,
    objective: str = "steps",
    progress: Progress | None = None,
) -> Comparison:
    """Run each algorithm `runs` times on each of the pool's formulas that `instances` lists.

    The first algorithm is the baseline. Where only seconds compare, they replace `objective`.
    `progress` is told the runs made and the runs in all.
    """
    shape = (len(algorithms), len(instances), runs)
    total = math.prod(shape)
    if not 0 < total <= MAX_RUNS:
        raise InputError(f"a comparison must have from 1 to {MAX_RUNS:,} runs, not {total:,}")
    solvers = list(algorithms.values())
    entrants = tuple(
        Entrant(name, engine_of(s), s.template if isinstance(s, ExternalSolver) else s.text)
        for name, s in algorithms.items()
    )
    formulas = [pool.formulas[index] for index in instances]
    seeds = np.array([seeds_for(formula, runs, seed) for formula in formulas])

    def job(entrant: int, instance: int, part: slice) -> AnyJob:
        solver, own_seeds = solvers[entrant], seeds[instance, part]
        indices = np.full(len(own_seeds), instances[instance], np.int64)
        if isinstance(solver, ExternalSolver):
            return ExternalJob(solver, indices, own_seeds, limits)
        return Job(entrants[entrant].text, indices, own_seeds, limits, verify=True)

    turns = list(_turns(*shape))
    results = np.zeros(shape, RUN)
    made = 0

    def note(number: int, new: Runs) -> None:
        nonlocal made
        results[turns[number]] = new
        made += len(new)
        if progress is not None:
            progress(made, total)

    pool.run([job(*turn) for turn in turns], done=note)
    assert made == total
    _refute_by_models(results)
    return Comparison(
        entrants,
        _distinct([formula.name for formula in formulas]),
        tuple(formula.digest for formula in formulas),
        seeds,
        results,
        limits,
        "seconds" if only_seconds_compare(e.engine for e in entrants) else objective,
        seed,
    )

"""`synth.compare`: from paths and names to a finished comparison."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

import joblib

from evaluators.external import ExternalSolver
from evaluators.formula import Formula
from evaluators.instances import load_instances
from evaluators.parallel.jobs import OBJECTIVES
from evaluators.parallel.pool import Pool
from evaluators.running import UNLIMITED, Limits
from primitives.algorithm import Algorithm
from primitives.catalogue import load
from primitives.errors import InputError, suggestion
from primitives.table import Engine
from synth.comparing.comparison import EXTERNAL, Comparison
from synth.comparing.running import (
    Progress,
    Solver,
    engine_of,
    only_seconds_compare,
    run_comparison,
)

DEFAULT_STEPS = {Engine.LOCAL.value: 1_000_000, Engine.CDCL.value: 100_000}
DEFAULT_TIMEOUT = 10.0

Source = str | os.PathLike[str] | Formula
Named = str | os.PathLike[str] | Algorithm


def formulas_of(instances: Source | Iterable[Source], relaxed: bool) -> list[Formula]:
    sources = [instances] if isinstance(instances, str | os.PathLike | Formula) else list(instances)
    for source in sources:
        if not isinstance(source, str | os.PathLike | Formula):
            raise InputError(
                f"an instance must be a path or a Formula, not {type(source).__name__}; "
                "see Formula.from_clauses"
            )
    formulas = [source for source in sources if isinstance(source, Formula)]
    paths = [os.fspath(source) for source in sources if not isinstance(source, Formula)]
    return formulas + (load_instances(paths, relaxed=relaxed) if paths or not formulas else [])


def _solvers(
    algorithms: Named | Iterable[Named] | Mapping[str, Named], external: Mapping[str, str]
) -> dict[str, Solver]:
    pairs: list[tuple[str, Solver | str | os.PathLike[str]]]
    if isinstance(algorithms, Mapping):
        pairs = list(algorithms.items())
    else:
        given = [algorithms] if isinstance(algorithms, str | Path | Algorithm) else algorithms
        assert isinstance(given, Iterable)
        pairs = [(a.label if isinstance(a, Algorithm) else os.fspath(a), a) for a in given]
    pairs += [(name, ExternalSolver(name, template)) for name, template in external.items()]
    solvers: dict[str, Solver] = {}
    for name, solver in pairs:
        if name in solvers:
            raise InputError(f"'{name}' is given twice")
        solvers[name] = solver if isinstance(solver, Solver) else load(os.fspath(solver))
    if not solvers:
        raise InputError("no algorithms were given")
    return solvers


def whole(name: str, value: float, least: int) -> int:
    if not (isinstance(value, numbers.Real) and least <= value < 2**63 and value == int(value)):
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def _settle(
    engines: list[str], objective: str | None, max_steps: int | None, timeout: float | None
) -> tuple[str, Limits]:
    """Whatever is left open, so that every run ends and the limit suits the ranking."""
    if objective is not None and objective not in OBJECTIVES:
        raise InputError(f"the objective must be one of {', '.join(OBJECTIVES)}, not {objective!r}")
    if timeout is not None and not (isinstance(timeout, numbers.Real) and 0 < timeout < math.inf):
        raise InputError(f"timeout must be a positive number of seconds, not {timeout!r}")
    if only_seconds_compare(engines):
        objective = "seconds"
    objective = objective or ("seconds" if timeout and max_steps is None else "steps")
    if timeout is None and max_steps is None and objective != "seconds":
        max_steps = DEFAULT_STEPS[engines[0]]
    if timeout is None and (max_steps is None or EXTERNAL in engines):
        timeout = DEFAULT_TIMEOUT
    steps = UNLIMITED if max_steps is None else min(whole("max_steps", max_steps, 0), UNLIMITED)
    return objective, Limits(steps=steps, seconds=float(timeout or math.inf))


def compare(
    instances: Source | Iterable[Source],
    algorithms: Named | Iterable[Named] | Mapping[str, Named],
    *,
    external: Mapping[str, str] | None = None,
    baseline: str | None = None,
    runs: int = 10,
    max_steps: int | None = None,
    timeout: float | None = None,
    objective: str | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    relaxed: bool = False,
    progress: Progress | None = None,
) -> Comparison:
    """Run every algorithm `runs` times on every instance, all with the same seeds.

    instances: formulas, CNF files, folders or instance lists.
    algorithms: as `load` takes them, or loaded; a mapping names them.
    external: other solvers by name, each a command with `{instance}` in it.
    baseline: the name of the one that the others are set against; by default the first.
    max_steps, timeout: limits of a run, the second in CPU seconds.
    objective: "steps", "work" or "seconds"; always seconds across engines and with `external`.
    jobs: worker processes, by default one a core. `scheduler` uses a Dask cluster instead.
    progress: called with the runs made and the runs in all.
    """
    solvers = _solvers(algorithms, external or {})
    if baseline is not None:
        if baseline not in solvers:
            hint = suggestion(baseline, solvers)
            raise InputError(f"the baseline '{baseline}' is not among the algorithms{hint}")
        solvers = {baseline: solvers[baseline], **solvers}
    objective, limits = _settle(
        list(map(engine_of, solvers.values())), objective, max_steps, timeout
    )
    for solver in solvers.values():
        if isinstance(solver, ExternalSolver):
            solver.check(limits, runs_here=scheduler is None)
    runs, seed = whole("runs", runs, 1), whole("seed", seed, 0)
    workers = joblib.cpu_count() if jobs is None else whole("jobs", jobs, 1)
    formulas = formulas_of(instances, relaxed)
    with Pool(formulas, min(workers, len(solvers) * len(formulas) * runs), scheduler) as pool:
        everything = range(len(formulas))
        return run_comparison(
            pool, everything, solvers, runs, limits, seed, objective=objective, progress=progress
        )

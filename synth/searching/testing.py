"""The test phase: the fixed winner beside its rivals on unseen instances, and the verdict."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from evaluators import statistics
from evaluators.parallel.pool import Pool
from populations.bench import RUN_OVERHEAD
from populations.racing.arena import Arena
from primitives.algorithm import Algorithm
from synth.comparing import Comparison, run_comparison

WINNER = "best.sls"
_MOST_RUNS, _MOST_RUNS_IN_ALL = 200, 10_000
# If every run timed out, the test would overrun its share by this factor.
_WORST_OVERRUN = 3
_LEAST_EFFORTS = 10


def run_test(
    pool: Pool,
    arena: Arena,
    algorithms: Mapping[str, Algorithm],
    seed: int,
    work_left: Callable[[], float],
) -> Comparison:
    """One run each first; that shows how many more the remaining work allows."""
    instances: Sequence[int] = range(len(arena.sizes), len(pool.formulas))
    usual = float(arena.effort[arena.active].mean())
    affordable = _WORST_OVERRUN * work_left() / (len(algorithms) * len(instances))
    cutoff = min(2 * arena.ceiling, max(affordable, _LEAST_EFFORTS * usual))
    limits = arena.limits()
    if arena.max_steps is None:
        limits = replace(limits, work=int(float(f"{cutoff:.1g}")))

    def made(runs: int) -> Comparison:
        objective = arena.objective
        return run_comparison(pool, instances, algorithms, runs, limits, seed, objective=objective)

    first = made(1)
    # Checking a model and dispatching a job take time too.
    one_round = float(first.runs["work"].sum()) + 8 * RUN_OVERHEAD * first.runs.size
    runs = int(min(0.7 * work_left() / one_round, _MOST_RUNS, _MOST_RUNS_IN_ALL / len(instances)))
    return made(runs) if runs > 1 else first


def figures(comparison: Comparison) -> list[dict[str, Any]]:
    """For each algorithm, best first: the share solved, and PAR10 in every measure."""
    return [
        {
            "algorithm": row.name,
            "solved": row.solved,
            **{
                f"par10_{measure}": statistics.par10(comparison.charged(row.name, measure))
                for measure in ("steps", "work", "seconds")
            },
        }
        for row in comparison.standings()
    ]


def verdict(comparison: Comparison | None) -> dict[str, Any]:
    """The winner against whichever rival did best on the test, which flatters the rival."""
    if comparison is None or len(comparison.names) < 2:
        return {"outcome": "untested", "text": "The winner was not tested on unseen instances."}
    rival = next(row.name for row in comparison.standings() if row.name != WINNER)
    if not (comparison.runs["status"] > 0).any():
        text = "No algorithm solved a test instance, so the winner cannot be called better."
        return {"outcome": "no better", "rival": rival, "text": text}
    ours = next(row for row in comparison.standings(rival) if row.name == WINNER)
    assert ours.speedup is not None and ours.test is not None
    ratio, low, high = ours.speedup
    outcome = "better" if low > 1 else "worse" if high < 1 else "no better"
    opening = {
        "better": f"The winner is {ratio:.2f} times as fast as {rival}",
        "no better": f"As far as these runs can tell, the winner is no better than {rival}",
        "worse": f"The winner is no better, and in fact slower than {rival}",
    }[outcome]
    text = (
        f"{opening}, the best rival on the test instances "
        f"(speed-up in {comparison.objective} {ratio:.2f}, 95% interval {low:.2f} to {high:.2f})."
    )
    numbers = {"speedup": ratio, "low": low, "high": high, "p_value": ours.test.p_value}
    finite = {name: value if math.isfinite(value) else None for name, value in numbers.items()}
    return {"outcome": outcome, "rival": rival, **finite, "text": text}

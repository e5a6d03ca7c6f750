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
_ENOUGH_RUNS_IN_ALL = 1_000
_FAR_BEHIND = 10


def run_test(
    pool: Pool,
    arena: Arena,
    algorithms: Mapping[str, Algorithm],
    seed: int,
    work_left: Callable[[], float],
) -> tuple[Comparison, list[str]]:
    """One run each first; that shows how many more the remaining work allows.

    A rival so slow that it would leave too few runs to the others is left out, with a note.
    """
    instances: Sequence[int] = range(len(arena.sizes), len(pool.formulas))
    usual = float(arena.effort[arena.active].mean())
    affordable = _WORST_OVERRUN * work_left() / (len(algorithms) * len(instances))
    cutoff = min(2 * arena.ceiling, max(affordable, _LEAST_EFFORTS * usual))
    limits = arena.limits()
    if arena.max_steps is None:
        limits = replace(limits, work=int(float(f"{cutoff:.1g}")))

    def made(field: Mapping[str, Algorithm], runs: int) -> Comparison:
        objective = arena.objective
        return run_comparison(pool, instances, field, runs, limits, seed, objective=objective)

    first = made(algorithms, 1)
    # Checking a model and dispatching a job take time too.
    spent = (first.runs["work"] + 8.0 * RUN_OVERHEAD).sum(axis=(1, 2))
    work, left = dict(zip(first.names, spent, strict=True)), 0.7 * work_left()
    field, notes = dict(algorithms), []
    for row in reversed(first.standings()[2:]):
        enough = left / sum(map(work.__getitem__, field)) * len(instances) >= _ENOUGH_RUNS_IN_ALL
        if not enough and work[row.name] > _FAR_BEHIND * work[WINNER]:
            del field[row.name]
            notes.append(
                f"{row.name} was left out after one run on each test instance: it solved "
                f"{row.solved:.0%} and took {work[row.name] / work[WINNER]:,.0f} times the "
                "winner's work."
            )
    affordable = left / sum(map(work.__getitem__, field))
    runs = int(min(affordable, _MOST_RUNS, _MOST_RUNS_IN_ALL / len(instances)))
    return (made(field, runs), notes) if runs > 1 else (first, [])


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

"""Survey-inspired decimation: fix the most biased variables until the surveys are trivial."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from evaluators.formula import Formula
from evaluators.preprocess.assignment import Assignment
from evaluators.preprocess.reduction import Reduction
from evaluators.preprocess.slices import Stop, Stopped
from evaluators.preprocess.surveys import Surveys

# The share of the free variables that one round fixes.
ROUND_SHARE = 0.005
# Means, not maxima: among millions of surveys, a few on short cycles never settle or vanish.
TRIVIAL_SURVEY = 1e-3
# A tighter tolerance took twice the time and left a harder remainder.
RELATIVE_TOLERANCE = 0.01
MAX_SWEEPS = 300
_REPORT_SHARE = 0.05


class _Failed(Exception):
    """Decimation cannot go on. This says nothing about the formula."""


def decimate(formula: Formula, seed: int, stop: Stop, progress: Callable[[str], None]) -> Reduction:
    """The formula after decimation, or the whole formula if that fails. Never `refuted`."""
    try:
        return _decimated(formula, seed, stop, progress)
    except Stopped:
        return Reduction.unchanged(formula, "survey propagation was stopped")
    except _Failed as failure:
        note = f"survey propagation {failure}; falling back on the plain formula"
        return Reduction.unchanged(formula, note)


def _decimated(
    formula: Formula, seed: int, stop: Stop, progress: Callable[[str], None]
) -> Reduction:
    assignment = Assignment(formula, stop)
    if not assignment.settle():
        raise _Failed("met a contradiction")
    surveys = Surveys(assignment.clauses, assignment.truth, seed, stop)
    rounds, reported = 0, math.inf
    while (mean := _converge(surveys)) >= TRIVIAL_SURVEY:
        if reported - assignment.free_count >= _REPORT_SHARE * formula.variables:
            reported = assignment.free_count
            progress(
                f"survey propagation: {assignment.free_count} variables and "
                f"{surveys.clauses.count} clauses left, mean survey {mean:.3f}"
            )
        if not assignment.choose(_most_biased(surveys, assignment.free_variables())):
            raise _Failed("met a contradiction")
        surveys.restrict(assignment.truth)
        rounds += 1
    if rounds == 0:
        return Reduction.under(assignment, "the surveys are trivial; units and pure literals")
    return Reduction.under(assignment, f"survey propagation in {rounds} rounds", guessed=True)


def _converge(surveys: Surveys) -> float:
    """Sweep until the surveys settle or vanish. Returns their mean."""
    for _ in range(MAX_SWEEPS):
        sweep = surveys.sweep()
        if sweep.survey < TRIVIAL_SURVEY or sweep.change < RELATIVE_TOLERANCE * sweep.survey:
            return sweep.survey
    raise _Failed(f"did not converge in {MAX_SWEEPS} sweeps")


def _most_biased(surveys: Surveys, free: NDArray[np.intp]) -> NDArray[np.intp]:
    """The literals to make true in this round, the surest first."""
    biases = surveys.biases(free)
    if not np.isfinite(biases).all():
        raise _Failed("met a contradiction")
    doubts = -np.abs(biases)
    count = math.ceil(ROUND_SHARE * len(free))
    # Ties go by variable number, so the choice does not depend on numpy's selection algorithm.
    best = np.flatnonzero(doubts <= np.partition(doubts, count - 1)[count - 1])
    best = best[np.argsort(doubts[best], kind="stable")[:count]]
    return np.asarray(2 * free[best] + (biases[best] < 0))

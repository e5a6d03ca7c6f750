"""Summaries and comparisons of runs, some of which timed out."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

PENALTY = 10
_RESAMPLES = 2_000
_MAX_EXACT_WORK = 50_000_000


class Outcomes:
    """The runs of one algorithm: a row for each instance and a column for each seed.

    `cost` is in steps, work or seconds. For a timed-out run it is what was spent at the cutoff.
    """

    def __init__(self, cost: ArrayLike, solved: ArrayLike) -> None:
        self.cost = np.asarray(cost, dtype=np.float64)
        self.solved = np.asarray(solved, dtype=np.bool_)
        if self.cost.ndim != 2 or self.cost.shape != self.solved.shape or not self.cost.size:
            raise ValueError("cost and solved must be non-empty matrices of one shape")
        if not (np.isfinite(self.cost) & (self.cost >= 0)).all():
            raise ValueError("costs must be finite and not negative")

    def penalised(self) -> NDArray[np.float64]:
        return np.where(self.solved, self.cost, PENALTY * self.cost)

    def medians(self) -> NDArray[np.float64]:
        """For each instance. A timeout ranks last, and a median that rests on one is infinite."""
        medians: NDArray[np.float64] = np.median(np.where(self.solved, self.cost, np.inf), axis=1)
        return medians


class Speedup(NamedTuple):
    ratio: float
    low: float
    high: float


class PairedTest(NamedTuple):
    """The two-sided p-value, and on how many instances the candidate won, lost and tied."""

    p_value: float
    wins: int
    losses: int
    ties: int


def par10(outcomes: Outcomes) -> float:
    return float(outcomes.penalised().mean())


def median_of_medians(outcomes: Outcomes) -> float:
    """Infinite when it lies beyond the cutoff."""
    return float(np.median(outcomes.medians()))


def share_solved(outcomes: Outcomes) -> float:
    return float(outcomes.solved.mean())


def speedup(
    candidate: Outcomes, baseline: Outcomes, *, confidence: float = 0.95, seed: int = 0
) -> Speedup:
    """The baseline's PAR10 over the candidate's, so above 1 when the candidate is faster.

    The interval resamples instances, and runs within them, alike for both algorithms. With one
    instance it speaks of that instance alone, and with one run in all it is unbounded.
    """
    from scipy.special import ndtri, stdtrit

    instances, runs = _common_shape(candidate, baseline)
    ratio = _ratio(par10(baseline), par10(candidate))
    units = instances if instances > 1 else runs
    if units == 1:
        return Speedup(ratio, 0.0, math.inf)
    above, below = baseline.penalised().ravel(), candidate.penalised().ravel()
    rng = np.random.default_rng(seed)
    ratios = []
    for _ in range(_RESAMPLES):
        rows = rng.integers(instances, size=(instances, 1))
        cells = rows * runs + rng.integers(runs, size=(instances, runs))
        ratios.append(_ratio(float(above[cells].sum()), float(below[cells].sum())))
    tail = (1 - confidence) / 2
    low, high = np.quantile(ratios, [tail, 1 - tail], method="nearest")
    if 0 < ratio < math.inf:
        # Percentiles are too narrow for few units. Widen them, in logarithms, as Student's t would.
        widening = math.sqrt(units / (units - 1)) * stdtrit(units - 1, tail) / ndtri(tail)
        with np.errstate(over="ignore"):
            low, high = ratio * (np.array([low, high]) / ratio) ** widening
    return Speedup(ratio, min(float(low), ratio), max(float(high), ratio))


def paired_test(candidate: Outcomes, baseline: Outcomes) -> PairedTest:
    """A sign-flip test over instances, of Gehan's score on each.

    The score sets every run of one algorithm against every run of the other and counts wins
    less losses. Two timeouts tie, and so does a timeout with a solved run that cost more than the
    timeout was given. With one instance, its runs are the units, paired by seed.
    """
    instances, _ = _common_shape(candidate, baseline)
    if instances == 1:
        candidate, baseline = (Outcomes(o.cost.T, o.solved.T) for o in (candidate, baseline))
    scores = _wins(candidate, baseline) - _wins(baseline, candidate)
    wins, losses = int((scores > 0).sum()), int((scores < 0).sum())
    return PairedTest(_sign_flip_p_value(scores), wins, losses, len(scores) - wins - losses)


def holm(p_values: Sequence[float]) -> list[float]:
    """The p-values, in their order, adjusted so that a level bounds the chance of any error."""
    order = np.argsort(p_values)
    stepped = np.take(p_values, order) * np.arange(len(order), 0, -1)
    adjusted = np.minimum(np.maximum.accumulate(stepped), 1.0)
    return [float(p_value) for p_value in adjusted[np.argsort(order)]]


def _common_shape(first: Outcomes, second: Outcomes) -> tuple[int, ...]:
    if first.cost.shape != second.cost.shape:
        raise ValueError("both algorithms need the same instances and number of runs")
    return first.cost.shape


def _ratio(above: float, below: float) -> float:
    if below == 0:
        return math.inf if above else 1.0
    return above / below


def _wins(own: Outcomes, rival: Outcomes) -> NDArray[np.int64]:
    """For each instance, the pairs of runs in which `own` is known to have been faster."""
    # A timed-out run would have needed more than it spent, so it loses to an equal cost too.
    least = np.sort(np.where(rival.solved, rival.cost, np.nextafter(rival.cost, np.inf)), axis=1)
    wins = [
        (len(bounds) - np.searchsorted(bounds, cost[solved], side="right")).sum()
        for cost, solved, bounds in zip(own.cost, own.solved, least, strict=True)
    ]
    return np.array(wins, dtype=np.int64)


def _sign_flip_p_value(scores: NDArray[np.int64]) -> float:
    """The chance of a sum as far from zero under random signs; exact unless that takes long."""
    observed = abs(int(scores.sum()))
    if observed == 0:
        return 1.0
    sizes = np.abs(scores[scores != 0])
    # With random signs, the sum reaches `observed` when the negative terms total at most this.
    allowed = (int(sizes.sum()) - observed) // 2
    if allowed * len(sizes) > _MAX_EXACT_WORK:
        return math.erfc(observed / math.sqrt(2 * np.square(sizes, dtype=np.float64).sum()))
    chances = np.zeros(allowed + 1)
    chances[0] = 1.0
    for size in sizes.tolist():
        chances[size:] += chances[:-size]
        chances /= 2
    return min(1.0, 2 * float(chances.sum()))

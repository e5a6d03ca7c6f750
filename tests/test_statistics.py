import math

import numpy as np
import pytest
from scipy import stats

from evaluators import statistics
from evaluators.statistics import (
    Outcomes,
    holm,
    median_of_medians,
    paired_test,
    par10,
    share_solved,
    speedup,
)


def cut(cost, cutoff=math.inf):
    cost = np.asarray(cost, dtype=float)
    return Outcomes(np.minimum(cost, cutoff), cost <= cutoff)


def simulated(rng, instances, runs, spread=1.0):
    """Exponential run lengths of two equally good algorithms, on instances of varied hardness."""
    hardness = rng.lognormal(0, spread, (instances, 1))
    return rng.exponential(hardness, (2, instances, runs))


def test_summaries():
    outcomes = cut([[1, 2, 500], [10, 500, 500], [3, 5, 7]], 100)
    assert par10(outcomes) == pytest.approx((28 + 3 * 1000) / 9)
    assert share_solved(outcomes) == pytest.approx(6 / 9)
    assert outcomes.medians().tolist() == [2, math.inf, 5]
    assert median_of_medians(outcomes) == 5


def test_a_median_that_rests_on_a_timeout_is_infinite():
    assert median_of_medians(cut([[1, 500]], 100)) == math.inf
    assert median_of_medians(Outcomes([[1, 2, 9]], [[False, False, True]])) == math.inf


@pytest.mark.parametrize("cost", [[1.0], [[]], [[-1.0]], [[math.nan]], [[math.inf]]])
def test_malformed_costs_are_refused(cost):
    with pytest.raises(ValueError):
        Outcomes(cost, np.ones_like(cost))


@pytest.mark.parametrize("compare", [speedup, paired_test])
def test_unpaired_outcomes_are_refused(compare):
    with pytest.raises(ValueError, match="same instances"):
        compare(cut([[1, 2]]), cut([[1], [2]]))


def test_speedup_is_paired_and_seeded():
    first, second = simulated(np.random.default_rng(0), 10, 5)
    assert speedup(cut(first), cut(3 * first)) == pytest.approx((3, 3, 3))
    once, again, other = (speedup(cut(first), cut(second), seed=seed) for seed in (1, 1, 2))
    assert once == again != other


def test_speedup_of_degenerate_runs():
    assert speedup(cut([[2]]), cut([[6]])) == (3, 0, math.inf)
    assert speedup(cut([[0, 0]]), cut([[0, 0]])) == (1, 1, 1)
    assert speedup(cut([[0, 0]]), cut([[1, 1]])).ratio == math.inf
    assert speedup(cut([[0, 1]]), cut([[1, 0]])) == (1, 0, math.inf)


@pytest.mark.parametrize("shape", [(300, 1), (1, 300)])
def test_the_interval_agrees_with_scipy_when_one_level_is_resampled(shape):
    first, second = simulated(np.random.default_rng(1), *shape, spread=0.5)
    expected = stats.bootstrap(
        (first.ravel(), second.ravel()),
        lambda a, b, axis: b.mean(axis) / a.mean(axis),
        paired=True,
        method="percentile",
        random_state=0,
    ).confidence_interval
    assert speedup(cut(first), cut(second))[1:] == pytest.approx(tuple(expected), rel=0.02)


@pytest.mark.parametrize(
    ("shape", "power"), [((1, 20), 0.8), ((3, 5), 0.05), ((30, 1), 0.6), ((15, 5), 0.8)]
)
def test_the_interval_covers_the_true_ratio(shape, power, monkeypatch):
    monkeypatch.setattr(statistics, "_RESAMPLES", 200)
    rng = np.random.default_rng(2)
    trials = [simulated(rng, *shape) for _ in range(150)]
    intervals = [speedup(cut(first), cut(4 * second)) for first, second in trials]
    assert np.mean([low <= 4 <= high for _, low, high in intervals]) >= 0.88
    assert np.mean([low > 1 for _, low, _ in intervals]) >= power


@pytest.mark.parametrize(
    ("own", "rival", "counts"),
    [
        ((5, False), (9, False), (0, 0, 1)),
        ((5, True), (5, False), (1, 0, 0)),
        ((6, True), (5, False), (0, 0, 1)),
        ((5, False), (4, True), (0, 1, 0)),
        ((5, True), (5, True), (0, 0, 1)),
        ((0, True), (1, True), (1, 0, 0)),
    ],
)
def test_who_wins_a_pair_of_runs(own, rival, counts):
    pair = (Outcomes([[cost]], [[solved]]) for cost, solved in (own, rival))
    assert paired_test(*pair)[1:] == counts


@pytest.mark.parametrize("seed", range(5))
def test_the_p_value_agrees_with_scipy(seed):
    first, second = simulated(np.random.default_rng(seed), 10, 4)
    first, second = cut(first, 2), cut(1.5 * second, 2)
    scores = 2 * stats.mannwhitneyu(second.cost, first.cost, axis=1).statistic - 4 * 4
    expected = stats.permutation_test((scores,), np.sum, permutation_type="samples")
    assert paired_test(first, second).p_value == pytest.approx(expected.pvalue)


@pytest.mark.parametrize("shape", [(40, 1), (1, 40)])
def test_single_runs_and_single_instances_give_the_sign_test(shape):
    first, second = simulated(np.random.default_rng(3), *shape)
    expected = stats.binomtest(int((first < 2 * second).sum()), 40).pvalue
    assert paired_test(cut(first), cut(2 * second)).p_value == pytest.approx(expected)


def test_the_approximation_for_large_samples_is_close(monkeypatch):
    first, second = simulated(np.random.default_rng(4), 200, 10)
    pair = cut(first), cut(1.05 * second)
    exact = paired_test(*pair).p_value
    monkeypatch.setattr(statistics, "_MAX_EXACT_WORK", 0)
    assert exact != paired_test(*pair).p_value == pytest.approx(exact, abs=0.01)


@pytest.mark.parametrize("cutoffs", [(math.inf, math.inf), (1, 1), (0.3, 3)])
def test_error_rate_and_power(cutoffs):
    rng = np.random.default_rng(5)
    trials = [simulated(rng, 20, 5) for _ in range(400)]

    def rejected(factor):
        tests = [paired_test(cut(a, cutoffs[0]), cut(factor * b, cutoffs[1])) for a, b in trials]
        return np.mean([test.p_value <= 0.05 for test in tests])

    assert rejected(1) <= 0.075
    assert rejected(3) >= 0.8


def test_holm():
    assert holm([0.04, 0.01, 0.03, 0.005]) == pytest.approx([0.06, 0.03, 0.06, 0.02])
    assert holm([0.6, 0.9]) == [1, 1]
    assert holm([]) == []

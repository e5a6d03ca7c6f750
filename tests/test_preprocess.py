import itertools
import math
import random

import numpy as np
import pytest
from pysat.solvers import Solver

from evaluators.formula import Formula
from evaluators.generators.random_clauses import uniform
from evaluators.preprocess import assignment, decimate, propagate, slices
from evaluators.preprocess.assignment import Assignment
from evaluators.preprocess.surveys import Surveys


def never():
    return False


def quiet(message):
    pass


@pytest.fixture(params=[3, slices.SLICE], ids=["sliced", "whole"])
def any_slice(request, monkeypatch):
    monkeypatch.setattr(slices, "SLICE", request.param)
    monkeypatch.setattr(assignment, "SLICE", request.param)


def untidy_formula(generator):
    """With units, repeated literals, tautologies, unused variables and the odd empty clause."""
    variables = generator.randint(1, 12)
    lengths = generator.choices(range(6), [1, 20, 80, 150, 30, 10], k=generator.randint(0, 40))
    pool = [sign * v for v in range(1, variables + 1) for sign in (1, -1)]
    return Formula.from_clauses([generator.choices(pool, k=n) for n in lengths], variables)


def solved(formula):
    with Solver(name="minisat22") as solver:
        solver.append_formula(list(formula.clauses()))
        if not solver.solve():
            return None
        return np.isin(np.arange(1, formula.variables + 1), solver.get_model())


def naive_simplification(formula):
    """The clauses that units and pure literals leave, or None on a conflict."""
    clauses = [set(c) for c in formula.clauses() if not any(-literal in c for literal in c)]
    while all(clauses):
        present = set().union(*clauses)
        implied = [min(c) for c in clauses if len(c) == 1]
        implied += [literal for literal in present if -literal not in present]
        if not implied:
            return clauses
        clauses = [c - {-implied[0]} for c in clauses if implied[0] not in c]
    return None


def test_propagation_equals_a_naive_one_and_restores_models(any_slice):
    generator = random.Random(1)
    outcomes = set()
    for _ in range(500):
        formula = untidy_formula(generator)
        reduction = propagate(formula, never)
        expected = naive_simplification(formula)
        assert reduction.refuted == (expected is None)
        assert not reduction.guessed
        if expected is not None:
            kept = sorted({abs(literal) for clause in expected for literal in clause})
            assert reduction.formula.variables == len(kept)
            assert expected == [
                {kept[abs(literal) - 1] * np.sign(literal) for literal in clause}
                for clause in reduction.formula.clauses()
            ]
        model = solved(reduction.formula)
        assert (model is None) == (solved(formula) is None)
        assert model is None or formula.is_model(reduction.restore(model))
        outcomes.add((reduction.refuted, bool(expected), model is None))
    assert len(outcomes) == 4


def test_a_formula_without_variables():
    empty = Formula.from_clauses([])
    for reduction in (propagate(empty, never), decimate(empty, 1, never, quiet)):
        assert reduction.restore(np.zeros(0, dtype=bool)).shape == (0,)
    assert propagate(Formula.from_clauses([[]]), never).refuted


def as_table(surveys):
    """One dictionary a clause, from literal code to survey."""
    codes, etas = surveys.clauses.codes.tolist(), (1 - surveys.silences).tolist()
    bounds = itertools.pairwise(surveys.clauses.starts.tolist())
    return [dict(zip(codes[a:b], etas[a:b], strict=True)) for a, b in bounds]


def unwarned(table, code, without=None):
    return math.prod(1 - c[code] for c in table if code in c and c is not without)


def naive_sweep(table):
    """The update equations as published, with every product taken afresh."""
    for clause in table:
        shares = {}
        for code in clause:
            same, opposite = unwarned(table, code, clause), unwarned(table, code ^ 1)
            violating, satisfying = (1 - opposite) * same, (1 - same) * opposite
            shares[code] = violating / (violating + satisfying + same * opposite)
        for code in clause:
            clause[code] = math.prod(share for other, share in shares.items() if other != code)


def test_surveys_and_biases_equal_the_published_equations(any_slice):
    rng = np.random.default_rng(2)
    clauses = [c for k, m in [(3, 150), (5, 30)] for c in uniform(rng, 40, k, clauses=m).clauses()]
    partial = Assignment(Formula.from_clauses(clauses), never)
    assert partial.settle()
    surveys = Surveys(partial.clauses, partial.truth, 1, never)
    for choice in (0, 11, 20):
        table = as_table(surveys)
        assert len(table) == partial.remainder().clause_count > 50
        for _ in range(3):
            naive_sweep(table)
            mean = surveys.sweep().survey
        assert as_table(surveys) == [pytest.approx(clause, abs=1e-9) for clause in table]
        assert mean == pytest.approx(np.mean([eta for c in table for eta in c.values()]))
        free = partial.free_variables()
        for variable, bias in zip(free, surveys.biases(free), strict=True):
            positive, negative = unwarned(table, 2 * variable), unwarned(table, 2 * variable + 1)
            true, false = (1 - positive) * negative, (1 - negative) * positive
            assert bias == pytest.approx((true - false) / (true + false + positive * negative))
        assert partial.choose(np.array([choice]))
        before = as_table(surveys)
        surveys.restrict(partial.truth)
        assert as_table(surveys) == [
            {code: eta for code, eta in clause.items() if partial.truth[code] == 0}
            for clause in before
            if all(partial.truth[code] <= 0 for code in clause)
        ]


def walk(formula, flips):
    """A plain focused random walk that prefers a low break count."""
    generator = random.Random(1)
    clauses = list(formula.clauses())
    holders = {sign * v: [] for v in range(1, formula.variables + 1) for sign in (1, -1)}
    for index, clause in enumerate(clauses):
        for literal in clause:
            holders[literal].append(index)
    values = np.zeros(formula.variables, dtype=bool)
    support = [sum(literal < 0 for literal in clause) for clause in clauses]
    false = [index for index, count in enumerate(support) if not count]
    while false and flips:
        place = generator.randrange(len(false))
        false[place], false[-1] = false[-1], false[place]
        if support[index := false.pop()]:
            continue
        breaks = [sum(support[c] == 1 for c in holders[-literal]) for literal in clauses[index]]
        (literal,) = generator.choices(clauses[index], [(1 + b) ** -2.4 for b in breaks])
        values[abs(literal) - 1] = literal > 0
        for index in holders[literal]:
            support[index] += 1
        for index in holders[-literal]:
            support[index] -= 1
            if not support[index]:
                false.append(index)
        flips -= 1
    return values


def test_decimation_leaves_an_easy_formula_and_repeats_with_its_seed():
    formula = uniform(np.random.default_rng(1), 10_000, 3, ratio=4.15)
    messages = []
    reduction = decimate(formula, 1, never, messages.append)
    assert reduction.guessed and messages
    assert reduction.formula.variables < 8000
    assert formula.is_model(reduction.restore(walk(reduction.formula, 1_000_000)))
    assert decimate(formula, 1, never, quiet).formula.digest == reduction.formula.digest


def test_trivial_surveys_guess_nothing():
    formula = uniform(np.random.default_rng(1), 2000, 3, ratio=3.0)
    reduction = decimate(formula, 1, never, quiet)
    assert not reduction.guessed and "trivial" in reduction.note
    assert reduction.formula.digest == propagate(formula, never).formula.digest


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (Formula.from_clauses([[1], [-1]]), "contradiction"),
        (uniform(np.random.default_rng(1), 1000, 3, ratio=6.0), "did not converge"),
    ],
)
def test_failure_falls_back_on_the_plain_formula(formula, cause):
    reduction = decimate(formula, 1, never, quiet)
    assert reduction.formula is formula and not reduction.refuted and not reduction.guessed
    assert cause in reduction.note
    values = np.arange(formula.variables) % 2 == 0
    assert (reduction.restore(values) == values).all()


def test_decimation_is_sound_on_untidy_formulas():
    generator = random.Random(2)
    for seed in range(300):
        formula = untidy_formula(generator)
        reduction = decimate(formula, seed, never, quiet)
        assert not reduction.refuted
        model = solved(reduction.formula)
        if model is not None:
            assert formula.is_model(reduction.restore(model))
        elif not reduction.guessed:
            assert solved(formula) is None


@pytest.mark.parametrize("allowed", [0, 2, 4])
@pytest.mark.parametrize("method", [propagate, lambda f, stop: decimate(f, 1, stop, quiet)])
def test_a_stop_returns_the_plain_formula_at_once(method, allowed):
    formula = uniform(np.random.default_rng(1), 500, 3, ratio=4.2)
    polls = itertools.count()
    reduction = method(formula, lambda: next(polls) >= allowed)
    assert reduction.formula is formula and "stopped" in reduction.note
    assert next(polls) == allowed + 1

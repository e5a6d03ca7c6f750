import itertools
from collections import Counter

import numpy as np
import pytest
import sympy
from pysat.solvers import Minisat22
from scipy import stats

from evaluators.generators import binary_search, colouring, factoring, quasigroup, random_clauses
from evaluators.generators.circuit import TRUE, Circuit
from synth.generating import generate


def models(formula, over):
    """One model for each assignment of the first `over` variables that has one."""
    with Minisat22(bootstrap_with=formula.clauses()) as solver:
        while solver.solve():
            values = np.isin(np.arange(1, formula.variables + 1), solver.get_model())
            assert formula.is_model(values)
            yield values
            solver.add_clause([-v if values[v - 1] else v for v in range(1, over + 1)])


def numbers(values, count, width):
    return tuple((values[: count * width].reshape(count, width) @ (1 << np.arange(width))).tolist())


def rows(formula, k):
    return formula.literals.reshape(-1, k + 1)[:, :k]


@pytest.mark.parametrize(
    ("options", "clauses"),
    [({}, 426), ({"k": 5}, 2112), ({"ratio": 2}, 200), ({"clauses": 7}, 7), ({"clauses": 0}, 0)],
)
def test_ksat_has_the_size_asked_for(options, clauses):
    (formula,) = generate("ksat", variables=100, **options)
    assert (formula.variables, formula.clause_count) == (100, clauses)
    assert all(len(set(map(abs, c))) == options.get("k", 3) for c in formula.clauses())


def test_ksat_is_uniform_over_ordered_clauses():
    (formula,) = generate("ksat", variables=4, clauses=100_000)
    counts = Counter(map(tuple, formula.clauses()))
    assert len(counts) == 4 * 3 * 2 * 2**3
    assert stats.chisquare(list(counts.values())).pvalue > 0.001


def test_the_hidden_solution_is_a_model_that_the_signs_do_not_betray():
    rng = np.random.default_rng(0)
    solution = rng.random(500) < 0.5
    formula = random_clauses.around(rng, solution, 50_000, 0.618)
    literals = rows(formula, 3)
    assert formula.is_model(solution)
    assert np.mean(solution[abs(literals) - 1] == (literals > 0)) == pytest.approx(0.5, abs=0.005)


@pytest.mark.parametrize(("order", "holes"), [(1, 1), (5, 10), (12, 70)])
def test_a_quasigroup_model_completes_the_latin_square(order, holes):
    square = quasigroup.partial_square(np.random.default_rng(0), order, holes)
    assert (square == quasigroup.HOLE).sum() == holes
    values = next(models(quasigroup.encode(square), 0))
    for row, column, symbol in itertools.compress(quasigroup.candidates(square), values):
        assert square[row, column] == quasigroup.HOLE
        square[row, column] = symbol
    assert all(sorted(line) == list(range(order)) for line in [*square, *square.T])


def test_the_empty_square_of_order_four_has_576_completions():
    (formula,) = generate("quasigroup", order=4, holes=16)
    assert len(list(models(formula, formula.variables))) == 576


def assert_colourable(vertices, edges, colours):
    table = next(models(colouring.encode(vertices, edges, colours), 0)).reshape(vertices, colours)
    assert (table.sum(axis=1) == 1).all()
    assert all(table[left].argmax() != table[right].argmax() for left, right in edges)


@pytest.mark.parametrize("rewiring", [0, 0.2, 1])
def test_small_world_graphs(rewiring):
    edges = colouring.small_world_graph(np.random.default_rng(0), 300, 4, rewiring)
    far = [2 < right - left < 298 for left, right in edges]
    assert len(edges) == 600
    assert np.mean(far) == pytest.approx(rewiring, abs=0.05)
    assert_colourable(300, edges, 5)


@pytest.mark.parametrize("count", [1, 70, 200, 320])
def test_flat_graphs_are_even_and_colourable(count):
    classes = [list(range(colour, 31, 3)) for colour in range(3)]
    edges = colouring.flat_graph(np.random.default_rng(0), classes, count)
    assert len(edges) == count
    towards = Counter((a, b % 3) for edge in edges for a, b in (edge, edge[::-1]))
    for own, other in itertools.product(range(3), repeat=2):
        degrees = [towards[vertex, other] for vertex in classes[own]]
        assert max(degrees) == 0 if own == other else np.ptp(degrees) <= 1
    assert_colourable(31, edges, 3)


def test_flat_200_has_the_size_of_its_namesake():
    (formula,) = generate("flat", vertices=200)
    assert (formula.variables, formula.clause_count) == (600, 2237)


@pytest.mark.parametrize(
    ("gate", "arity", "meaning"),
    [
        (Circuit.both, 2, lambda a, b: a and b),
        (Circuit.either, 2, lambda a, b: a or b),
        (Circuit.differ, 2, lambda a, b: a != b),
        (Circuit.select, 3, lambda a, b, c: b if a else c),
        (Circuit.majority, 3, lambda a, b, c: a + b + c >= 2),
    ],
)
def test_gates_fold_soundly_on_all_operands(gate, arity, meaning):
    signals = [sign * node for node in [TRUE, *Circuit(3).inputs] for sign in (1, -1)]
    for operands, wanted in itertools.product(itertools.product(signals, repeat=arity), (1, -1)):
        circuit = Circuit(3)
        output = gate(circuit, *operands)
        assert gate(circuit, *operands) == output
        found = {tuple(values[:3]) for values in models(circuit.formula([[wanted * output]]), 3)}
        assert found == {
            bits
            for bits in itertools.product([False, True], repeat=3)
            if meaning(*((True, *bits)[abs(s) - 1] == (s > 0) for s in operands)) == (wanted > 0)
        }


def test_the_multiplier_has_exactly_the_proper_factorisations():
    for product in range(4, 256):
        found = {numbers(values, 2, 4) for values in models(factoring.encode(product, 4), 8)}
        assert found == {(a, b) for a in range(2, 16) for b in range(2, 16) if a * b == product}


def test_factoring_models_are_primes_in_the_range():
    for formula in generate("factoring", count=3, smallest=3000, largest=4000):
        factors = numbers(next(models(formula, 0)), 2, 12)
        assert all(3000 <= factor <= 4000 and sympy.isprime(factor) for factor in factors)


def finds(array, key, unwinding):
    low, high = 0, len(array)
    for _ in range(unwinding):
        if low + 1 >= high:
            break
        middle = (low + high) // 2
        if array[middle] == key:
            return True
        low, high = (middle + 1, high) if array[middle] < key else (low, middle)
    return False


@pytest.mark.parametrize("unwinding", [1, 2, 4])
@pytest.mark.parametrize("size", range(1, 9))
def test_binary_search_models_are_exactly_the_failing_inputs(size, unwinding):
    pinned = {1: 2} if 2 <= size <= 6 else {}
    formula = binary_search.encode(size, unwinding, 3, pinned)
    found = {numbers(values, size + 1, 3) for values in models(formula, (size + 1) * 3)}
    expected = {
        (key, *array)
        for array in itertools.combinations(range(8), size)
        for key in array
        if all(array[place] == value for place, value in pinned.items())
        and not finds(array, key, unwinding)
    }
    assert found == expected != set()


def test_a_generated_binary_search_decodes_to_a_failing_input():
    (formula,) = generate("binary-search", size=50, unwinding=6, bits=10)
    key, *array = numbers(next(models(formula, 0)), 51, 10)
    assert array == sorted(set(array))
    assert key in array and not finds(array, key, 6)

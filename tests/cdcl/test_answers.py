"""Verdicts against CaDiCaL's, for the catalogue and for trees that make no sense."""

import functools

import pytest

from evaluators.dimacs import read_dimacs
from evaluators.formula import Formula
from evaluators.running import Instance, Limits, Status, runner_for
from primitives.simplify import simplify
from primitives.text.printer import pretty
from primitives.text.program import parse
from primitives.tree import distinct
from tests.cdcl.drawing import (
    BUSY,
    CDCL_ROWS,
    EARLY,
    answer,
    instance_of,
    is_satisfiable,
    pigeons,
    random_clauses,
    random_tree,
    tree_of,
)
from tests.shared import SHARED, needs_shared

INFINITY = "exp(1000 + conflicts)"
NAN = f"({INFINITY} - exp(2000 + conflicts))"


def interpreted(text):
    return runner_for(tree_of(text), interpreted=True)


@functools.cache
def known_formulas():
    formulas = [pigeons(4), *map(random_clauses, range(5000, 5200))]
    small = [clauses for clauses in formulas if len(clauses) <= 220]
    return [(clauses, instance_of(clauses), is_satisfiable(clauses)) for clauses in small]


def test_2000_random_formulas_agree_with_cadical():
    runners = [interpreted(text) for text in (*EARLY, BUSY)]
    satisfiable = 0
    for seed in range(2000):
        clauses = random_clauses(seed)
        expected = is_satisfiable(clauses)
        assert answer(runners[seed % len(runners)], clauses, seed) == expected, seed
        satisfiable += expected
    assert 600 < satisfiable < 1400


@needs_shared
def test_the_unsatisfiable_instances_are_refuted():
    paths = sorted((SHARED / "instances" / "unsat").iterdir())
    assert paths
    for index, path in enumerate(paths):
        runner = interpreted(EARLY[index % len(EARLY)])
        outcome = runner.run(Instance(read_dimacs(path)), 0, Limits())
        assert outcome.status is Status.UNSATISFIABLE, path


@pytest.mark.parametrize(
    ("clauses", "variables", "expected"),
    [
        ([], 0, True),
        ([], 3, True),
        ([[]], 0, False),
        ([[1, 2], []], 2, False),
        ([[1], [-1]], 1, False),
        ([[1, 1], [-1, -1, -1]], 1, False),
        ([[1, -1]], 1, True),
        ([[1], [1], [-1, 2], [-2, -1]], 2, False),
        ([list(range(1, 70_001)), *([-v] for v in range(1, 70_000))], 70_000, True),
    ],
)
def test_degenerate_formulas(clauses, variables, expected):
    runner = interpreted(BUSY)
    instance = Instance(Formula.from_clauses(clauses, variables))
    assert answer(runner, clauses, instance=instance) == expected
    assert len(runner.model()) == variables


def test_random_trees_are_never_wrong():
    formulas, used = known_formulas(), set()
    for seed in range(500):
        tree = random_tree(seed)
        used.update(part.row for part in distinct(tree))
        runner = runner_for(simplify(tree) if seed % 5 == 0 else tree, interpreted=True)
        for index in (0, 3 * seed, 3 * seed + 1, 3 * seed + 2):
            clauses, instance, expected = formulas[index % len(formulas)]
            assert answer(runner, clauses, seed, instance) == expected, pretty(tree)
    assert used >= set(CDCL_ROWS)


@pytest.mark.parametrize("x", [NAN, INFINITY, f"-{INFINITY}", "0", "-1", "1e308", "5e-324"])
@pytest.mark.parametrize("restart", ["true", "false"])
def test_no_value_misleads_or_hangs_the_solver(x, restart):
    solver = f"cdcl({x} * (activity + learning_rate + exploration), {x}, {x}, {restart})"
    exploring = f"adapt(explore(reward({solver}, {x}), {x}, {x}, 1, 1, {x}), {x})"
    for text in (solver, exploring, f"explore({solver}, 3, 3, {x}, {x}, 1)"):
        runner = runner_for(parse(f"forget({text}, {x}, {x}, {x}, {x})"), interpreted=True)
        for clauses, instance, expected in known_formulas()[:6]:
            assert answer(runner, clauses, 0, instance) == expected

"""The simplifier keeps the selection, by the oracle's judgement."""

import itertools
from random import Random

import pytest

from primitives.simplify import simplify
from primitives.table import Type
from primitives.text.printer import one_line
from primitives.text.program import parse
from primitives.tree import MAX_DEPTH, apply, check, constant, distinct, rewritten
from tests.drawing import LOCAL_ROWS, counts_draws, lively, random_instance, random_tree, tree_with
from tests.oracle import Search, Undecided
from tests.oracle.luck import SharedLuck


class Wary(Search):
    """Notes whether rounding may have decided a step: rewrites are exact over the reals only."""

    delicate = False

    def value(self, node, among=None):
        value = super().value(node, among)
        if node.type is Type.NUMBER:
            values = value if node.free else [value]
            marks = sorted({*values, *(round(x) for x in values if abs(x) < 1e12)})
            self.delicate |= not all(abs(x) < 1e12 for x in values)
            self.delicate |= any(
                b - a < 1e-9 * max(1, abs(a)) for a, b in itertools.pairwise(marks)
            )
        return value


def selects_alike(tree, simple, seed):
    """True, or None if they part ways where rounding decides."""
    formula = random_instance("sparse", seed % 5).formula
    old, new = (Wary(t, formula, SharedLuck(formula.variables, seed)) for t in (tree, simple))
    while old.now.false and old.step < 25:
        old.delicate = new.delicate = False
        try:
            same = old.advance() == new.advance() and old.now.weights == new.now.weights
        except Undecided:
            return None
        if counts_draws(tree) and set(old.drawn) != set(new.drawn):
            # A filter whose value is not needed is dropped, and its draw with it.
            return None
        if not same:
            assert old.delicate or new.delicate, f"{one_line(tree)} became {one_line(simple)}"
            return None
    return True


def repetitive(tree, rng):
    """Few different leaves, and many 0s and 1s, give the rewrites something to do."""

    def swap(part):
        if part.is_constant:
            return constant(rng.choice([0, 0, 1, 1, -1, 2, 0.5]))
        if part.type is Type.NUMBER and part.free and not part.args:
            return apply(rng.choice(["make", "break", "age", "score", "penScore", "position"]))
        return part

    return rewritten(tree, swap)


def test_random_trees_select_alike():
    rng = Random(0)
    trees = [*map(random_tree, range(150)), *(tree_with(row, rng) for row in LOCAL_ROWS)]
    verdicts = []
    for seed, tree in enumerate([*trees, *(repetitive(tree, rng) for tree in trees)]):
        simple = check(simplify(tree))
        assert simplify(simple) is simple, one_line(tree)
        assert parse(one_line(simple)) is simple
        if simple is not tree:
            verdicts.append(selects_alike(tree, simple, seed))
    assert verdicts.count(True) > max(150, 0.97 * len(verdicts))


REWRITES = [
    ("argmax(clause, make - break)", "argmax(clause, score)"),
    ("argmax(clause, 3 * (age + step) + 7)", "argmax(clause, age)"),
    ("argmax(clause, -break / 4)", "argmin(clause, break)"),
    ("best(clause, make + (vw2w(.5) - mean_vw2w(.5)) * 2)", "best(clause, make + 2 * vw2w(.5))"),
    ("argmax(clause, age * make + make * age - break * 2)", "argmax(clause, age * make - break)"),
    ("argmax(clause, age - age)", "uniform(clause)"),
    ("argmax(clause, make, make, step)", "argmax(clause, make)"),
    ("argmax(clause, age - 2 * min_of(make) + length)", "argmax(clause, age)"),
    ("propagating(4, best(clause, penScore), step)", "propagating(4, best(clause, score))"),
    ("sample(clause, 2 * age + 2)", "sample(clause, age + 1)"),
    ("sample(clause, age^(3 - 2) / 0)", "sample(clause, age)"),
    ("chance(1 - 1, none, oldest(clause))", "oldest(clause)"),
    ("first_of(none, uniform(clause), oldest(clause))", "uniform(clause)"),
    ("do(when(step < step, restart), best(clause, penScore, age))", "best(clause, score)"),
    ("uniform(where(clause, not not 0 == break and true))", "uniform(where(clause, freebie))"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "expected"), REWRITES)
def test_rewrites(text, expected):
    assert simplify(parse(text)) is parse(expected)
    assert selects_alike(parse(text), parse(expected), 0)


@pytest.mark.parametrize(
    "text",
    [
        "argmax(clause, make / make)",
        "argmax(clause, log(exp(make)) - sqrt(score)^2)",
        "sample(clause, age + 5)",
        "argmax(clause, age * (step - 9))",
        "argmax(clause, age + length * make)",
        "argmax(clause, make, step, norm_flat(age) + break)",
        "argmin(clause, step, make, norm_max(age) - break)",
        "argmax(clause, make, make, norm_sum(age) + break)",
        "argmax(clause, make, position + break, step)",
        "best(clause, make, age + step)",
        "novelty(clause, 0 * make, 0.5)",
        "uniform(where(where(clause, position > 0), position > 0))",
        "first_of(second(clause, age), uniform(where(clause, freebie)), oldest(clause))",
        "if(raises == 0, do(add_weight(1), if(raises == 0, none, oldest(clause))), none)",
        "then(argmax(clause, penScore), add_weight(step - step + 2))",
        "first_of(argmax(clause2, 0 * make), uniform(clause))",
    ],
)  # fmt: skip
def test_tempting_rewrites_that_would_be_wrong(text):
    for tree in (parse(text), lively(parse(text))):
        verdicts = [selects_alike(tree, simplify(tree), seed) for seed in range(4)]
        assert any(verdicts)


def test_the_result_stays_within_the_limits():
    terms = [apply("mod", apply("age"), constant(i + 2)) for i in range(20 * MAX_DEPTH)]
    while len(terms) > 1:
        terms = [*terms[2:], apply("+", *terms[:2])]
    square = parse("argmax(clause, (age + 1e300) * 1e300)").args[1]
    for _ in range(10):
        square = apply("*", square, square)
    huge = parse("argmax(clause, (age * 1e300 * 1e300 + make) * break)").args[1]
    for selector, key in itertools.product(("sample", "argmax"), (terms[0], square, huge)):
        tree = check(apply(selector, apply("clause"), key))
        assert len(distinct(check(simplify(tree)))) <= len(distinct(tree))

"""Kernels against the oracle, step by step."""

from random import Random

import pytest

from evaluators.running import runner_for
from primitives import catalogue
from primitives.table import Engine, Type
from primitives.text.meaning import expanded, parse_expression
from primitives.text.printer import one_line
from primitives.text.program import parse
from primitives.tree import apply, distinct, rewritten
from tests.drawing import (
    LOCAL_ROWS,
    SHAPE_NAMES,
    counts_draws,
    lively,
    part_headed_by,
    random_instance,
    random_tree,
    tree_with,
)
from tests.oracle import MEANINGS, Search, Undecided
from tests.oracle.luck import KernelLuck
from tests.oracle.properties import GAINS

STEPS = 50
CACHES = {
    "break_count": lambda now: [GAINS["break"](now, v) for v in now.variables],
    "make_count": lambda now: [GAINS["make"](now, v) for v in now.variables],
    "score": lambda now: list(now.scores.values()),
    "pen_score": lambda now: list(now.pen_scores.values()),
}


def coarse(number):
    """Whole 64ths, which rounding errors do not reach."""
    return apply(
        "floor", apply("+", apply("*", number, parse_expression("64")), parse_expression("0.371"))
    )


def is_specified(tree):
    """Whether a filter in the unused arm of a number's `if` draws its clause is left open."""
    parts = distinct(expanded(tree))
    arms = [
        arm
        for part in parts
        if part.name in ("if", "chance") and Type.NUMBER.accepts(part.type)
        for arm in part.args[1:]
    ]
    draws = any(inner.row.returns == "clause" for arm in arms for inner in distinct(arm))
    return not (draws and counts_draws(tree))


def agreed_steps(tree, instance, seed, steps=STEPS):
    runner = runner_for(tree, interpreted=True)
    luck = KernelLuck(tree, runner, instance, seed)
    search = Search(tree, instance.formula, luck)
    kept = {
        array.name for state in runner.plan.states(instance.layout.shape) for array in state.arrays
    }
    fewest = len(search.now.false)
    while search.now.false and search.step < steps:
        try:
            variable = search.advance()
        except Undecided:
            return search.step - 1
        now, place = search.now, f"step {search.step} flips {variable} in {one_line(tree)}"
        assert luck.assignment(search.step) == now.true, place
        fewest = min(fewest, len(search.log[-1].before.false), len(now.false))
        assert (luck.outcome.steps, luck.outcome.fewest_false) == (search.step, fewest), place
        assert luck.outcome.solved == (not now.false), place
        if "weight" in kept:
            assert tuple(runner.state("weight")[: len(now.clauses)]) == now.weights, place
        for name in kept & set(CACHES) if search.step % 10 == 0 else ():
            assert runner.state(name)[1 : len(now.true) + 1].tolist() == CACHES[name](now), place
    return search.step


def comparable(tree):
    """mean_vw2w is kept as a running sum, which rounds differently from a recount."""
    mean = coarse(parse_expression("mean_vw2w(0.25)"))
    return rewritten(tree, lambda part: mean if part.name == "mean_vw2w" else part)


def test_every_row_has_an_oracle():
    assert {(row.name, len(row.slots)) for row in LOCAL_ROWS} == set(MEANINGS)


def test_every_recounted_cache_exists():
    tree = parse("do(add_weight(1), argmax(all_vars, make * break + score * penScore))")
    states = runner_for(tree).plan.states(random_instance("sparse").layout.shape)
    assert {"weight", *CACHES} <= {array.name for state in states for array in state.arrays}


@pytest.mark.parametrize("row", LOCAL_ROWS, ids=lambda row: f"{row.name}/{len(row.slots)}")
def test_each_row(row):
    rng, agreed = Random(row.usage), 0
    for seed in range(20):
        tree = comparable(lively(tree_with(row, rng)))
        if is_specified(tree):
            agreed += agreed_steps(tree, random_instance(rng.choice(SHAPE_NAMES), seed), seed)
        if agreed >= 2 * STEPS:
            return
    pytest.fail("too few steps could be compared")


def test_the_exact_value_of_every_number():
    """The choice is a hash of the value, so an error shows even where it keeps the order."""
    template = parse(
        """do(
          both(blame_path(3), when(every(5), lift_weights(0.25))),
          then(best(clause, mod((variables + 11) * (position + 7)^3, 101)), pass_turn)
        )"""
    )
    rng = Random(0)
    for seed, row in enumerate(row for row in LOCAL_ROWS if Type.NUMBER.accepts(row.result)):
        number = coarse(comparable(part_headed_by(row, 1, rng)))
        tree = lively(rewritten(template, lambda p, x=number: x if p.name == "variables" else p))
        if is_specified(tree):
            agreed_steps(tree, random_instance(SHAPE_NAMES[seed % 4], seed % 5), seed)


@pytest.mark.parametrize("shape", SHAPE_NAMES)
def test_random_trees(shape):
    first = 1000 * SHAPE_NAMES.index(shape)
    trees = {seed: comparable(random_tree(seed)) for seed in range(first, first + 40)}
    agreed = [
        agreed_steps(tree, random_instance(shape, seed % 5), seed)
        for seed, tree in trees.items()
        if is_specified(tree)
    ]
    assert sum(agreed) > 0.7 * STEPS * len(trees)


@pytest.mark.parametrize(
    "name", [name for name in catalogue.names() if catalogue.load(name).engine is Engine.LOCAL]
)
def test_the_catalogue(name):
    algorithm = catalogue.load(name)
    instances = [random_instance(shape, 1) for shape in ("sparse", "three")]
    assert sum(agreed_steps(algorithm.tree, instance, 1) for instance in instances) > 0

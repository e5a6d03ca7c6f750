"""The two tiers against each other, their memory, and the edges of the language."""

import functools
from random import Random

import numpy as np
import pytest

from evaluators.formula import Formula
from evaluators.kernels import layout, runner
from evaluators.kernels.frame import COUNTERS
from evaluators.running import Instance, Limits, Status, runner_for
from primitives.text.printer import one_line
from primitives.text.program import parse
from primitives.tree import MAX_DEPTH, MAX_SIZE, apply, check, constant
from tests.checked import run_checked
from tests.drawing import LOCAL_ROWS, SHAPE_NAMES, lively, random_instance, random_tree, tree_with
from tests.oracle.moment import first_moment

LIMITS = Limits(steps=300)


def ending(running, instance, seed=0, limits=LIMITS):
    outcome = running.run(instance, seed, limits)
    return outcome._replace(seconds=0), running.model().tolist()


def interpreted(tree):
    return runner_for(parse(tree) if isinstance(tree, str) else tree, interpreted=True)


def blend(trees):
    """One kernel for several trees saves compile time."""
    whole = trees[0]
    for count, tree in enumerate(trees[1:], start=2):
        whole = apply("chance", constant(1 / count), tree, whole)
    return check(lively(whole))


@functools.cache
def trees_with_every_row(count):
    rng = Random(count)
    rows = rng.sample(LOCAL_ROWS, len(LOCAL_ROWS))
    return [blend([tree_with(row, rng) for row in rows[i::count]]) for i in range(count)]


@pytest.mark.parametrize("number", range(8))
def test_compiled_tiers_take_the_same_steps_and_count_the_same_work(number):
    tree, shape = trees_with_every_row(8)[number], SHAPE_NAMES[number % 4]
    generated, shared = runner_for(tree), interpreted(tree)
    for seed in (0, 1, 2**64 - 1):
        instance = random_instance(shape, seed % 3)
        limits = Limits(steps=3000) if seed else Limits(work=500_000)
        assert ending(generated, instance, seed, limits) == ending(shared, instance, seed, limits)


@pytest.mark.parametrize("shape", SHAPE_NAMES)
def test_generated_source_stays_in_bounds_and_agrees_with_the_interpreter(shape):
    rng, part = Random(shape), SHAPE_NAMES.index(shape)
    trees = [lively(tree_with(row, rng)) for row in LOCAL_ROWS[part::4]]
    for seed, tree in enumerate([*trees, *map(random_tree, range(part * 6, part * 6 + 6))]):
        instance = random_instance(shape, seed % 5)
        outcome, model = ending(interpreted(tree), instance, seed, Limits(steps=45))
        assert run_checked(tree, instance, seed, 45) == (outcome.work, model), one_line(tree)


TINY = [[[1], [-1]], [[1, 2], [-1], [-2]], [[1, 2, 3]] * 3 + [[-1], [-2], [-3]], [[1], [-1]] * 9]


@pytest.mark.parametrize("as_data", [False, True])
def test_every_row_stays_in_bounds_on_tiny_formulas(as_data):
    instances = [Instance(Formula.from_clauses(clauses)) for clauses in TINY]
    for seed, tree in enumerate(trees_with_every_row(8)):
        for instance in [*instances, random_instance("sparse")]:
            outcome, model = ending(interpreted(tree), instance, seed, Limits(steps=45))
            assert run_checked(tree, instance, seed, 45, as_data) == (outcome.work, model)


def test_slices_change_nothing(monkeypatch):
    cases = [interpreted(tree) for tree in trees_with_every_row(40)]
    cases.append(runner_for(trees_with_every_row(8)[1]))
    instance = random_instance("sparse")
    whole = [ending(running, instance) for running in cases]
    monkeypatch.setattr(runner, "SLICE_WORK", 1)
    assert [ending(running, instance) for running in cases] == whole


@pytest.mark.parametrize("shape", SHAPE_NAMES)
def test_a_used_or_grown_workspace_changes_nothing(shape):
    instance, noise = random_instance(shape), np.random.default_rng(0)
    clauses = list(instance.formula.clauses())
    size = instance.formula.variables
    copy = [[x + size if x > 0 else x - size for x in clause] for clause in clauses]
    larger = Instance(Formula.from_clauses(clauses + copy))
    assert larger.layout.shape is instance.layout.shape
    for tree in trees_with_every_row(20):
        running = interpreted(tree)
        workspace = running.workspace(instance.layout.shape)
        # Start from memory that is just large enough.
        workspace.capacity = {}
        fresh = ending(running, instance)
        running.run(larger, 1, LIMITS)
        for array in workspace.arrays.values():
            array[:] = noise.integers(0, 3, len(array))
        assert ending(running, instance) == fresh, one_line(tree)


def test_the_shape_does_not_change_the_steps():
    instances = [Instance(random_instance("three", 2).formula) for _ in layout.SHAPES]
    for instance, shape in zip(instances, layout.SHAPES, strict=True):
        instance.layout.shape = shape
    rng = Random(0)
    for tree in [
        *(lively(tree_with(row, rng)) for row in LOCAL_ROWS),
        *map(random_tree, range(99)),
    ]:
        running = interpreted(tree)
        first, *others = (ending(running, instance) for instance in instances)
        for outcome, model in others:
            assert (outcome.steps, model) == (first[0].steps, first[1]), one_line(tree)


def chosen(text):
    """The variables that the first step flips, over many seeds; 0 for a null step."""
    instance = Instance(Formula.from_clauses([[1, 2, 3], [1, 2, 3, 4]]))
    running, found = interpreted(text), set()
    for seed in range(500):
        outcome, before = ending(running, instance, seed, Limits(steps=0))
        if not outcome.solved and before[3]:
            after = ending(running, instance, seed, Limits(steps=1))[1]
            found.add(next((v + 1 for v in range(4) if before[v] != after[v]), 0))
    return found


@pytest.mark.parametrize(
    ("text", "variables"),
    [
        ("argmax(clause, if(position == 1, -1e300, NAN))", {2}),
        ("argmin(clause, if(position == 1, 1e300, NAN))", {2}),
        ("argmax(clause, NAN)", {1, 2, 3}),
        ("best(clause, if(position == 0, NAN, 0))", {2}),
        ("argmax(clause, if(position == 2, INF, 1e300))", {3}),
        ("argmax(clause, if(position == 2, NAN, -INF))", {1, 2, 3}),
        ("sample(clause, if(position == 0, 1, if(position == 1, NAN, -5)))", {1}),
        ("sample(clause, if(position == 0, 1, INF))", {2, 3}),
        ("sample(clause, NAN)", {1, 2, 3}),
        ("uniform(where(clause, NAN >= position or NAN == NAN))", {0}),
        ("chance(NAN, none, oldest(clause))", {1}),
        ("argmax(clause, position / (position - position))", {3}),
        ("uniform(where(clause, log(position) == 0))", {1, 2}),
        ("uniform(where(clause, sqrt(-position) == position^-1))", {2}),
        ("first_of(argmax(EMPTY, age), sample(EMPTY, 1), novelty(EMPTY, age, 1))", {0}),
        ("first_of(youngest(EMPTY), oldest(clause))", {1}),
        ("uniform(where(clause, position == max_over(EMPTY, age) + of(none, age)))", {1}),
        ("second(just(oldest(clause)), age)", {0}),
    ],
)
def test_documented_meanings_at_the_edges(text, variables):
    text = (
        f"let INF = exp(1000 * step) let NAN = INF - INF let EMPTY = where(clause, age < 0) {text}"
    )
    assert chosen(text) == variables


def test_unit_empty_and_missing_clauses():
    def run(clauses, text="novelty(clause, score, 1)"):
        instance = Instance(Formula.from_clauses(clauses, 2))
        return interpreted(text).run(instance, 0, LIMITS)

    assert run([[1], []]).status is Status.UNSATISFIABLE
    for clauses in ([], [[1, -1]]):
        assert run(clauses)[:2] == (Status.SATISFIABLE, 0)
    assert run([[1], [-2]], "best(clause, score)").status is Status.SATISFIABLE
    # Novelty avoids the youngest variable, and a unit clause has no other: null steps count.
    assert run([[1], [-1]])[:2] == (Status.UNKNOWN, LIMITS.steps)


def test_a_clause_with_more_true_literals_than_a_byte_counts():
    units = [[v] for v in range(1, 513)]
    instance = Instance(Formula.from_clauses([*units, range(1, 257), range(1, 513)]))
    running = interpreted("argmax(all_vars, score)")
    outcome, model = ending(running, instance, 0, Limits(steps=512))
    assert outcome.solved and all(model)
    assert outcome.steps == ending(running, instance, 0, Limits(steps=0))[1].count(False)


@pytest.mark.parametrize(
    "action", ["scale_weight(1e9)", "lift_weights(1e300)", "add_weight(exp(step))"]
)
def test_weights_saturate(action):
    instance = random_instance("dense")
    running = interpreted(
        f"do({action}, chance(0.5, uniform(all_vars), argmin(all_vars, penScore)))"
    )
    outcome, model = ending(running, instance, 0, Limits(steps=1000))
    assert outcome.steps > 100
    now = first_moment(instance.formula, frozenset(v if x else -v for v, x in enumerate(model, 1)))
    weights = running.state("weight")[: len(now.clauses)].tolist()
    assert min(weights) > 0 and 2**50 < sum(weights) < 2**62
    recounted = type(now)(now.clauses, now.true, tuple(weights)).pen_scores
    assert running.state("pen_score")[1 : len(model) + 1].tolist() == list(recounted.values())


@pytest.mark.parametrize("as_data", [False, True])
def test_counters_pass_32_bits(as_data, monkeypatch):
    # The clauses cannot all hold, so the run goes on. Round robin goes wrong if ages wrap.
    instance = Instance(Formula.from_clauses([[1], [-1]], 5))
    running = runner_for(parse("oldest(all_vars)"), interpreted=as_data)
    monkeypatch.setattr(runner, "SLICE_WORK", 1)
    start, models = 2**32 - 7, []

    def leap():
        if not models:
            running.state("counters")[[COUNTERS["step"], COUNTERS["work"]]] = start
        models.append(running.model())
        return False

    outcome = running.run(instance, 0, Limits(steps=start + 21), leap)
    assert outcome.steps == start + 21 and outcome.work > 2**32
    flips = np.diff(np.array(models), axis=0).nonzero()[1].tolist()
    assert len(flips) >= 19
    assert flips == [i % 5 for i in range(len(flips))]


def test_trees_at_the_limits_run():
    deep_key, deep_choice = apply("age"), parse("uniform(clause)")
    for level in range(MAX_DEPTH - 2):
        deep_key = apply(("sqrt", "log", "-")[level % 3], deep_key)
        deep_choice = apply("chance", constant(0.97 - level / 1000), deep_choice, apply("none"))
    terms = [apply("mod", apply("age"), constant(i + 2)) for i in range(MAX_SIZE // 4 - 1)]
    while len(terms) > 1:
        terms = [*terms[2:], apply("max", *terms[:2])]
    deep_key, wide = (apply("argmax", apply("clause"), key) for key in (deep_key, terms[0]))
    assert deep_key.depth == deep_choice.depth == MAX_DEPTH and wide.size > MAX_SIZE - 5
    instance = random_instance("three")
    for tree in (deep_key, deep_choice):
        assert parse(one_line(tree)) is tree
        assert ending(runner_for(tree), instance) == ending(interpreted(tree), instance)
    assert ending(interpreted(check(wide)), instance)[0].steps > 0

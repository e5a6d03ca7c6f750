"""Both tiers and both exports take the same steps, however a run is sliced."""

import functools
import shutil
import sys

import pytest

import synth
from evaluators.cdcl import runner as cdcl_runner
from evaluators.codegen.compiled import kernels_loaded
from evaluators.dimacs import write_dimacs
from evaluators.formula import Formula
from evaluators.running import Limits, Status, runner_for
from primitives.algorithm import Algorithm
from primitives.catalogue import load
from primitives.table import Type
from primitives.text.program import parse
from primitives.tree import apply, check, constant, node
from tests.cdcl.drawing import (
    BUSY,
    CDCL_ROWS,
    EARLY,
    instance_of,
    pigeons,
    random_clauses,
    random_tree,
)
from tests.solver_runs import parsed, run

STRICT = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
SANITIZED = ["-O0", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
FORMULAS = [pigeons(9), *map(random_clauses, range(8))]
# Enough conflicts on the first formula to outgrow the first arena.
LONG = 9000


def with_every_row():
    """A solver whose score and bump depend on each value of the language."""
    number, test = parse(BUSY).args[0].args[0].args[5], apply(">", apply("lbd"), constant(5))

    def use(row):
        if row.engine is not None:
            return node(row, [constant(1 + index) for index in range(len(row.slots))])
        numbers = iter([number, apply("activity")])
        return node(row, [test if s.type is Type.CONDITION else next(numbers) for s in row.slots])

    parts = [apply("mod", use(r), constant(0.7)) for r in CDCL_ROWS if r.result is not Type.SOLVER]
    halves = [functools.reduce(functools.partial(apply, "+"), parts[i::2]) for i in range(2)]
    solver = apply("cdcl", apply("*", *halves), halves[0], constant(0.9), apply("true"))
    return check(apply("explore", solver, *map(constant, (2, 9, 1, 0.1)), halves[1]))


def results(runner, steps=1500):
    outcomes = []
    for seed, clauses in enumerate(FORMULAS):
        outcome = runner.run(instance_of(clauses), seed, Limits(steps=steps))
        outcomes.append((*outcome[:3], runner.model().tolist()))
    return outcomes


@pytest.mark.parametrize("text", [*EARLY[2:5], BUSY], ids=lambda text: text[:30])
def test_tiers_agree_on_the_catalogue(text):
    tree = load(text).tree
    assert results(runner_for(tree)) == results(runner_for(tree, interpreted=True))


@pytest.mark.parametrize("seed", [None, *range(3)])
def test_tiers_agree_on_every_row_and_on_random_trees(seed):
    tree = with_every_row() if seed is None else random_tree(seed)
    assert results(runner_for(tree), 300) == results(runner_for(tree, interpreted=True), 300)


def test_new_constants_and_interpreted_trees_compile_nothing():
    instance, limits = instance_of(pigeons(5)), Limits(steps=50)
    for interpreted in (False, True):
        runner_for(load("exp-glucose").tree, interpreted=interpreted).run(instance, 0, limits)
    before = kernels_loaded()
    runner_for(load("exp-glucose:omega=0.55,block=1.7").tree).run(instance, 0, limits)
    for seed in range(20):
        runner_for(random_tree(seed), interpreted=True).run(instance, 0, limits)
    assert kernels_loaded() == before


def test_slices_and_growing_memory_change_nothing(monkeypatch):
    runner = runner_for(load("exp-glucose").tree)
    runner.run(instance_of(FORMULAS[0]), 0, Limits(steps=1))
    room = runner.workspace.capacity["arena_room"]
    growing = results(runner, LONG)
    assert runner.workspace.capacity["arena_room"] > room
    monkeypatch.setattr(cdcl_runner, "SLICE_WORK", 20_000)
    assert results(runner, LONG) == growing


def test_limits_and_stop():
    runner, easy, hard = runner_for(parse(BUSY)), instance_of(pigeons(5)), instance_of(pigeons(12))
    whole = runner.run(easy, 0, Limits())
    assert runner.run(easy, 0, Limits(steps=whole.steps)).status is Status.UNSATISFIABLE
    assert runner.run(easy, 0, Limits(steps=whole.steps - 1))[:2] == (0, whole.steps - 1)
    assert runner.run(easy, 1, Limits()).work != whole.work
    assert 10**6 <= runner.run(hard, 0, Limits(work=10**6)).work < 1.1 * 10**6
    assert not runner.run(hard, 0, Limits(seconds=0.01)).solved
    assert runner.run(hard, 0, Limits(), lambda: True) == runner.progress()


def test_costly_expressions_cost_work():
    def outcome(bump):
        tree = parse(f"cdcl(activity, {bump}, 0.9, false)")
        return runner_for(tree, interpreted=True).run(instance_of(pigeons(5)), 0, Limits())

    cheap, costly = outcome("1"), outcome("min(1, exp(log(conflicts + 2)))")
    assert cheap.steps == costly.steps
    assert costly.work > cheap.work + 50 * cheap.steps


def assert_same_as_solve(command, algorithm, folder, formulas, steps):
    runner = runner_for(algorithm.tree, interpreted=True)
    for seed, clauses in enumerate(formulas):
        write_dimacs(Formula.from_clauses(clauses), folder / f"{seed}.cnf")
        done = run(command, folder / f"{seed}.cnf", "--seed", seed, "--max-steps", steps)
        outcome = runner.run(instance_of(clauses), seed, Limits(steps=steps))
        assert (done.returncode, done.stderr) == (outcome.status, "")
        found = parsed(done.stdout)
        assert found.figures == {"seed": seed, "steps": outcome.steps}
        if found.model is not None:
            assert [literal > 0 for literal in found.model] == runner.model().tolist()


@pytest.mark.skipif(not shutil.which("gcc"), reason="gcc is not installed")
@pytest.mark.parametrize("name", ["glucose", EARLY[3], "every row"])
def test_the_c_export_takes_the_same_steps(name, tmp_path):
    trees = {"every row": with_every_row()}
    algorithm = Algorithm.from_tree(trees[name], name) if name in trees else load(name)
    flags = ["-O2"] if name == "glucose" else SANITIZED
    synth.export(algorithm, "c", tmp_path / "solver.c")
    built = run(["gcc", *STRICT, *flags], tmp_path / "solver.c", "-o", tmp_path / "solver", "-lm")
    assert built.returncode == 0, built.stderr
    formulas, steps = [*FORMULAS, [], [[]]], 500 if name in trees else LONG
    assert_same_as_solve([tmp_path / "solver"], algorithm, tmp_path, formulas, steps)


def test_the_python_export_takes_the_same_steps(tmp_path):
    algorithm = load("exp-glucose")
    synth.export(algorithm, "python", tmp_path / "solver.py")
    command = [sys.executable, "-W", "error", tmp_path / "solver.py"]
    assert_same_as_solve(command, algorithm, tmp_path, FORMULAS[:3], LONG)

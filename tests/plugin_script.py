"""A user's script that defines primitives and uses them everywhere. Run by test_plugins.py."""

import math
import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

import numpy as np

import synth
from evaluators.dimacs import write_dimacs
from evaluators.parallel.jobs import Job
from evaluators.parallel.pool import Pool
from evaluators.running import Instance, Limits, runner_for
from populations.genetics.growth import Grower
from populations.genetics.vocabulary import Vocabulary
from primitives.plugins import loaded_plugins
from primitives.table import Engine
from primitives.tree import distinct
from tests.drawing import random_instance
from tests.oracle.search import means
from tests.test_oracle import agreed_steps
from tests.test_plugins import EXAMPLE

log = Path(sys.argv[1])
with log.open("a") as file:
    file.write("the script ran\n")
log.with_name("mine.py").write_text(EXAMPLE)
synth.load_plugin(log.with_name("mine.py"))


# These names mean something in C or in generated source.
@synth.variable_property(start=2.5, on=["satisfied", "flipped"])
def stdout(cell, satisfied: bool, step, age, length, gain, variables):
    double = (step + age * length) % variables if satisfied else gain - age
    return cell / 2 + double


@synth.operator
def errno(slot, literal: bool) -> bool:
    divide = slot // 3
    return literal or divide % 2 == 0


def expected(s, v, value, on_clause, on_flip):
    previous = 0
    for event in s.events("step"):
        for clause in event.before.false ^ event.after.false:
            if v in s.now.members(clause):
                value = on_clause(value, event, clause, event.step - previous)
        if event.variable == v:
            value, previous = on_flip(value, event, event.step - previous), event.step
    return value


@means("heat", form="variable")
def heat_oracle(s, v):
    return expected(s, v, 0, lambda x, e, c, _: x + (c in e.after.false), lambda x, e, _: x / 2)


@means("stdout", form="variable")
def stdout_oracle(s, v):
    def on_clause(value, event, clause, age):
        if clause in event.after.false:
            return value
        return stdout(value, True, event.step, age, 3, 0, len(s.now.variables))

    def on_flip(value, event, age):
        return stdout(value, False, 0, age, 0, len(event.before.false) - len(event.after.false), 0)

    return expected(s, v, 2.5, on_clause, on_flip)


means("errno", 2)(lambda s, a, b: errno(a, b))
means("softplus", 1)(lambda s, x: x if x > 30 else math.log(1 + math.exp(x)))

algorithm = synth.load(
    """if(errno(step, false),
      sample(clause, softplus(heat - 2) + errno(age, freebie)),
      argmax(clause, mod(stdout * 8, 5) - 3 * break))"""
)
instance = random_instance("three")
assert agreed_steps(algorithm.tree, instance, 1) > 20
assert [plugin.name for plugin in loaded_plugins()] == ["heat", "softplus", "stdout", "errno"]

grower, rng = Grower(Vocabulary(Engine.LOCAL)), Random(0)
trees = [grower.grow(grower.vocabulary.root, 4, rng) for _ in range(300)]
assert {"heat", "softplus"} <= {part.name for tree in trees for part in distinct(tree)}

# Workers, tiers and exports need as many steps for a model.
clauses = list(instance.formula.clauses())
formula = synth.Formula.from_clauses(c for c in clauses if any(x > 0 for x in c))
solvable, seeds = Instance(formula), np.arange(6)
assert solvable.layout.shape is instance.layout.shape
runner = runner_for(algorithm.tree, interpreted=True)
steps = [runner.run(solvable, seed, Limits(steps=10**6)).steps for seed in seeds.tolist()]
with Pool([formula], 2) as pool:
    (runs,) = pool.run([Job(algorithm.text, 0 * seeds, seeds, verify=True)])
assert runs["steps"].tolist() == steps and max(steps) > 10

problem, solver = log.with_name("problem.cnf"), log.with_name("solver")
write_dimacs(formula, problem)
synth.export(algorithm, "python", f"{solver}.py")
commands = [[sys.executable, f"{solver}.py"]]
if shutil.which("gcc"):
    synth.export(algorithm, "c", f"{solver}.c")
    subprocess.run(["gcc", "-Wall", "-Werror", f"{solver}.c", "-o", solver, "-lm"], check=True)
    commands.append([solver])
for command in commands:
    words = [*command, problem, "--seed", str(steps.index(max(steps)))]
    assert f"c steps {max(steps)}\n" in subprocess.run(words, capture_output=True, text=True).stdout

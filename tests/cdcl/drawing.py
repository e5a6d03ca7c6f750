"""Seeded formulas and CDCL trees, and CaDiCaL's opinion."""

import functools
import itertools
from random import Random

from pysat.solvers import Cadical153

from evaluators.formula import Formula
from evaluators.running import Instance, Limits, Status
from populations.genetics.growth import Grower
from populations.genetics.vocabulary import Vocabulary, genome, spliced
from primitives.catalogue import load
from primitives.own import OWN
from primitives.rows import ROWS
from primitives.table import Engine
from primitives.tree import check, constant

CATALOGUE = (
    "glucose",
    "maple-lrb",
    "exp-glucose",
    "exp-mc-lrb-vsids-switch",
    "exp-mc-lrb-vsids-switch-2500",
    "exp-mc-vsids-lrb-switch-2500",
)
# Settings under which small formulas reach every phase.
EARLY = (
    "glucose",
    "maple-lrb:warmup=5,first_round=30",
    "exp-glucose:p_exp=0.06",
    "exp-mc-lrb-vsids-switch:warmup=5,first_round=30",
    "exp-mc-lrb-vsids-switch-2500:warmup=10,switch_time=0.001",
    "exp-mc-vsids-lrb-switch-2500:switch_time=0.001",
)
CDCL_ROWS = [
    row
    for row in ROWS.values()
    if row.engine is not Engine.LOCAL and not row.internal and row.group != OWN
]
BUSY = """forget(
  adapt(
    explore(
      switch(
        mod(conflicts, 90) < 40,
        cdcl(activity + exploration, 1, 0.8, luby_restart(3)),
        cdcl(learning_rate + 0.01 * lbd, 0, 0.95, glucose_restart(1))
      ),
      adapted(2, 1, 4), 8, 0.9, 0.3, 0.9 ^ distance / lbd
    ),
    walk_conflicts
  ),
  10, 0, 0, 5
)"""
_THRESHOLDS = {2: 1.0, 3: 4.3, 4: 9.9, 5: 21.0}


def random_clauses(seed):
    """Near the threshold; some have units, repeated literals and tautologies."""
    rng = Random(seed)
    length = rng.choice((2, 3, 3, 3, 4, 5))
    variables = rng.randint(length, {2: 120, 3: 110, 4: 40, 5: 25}[length])
    untidy = rng.random() < 0.4

    def clause():
        pool = range(1, variables + 1)
        if untidy:
            chosen = rng.choices(pool, k=1 if rng.random() < 0.01 else length + rng.randint(0, 1))
        else:
            chosen = rng.sample(pool, length)
        return [rng.choice((-v, v)) for v in chosen]

    count = variables * _THRESHOLDS[length] * rng.uniform(0.9, 1.2) * (1 + 0.4 * untidy)
    return [clause() for _ in range(int(count))]


def pigeons(holes):
    """One pigeon too many: unsatisfiable, and hard for its size."""
    seats = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    pairs = itertools.combinations(seats, 2)
    return seats + [[-a[h], -b[h]] for a, b in pairs for h in range(holes)]


def instance_of(clauses):
    return Instance(Formula.from_clauses(clauses))


def is_satisfiable(clauses):
    with Cadical153(bootstrap_with=clauses) as solver:
        return solver.solve()


def answer(runner, clauses, seed=0, instance=None):
    """Whether the runner finds a model, which is checked here."""
    outcome = runner.run(instance or instance_of(clauses), seed, Limits())
    assert outcome.solved
    if outcome.status is Status.SATISFIABLE:
        true = {v if value else -v for v, value in enumerate(runner.model().tolist(), 1)}
        assert all(true.intersection(clause) for clause in clauses)
    return outcome.status is Status.SATISFIABLE


@functools.cache
def tree_of(text):
    return load(text).tree


@functools.cache
def grower():
    return Grower(Vocabulary(Engine.CDCL, only={row.name for row in CDCL_ROWS}))


def random_tree(seed):
    """Grown from nothing or spliced into a known solver, sometimes with an absurd constant."""
    rng, root = Random(seed), grower().vocabulary.root
    tree = tree_of(rng.choice((*EARLY, BUSY))) if seed % 2 else grower().grow(root, 5, rng)
    for _ in range(rng.randint(1, 4)):
        genes = genome(tree, root)
        index = rng.randrange(len(genes))
        part = grower().grow(genes[index].place, 3, rng)
        if part.is_constant and rng.random() < 0.5:
            part = constant(rng.choice((0, -1, 1e308, -1e308, 5e-324)))
        tree = spliced(genes, index, part)
    return check(tree)

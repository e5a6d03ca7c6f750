"""Seeded random trees and formulas for the property tests."""

import functools
from random import Random

from evaluators.formula import Formula
from evaluators.kernels.plan import plan_for
from evaluators.running import Instance
from populations.genetics.growth import Grower
from populations.genetics.vocabulary import Context, Place, Vocabulary
from primitives.code import with_dependencies
from primitives.own import OWN
from primitives.rows import ROWS
from primitives.rows.visits import DRAWS
from primitives.table import Engine, Type
from primitives.text.program import parse
from primitives.tree import apply, check, constant

SHAPE_NAMES = ("any", "sparse", "dense", "three")
LOCAL_ROWS = [
    row
    for row in ROWS.values()
    if row.engine is not Engine.CDCL and not row.internal and row.group != OWN
]
_CONTEXTS = {Type.CHOICE: Context.STEP, Type.ACTION: Context.STEP, Type.FILTER: Context.WIDE}


@functools.cache
def grower():
    return Grower(Vocabulary(Engine.LOCAL, only={row.name for row in LOCAL_ROWS}))


def random_part(kind, depth, rng):
    return grower().grow(Place(kind, _CONTEXTS.get(kind, Context.EACH)), depth, rng)


def part_headed_by(row, depth, rng):
    kind = row.result
    if kind is Type.SAME:
        kind = rng.choice([Type.NUMBER, Type.CONDITION, Type.FILTER, Type.CHOICE, Type.ACTION])
    return grower().filled(row, Place(kind, _CONTEXTS.get(kind, Context.EACH)), depth, rng)


def counts_draws(tree):
    """Whether it matters to the tree which clauses it draws, apart from their variables."""
    return DRAWS in with_dependencies(plan_for(tree).needed)


def lively(choice):
    """Random trees soon get stuck; this one keeps moving, changes weights, and restarts."""
    upkeep = parse(
        """do(
          both(
            when(every(3), add_weight(1)),
            when(every(11), decay_weights(0.75)),
            when(every(37), restart)
          ),
          none
        )"""
    ).args[0]
    moving = apply("chance", constant(0.25), parse("uniform(clause)"), choice)
    return apply("then", moving, upkeep)


def tree_with(row, rng):
    """An algorithm in which the row has a say."""
    part = part_headed_by(row, 2, rng)
    if part.type is Type.FILTER:
        part = apply("uniform", part)
    elif part.type is Type.ACTION:
        part = apply("do", part, parse("argmax(clause, penScore)"))
    elif part.type is not Type.CHOICE:
        key = part if part.free else apply("mod", apply("*", part, apply("age")), constant(3))
        part = apply(rng.choice(["argmax", "sample"]), random_part(Type.FILTER, 1, rng), key)
    return check(part)


def random_tree(seed):
    rng = Random(seed)
    tree = random_part(Type.CHOICE, rng.randint(2, 5), rng)
    return lively(tree) if seed % 2 else tree


def _clause(rng, variables, length):
    return [rng.choice((-1, 1)) * v for v in rng.sample(range(1, variables + 1), length)]


def _draw(shape, rng):
    """Hard to satisfy, so that runs last. Variables 1 and `variables` + 2 occur nowhere."""
    variables = {"any": 110, "sparse": 14, "dense": 9, "three": 12}[shape]
    used = min(variables, 14)
    lengths = {"three": [3], "dense": [2, 4, 4, 5, 5, 6]}.get(shape, [1, 2, 2, 2, 3, 3, 3, 4, 7])
    count = {"three": 75, "dense": 90}.get(shape, 45)
    clauses = [_clause(rng, used, rng.choice(lengths)) for _ in range(count)]
    if shape == "any":
        # A very long clause, and a literal with more occurrences than a word has bits.
        clauses.append(_clause(rng, variables, variables))
        clauses += [
            [1, *(x + (1 if x > 0 else -1) for x in _clause(rng, 20, 2))] for _ in range(70)
        ]
    clauses += [clauses[0], clauses[1] + clauses[1][:1], [2, -2, 3]]
    rng.shuffle(clauses)
    shifted = [[x + (1 if x > 0 else -1) for x in clause] for clause in clauses]
    return Formula.from_clauses(shifted, variables + 2, f"{shape} formula")


@functools.cache
def random_instance(shape, seed=0):
    """With duplicate clauses and literals, a tautology, unused variables and, where the shape
    allows them, unit clauses and very long ones."""
    rng = Random(seed)
    drawn = (Instance(_draw(shape, rng)) for _ in range(100))
    return next(instance for instance in drawn if instance.layout.shape.name == shape)

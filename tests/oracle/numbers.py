"""Operators, search-wide values, and values over a filter."""

import functools
import math
import operator

from primitives.rows.weights import ONE
from tests.oracle.search import Candidates, means


def divided(a, b):
    return a / b if b != 0 else a


def floored(a):
    return float(math.floor(a)) if math.isfinite(a) else a


def modulo(a, b):
    return a - b * floored(divided(a, b))


def unbounded(function, *args):
    try:
        return function(*args)
    except OverflowError:
        return math.inf


def whole_power(a, n):
    # By squaring, from the lowest bit up; another order would round differently.
    squares = [a]
    while len(squares) < n.bit_length():
        squares.append(squares[-1] * squares[-1])
    return math.prod((square for i, square in enumerate(squares) if n >> i & 1), start=1.0)


def power(a, b):
    if a == 0 and b < 0:
        return 1.0
    if b in range(-64, 65):
        return whole_power(a, int(b)) if b >= 0 else divided(1.0, whole_power(a, int(-b)))
    return unbounded(math.pow, abs(a), b)


def within(x, low, high):
    """Rounded down; NaN counts as `low`."""
    return low if math.isnan(x) else int(min(max(x, low), high))


def total(values):
    # `sum` compensates for rounding in some versions of Python.
    return functools.reduce(operator.add, values, 0.0)


OPERATORS = {
    ("+", 2): operator.add,
    ("-", 2): operator.sub,
    ("*", 2): operator.mul,
    ("/", 2): divided,
    ("^", 2): power,
    ("-", 1): operator.neg,
    ("log", 1): lambda a: math.log(abs(a)) if a != 0 else 0.0,
    ("exp", 1): lambda a: unbounded(math.exp, a),
    ("sqrt", 1): lambda a: math.sqrt(abs(a)),
    ("abs", 1): abs,
    ("floor", 1): floored,
    ("mod", 2): modulo,
    ("min", 2): lambda a, b: b if b < a else a,
    ("max", 2): lambda a, b: b if b > a else a,
    ("<", 2): operator.lt,
    ("<=", 2): operator.le,
    (">", 2): operator.gt,
    (">=", 2): operator.ge,
    ("==", 2): operator.eq,
    ("!=", 2): operator.ne,
    ("and", 2): lambda a, b: bool(a and b),
    ("or", 2): lambda a, b: bool(a or b),
    ("not", 1): operator.not_,
    ("true", 0): lambda: True,
    ("false", 0): lambda: False,
    ("complement", 1): lambda x: 1 - x,
}
for (_name, _arity), _operator in OPERATORS.items():
    means(_name, _arity)(lambda s, *args, apply=_operator: apply(*map(float, args)))


@means("stall")
def stall(s):
    fewest = since = None
    for event in s.events("start", "step"):
        if event.kind == "start" or len(event.after.false) < fewest:
            fewest, since = len(event.after.false), event.step
    return s.step - since


for _name, _meaning in {
    "step": lambda s: s.step,
    "false_clauses": lambda s: len(s.now.false),
    "variables": lambda s: len(s.now.variables),
    "clauses": lambda s: len(s.now.clauses),
    "longest_clause": lambda s: max(map(len, s.now.clauses)),
    "mean_length": lambda s: sum(map(len, s.now.clauses)) / len(s.now.clauses),
    "mean_weight": lambda s: sum(s.now.weights) / (len(s.now.clauses) * ONE),
    "max_false_weight": lambda s: max((s.now.weights[c] for c in s.now.false), default=0) / ONE,
    "raises": lambda s: len(s.events("add_weight", "scale_weight")),
    "sum_penScore": lambda s: sum(s.now.pen_scores.values()) / ONE,
    "min_penScore": lambda s: min(s.now.pen_scores.values()) / ONE,
    "max_flipCount": lambda s: max(len(s.flips(v)) for v in s.now.variables),
    "sum_flipCount": lambda s: sum(len(s.flips(v)) for v in s.now.variables),
    "max_stagnation": lambda s: max(map(s.blamed.count, s.now.variables)),
    "sum_stagnation": lambda s: len(s.blamed),
}.items():
    means(_name)(_meaning)

means("every", 1)(lambda s, period: modulo(s.step, period) == 0)
means("stagnant", 1)(lambda s, steps: stall(s) > steps)

means("count", 1)(lambda s, among: len(among.variables))
means("max_over", 2)(lambda s, among, values: max(values, default=0))
means("min_over", 2)(lambda s, among, values: min(values, default=0))
means("sum_over", 2)(lambda s, among, values: total(values))


def alone(variable):
    return Candidates((variable,) if variable else ())


@means("of", 2, form="lazy")
def value_for(s, node, choice, value):
    return total(value(alone(choice())))


for _name, _meaning in {
    "max_of": lambda x, xs: max(xs),
    "min_of": lambda x, xs: min(xs),
    "sum_of": lambda x, xs: total(xs),
    "norm_max": lambda x, xs: divided(x, max(xs)),
    "norm_flat": lambda x, xs: divided(x - min(xs), max(xs) - min(xs)),
    "norm_sum": lambda x, xs: divided(x, total(xs)),
    "mirror": lambda x, xs: max(xs) + min(xs) - x,
}.items():
    means(_name, 1, form="among")(
        lambda s, v, among, xs, scale=_meaning: scale(xs[among.variables.index(v)], xs)
    )

means("length", form="among")(lambda s, v, among: len(among.variables))
means("position", form="among")(lambda s, v, among: among.variables.index(v))


@means("clw", 3, form="among")
def by_length(s, v, among, small, medium, large):
    count = len(among.variables)
    return (small if count < 3 else medium if count == 3 else large)[among.variables.index(v)]

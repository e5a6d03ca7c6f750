"""Values taken over a filter's candidates, and the normalisations built on them."""

from primitives.subset import Ints
from primitives.table import (
    CHOICE,
    EACH,
    NUMBER,
    Candidates,
    Choice,
    Count,
    Each,
    Group,
    Type,
    number_in,
)

OVER = Group("Values over a filter")
NORMALISERS = Group("Normalisations")

# Stands for the filter whose candidates are being scored.
OVER.define("_candidates", Type.FILTER, {}, None, "", per_candidate=True)


@OVER.primitive("count", cost=0, weight=0.3)
def count_of(candidates: Candidates) -> int:
    """How many candidates the filter has; count(clause) is the clause's length."""
    return len(candidates)


@OVER.primitive("max_over", cost=3, weight=0.3)
def highest_over(candidates: Candidates, value: Each) -> float:
    """The highest value among the candidates; 0 if there are none."""
    highest = 0.0
    for i in range(len(candidates)):
        current = value(i)
        highest = current if i == 0 else max(highest, current)
    return highest


@OVER.primitive("min_over", cost=3, weight=0.3)
def lowest_over(candidates: Candidates, value: Each) -> float:
    """The lowest value among the candidates; 0 if there are none."""
    lowest = 0.0
    for i in range(len(candidates)):
        current = value(i)
        lowest = current if i == 0 else min(lowest, current)
    return lowest


@OVER.primitive("sum_over", cost=3, weight=0.2)
def total_over(candidates: Candidates, value: Each) -> float:
    """The sum of the values of the candidates."""
    total = 0.0
    for i in range(len(candidates)):
        total += value(i)
    return total


@OVER.primitive("just", cost=3, weight=0.05, group="Filters")
def just(choice: Choice, out: Ints) -> Count:
    """The chosen variable alone."""
    out[0] = choice
    return int(choice != 0)


OVER.define(
    "of",
    Type.NUMBER,
    {"choice": CHOICE, "value": EACH},
    "sum_over(just(choice), value)",
    "The value for the chosen variable; 0 for none.",
    weight=0.3,
)

NORMALISERS.derived("length", "count(_candidates)", "How many candidates are being compared.")
for _name, _definition, _help, _weight in (
    ("max_of", "max_over(_candidates, x)", "The highest x among the candidates.", 0.1),
    ("min_of", "min_over(_candidates, x)", "The lowest x among the candidates.", 0.1),
    ("sum_of", "sum_over(_candidates, x)", "The sum of x over the candidates.", 0.1),
    ("norm_max", "x / max_of(x)", "Normalised by the maximum; keeps ratios.", 1.5),
    ("norm_flat", "(x - min_of(x)) / (max_of(x) - min_of(x))", "Stretched to [0, 1].", 0.7),
    ("norm_sum", "x / sum_of(x)", "Normalised to a sum of 1.", 0.7),
    ("complement", "1 - x", "Inverts a normalised value.", 0.1),
    ("mirror", "max_of(x) + min_of(x) - x", "Inverts a value within its range.", 0.3),
):
    NORMALISERS.define(
        _name, Type.NUMBER, {"x": NUMBER}, _definition, _help, per_candidate=True, weight=_weight
    )

_FACTOR = number_in(0.05, 20, log=True)
NORMALISERS.define(
    "clw",
    Type.NUMBER,
    {"s": _FACTOR, "m": _FACTOR, "l": _FACTOR},
    "if(length < 3, s, if(length == 3, m, l))",
    "s, m or l, as the candidates are fewer than three, three, or more.",
    per_candidate=True,
    weight=0.5,
)

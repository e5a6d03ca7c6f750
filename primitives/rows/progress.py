"""Values of the search as a whole, and of the formula."""

from primitives.rows.weights import WEIGHT_VALUES as SEARCH_WIDE
from primitives.search.core import assigned, false_count, step, stepped
from primitives.search.formula import clauses, literals, longest, variables
from primitives.state import State
from primitives.table import Type, number_in

STALL = State("latest improvement")
record_false = STALL.integer("record_false")
record_step = STALL.integer("record_step")


@SEARCH_WIDE.primitive("step")
def current_step() -> int:
    """The number of this step, from 1."""
    return step


@SEARCH_WIDE.primitive("false_clauses", weight=2)
def current_false_count() -> int:
    """How many clauses are false."""
    return false_count


@STALL.on(assigned)
def set_record() -> None:
    global record_false, record_step
    record_false = false_count
    record_step = step


@STALL.on(stepped)
def watch_record(literal: int) -> None:
    if false_count < record_false:
        set_record()


@SEARCH_WIDE.primitive("stall")
def steps_since_improvement() -> int:
    """Steps since the number of false clauses last reached a new low, or since a restart."""
    return step - record_step


@SEARCH_WIDE.primitive("variables", static=True, weight=0.3)
def variable_count() -> int:
    """How many variables the formula has."""
    return variables


@SEARCH_WIDE.primitive("clauses", static=True, weight=0.3)
def clause_count() -> int:
    """How many clauses the formula has, without tautologies."""
    return clauses


@SEARCH_WIDE.primitive("longest_clause", static=True, weight=0.05)
def longest_length() -> int:
    """The length of the formula's longest clause."""
    return longest


@SEARCH_WIDE.primitive("mean_length", static=True, weight=0.05)
def mean_length() -> float:
    """The mean length of the formula's clauses."""
    return literals / max(clauses, 1)


SEARCH_WIDE.define(
    "every",
    Type.CONDITION,
    {"period": number_in(2, 10_000, log=True, integer=True)},
    "mod(step, period) == 0",
    "The step is a multiple of `period`.",
)
SEARCH_WIDE.define(
    "stagnant",
    Type.CONDITION,
    {"steps": number_in(10, 100_000, log=True, integer=True)},
    "stall > steps",
    "No improvement for more than this many steps.",
)

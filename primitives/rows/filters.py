"""Filters: which variables are candidates."""

from primitives.rows.scores import PLAIN, WEIGHTED, VariableList
from primitives.rows.weights import weight
from primitives.search.core import (
    assigned,
    drawn,
    false_clauses,
    false_count,
    false_literal,
    falsified,
    step,
    step_key,
)
from primitives.search.draws import random_below, random_unit
from primitives.search.formula import (
    PER_CLAUSE,
    PER_VARIABLE,
    clause_length,
    literal_at,
    variables,
)
from primitives.state import State, spend
from primitives.subset import Ints
from primitives.table import (
    FILTER,
    Candidates,
    Choice,
    Clause,
    Count,
    Group,
    Test,
    Type,
)

FILTERS = Group("Filters")

FALSE_SINCE = State("when clauses became false")
falsified_at = FALSE_SINCE.ints("falsified_at", PER_CLAUSE, "Int64s")

FALSE_TIMES = State("how often clauses became false")
times_falsified = FALSE_TIMES.ints("times_falsified", PER_CLAUSE, "Int64s")

MARKS = State("marks on variables")
mark = MARKS.ints("mark", PER_VARIABLE, "Int64s")
latest_mark = MARKS.integer("latest_mark")


def false_clause_at(index: int) -> int:
    chosen = false_clauses[index]
    drawn(chosen)
    return chosen


@FILTERS.primitive("clause2", cost=7, weight=1, help="A second uniform draw, independent of it.")
@FILTERS.primitive("clause", cost=7, weight=30)
def random_clause(salt: int) -> Clause:
    """The variables of this step's uniformly drawn false clause."""
    return false_clause_at(random_below(step_key, salt, false_count))


@FILTERS.primitive("cyclic_clause", cost=7, weight=2)
def cyclic_clause() -> Clause:
    """Entry (step - 1) mod false_clauses of the list of false clauses, as in probSAT."""
    return false_clause_at((step - 1) % false_count)


@FALSE_SINCE.on(falsified)
def note_falsified(clause: int, variable: int) -> None:
    falsified_at[clause] = step


@FALSE_TIMES.on(falsified)
def count_falsified(clause: int, variable: int) -> None:
    times_falsified[clause] += 1


@FALSE_SINCE.on(assigned)
def note_all_falsified() -> None:
    for i in range(false_count):
        note_falsified(false_clauses[i], 0)


@FALSE_TIMES.on(assigned)
def count_all_falsified() -> None:
    for i in range(false_count):
        count_falsified(false_clauses[i], 0)


def extreme_clause(records: Ints, sign: int) -> int:
    """The first false clause with the highest `sign * records[clause]`."""
    where = 0
    record = sign * records[false_clauses[0]]
    for i in range(1, false_count):
        current = sign * records[false_clauses[i]]
        where = i if current > record else where
        record = max(record, current)
    spend(3 * false_count)
    return false_clause_at(where)


@FILTERS.primitive("oldest_clause", cost=25)
def oldest_clause() -> Clause:
    """The clause that has been false the longest."""
    return extreme_clause(falsified_at, -1)


@FILTERS.primitive("frequent_clause", cost=25)
def frequent_clause() -> Clause:
    """The false clause that has become false most often."""
    return extreme_clause(times_falsified, 1)


@FILTERS.primitive("weighted_clause", cost=45, weight=0.5)
def weighted_clause(salt: int) -> Clause:
    """A false clause, drawn in proportion to its weight."""
    total = 0
    for i in range(false_count):
        total += weight[false_clauses[i]]
    remaining = int(random_unit(step_key, salt) * total)
    where = 0
    for i in range(false_count - 1):
        remaining -= weight[false_clauses[i]]
        where += remaining >= 0
    spend(4 * false_count)
    return false_clause_at(where)


@FILTERS.primitive("all_vars", view=false_literal, offset=1, weight=0.2)
def all_variables() -> Count:
    """Every variable."""
    return variables


@FILTERS.primitive("false_vars", cost=20)
def variables_in_false_clauses(out: Ints) -> Count:
    """The variables of all false clauses, each once."""
    global latest_mark
    latest_mark += 1
    count = 0
    for i in range(false_count):
        unsatisfied = false_clauses[i]
        for j in range(clause_length(unsatisfied)):
            member = literal_at(unsatisfied, j)
            out[count] = member
            count += mark[member >> 1] != latest_mark
            mark[member >> 1] = latest_mark
        spend(5 * clause_length(unsatisfied))
    return count


def _offer(name: str, listed: VariableList, help: str) -> None:
    count = listed.count

    @FILTERS.primitive(name, view=listed.entries, help=help, cost=5)
    def listed_variables() -> Count:
        return count


_offer("improving_vars", PLAIN.improving, "The variables with a positive score.")
_offer("promising_vars", PLAIN.promising, "The promising variables.")
_offer("pen_improving_vars", WEIGHTED.improving, "The variables with a positive penScore.")
_offer("pen_promising_vars", WEIGHTED.promising, "The variables that are penPromising.")


@FILTERS.primitive("where", cost=2, weight=4)
def where(candidates: Candidates, keep: Test, out: Ints) -> Count:
    """The candidates for which the condition holds."""
    spend(8)
    count = 0
    for i in range(len(candidates)):
        out[count] = candidates[i]
        count += keep(i)
    return count


@FILTERS.primitive("without", cost=2, weight=0.3)
def without(candidates: Candidates, choice: Choice, out: Ints) -> Count:
    """The candidates other than the chosen variable."""
    count = 0
    for i in range(len(candidates)):
        out[count] = candidates[i]
        count += candidates[i] != choice
    return count


FILTERS.define(
    "or_else",
    Type.FILTER,
    {"candidates": FILTER, "fallback": FILTER},
    "if(count(candidates) > 0, candidates, fallback)",
    "The candidates, or the fallback if there are none.",
    weight=0.3,
)

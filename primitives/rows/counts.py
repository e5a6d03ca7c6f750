"""make and break: counted on demand where occurrence lists are short, cached elsewhere."""

from primitives.search.core import (
    assigned,
    became_critical,
    critical_variable,
    false_clauses,
    false_count,
    falsified,
    satisfied,
    true_count,
    was_relieved,
)
from primitives.search.formula import (
    PER_VARIABLE,
    block,
    clause_length,
    clauses,
    literal_at,
    occurrence_count,
    occurrence_start,
    occurrences,
    padded_count,
    variables,
)
from primitives.state import State, spend, uses
from primitives.table import Group, Type

GAINS = Group("Properties: what a flip would do")

BREAKS = State("break counts", common=True)
break_count = BREAKS.ints("break_count", PER_VARIABLE, cleared=False)

MAKES = State("make counts")
make_count = MAKES.ints("make_count", PER_VARIABLE, cleared=False)


def count_clauses(literal: int, true_literals: int) -> int:
    """How many clauses of the literal have just this many true literals."""
    return tally(literal, true_literals, False)


def tally(literal: int, true_literals: int, or_fewer: bool) -> int:
    found = 0
    for i in range(occurrence_start[literal], occurrence_start[literal + 1], block):
        for j in range(block):
            if or_fewer:
                found += true_count(occurrences[i + j]) <= true_literals
            else:
                found += true_count(occurrences[i + j]) == true_literals
    spend(2 * padded_count(literal))
    return found


@BREAKS.on(assigned)
def recount_breaks() -> None:
    for v in range(variables + 1):
        break_count[v] = 0
    for c in range(clauses):
        break_count[critical_variable(c)] += 1
    spend(3 * clauses)


@BREAKS.on(became_critical)
@BREAKS.on(satisfied)
def raise_break(clause: int, variable: int) -> None:
    break_count[variable] += 1


@BREAKS.on(was_relieved)
@BREAKS.on(falsified)
def lower_break(clause: int, variable: int) -> None:
    break_count[variable] -= 1


def shift_makes(clause: int, change: int) -> None:
    for j in range(clause_length(clause)):
        make_count[literal_at(clause, j) >> 1] += change
    spend(4 + 2 * clause_length(clause))


@MAKES.on(assigned)
def recount_makes() -> None:
    for v in range(variables + 1):
        make_count[v] = 0
    for i in range(false_count):
        shift_makes(false_clauses[i], 1)


@MAKES.on(falsified)
def raise_makes(clause: int, variable: int) -> None:
    shift_makes(clause, 1)


@MAKES.on(satisfied)
def lower_makes(clause: int, variable: int) -> None:
    shift_makes(clause, -1)


@GAINS.primitive("make", cache=MAKES, bounded="unsigned", weight=4)
def make_of(variable: int, literal: int) -> int:
    """False clauses that the flip would satisfy."""
    if uses(MAKES):
        return make_count[variable]
    return count_clauses(literal, 0)


@GAINS.primitive("break", cache=BREAKS, bounded="unsigned", weight=8)
def break_of(variable: int, literal: int) -> int:
    """True clauses that the flip would falsify."""
    if uses(BREAKS):
        return break_count[variable]
    # None of them has fewer than one, and this test takes fewer instructions.
    return tally(literal ^ 1, 1, True)


@GAINS.primitive("make2", weight=0.5)
def second_make(literal: int) -> int:
    """Clauses that the flip would take from one true literal to two."""
    return count_clauses(literal, 1)


@GAINS.primitive("break2", weight=0.5)
def second_break(literal: int) -> int:
    """Clauses that the flip would take from two true literals to one."""
    return count_clauses(literal ^ 1, 2)


@GAINS.primitive("occ", weight=0.5)
def occurrences_gained(literal: int) -> int:
    """Clauses with the literal that the flip would make true."""
    return occurrence_count[literal]


@GAINS.primitive("occ'", weight=0.5)
def occurrences_lost(literal: int) -> int:
    """Clauses with the literal that is true now."""
    return occurrence_count[literal ^ 1]


@GAINS.primitive("value", weight=0.5)
def current_value(literal: int) -> bool:
    """The variable is true now."""
    return literal & 1 == 1


GAINS.derived("freebie", "break == 0", "The flip breaks nothing.", result=Type.CONDITION, weight=4)
GAINS.derived("relMake", "make / occ", "make as a share of the clauses that could be made.")
GAINS.derived("relBreak", "break / occ'", "break as a share of the clauses that could be broken.")

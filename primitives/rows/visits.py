"""How often a variable was a candidate: counts over the clauses that steps have drawn.

A step draws a clause by evaluating a filter such as `clause`. The counts change after the step,
once for each different clause, and belong to the literal as it stands in that clause.
"""

from primitives.rows.history import HISTORY
from primitives.search.core import drawn, step, stepped
from primitives.search.formula import CLAUSES, PER_CLAUSE, PER_LITERAL, clause_length, literal_at
from primitives.state import State, spend

DRAWS = State("clauses drawn in this step")
drawn_clauses = DRAWS.ints("drawn_clauses", CLAUSES + 1, cleared=False)
drawn_at = DRAWS.ints("drawn_at", PER_CLAUSE, "Int64s")
drawn_count = DRAWS.integer("drawn_count")
drawing_step = DRAWS.integer("drawing_step")

FLITS = State("flit counts")
flit_count = FLITS.ints("flit_count", PER_LITERAL, "Int64s")
flit_share = FLITS.floats("flit_share", PER_LITERAL)

FLOPS = State("flop counts")
flop_count = FLOPS.ints("flop_count", PER_LITERAL, "Int64s")
flop_share = FLOPS.floats("flop_share", PER_LITERAL)
flop_streak = FLOPS.ints("flop_streak", PER_LITERAL, "Int64s")


def draws_so_far() -> int:
    """How many entries of `drawn_clauses` belong to this step."""
    return drawn_count if drawing_step == step else 0


@DRAWS.on(drawn)
def note_draw(clause: int) -> None:
    global drawn_count, drawing_step
    drawn_count = draws_so_far()
    drawing_step = step
    drawn_clauses[drawn_count] = clause
    drawn_count += drawn_at[clause] != step
    drawn_at[clause] = step
    spend(5)


@FLITS.on(stepped)
def count_flits(literal: int) -> None:
    for i in range(draws_so_far()):
        visited = drawn_clauses[i]
        share = 1.0 / clause_length(visited)
        for j in range(clause_length(visited)):
            member = literal_at(visited, j)
            flit_count[member] += 1
            flit_share[member] += share
        spend(6 + 3 * clause_length(visited))


@HISTORY.primitive("flitCount", cost=2, weight=0.5)
def flits_here(literal: int) -> int:
    """How often the variable, with its present value, was in a false clause that an earlier step
    drew. A step counts each clause that it draws once."""
    return flit_count[literal]


@HISTORY.primitive("flitCount'", cost=2, weight=0.1)
def flits_there(literal: int) -> int:
    """flitCount for the variable's other value."""
    return flit_count[literal ^ 1]


@HISTORY.primitive("relFlitCount", cost=2, weight=0.5)
def relative_flits_here(literal: int) -> float:
    """As flitCount, but each clause adds 1 / its length."""
    return flit_share[literal]


@HISTORY.primitive("relFlitCount'", cost=2, weight=0.1)
def relative_flits_there(literal: int) -> float:
    """relFlitCount for the variable's other value."""
    return flit_share[literal ^ 1]


@FLOPS.on(stepped)
def count_flops(literal: int) -> None:
    for i in range(draws_so_far()):
        visited = drawn_clauses[i]
        share = 1.0 / clause_length(visited)
        for j in range(clause_length(visited)):
            member = literal_at(visited, j)
            passed_over = member != literal
            flop_count[member] += passed_over
            flop_share[member] += share if passed_over else 0.0
            flop_streak[member] = flop_streak[member] + 1 if passed_over else 0
        spend(6 + 5 * clause_length(visited))


@HISTORY.primitive("flops", cost=2, weight=0.4)
def flops_of(literal: int) -> int:
    """As flitCount, but only the steps that did not flip the variable count."""
    return flop_count[literal]


@HISTORY.primitive("normFlops", cost=2, weight=0.2)
def normalised_flops(literal: int) -> float:
    """As flops, but each clause adds 1 / its length."""
    return flop_share[literal]


@HISTORY.primitive("resetFlops", cost=2, weight=1.5)
def recent_flops(literal: int) -> int:
    """As flops, but it returns to 0 when a step draws a clause with the variable at this value
    and flips the variable."""
    return flop_streak[literal]

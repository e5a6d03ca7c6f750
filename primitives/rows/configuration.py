"""Configuration checking: what has changed around a variable since its own flip."""

from primitives.rows.history import HISTORY
from primitives.search.core import assigned, falsified, flipped, satisfied
from primitives.search.formula import (
    PER_VARIABLE,
    clause_length,
    literal_at,
    occurrence_count,
    occurrence_start,
    occurrences,
    variables,
)
from primitives.state import State, spend

CLAUSE_STATES = State("changes of clause states")
conf_times = CLAUSE_STATES.ints("conf_times", PER_VARIABLE, "Int64s", cleared=False)

NEIGHBOURHOODS = State("changes of neighbours")
conf_changed = NEIGHBOURHOODS.ints("conf_changed", PER_VARIABLE, "Int8s", cleared=False)


@CLAUSE_STATES.on(assigned)
def start_conf_times() -> None:
    for v in range(variables + 1):
        conf_times[v] = 1


@CLAUSE_STATES.on(satisfied)
@CLAUSE_STATES.on(falsified)
def count_state_change(clause: int, variable: int) -> None:
    for j in range(clause_length(clause)):
        conf_times[literal_at(clause, j) >> 1] += 1
    spend(9 + 2 * clause_length(clause))


@CLAUSE_STATES.on(flipped)
def reset_conf_times(literal: int, gain: int) -> None:
    conf_times[literal >> 1] = 0


@HISTORY.primitive("confTimes", cost=2, weight=2)
def conf_times_of(variable: int) -> int:
    """1 at the start and after a restart, 0 after the variable's flip, and 1 more whenever another
    variable's flip turns one of its clauses true or false."""
    return conf_times[variable]


@NEIGHBOURHOODS.on(assigned)
def start_conf_changed() -> None:
    for v in range(variables + 1):
        conf_changed[v] = 1


def alert_neighbours(literal: int) -> None:
    first = occurrence_start[literal]
    for i in range(first, first + occurrence_count[literal]):
        holder = occurrences[i]
        for j in range(clause_length(holder)):
            conf_changed[literal_at(holder, j) >> 1] = 1
        spend(2 + 2 * clause_length(holder))


@NEIGHBOURHOODS.on(flipped)
def spread_change(literal: int, gain: int) -> None:
    alert_neighbours(literal)
    alert_neighbours(literal ^ 1)
    conf_changed[literal >> 1] = 0
    spend(30)


@HISTORY.primitive("confChanged", cost=2, weight=0.7)
def is_conf_changed(variable: int) -> bool:
    """True at the start and after a restart, false after the variable's flip, and true again once
    a variable that shares a clause with it is flipped."""
    return conf_changed[variable] != 0

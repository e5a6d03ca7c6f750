"""What each clause remembers of its own variables.

These properties hold only for candidates that come from a clause, directly or through a narrowing
filter such as `where`.
"""

from primitives.rows.history import HISTORY
from primitives.rows.visits import drawn_clauses, draws_so_far
from primitives.rows.weights import ACTIONS
from primitives.search.core import satisfied, stepped
from primitives.search.formula import PER_CLAUSE, clause_length, clauses, literal_at
from primitives.state import State, spend

SATISFIERS = State("last satisfiers")
last_satisfier = SATISFIERS.ints("last_satisfier", PER_CLAUSE)

PICKS = State("last picks")
last_pick = PICKS.ints("last_pick", PER_CLAUSE)

TURNS = State("turns within clauses")
turn_position = TURNS.ints("turn_position", PER_CLAUSE)


@SATISFIERS.on(satisfied)
def note_satisfier(clause: int, variable: int) -> None:
    last_satisfier[clause] = variable
    spend(1)


@HISTORY.primitive("satisfiedLast", cost=2, weight=0.5)
def satisfied_last(variable: int, clause: int) -> bool:
    """The candidates come from a clause, and the latest flip that turned it from false to true was
    this variable's."""
    return last_satisfier[clause] == variable


@PICKS.on(stepped)
def note_pick(literal: int) -> None:
    for i in range(draws_so_far()):
        last_pick[drawn_clauses[i]] = literal >> 1
    spend(3)


@HISTORY.primitive("pickedLast", cost=2, weight=0.3)
def picked_last(variable: int, clause: int) -> bool:
    """The candidates come from a clause, and the latest earlier step that drew it flipped this
    variable."""
    return last_pick[clause] == variable


@HISTORY.primitive("hasTurn", cost=4, weight=0.1)
def has_turn(literal: int, clause: int) -> bool:
    """The candidates come from a clause whose turn is with this variable. The turn starts at a
    clause's first literal, and only pass_turn moves it."""
    return clause < clauses and literal_at(clause, turn_position[clause]) == literal


@ACTIONS.primitive("pass_turn", cost=10, weight=0.1)
def pass_turn() -> None:
    """In each clause that this step has drawn so far, move the turn to the next literal, or from
    the last to the first."""
    for i in range(draws_so_far()):
        visited = drawn_clauses[i]
        following = turn_position[visited] + 1
        turn_position[visited] = following if following < clause_length(visited) else 0

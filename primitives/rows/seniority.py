"""The order in which variables became promising."""

from primitives.rows.history import HISTORY
from primitives.rows.scores import PLAIN, promising_place
from primitives.search.core import step
from primitives.search.formula import PER_VARIABLE, variables
from primitives.state import State, spend

PROMOTIONS = State("when variables became promising")
promoted_at = PROMOTIONS.ints("promoted_at", PER_VARIABLE, "Int64s")


@PROMOTIONS.on(PLAIN.promoted)
def note_promotion(variable: int) -> None:
    promoted_at[variable] = step
    spend(1)


@HISTORY.primitive("seniority", cost=9, weight=0.1)
def seniority_of(variable: int) -> float:
    """For a promising variable, the steps since it became so, less its number / (variables + 1):
    highest for the first to be promoted, and then for the lowest number. 0 for the others."""
    waited = step - promoted_at[variable] - variable / (variables + 1)
    return waited if promising_place[variable] != 0 else 0.0

"""More of each variable's past: earlier flips, and what its flips achieved."""

from typing import Annotated

from primitives.rows.counts import GAINS
from primitives.rows.history import HISTORY, flip_count
from primitives.search.core import flipped, step
from primitives.search.formula import PER_LITERAL, PER_VARIABLE
from primitives.state import State, spend
from primitives.table import number_in

REMEMBERED = 8

PAST_FLIPS = State("times of earlier flips")
# A ring for each variable, with its k-th flip at k mod REMEMBERED.
flip_times = PAST_FLIPS.ints("flip_times", REMEMBERED * PER_VARIABLE, "Int64s")

OUTCOMES = State("good and bad flips")
good_flips = OUTCOMES.ints("good_flips", PER_LITERAL, "Int64s")
bad_flips = OUTCOMES.ints("bad_flips", PER_LITERAL, "Int64s")


@PAST_FLIPS.on(flipped)
def remember_flip(literal: int, gain: int) -> None:
    flip_times[REMEMBERED * (literal >> 1) + flip_count[literal >> 1] % REMEMBERED] = step
    spend(3)


@HISTORY.primitive("past_age", cost=5, weight=0.2)
def past_age(variable: int, n: Annotated[float, number_in(2, REMEMBERED, integer=True)]) -> int:
    """Steps since the variable's n-th latest flip; `step` if it had fewer. n is rounded down and
    kept within 1 to 8, and NaN counts as 1."""
    back = int(min(max(1.0, n), float(REMEMBERED)))
    place = (flip_count[variable] + REMEMBERED + 1 - back) % REMEMBERED
    return step - flip_times[REMEMBERED * variable + place]


HISTORY.derived("age'", "past_age(2)", "Steps since the flip before the latest one.", weight=1.5)


@OUTCOMES.on(flipped)
def judge_flip(literal: int, gain: int) -> None:
    good_flips[literal] += gain > 0
    bad_flips[literal] += gain < 0
    spend(3)


@HISTORY.primitive("goodFlips", cost=2, weight=0.4)
def good_flips_from_here(literal: int) -> int:
    """Flips away from the variable's present value that left fewer clauses false."""
    return good_flips[literal]


@HISTORY.primitive("goodFlips'", cost=2, weight=0.1)
def good_flips_to_here(literal: int) -> int:
    """Flips to the variable's present value that left fewer clauses false."""
    return good_flips[literal ^ 1]


@HISTORY.primitive("badFlips", cost=2, weight=0.4)
def bad_flips_from_here(literal: int) -> int:
    """Flips away from the variable's present value that left more clauses false."""
    return bad_flips[literal]


@HISTORY.primitive("badFlips'", cost=2, weight=0.1)
def bad_flips_to_here(literal: int) -> int:
    """Flips to the variable's present value that left more clauses false."""
    return bad_flips[literal ^ 1]


for _name, _definition in (
    ("make", "break"),
    ("break", "make"),
    ("score", "-score"),
    ("relMake", "relBreak"),
    ("relBreak", "relMake"),
):
    _help = f"{_name} if the variable had its other value: {_definition}."
    GAINS.derived(f"{_name}'", _definition, _help, weight=0.01)

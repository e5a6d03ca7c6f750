"""When and how often each variable was flipped."""

from typing import Annotated

from primitives.search.core import flipped, last_flipped, step, step_key
from primitives.search.draws import nth_salt, random_unit
from primitives.search.formula import PER_LITERAL, PER_VARIABLE, variables
from primitives.state import Size, State, spend
from primitives.table import Group, Type, number_in

HISTORY = Group("Properties: history")

AGES = State("ages", common=True)
flipped_at = AGES.ints("flipped_at", PER_VARIABLE, "Int64s")

FLIP_COUNTS = State("flip counts", common=True)
flip_count = FLIP_COUNTS.ints("flip_count", PER_VARIABLE, "Int64s")

# Not half the flip count, because a restart changes values without a flip.
FLIP_DIRECTIONS = State("flips by direction")
times_made_true = FLIP_DIRECTIONS.ints("times_made_true", PER_LITERAL, "Int64s")

VW2 = State("VW2 weights")
vw2_weight = VW2.floats("vw2_weight", PER_VARIABLE, per_slot=True)
vw2_total = VW2.floats("vw2_total", Size(constant=1), per_slot=True)
vw2_highest = VW2.floats("vw2_highest", Size(constant=1), per_slot=True)


@AGES.on(flipped)
def note_flip(literal: int, gain: int) -> None:
    flipped_at[literal >> 1] = step


@HISTORY.primitive("age", cost=2, weight=8)
def age_of(variable: int) -> int:
    """Steps since the variable was flipped: 1 for the previous step's, `step` if it never was."""
    return step - flipped_at[variable]


@FLIP_COUNTS.on(flipped)
def count_flip(literal: int, gain: int) -> None:
    flip_count[literal >> 1] += 1
    spend(4)


@HISTORY.primitive("flipCount", weight=3)
def flip_count_of(variable: int) -> int:
    """How often the variable was flipped: flips + flips'."""
    return flip_count[variable]


@FLIP_DIRECTIONS.on(flipped)
def count_direction(literal: int, gain: int) -> None:
    times_made_true[literal] += 1


@HISTORY.primitive("flips", cost=2)
def flips_from_here(literal: int) -> int:
    """How often the variable was flipped away from its present value."""
    return times_made_true[literal]


@HISTORY.primitive("flips'", cost=2, weight=0.3)
def flips_to_here(literal: int) -> int:
    """How often the variable was flipped to its present value."""
    return times_made_true[literal ^ 1]


def update_vw2(slot: int, s: Annotated[float, number_in(1e-5, 1, log=True)]) -> None:
    if last_flipped != 0:
        place = slot * (variables + 1) + last_flipped
        old = vw2_weight[place]
        new = (1.0 - s) * (old + 1.0) + s * step
        vw2_weight[place] = new
        vw2_total[slot] += new - old
        vw2_highest[slot] = max(vw2_highest[slot], new)
        spend(8)


@HISTORY.primitive("vw2w", update=update_vw2, cost=2, weight=2)
def vw2_weight_of(variable: int, slot: int) -> float:
    """VW2's variable weight: 0 at first, and (1 - s)(w + 1) + s * step after each flip."""
    return vw2_weight[slot * (variables + 1) + variable]


@HISTORY.primitive("mean_vw2w", update=update_vw2, cost=6, weight=0.1)
def mean_vw2_weight(slot: int) -> float:
    """The mean of vw2w(s) over all variables."""
    return vw2_total[slot] / max(variables, 1)


@HISTORY.primitive("max_vw2w", update=update_vw2, weight=0.1)
def highest_vw2_weight(slot: int) -> float:
    """The highest vw2w(s) that any variable has had."""
    return vw2_highest[slot]


@HISTORY.primitive("rand", cost=8)
def random_number(variable: int, salt: int) -> float:
    """Uniform in [0, 1), drawn afresh for each variable at each step."""
    return random_unit(step_key, nth_salt(salt, variable))


@HISTORY.primitive("position", weight=0.2)
def position_of(position: int) -> int:
    """The candidate's place in its filter, from 0. A clause keeps the order of the input."""
    return position


HISTORY.define(
    "tabu",
    Type.CONDITION,
    {"tenure": number_in(1, 50, log=True, integer=True)},
    "age <= min(tenure, step - 1)",
    "The variable was flipped within the last `tenure` steps.",
    per_candidate=True,
    weight=2,
)

"""Stagnation weights: how often a variable lay on the way into a local minimum."""

from typing import Annotated

from primitives.rows.history import HISTORY
from primitives.rows.weights import ACTIONS
from primitives.rows.weights import WEIGHT_VALUES as SEARCH_WIDE
from primitives.search.core import flipped
from primitives.search.formula import PER_VARIABLE
from primitives.state import Size, State, spend
from primitives.table import number_in

LONGEST_PATH = 256

PATH = State("latest flips")
path = PATH.ints("flip_path", Size(constant=LONGEST_PATH), cleared=False)
path_flips = PATH.integer("path_flips")

STAGNATION = State("stagnation weights")
stagnation_weight = STAGNATION.ints("stagnation_weight", PER_VARIABLE, "Int64s")
stagnation_total = STAGNATION.integer("stagnation_total")
stagnation_highest = STAGNATION.integer("stagnation_highest")

Tenure = Annotated[float, number_in(1, 100, log=True, integer=True)]


@PATH.on(flipped)
def extend_path(literal: int, gain: int) -> None:
    global path_flips
    path[path_flips % LONGEST_PATH] = literal >> 1
    path_flips += 1
    spend(2)


@ACTIONS.primitive("blame_path", cost=20, weight=0.5)
def blame_path(tenure: Tenure) -> None:
    """For each of the latest `tenure` flips, add 1 to its variable's stagnation weight. The tenure
    is rounded down and kept within 0 to 256, and NaN counts as 0."""
    global stagnation_total, stagnation_highest
    count = min(int(min(max(0.0, tenure), float(LONGEST_PATH))), path_flips)
    for i in range(path_flips - count, path_flips):
        blamed = path[i % LONGEST_PATH]
        stagnation_weight[blamed] += 1
        stagnation_highest = max(stagnation_highest, stagnation_weight[blamed])
    stagnation_total += count
    spend(3 * count)


@HISTORY.primitive("stagnation", cost=2, weight=0.3)
def stagnation_of(variable: int) -> int:
    """The variable's stagnation weight: 0 at first, and raised by blame_path."""
    return stagnation_weight[variable]


@SEARCH_WIDE.primitive("max_stagnation", weight=0.05)
def highest_stagnation() -> int:
    """The highest stagnation weight of any variable."""
    return stagnation_highest


@SEARCH_WIDE.primitive("sum_stagnation", weight=0.05)
def total_stagnation() -> int:
    """The sum of the stagnation weights of all variables."""
    return stagnation_total

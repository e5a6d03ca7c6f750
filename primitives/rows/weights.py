"""Clause weights and the actions that change them.

Weights are integers in units of 1 / ONE. Sums of them are then exact, so a cached weighted score
never drifts and equals the one counted on demand. They start at 1, stay at or above one unit,
and saturate where their total would pass 2^60 units.
"""

from typing import Annotated

from primitives.rows.counts import BREAKS
from primitives.search.core import false_clauses, false_count, started, true_count
from primitives.search.formula import (
    CLAUSES,
    PER_CLAUSE,
    block,
    clauses,
    occurrence_start,
    occurrences,
    padded_count,
)
from primitives.state import Event, State, spend
from primitives.table import Group, number_in

ACTIONS = Group("Actions")
WEIGHT_VALUES = Group("Search-wide values")

# Divisible by 1 to 16, so that such fractions of a weight are exact.
ONE = 1_441_440
# Multiplying by this is exact whenever the quotient is representable.
UNIT = 1 / ONE
TOTAL_LIMIT = 2**60
EXACT_LIMIT = 2**52

WEIGHTS = State("clause weights")
weight = WEIGHTS.ints("weight", PER_CLAUSE, "Int64s")
total_weight = WEIGHTS.integer("total_weight")
weight_limit = WEIGHTS.integer("weight_limit")
raises = WEIGHTS.integer("raises")
lifts = WEIGHTS.integer("lifts")

HEAVY = State("clauses heavier than 1")
heavy_clauses = HEAVY.ints("heavy_clauses", CLAUSES + 1, cleared=False)
is_listed_heavy = HEAVY.ints("is_listed_heavy", PER_CLAUSE, "Int8s")
heavy_count = HEAVY.integer("heavy_count")

reweighed = Event("reweighed")  # (clause, change)
all_reweighed = Event("all_reweighed")  # (): instead of `reweighed`, for every clause at once
all_lifted = Event("all_lifted")  # (change): the same change for every clause
weights_settled = Event("weights_settled")  # (): at the end of each action on weights

Amount = Annotated[float, number_in(0.1, 10, log=True)]


@WEIGHTS.on(started)
def start_weights() -> None:
    global total_weight, weight_limit
    for c in range(clauses):
        weight[c] = ONE
    total_weight = clauses * ONE
    weight_limit = min(EXACT_LIMIT, TOTAL_LIMIT // max(clauses, 1))
    spend(clauses)


@HEAVY.on(reweighed)
def list_heavy(clause: int, change: int) -> None:
    global heavy_count
    is_new = (weight[clause] > ONE) & (is_listed_heavy[clause] == 0)
    heavy_clauses[heavy_count] = clause
    heavy_count += is_new
    is_listed_heavy[clause] |= is_new


@HEAVY.on(all_lifted)
def list_lifted(change: int) -> None:
    relist_heavy()


@HEAVY.on(all_reweighed)
def relist_heavy() -> None:
    for c in range(clauses):
        list_heavy(c, 0)
    spend(3 * clauses)


def units(amount: float) -> int:
    """A number of units from 0 to the limit; 0 for NaN."""
    return int(min(max(0.0, amount + 0.5), float(weight_limit)))


def set_weight(clause: int, wanted: int) -> None:
    global total_weight
    change = min(max(wanted, 1), weight_limit) - weight[clause]
    weight[clause] += change
    total_weight += change
    spend(12)
    reweighed(clause, change)


def weigh_clauses(literal: int, true_literals: int) -> int:
    """The weight of the literal's clauses that have just this many true literals."""
    found = 0
    for i in range(occurrence_start[literal], occurrence_start[literal + 1], block):
        for j in range(block):
            holder = occurrences[i + j]
            found += weight[holder] * (true_count(holder) == true_literals)
    spend(4 * padded_count(literal))
    return found


@ACTIONS.primitive("add_weight", cost=20, weight=4)
def add_weight(amount: Amount) -> None:
    """Add to the weight of each false clause."""
    global raises
    raises += 1
    added = units(amount * ONE)
    for i in range(false_count):
        raised = false_clauses[i]
        set_weight(raised, weight[raised] + added)
    weights_settled()


@ACTIONS.primitive("scale_weight", cost=20, weight=2)
def scale_weight(factor: Annotated[float, number_in(1.01, 2, log=True)]) -> None:
    """Multiply the weight of each false clause."""
    global raises
    raises += 1
    for i in range(false_count):
        raised = false_clauses[i]
        set_weight(raised, units(weight[raised] * factor))
    weights_settled()


def decay(amount: float, true_literals: int) -> None:
    global heavy_count
    removed = units(amount * ONE)
    spend(4 * heavy_count)
    kept = 0
    for i in range(heavy_count):
        heavy = heavy_clauses[i]
        if weight[heavy] > ONE and true_count(heavy) >= true_literals:
            set_weight(heavy, max(weight[heavy] - removed, ONE))
        heavy_clauses[kept] = heavy
        is_listed_heavy[heavy] = weight[heavy] > ONE
        kept += weight[heavy] > ONE
    heavy_count = kept
    weights_settled()


@ACTIONS.primitive("decay_weights", cost=20, weight=2)
def decay_weights(amount: Amount) -> None:
    """Take from every weight above 1, but not below 1."""
    decay(amount, 0)


@ACTIONS.primitive("decay_satisfied", cost=20, weight=2)
def decay_satisfied(amount: Amount) -> None:
    """Take from every satisfied clause's weight above 1, but not below 1."""
    decay(amount, 1)


def finish_rewrite() -> None:
    global total_weight
    total_weight = 0
    for c in range(clauses):
        total_weight += weight[c]
    all_reweighed()
    weights_settled()


@ACTIONS.primitive("lift_weights", cost=20, cache=BREAKS)
def lift_weights(amount: Amount) -> None:
    """Add to the weight of every clause."""
    global lifts, total_weight
    lifts += 1
    added = min(units(amount * ONE), max(TOTAL_LIMIT - total_weight, 0) // clauses)
    for c in range(clauses):
        weight[c] += added
    total_weight += added * clauses
    spend(clauses >> 1)
    all_lifted(added)
    weights_settled()


@ACTIONS.primitive("rescale_weights", cost=20, weight=0.5)
def rescale_weights(factor: Annotated[float, number_in(0.001, 1, log=True)]) -> None:
    """Multiply the weight of every clause."""
    for c in range(clauses):
        weight[c] = max(units(weight[c] * factor), 1)
    spend(2 * clauses)
    finish_rewrite()


@WEIGHT_VALUES.primitive("mean_weight", cost=10, weight=0.3)
def mean_weight() -> float:
    """The mean clause weight."""
    return total_weight / (max(clauses, 1) * ONE)


@WEIGHT_VALUES.primitive("max_false_weight", cost=15, weight=0.2)
def heaviest_false_weight() -> float:
    """The highest weight of a false clause."""
    heaviest = 0
    for i in range(false_count):
        heaviest = max(heaviest, weight[false_clauses[i]])
    spend(2 * false_count)
    return heaviest / ONE


@WEIGHT_VALUES.primitive("raises", weight=0.1)
def raise_count() -> int:
    """How often add_weight or scale_weight has run."""
    return raises

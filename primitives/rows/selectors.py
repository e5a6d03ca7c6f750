"""Selectors: which candidate is flipped.

All give `none` for an empty filter. A key that is NaN ranks lowest, and a share that is NaN or
negative counts as 0.
"""

import sys

from primitives.rows.filters import FILTERS
from primitives.rows.history import flipped_at
from primitives.search.core import step_key
from primitives.search.draws import random_below, random_unit
from primitives.search.formula import PER_VARIABLE
from primitives.state import State, spend
from primitives.subset import Ints
from primitives.table import (
    FILTER,
    KEY,
    PROBABILITY,
    Candidates,
    Choice,
    Count,
    Group,
    Key,
    Probability,
    Share,
    Type,
)

SELECTORS = Group("Selectors")
LOWEST = -sys.float_info.max
# Small enough that the sum over all variables stays finite.
LARGEST_SHARE = 1e290

SCRATCH = State("selectors' scratch space")
tied = SCRATCH.ints("tied", PER_VARIABLE, cleared=False)
running_total = SCRATCH.floats("running_total", PER_VARIABLE, cleared=False)
first_ranked = SCRATCH.integer("first_ranked", kept=False)
second_ranked = SCRATCH.integer("second_ranked", kept=False)


def ordered(value: float) -> float:
    """The value, with NaN as the lowest number."""
    return max(LOWEST, value)


@SELECTORS.primitive("uniform", cost=0, weight=4)
def uniform(candidates: Candidates, salt: int) -> Choice:
    """A uniformly drawn candidate."""
    spend(6)
    if len(candidates) == 0:
        return 0
    return candidates[random_below(step_key, salt, len(candidates))]


@FILTERS.primitive("top", cost=3, weight=0.5)
def top(candidates: Candidates, key: Key, out: Ints) -> Count:
    """The candidates with the highest key."""
    spend(8)
    highest = LOWEST
    count = 0
    for i in range(len(candidates)):
        value = ordered(key(i))
        count = 0 if value > highest else count
        highest = max(highest, value)
        out[count] = candidates[i]
        count += value == highest
    return count


def one_of_tied(count: int, salt: int) -> int:
    spend(12)
    if count == 0:
        return 0
    return tied[random_below(step_key, salt, count)]


@SELECTORS.primitive("argmax", cost=3, weight=6)
def argmax(candidates: Candidates, key: Key, salt: int) -> Choice:
    """The candidate with the highest key; ties are drawn uniformly."""
    return one_of_tied(top(candidates, key, tied), salt)


@SELECTORS.primitive("argmax", cost=7, weight=4)
def argmax_with_tie(candidates: Candidates, key: Key, tie: Key, salt: int, short: bool) -> Choice:
    """The highest key, then the highest `tie`, then uniformly."""
    highest = LOWEST
    highest_tie = LOWEST
    count = 0
    for i in range(len(candidates)):
        value = ordered(key(i))
        # In a long list few candidates lead, so there the branch is predictable and pays.
        if short or value >= highest:
            breaker = ordered(tie(i))
            leads = (value > highest) | ((value == highest) & (breaker > highest_tie))
            count = 0 if leads else count
            highest = max(highest, value)
            highest_tie = breaker if leads else highest_tie
            tied[count] = candidates[i]
            count += (value == highest) & (breaker == highest_tie)
    return one_of_tied(count, salt)


@SELECTORS.primitive("sample", cost=5, weight=4)
def sample(candidates: Candidates, share: Share, salt: int) -> Choice:
    """A candidate drawn in proportion to its share; uniformly if all shares are 0."""
    spend(6)
    total = 0.0
    for i in range(len(candidates)):
        total += min(max(0.0, share(i)), LARGEST_SHARE)
        running_total[i] = total
    if total == 0.0:
        return uniform(candidates, salt)
    threshold = random_unit(step_key, salt) * total
    passed = 0
    for i in range(len(candidates) - 1):
        passed += running_total[i] <= threshold
    return candidates[passed]


def rank(candidates: Candidates, key: Key, tie: Key, short: bool) -> None:
    global first_ranked, second_ranked
    # The best two by key, then by tie, then by position.
    first_ranked = 0
    second_ranked = 0
    first_key = LOWEST
    first_tie = LOWEST
    second_key = LOWEST
    second_tie = LOWEST
    for i in range(len(candidates)):
        value = ordered(key(i))
        if short or value >= second_key:
            breaker = ordered(tie(i))
            entrant = candidates[i]
            wins = (i == 0) | (value > first_key) | ((value == first_key) & (breaker > first_tie))
            places = (i == 1) | (value > second_key)
            places |= (value == second_key) & (breaker > second_tie)
            second_ranked = first_ranked if wins else entrant if places else second_ranked
            second_key = first_key if wins else value if places else second_key
            second_tie = first_tie if wins else breaker if places else second_tie
            first_ranked = entrant if wins else first_ranked
            first_key = value if wins else first_key
            first_tie = breaker if wins else first_tie


@SELECTORS.primitive("best", cost=6, weight=2)
def best(candidates: Candidates, key: Key, tie: Key, short: bool) -> Choice:
    """The highest key, then the highest `tie`, then the first."""
    leader = 0
    highest = LOWEST
    highest_tie = LOWEST
    for i in range(len(candidates)):
        value = ordered(key(i))
        if short or value >= highest:
            breaker = ordered(tie(i))
            entrant = candidates[i]
            leads = (i == 0) | (value > highest) | ((value == highest) & (breaker > highest_tie))
            if short or leads:
                leader = entrant if leads else leader
                highest = max(highest, value)
                highest_tie = breaker if leads else highest_tie
    return leader


@SELECTORS.primitive("second", cost=6, weight=0.5)
def second(candidates: Candidates, key: Key, tie: Key, short: bool) -> Choice:
    """The runner-up to `best`; none if there is one candidate."""
    rank(candidates, key, tie, short)
    return second_ranked


@SELECTORS.primitive("youngest", cost=2, weight=0.1)
def youngest(candidates: Candidates) -> Choice:
    """The most recently flipped candidate; the first if none was flipped."""
    newest = 0
    latest = -1
    for i in range(len(candidates)):
        entrant = candidates[i]
        moment = flipped_at[entrant >> 1]
        newest = entrant if moment > latest else newest
        latest = max(latest, moment)
    return newest


@SELECTORS.primitive("novelty", cost=10, weight=2)
def novelty(
    candidates: Candidates, key: Key, tie: Key, noise: Probability, salt: int, short: bool
) -> Choice:
    """`best`, unless it is the youngest candidate; then `second` with probability `noise`."""
    rank(candidates, key, tie, short)
    avoided = (first_ranked == youngest(candidates)) & (random_unit(step_key, salt) < noise)
    return second_ranked if avoided else first_ranked


_ONE = {"candidates": FILTER, "key": KEY}
_TWO = {**_ONE, "tie": KEY}
_THREE = {**_TWO, "last": KEY}
for _name, _slots, _definition, _help, _weight in (
    ("argmax", _THREE, "argmax(top(candidates, key), tie, last)", "With two tie-breaks.", 0.3),
    ("argmin", _ONE, "argmax(candidates, -key)", "The lowest key.", 3),
    ("argmin", _TWO, "argmax(candidates, -key, -tie)", "The lowest key, then `tie`.", 1),
    ("argmin", _THREE, "argmax(candidates, -key, -tie, -last)", "With two tie-breaks.", 0.1),
    ("best", _ONE, "best(candidates, key, age)", "The highest key; ties to the oldest.", 3),
    ("second", _ONE, "second(candidates, key, age)", "The runner-up to that.", 1),
    ("oldest", {"candidates": FILTER}, "best(candidates, age, 0)", "The least recent flip.", 2),
    (
        "novelty",
        {**_ONE, "noise": PROBABILITY},
        "novelty(candidates, key, age, noise)",
        "Novelty's rule, with ties to the oldest.",
        4,
    ),
):
    SELECTORS.define(_name, Type.CHOICE, _slots, _definition, _help, weight=_weight)

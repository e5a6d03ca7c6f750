"""Sums and extremes over all variables, kept current without a pass over them."""

from primitives.rows.history import flip_count
from primitives.rows.scores import WEIGHTED, cached_pen_score
from primitives.rows.weights import ONE
from primitives.rows.weights import WEIGHT_VALUES as SEARCH_WIDE
from primitives.search.core import flipped
from primitives.search.formula import PER_VARIABLE, variables
from primitives.state import State, spend

FLIP_TOTALS = State("totals of flip counts")
flips_total = FLIP_TOTALS.integer("flips_total")
flips_highest = FLIP_TOTALS.integer("flips_highest")

# The sum can pass 64 bits, so the high and the low bits of the scores are added up apart.
LOW_BITS = 24
LOW_MASK = 2**LOW_BITS - 1
HIGH_UNIT = float(2**LOW_BITS)
SCORE_SUM = State("sum of weighted scores")
score_sum_high = SCORE_SUM.integer("score_sum_high")
score_sum_low = SCORE_SUM.integer("score_sum_low")

# A tournament: entry i is the lower of entries 2i and 2i + 1, and the scores are the second half.
NEVER_LOWEST = 2**62
SCORE_MINIMUM = State("lowest weighted score")
tournament = SCORE_MINIMUM.ints("score_tournament", 2 * PER_VARIABLE, "Int64s", cleared=False)


@FLIP_TOTALS.on(flipped)
def total_flips(literal: int, gain: int) -> None:
    global flips_total, flips_highest
    flips_total += 1
    flips_highest = max(flips_highest, flip_count[literal >> 1])
    spend(2)


@SEARCH_WIDE.primitive("max_flipCount", weight=0.1)
def highest_flip_count() -> int:
    """The highest flipCount of any variable."""
    return flips_highest


@SEARCH_WIDE.primitive("sum_flipCount", weight=0.1)
def total_flip_count() -> int:
    """The sum of flipCount over all variables: the steps so far that were not null steps."""
    return flips_total


@SCORE_SUM.on(WEIGHTED.recounted)
def resum_scores() -> None:
    global score_sum_high, score_sum_low
    score_sum_high = 0
    score_sum_low = 0
    for v in range(1, variables + 1):
        score_sum_high += cached_pen_score[v] >> LOW_BITS
        score_sum_low += cached_pen_score[v] & LOW_MASK
    spend(variables)


@SCORE_SUM.on(WEIGHTED.changed)
def shift_sum(variable: int, change: int) -> None:
    global score_sum_high, score_sum_low
    new = cached_pen_score[variable]
    old = new - change if variable != 0 else new
    score_sum_high += (new >> LOW_BITS) - (old >> LOW_BITS)
    score_sum_low += (new & LOW_MASK) - (old & LOW_MASK)
    spend(3)


@SEARCH_WIDE.primitive("sum_penScore", cost=8, weight=0.05)
def total_weighted_score() -> float:
    """The sum of penScore over all variables."""
    return (score_sum_high * HIGH_UNIT + score_sum_low) / ONE


@SCORE_MINIMUM.on(WEIGHTED.recounted)
def replay_tournament() -> None:
    tournament[variables + 1] = NEVER_LOWEST
    for v in range(1, variables + 1):
        tournament[variables + 1 + v] = cached_pen_score[v]
    for i in range(variables):
        entry = variables - i
        tournament[entry] = min(tournament[2 * entry], tournament[2 * entry + 1])
    spend(3 * variables)


@SCORE_MINIMUM.on(WEIGHTED.changed)
def replay_matches(variable: int, change: int) -> None:
    entry = variables + 1 + variable
    lowest = cached_pen_score[variable] if variable != 0 else NEVER_LOWEST
    # Most changes stop within two rounds, at an entry that stays as it was.
    while entry != 0 and tournament[entry] != lowest:
        tournament[entry] = lowest
        lowest = min(lowest, tournament[entry ^ 1])
        entry >>= 1
        spend(14)


@SEARCH_WIDE.primitive("min_penScore", cost=5, weight=0.05)
def lowest_weighted_score() -> float:
    """The lowest penScore of any variable."""
    return tournament[1] / ONE

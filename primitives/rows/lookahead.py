"""Look-ahead: the score of a flip together with the best promising flip after it."""

from collections.abc import Callable

from primitives.rows.counts import GAINS
from primitives.rows.scores import PLAIN, WEIGHTED, ScoreCache, unit_worth, weighted_worth
from primitives.rows.weights import ONE
from primitives.search.core import critical_variable, false_literal, true_count
from primitives.search.formula import (
    PER_VARIABLE,
    clause_length,
    literal_at,
    occurrence_count,
    occurrence_start,
    occurrences,
)
from primitives.state import State, spend

# All zero between two evaluations.
FORESIGHT = State("look-ahead scratch space")
foreseen_change = FORESIGHT.ints("foreseen_change", PER_VARIABLE, "Int64s")
is_foreseen = FORESIGHT.ints("is_foreseen", PER_VARIABLE, "Int8s")
foreseen = FORESIGHT.ints("foreseen", PER_VARIABLE + 1, cleared=False)
foreseen_count = FORESIGHT.integer("foreseen_count", kept=False)


def foresee(variable: int, change: int) -> None:
    global foreseen_count
    foreseen_change[variable] += change
    foreseen[foreseen_count] = variable
    foreseen_count += is_foreseen[variable] == 0
    is_foreseen[variable] = 1


def foresee_clause(clause: int, change: int, true_only: bool) -> None:
    for j in range(clause_length(clause)):
        member = literal_at(clause, j)
        if not true_only or false_literal[member >> 1] != member:
            foresee(member >> 1, change)
    spend(10 + 9 * clause_length(clause))


def _looking_ahead(cache: ScoreCache, worth: Callable[[int], int]) -> Callable[[int], int]:
    score = cache.score
    promising, place, count = cache.promising.entries, cache.promising.place, cache.promising.count

    def two_flips(literal: int) -> int:
        global foreseen_count
        foreseen_count = 0
        first = occurrence_start[literal]
        for i in range(first, first + occurrence_count[literal]):
            gainer = occurrences[i]
            if true_count(gainer) == 0:
                foresee_clause(gainer, -worth(gainer), False)
            elif true_count(gainer) == 1:
                foresee(critical_variable(gainer), worth(gainer))
        first = occurrence_start[literal ^ 1]
        for i in range(first, first + occurrence_count[literal ^ 1]):
            loser = occurrences[i]
            if true_count(loser) == 1:
                foresee_clause(loser, worth(loser), False)
            elif true_count(loser) == 2:
                foresee_clause(loser, -worth(loser), True)
        for i in range(count):
            foresee(promising[i] >> 1, 0)
        follow_up = 0
        for i in range(foreseen_count):
            other = foreseen[i]
            eligible = (other != literal >> 1) & ((score[other] <= 0) | (place[other] != 0))
            follow_up = max(follow_up, score[other] + foreseen_change[other] if eligible else 0)
            foreseen_change[other] = 0
            is_foreseen[other] = 0
        spend(10 * (foreseen_count + occurrence_count[literal] + occurrence_count[literal ^ 1]))
        return score[literal >> 1] + follow_up

    return two_flips


plain_two_flips = _looking_ahead(PLAIN, unit_worth)
weighted_two_flips = _looking_ahead(WEIGHTED, weighted_worth)


@GAINS.primitive("lookahead", cost=30, weight=0.2)
def lookahead(literal: int) -> int:
    """score, plus the highest positive score that another variable would have after the flip, if
    any. Only variables that are promising now, or whose score is now 0 or less, count."""
    return plain_two_flips(literal)


@GAINS.primitive("penLookahead", cost=35, weight=0.05)
def weighted_lookahead(literal: int) -> float:
    """lookahead, by penScore and penPromising."""
    return weighted_two_flips(literal) / ONE

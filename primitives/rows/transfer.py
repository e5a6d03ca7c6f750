"""Moving weight between clauses, and rounding weights."""

from typing import Annotated

from primitives.rows.weights import (
    ACTIONS,
    ONE,
    finish_rewrite,
    set_weight,
    units,
    weight,
    weight_limit,
    weights_settled,
)
from primitives.search.core import false_clauses, false_count, step_key, true_count
from primitives.search.draws import nth_salt, random_below, random_bits, random_unit
from primitives.search.formula import (
    CLAUSES,
    clause_length,
    clauses,
    literal_at,
    occurrence_count,
    occurrence_start,
    occurrences,
)
from primitives.state import State, spend
from primitives.table import number_in

# After this many draws that miss, the possible donors are listed, so that the search for one ends.
BLIND_DRAWS = 32
NOT_LISTED = -1

DONORS = State("donors of weight")
donors = DONORS.ints("donors", CLAUSES + 1, cleared=False)
donor_count = DONORS.integer("donor_count", kept=False)

Gift = Annotated[float, number_in(0.02, 0.5, log=True)]


def can_give(clause: int) -> bool:
    return (true_count(clause) != 0) & (weight[clause] >= ONE)


def heaviest_neighbour(clause: int) -> int:
    """The last of the heaviest possible donors that share a literal; else the dummy."""
    donor = clauses
    heaviest = ONE
    for j in range(clause_length(clause)):
        member = literal_at(clause, j)
        first = occurrence_start[member]
        for i in range(first, first + occurrence_count[member]):
            holder = occurrences[i]
            leads = (true_count(holder) != 0) & (weight[holder] >= heaviest)
            donor = holder if leads else donor
            heaviest = weight[holder] if leads else heaviest
        spend(10 + 5 * occurrence_count[member])
    return donor


def random_donor(key: int) -> int:
    """A uniformly drawn possible donor; the dummy if there is none."""
    global donor_count
    donor = clauses
    draws = 0
    while donor == clauses and donor_count != 0:
        draws += 1
        spend(20)
        if donor_count != NOT_LISTED:
            place = random_below(key, draws, donor_count)
            if can_give(donors[place]):
                donor = donors[place]
            else:
                donor_count -= 1
                donors[place] = donors[donor_count]
        elif draws <= BLIND_DRAWS:
            guess = random_below(key, draws, clauses)
            donor = guess if can_give(guess) else clauses
        else:
            donor_count = 0
            for c in range(clauses):
                donors[donor_count] = c
                donor_count += can_give(c)
            spend(3 * clauses)
    return donor


@ACTIONS.primitive("transfer_weight", cost=20, weight=0.7)
def transfer_weight(
    large: Gift, small: Gift, stray: Annotated[float, number_in(0.001, 1, log=True)], salt: int
) -> None:
    """Each false clause in turn takes weight from a donor: a satisfied clause of weight 1 or more.
    That is the heaviest one that shares a literal with it (the last met, among equals); if there
    is none, or with probability `stray`, a uniformly drawn one, if any. A donor above 1 gives
    `large`, another `small`, but never more than keeps both weights within their limits."""
    global donor_count
    donor_count = NOT_LISTED
    for i in range(false_count):
        taker = false_clauses[i]
        key = random_bits(step_key, nth_salt(salt, i))
        giver = heaviest_neighbour(taker)
        if giver == clauses or random_unit(key, 0) < stray:
            giver = random_donor(key)
        if giver != clauses:
            gift = units((large if weight[giver] > ONE else small) * ONE)
            gift = min(gift, min(weight[giver] - 1, max(weight_limit - weight[taker], 0)))
            set_weight(giver, weight[giver] - gift)
            set_weight(taker, weight[taker] + gift)
        spend(30)
    weights_settled()


@ACTIONS.primitive("floor_weights", cost=20, weight=0.05)
def floor_weights() -> None:
    """Round the weight of every clause down to a whole number, but not below 1."""
    for c in range(clauses):
        weight[c] = max(weight[c] // ONE, 1) * ONE
    spend(4 * clauses)
    finish_rewrite()

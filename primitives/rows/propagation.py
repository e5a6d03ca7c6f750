"""Rebuilding the assignment by unit propagation, after UnitWalk (Hirsch and Kojevnikov, 2005).

On circuits and other structured formulas, one change of mind has a long chain of consequences,
which single flips follow only by luck.
"""

from primitives.rows.controllers import CONTROLLERS, STEP
from primitives.rows.selectors import ordered
from primitives.rows.weights import ACTIONS
from primitives.search.core import PROPAGATE, assigning, false_literal, restart_due, step_key
from primitives.search.draws import nth_salt, random_below
from primitives.search.formula import (
    PER_CLAUSE,
    PER_VARIABLE,
    block,
    clause_length,
    clauses,
    literal_at,
    literals,
    occurrence_start,
    occurrences,
    variables,
)
from primitives.state import State, spend
from primitives.table import KEY, Candidates, Key, Type, number_in

PROPAGATION = State("unit propagation")
# A clause's literals that are not settled as false: their count, and their XOR from bit 32 on.
open_literals = PROPAGATION.ints("open_literals", PER_CLAUSE, "Int64s", cleared=False)
all_literals = PROPAGATION.ints("all_literals", PER_CLAUSE, "Int64s", cleared=False)
unit_literals = PROPAGATION.ints("unit_literals", PER_CLAUSE, cleared=False)
unit_count = PROPAGATION.integer("unit_count")
clauses_summed = PROPAGATION.integer("clauses_summed")
is_settled = PROPAGATION.ints("is_settled", PER_VARIABLE, "Int8s", cleared=False)
settled_literals = PROPAGATION.ints("settled_literals", PER_VARIABLE, cleared=False)
settled_count = PROPAGATION.integer("settled_count", kept=False)
# Both lists are in random order, and are taken from their ends.
shuffled = PROPAGATION.ints("shuffled", PER_VARIABLE, cleared=False)
ranked = PROPAGATION.ints("ranked", PER_VARIABLE, cleared=False)
ranked_count = PROPAGATION.integer("ranked_count")
rank_key = PROPAGATION.floats("rank_key", PER_VARIABLE, cleared=False)
# `ranked` is cut into bands of rising keys. Those from `leaders_start` on have the highest.
band_start = PROPAGATION.ints("band_start", PER_VARIABLE, cleared=False)
last_band = PROPAGATION.integer("last_band", kept=False)
leaders_start = PROPAGATION.integer("leaders_start", kept=False)
upper_part = PROPAGATION.ints("upper_part", PER_VARIABLE, cleared=False)

COUNT_MASK = 2**32 - 1
# A dummy clause never gets down to one literal.
DUMMY_LENGTH = 2**31


def shuffle_variables(salt: int) -> None:
    for v in range(1, variables + 1):
        place = random_below(step_key, nth_salt(salt, v), v)
        shuffled[v - 1] = shuffled[place]
        shuffled[place] = v
        is_settled[v] = 0


@ACTIONS.primitive("propagate", weight=0.2)
def propagate(candidates: Candidates, key: Key, salt: int) -> None:
    """Rebuild the assignment once this step is done. The variables settle one by one: those of
    unit clauses, the candidates by falling key, and the rest, with ties in random order. Each
    keeps its value. But when all literals of a clause except one have settled as false, that one
    settles as true at once, if it has not settled yet. Otherwise this is like `restart`: it is no
    step and no flip, and weights and history are kept."""
    global restart_due, ranked_count
    restart_due |= PROPAGATE
    shuffle_variables(salt)
    for i in range(len(candidates)):
        # Until the rebuild, this array is free to mark the candidates.
        is_settled[candidates[i] >> 1] = 1
        rank_key[candidates[i] >> 1] = ordered(key(i))
    ranked_count = 0
    for i in range(variables):
        ranked[ranked_count] = shuffled[i]
        ranked_count += is_settled[shuffled[i]]
    spend(14 * variables)


def sum_clauses() -> None:
    global clauses_summed, unit_count
    clauses_summed = 1
    for c in range(clauses):
        mixed = 0
        for j in range(clause_length(c)):
            mixed ^= literal_at(c, j)
        all_literals[c] = (mixed << 32) + clause_length(c)
        unit_literals[unit_count] = mixed
        unit_count += clause_length(c) == 1
    for j in range(block):
        all_literals[clauses + j] = DUMMY_LENGTH
    spend(3 * literals)


def settle(literal: int) -> None:
    global settled_count
    settled_literals[settled_count] = literal
    settled_count += is_settled[literal >> 1] == 0
    is_settled[literal >> 1] = 1


def draw_consequences(literal: int) -> None:
    lost = literal ^ 1
    false_literal[literal >> 1] = lost
    for i in range(occurrence_start[lost], occurrence_start[lost + 1], block):
        for j in range(block):
            holder = occurrences[i + j]
            left = (open_literals[holder] ^ (lost << 32)) - 1
            open_literals[holder] = left
            if left & COUNT_MASK == 1:
                settle(left >> 32)
    spend(20 + 7 * (occurrence_start[lost + 1] - occurrence_start[lost]))


def split_last_band(bound: float, or_equal: bool) -> int:
    global ranked_count
    # Drop the settled, move those above the bound to the end, and return where they start.
    lower = band_start[last_band]
    upper = 0
    spend(30 + 8 * (ranked_count - lower))
    for i in range(band_start[last_band], ranked_count):
        member = ranked[i]
        is_open = is_settled[member] == 0
        is_above = rank_key[member] >= bound if or_equal else rank_key[member] > bound
        ranked[lower] = member
        upper_part[upper] = member
        lower += is_open & (not is_above)
        upper += is_open & is_above
    for i in range(upper):
        ranked[lower + i] = upper_part[i]
    ranked_count = lower + upper
    return lower


def find_leaders() -> None:
    global last_band, leaders_start
    # Quicksort on demand: propagation settles most variables before their turn comes.
    while leaders_start == ranked_count and ranked_count > 0:
        while band_start[last_band] == ranked_count:
            last_band -= 1
        pivot = rank_key[ranked[ranked_count - 1]]
        middle = split_last_band(pivot, False)
        if middle == ranked_count:
            leaders_start = split_last_band(pivot, True)
        else:
            last_band += 1
            band_start[last_band] = middle
            leaders_start = ranked_count


def begin_settling() -> None:
    global settled_count, last_band, leaders_start
    if clauses_summed == 0:
        sum_clauses()
    for c in range(clauses + block):
        open_literals[c] = all_literals[c]
    for v in range(1, variables + 1):
        is_settled[v] = 0
    settled_count = 0
    for i in range(unit_count):
        settle(unit_literals[i])
    last_band = 0
    band_start[0] = 0
    leaders_start = ranked_count
    spend(3 * clauses)


@PROPAGATION.on(assigning)
def settle_all() -> None:
    global ranked_count
    if restart_due & PROPAGATE != 0:
        begin_settling()
        unranked = variables
        for done in range(variables):
            while done == settled_count:
                find_leaders()
                if ranked_count > 0:
                    ranked_count -= 1
                    settle(false_literal[ranked[ranked_count]] ^ 1)
                else:
                    unranked -= 1
                    settle(false_literal[shuffled[unranked]] ^ 1)
                spend(8)
            draw_consequences(settled_literals[done])


PROPAGATING = ("propagate", "propagating")
ACTIONS.define(
    "propagate",
    Type.ACTION,
    {},
    "propagate(just(none), 0)",
    "With all variables in random order.",
    weight=0.2,
)
_PERIODIC = {"period": number_in(1, 10_000, log=True, integer=True), "choice": STEP}
_IS_DUE = "mod(step - 1, period) == 0"
CONTROLLERS.define(
    "propagating",
    Type.CHOICE,
    _PERIODIC,
    f"then(choice, when({_IS_DUE}, propagate))",
    "The choice, with `propagate` after the first step and then every `period` steps.",
)
CONTROLLERS.define(
    "propagating",
    Type.CHOICE,
    {**_PERIODIC, "key": KEY},
    f"then(choice, when({_IS_DUE}, propagate(all_vars, key)))",
    "The variables with the highest key settle first.",
)

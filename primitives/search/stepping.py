"""What happens around an algorithm's choice: the start of a run, and the flip."""

from primitives.search.core import (
    CORE,
    CRITICAL,
    REDRAW,
    assigned,
    assigning,
    became_critical,
    cell,
    count_bits,
    count_mask,
    drawn,
    false_clauses,
    false_count,
    false_literal,
    false_position,
    falsified,
    fewest_false,
    flipped,
    last_flipped,  # noqa: F401 - assigned under `global`
    packed,
    restart_due,
    satisfied,
    started,
    step,
    step_key,
    stepped,
    was_relieved,
    work,
)
from primitives.search.draws import STEP_STRIDE, nth_salt, random_bits
from primitives.search.formula import (
    block,
    clause_length,
    clauses,
    literal_at,
    literals,
    occurrence_start,
    occurrences,
    variables,
)
from primitives.state import spend, uses
from primitives.subset import prefetch, trailing_zeros, wrap_add

# Far from 0 and 1, so that a dummy clause never looks false or critical.
DUMMY_COUNT = 64
# Whole blocks that fit in a positive integer.
MARK_BITS = 60
BEYOND_CACHE = 100_000


def start_run(seed: int) -> None:
    global step_key, restart_due, false_count, fewest_false
    step_key = random_bits(seed, 1)
    restart_due = REDRAW
    false_count = clauses + 1
    fewest_false = clauses
    started()


def cell_share(variable: int) -> int:
    """What a true literal adds to the cell of its clause."""
    return (variable << count_bits) + 1 if packed else 1


def reset_dummies() -> None:
    for j in range(block):
        cell[clauses + j] = DUMMY_COUNT


def assign_anew() -> None:
    global restart_due, false_count, fewest_false, last_flipped
    # Make a new assignment and count from scratch.
    last_flipped = 0
    false_literal[0] = 0
    if restart_due & REDRAW != 0:
        for v in range(1, variables + 1):
            false_literal[v] = 2 * v + (random_bits(step_key, nth_salt(0, v)) & 1)
        spend(4 * variables)
    assigning()
    restart_due = 0
    false_count = 0
    for c in range(clauses):
        total = 0
        for j in range(clause_length(c)):
            member = literal_at(c, j)
            total += cell_share(member >> 1) * (false_literal[member >> 1] != member)
        cell[c] = total
        false_clauses[false_count] = c
        false_position[c] = false_count
        false_count += total == 0
    reset_dummies()
    fewest_false = min(fewest_false, false_count)
    spend(3 * literals)
    assigned()


def begin_step(step_limit: int, work_limit: int) -> bool:
    """Whether the search goes on."""
    global step, step_key
    if restart_due != 0 and false_count != 0:
        assign_anew()
    going_on = false_count != 0 and step < step_limit and work < work_limit
    if going_on:
        step += 1
        step_key = wrap_add(step_key, STEP_STRIDE)
    return going_on


@CORE.on(drawn)
def fetch_ahead(clause: int) -> None:
    if clauses > BEYOND_CACHE:
        # Ask for all that the step may need at once, so that the waits for memory overlap.
        prefetch(false_position, clause)
        for j in range(clause_length(clause)):
            member = literal_at(clause, j)
            prefetch(occurrences, occurrence_start[member & -2])
            prefetch(occurrences, occurrence_start[(member | 1) + 1] - 1)


def mark_clauses(begin: int, end: int, share: int, gained: bool) -> int:
    # Update the cells, and set a bit for each clause whose change matters. The processor could
    # not predict a branch on that.
    watched = int(uses(CRITICAL))
    marks = 0
    for i in range(end - 1, begin, -block):
        for j in range(block):
            holder = occurrences[i - j]
            before = cell[holder]
            after = before + share if gained else before - share
            cell[holder] = after
            marks = 2 * marks + (((before if gained else after) & count_mask) <= watched)
    return marks


def pass_critical(begin: int, marks: int, share: int, gained: bool) -> int:
    # Of the marked clauses, those with another true variable change its standing.
    alone = 0
    while marks != 0:
        holder = occurrences[begin + trailing_zeros(marks)]
        other = (cell[holder] - share if gained else cell[holder]) >> count_bits
        alone |= marks & -marks if other == 0 else 0
        marks &= marks - 1
        spend(2)
        if gained:
            was_relieved(holder, other)
        else:
            became_critical(holder, other)
    return alone


def satisfy(clause: int, variable: int) -> None:
    global false_count
    false_count -= 1
    moved = false_clauses[false_count]
    hole = false_position[clause]
    false_clauses[hole] = moved
    false_position[moved] = hole
    satisfied(clause, variable)


def falsify(clause: int, variable: int) -> None:
    global false_count
    false_clauses[false_count] = clause
    false_position[clause] = false_count
    false_count += 1
    falsified(clause, variable)


def change_literal(literal: int, share: int, gained: bool) -> None:
    begin = occurrence_start[literal]
    last = occurrence_start[literal + 1]
    spend(16 + 4 * (last - begin))
    while begin < last:
        end = min(begin + MARK_BITS, last)
        marks = mark_clauses(begin, end, share, gained)
        if uses(CRITICAL):
            spend(20)
            marks = pass_critical(begin, marks, share, gained)
        while marks != 0:
            changed = occurrences[begin + trailing_zeros(marks)]
            marks &= marks - 1
            spend(12)
            if gained:
                satisfy(changed, literal >> 1)
            else:
                falsify(changed, literal >> 1)
        begin = end


def finish_step(literal: int) -> None:
    global fewest_false, last_flipped
    # Flip the chosen variable, unless this is a null step.
    last_flipped = literal >> 1
    spend(3)
    if literal != 0:
        false_before = false_count
        false_literal[literal >> 1] = literal ^ 1
        share = cell_share(literal >> 1)
        # The clauses of the literal that becomes true.
        change_literal(literal, share, True)
        # The clauses of the literal that becomes false.
        change_literal(literal ^ 1, share, False)
        reset_dummies()
        fewest_false = min(fewest_false, false_count)
        flipped(literal, false_before - false_count)
    stepped(literal)

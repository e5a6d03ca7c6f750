"""What happens around an algorithm's choice: the start of a run, and the flip."""

from primitives.search.core import (
    CRITICAL,
    assigned,
    became_critical,
    cell,
    count_bits,
    count_mask,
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
    touched,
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
    padded_count,
    variables,
)
from primitives.state import spend, uses
from primitives.subset import wrap_add

# Far from 0 and 1, so that a dummy clause never looks false or critical.
DUMMY_COUNT = 64


def start_run(seed: int) -> None:
    global step_key, restart_due, false_count, fewest_false
    step_key = random_bits(seed, 1)
    restart_due = 1
    false_count = clauses + 1
    fewest_false = clauses
    started()


def cell_share(variable: int) -> int:
    """What a true literal adds to the cell of its clause."""
    return (variable << count_bits) + 1 if packed else 1


def reset_dummies() -> None:
    for j in range(block):
        cell[clauses + j] = DUMMY_COUNT


def assign_at_random() -> None:
    global restart_due, false_count, fewest_false, last_flipped
    # Draw a random assignment and count from scratch.
    restart_due = 0
    last_flipped = 0
    false_literal[0] = 0
    for v in range(1, variables + 1):
        false_literal[v] = 2 * v + (random_bits(step_key, nth_salt(0, v)) & 1)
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
    spend(4 * variables + 3 * literals)
    assigned()


def begin_step(step_limit: int, work_limit: int) -> bool:
    """Whether the search goes on."""
    global step, step_key
    if restart_due != 0 and false_count != 0:
        assign_at_random()
    going_on = false_count != 0 and step < step_limit and work < work_limit
    if going_on:
        step += 1
        step_key = wrap_add(step_key, STEP_STRIDE)
    return going_on


def gain_literal(literal: int, share: int, watched: int) -> None:
    global false_count
    # The clauses of the literal that becomes true. Those that matter are collected without a
    # branch, because the processor could not predict it.
    count = 0
    for i in range(occurrence_start[literal], occurrence_start[literal + 1], block):
        for j in range(block):
            gainer = occurrences[i + j]
            before = cell[gainer]
            cell[gainer] = before + share
            touched[count] = gainer
            count += (before & count_mask) <= watched
    if uses(CRITICAL):
        spend(30 + 5 * count)
        kept = 0
        for i in range(count):
            gainer = touched[i]
            relieved = (cell[gainer] - share) >> count_bits
            was_relieved(gainer, relieved)
            touched[kept] = gainer
            kept += relieved == 0
        count = kept
    spend(8 * count)
    for i in range(count):
        gainer = touched[i]
        false_count -= 1
        moved = false_clauses[false_count]
        hole = false_position[gainer]
        false_clauses[hole] = moved
        false_position[moved] = hole
        satisfied(gainer, literal >> 1)


def lose_literal(literal: int, share: int, watched: int) -> None:
    global false_count
    # The clauses of the literal that becomes false.
    count = 0
    for i in range(occurrence_start[literal], occurrence_start[literal + 1], block):
        for j in range(block):
            loser = occurrences[i + j]
            after = cell[loser] - share
            cell[loser] = after
            touched[count] = loser
            count += (after & count_mask) <= watched
    if uses(CRITICAL):
        spend(30 + 5 * count)
        kept = 0
        for i in range(count):
            loser = touched[i]
            critical = cell[loser] >> count_bits
            became_critical(loser, critical)
            touched[kept] = loser
            kept += critical == 0
        count = kept
    spend(8 * count)
    for i in range(count):
        loser = touched[i]
        false_clauses[false_count] = loser
        false_position[loser] = false_count
        false_count += 1
        falsified(loser, literal >> 1)


def finish_step(literal: int) -> None:
    global fewest_false, last_flipped
    # Flip the chosen variable, unless this is a null step.
    last_flipped = literal >> 1
    spend(10)
    if literal != 0:
        false_before = false_count
        false_literal[literal >> 1] = literal ^ 1
        share = cell_share(literal >> 1)
        watched = int(uses(CRITICAL))
        gain_literal(literal, share, watched)
        lose_literal(literal ^ 1, share, watched)
        reset_dummies()
        spend(50 + 2 * (padded_count(literal) + padded_count(literal ^ 1)))
        fewest_false = min(fewest_false, false_count)
        flipped(literal, false_before - false_count)
    stepped(literal)

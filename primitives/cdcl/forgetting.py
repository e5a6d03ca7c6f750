"""Deleting the worse half of the learnt clauses, and all that level 0 has made useless."""

from primitives.cdcl.analysis import learnt
from primitives.cdcl.clauses import (
    HEADER,
    LAST_USE,
    LBD,
    SIZE,
    arena,
    arena_end,
    close_clause,
    watches,
    watches_stale,  # noqa: F401 - assigned under `global`
)
from primitives.cdcl.core import (
    CORE_LBD,
    INTERVAL,
    LBD_WEIGHT,
    SOLVER,
    TIER_LBD,
    ask,
    conflicts,
    level,
    level_of,
    level_start,
    reason_of,
    trail,
    trail_size,
    truth,
    within,
    work,
)
from primitives.cdcl.proof import log_clause, log_deletion
from primitives.state import spend
from primitives.subset import Int64s

# A clause of the middle tier is kept for this many conflicts after its last use.
TIER_PATIENCE = 30_000
# Uses are stored in 32 bits, so the time since one is known modulo this.
USE_MASK = 2**31 - 1
MOST = 1e9
NO_RANK = 2**62
# New units are cleaned up after this much work for each word of the arena.
CLEANING_PATIENCE = 300

reductions = SOLVER.integer("reductions")
reduced_at = SOLVER.integer("reduced_at")
reduction_due = SOLVER.integer("reduction_due")
cleaned_units = SOLVER.integer("cleaned_units")
cleaned_work = SOLVER.integer("cleaned_work")
core_lbd = SOLVER.integer("core_lbd")
tier_lbd = SOLVER.integer("tier_lbd")
lbd_weight = SOLVER.integer("lbd_weight")


def schedule_reduction() -> None:
    global reduction_due
    # Intervals grow without bound, whatever the tree says, so every search comes to an end.
    interval = max(reductions, int(within(ask(INTERVAL, 0), 1.0, MOST)))
    reduction_due = int(conflicts - reduced_at >= interval)


def cleaning_is_due() -> bool:
    return reduction_due != 0 or (
        level == 0
        and trail_size > cleaned_units
        and work - cleaned_work > CLEANING_PATIENCE * arena_end
    )


def badness(clause: int) -> int:
    """-1 for a clause that is always kept."""
    lbd = arena[clause - LBD]
    unused = (conflicts - arena[clause - LAST_USE]) & USE_MASK
    is_kept = lbd <= core_lbd or (lbd <= tier_lbd and unused < TIER_PATIENCE)
    return -1 if is_kept or arena[clause - SIZE] == 2 else unused + lbd_weight * lbd


def median(values: Int64s, count: int) -> int:
    """The least number that at most half of the values exceed, by bisection."""
    low = 0
    high = 0
    for i in range(count):
        high = max(high, values[i])
    while low < high:
        middle = (low + high) >> 1
        above = 0
        for i in range(count):
            above += int(values[i] > middle)
        if 2 * above > count:
            low = middle + 1
        else:
            high = middle
    return low


def worst_kept() -> int:
    global core_lbd, tier_lbd, lbd_weight
    core_lbd = int(within(ask(CORE_LBD, 0), 0.0, MOST))
    tier_lbd = int(within(ask(TIER_LBD, 0), 0.0, MOST))
    lbd_weight = int(within(ask(LBD_WEIGHT, 0), 0.0, MOST))
    # The watch lists are about to be rebuilt, so their memory is free.
    count = 0
    clause = HEADER
    while clause < arena_end:
        watches[count] = badness(clause)
        count += int(watches[count] >= 0)
        clause += arena[clause - SIZE] + HEADER
    spend(2 * arena_end + 20 * count)
    return median(watches, count)


def implied_by(clause: int) -> int:
    """The variable whose reason the clause is, or 0."""
    literal = arena[clause] if truth[arena[clause]] > 0 else arena[clause + 1]
    return literal >> 1 if truth[literal] > 0 and reason_of[literal >> 1] == clause else 0


def compact(limit: int) -> None:
    global arena_end
    # Move the clauses that stay to the front, without the literals that level 0 makes false.
    old_end = arena_end
    arena_end = 0
    clause = HEADER
    while clause < old_end:
        end = clause + arena[clause - SIZE]
        size = 0
        is_satisfied = False
        for i in range(clause, end):
            literal = arena[i]
            if truth[literal] == 0 or level_of[literal >> 1] > 0:
                learnt[size] = literal
                size += 1
            elif truth[literal] > 0:
                is_satisfied = True
        implied = implied_by(clause)
        rank = badness(clause)
        stays = not is_satisfied and (implied != 0 or rank <= limit)
        if stays and size < end - clause:
            log_clause(learnt, 0, size)
        if not stays or size < end - clause:
            log_deletion(arena, clause, end)
        if stays:
            reason_of[implied] = arena_end + HEADER
            close_clause(size, arena[clause - LBD], arena[clause - LAST_USE])
            for i in range(size):
                arena[arena_end - size + i] = learnt[i]
        clause = end + HEADER
    spend(8 * old_end)


def clean() -> None:
    global reductions, reduced_at, reduction_due, cleaned_units, cleaned_work, watches_stale
    limit = NO_RANK
    if reduction_due:
        limit = worst_kept()
        reductions += 1
        reduced_at = conflicts
        reduction_due = 0
    units = trail_size if level == 0 else level_start[1]
    for i in range(cleaned_units, units):
        # A proof must have the units before their reasons are deleted.
        log_clause(trail, i, i + 1)
    compact(limit)
    cleaned_units = units
    cleaned_work = work
    watches_stale = 1

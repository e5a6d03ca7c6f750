"""Clauses in one arena, their watch lists, and unit propagation.

A clause is the place of its first literal, and its first two literals are watched. A literal's
watch list has room for every clause that holds the literal, so propagation never runs out.
"""

from primitives.cdcl.core import (
    PER_LITERAL,
    ROOM,
    SOLVER,
    UNSATISFIABLE,
    assign,
    formula,
    formula_size,
    propagated,
    propagations,
    trail,
    trail_size,
    truth,
    variables,
    verdict,  # noqa: F401 - assigned under `global`
)
from primitives.state import spend

# Before a clause's literals stand its LBD (0 unless it is learnt), its last use and its size.
HEADER = 3
LBD, LAST_USE, SIZE = 3, 2, 1
SPARE_WATCHES = 4
LOW_HALF = 2**32 - 1

arena = SOLVER.ints("arena", ROOM, cleared=False)
arena_end = SOLVER.integer("arena_end")
# A full list moves to the end with twice the room, so it uses up at most four entries a literal.
watches = SOLVER.ints("watches", 4 * ROOM + SPARE_WATCHES * PER_LITERAL, "Int64s", cleared=False)
watches_end = SOLVER.integer("watches_end")
watches_stale = SOLVER.integer("watches_stale")
watch_start = SOLVER.ints("watch_start", PER_LITERAL, "Int64s", cleared=False)
watch_end = SOLVER.ints("watch_end", PER_LITERAL, "Int64s", cleared=False)
watch_room = SOLVER.ints("watch_room", PER_LITERAL, "Int64s", cleared=False)
holders = SOLVER.ints("holders", PER_LITERAL, cleared=False)
in_clause = SOLVER.ints("in_clause", PER_LITERAL, "Int8s")


def watch_of(clause: int, blocker: int, is_binary: int) -> int:
    """While its blocker, another of its literals, is true, a clause need not be read."""
    return (clause << 32) | (blocker << 1) | is_binary


def add_watch(literal: int, watch: int) -> None:
    watches[watch_end[literal]] = watch
    watch_end[literal] += 1


def watch_clause(clause: int) -> None:
    is_binary = int(arena[clause - SIZE] == 2)
    add_watch(arena[clause], watch_of(clause, arena[clause + 1], is_binary))
    add_watch(arena[clause + 1], watch_of(clause, arena[clause], is_binary))


def close_clause(size: int, lbd: int, last_use: int) -> None:
    global arena_end
    arena[arena_end + HEADER - LBD] = lbd
    arena[arena_end + HEADER - LAST_USE] = last_use
    arena[arena_end + HEADER - SIZE] = size
    arena_end += HEADER + size


def load_formula() -> None:
    global verdict, watches_stale
    # Copy the clauses, without repeated literals and tautologies, and assign the units.
    size = 0
    is_tautology = False
    for i in range(formula_size):
        clause = arena_end + HEADER
        if formula[i] != 0:
            literal = 2 * abs(formula[i]) + int(formula[i] < 0)
            is_tautology |= in_clause[literal ^ 1] != 0
            arena[clause + size] = literal
            size += 1 - in_clause[literal]
            in_clause[literal] = 1
            continue
        for j in range(clause, clause + size):
            in_clause[arena[j]] = 0
        if size == 0 or (size == 1 and truth[arena[clause]] < 0):
            verdict = UNSATISFIABLE
        elif size == 1 and truth[arena[clause]] == 0:
            assign(arena[clause], 0)
        elif size > 1 and not is_tautology:
            close_clause(size, 0, 0)
        size = 0
        is_tautology = False
    watches_stale = 1
    spend(5 * formula_size)


def connect_watches() -> None:
    global watches_end, watches_stale
    # Lay out the watch lists afresh, binary clauses first.
    for i in range(2 * variables + 2):
        holders[i] = 0
    clause = HEADER
    while clause < arena_end:
        for i in range(clause, clause + arena[clause - SIZE]):
            holders[arena[i]] += 1
        clause += arena[clause - SIZE] + HEADER
    watches_end = 0
    for i in range(2 * variables + 2):
        watch_start[i] = watches_end
        watch_end[i] = watches_end
        watch_room[i] = holders[i] + (holders[i] >> 2) + SPARE_WATCHES
        watches_end += watch_room[i]
    for sweep in range(2):
        clause = HEADER
        while clause < arena_end:
            if int(arena[clause - SIZE] > 2) == sweep:
                watch_clause(clause)
            clause += arena[clause - SIZE] + HEADER
    watches_stale = 0
    spend(3 * arena_end + 12 * variables)


def reserve_watch(literal: int) -> None:
    global watches_end
    holders[literal] += 1
    if holders[literal] > watch_room[literal]:
        count = watch_end[literal] - watch_start[literal]
        for j in range(count):
            watches[watches_end + j] = watches[watch_start[literal] + j]
        watch_start[literal] = watches_end
        watch_end[literal] = watches_end + count
        watch_room[literal] *= 2
        watches_end += watch_room[literal]


def propagate() -> int:
    """A clause that has become false, or 0."""
    global propagated, propagations
    # Unit propagation.
    conflict = 0
    while conflict == 0 and propagated < trail_size:
        falsified = trail[propagated] ^ 1
        propagated += 1
        propagations += 1
        source = watch_start[falsified]
        target = source
        end = watch_end[falsified]
        spend(55 + 4 * (end - source))
        while source < end:
            watch = watches[source]
            watches[target] = watch
            source += 1
            target += 1
            other = (watch & LOW_HALF) >> 1
            if truth[other] > 0:
                continue
            clause = watch >> 32
            if watch & 1 == 0:
                spend(22)
                other = arena[clause] ^ arena[clause + 1] ^ falsified
                watch = watch_of(clause, other, 0)
                watches[target - 1] = watch
                if truth[other] > 0:
                    continue
                place = clause + 2
                last = clause + arena[clause - SIZE]
                while place < last and truth[arena[place]] < 0:
                    place += 1
                spend(6 + 2 * (place - clause))
                if place < last:
                    replacement = arena[place]
                    arena[clause] = other
                    arena[clause + 1] = replacement
                    arena[place] = falsified
                    add_watch(replacement, watch)
                    target -= 1
                    continue
            if truth[other] < 0:
                conflict = clause
                break
            assign(other, clause)
        while source < end:
            watches[target] = watches[source]
            source += 1
            target += 1
        watch_end[falsified] = target
    return conflict

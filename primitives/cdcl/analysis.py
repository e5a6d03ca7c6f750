"""From a conflict to a learnt clause: the first unique implication point, then minimisation."""

from primitives.cdcl.clauses import LAST_USE, LBD, SIZE, arena
from primitives.cdcl.core import (
    PER_VARIABLE,
    SOLVER,
    conflicts,
    level,
    level_of,
    reason_of,
    trail,
    trail_size,
)
from primitives.state import spend

GLUE = 2
# Marks in `seen`.
MET, IMPLIED, NEEDED = 1, 2, 3

learnt = SOLVER.ints("learnt", PER_VARIABLE, cleared=False)
learnt_size = SOLVER.integer("learnt_size")
learnt_lbd = SOLVER.integer("learnt_lbd")
# The level at which the learnt clause implies its first literal, and how far back that is.
jump_level = SOLVER.integer("jump_level")
jump_length = SOLVER.integer("jump_length")
seen = SOLVER.ints("seen", PER_VARIABLE, "Int8s")
# The variables with a mark: first those that the analysis met, then those of minimisation.
marked = SOLVER.ints("marked", PER_VARIABLE, cleared=False)
met_count = SOLVER.integer("met_count")
marked_count = SOLVER.integer("marked_count")
level_stamp = SOLVER.ints("level_stamp", PER_VARIABLE, "Int64s")
latest_stamp = SOLVER.integer("latest_stamp")
path_variable = SOLVER.ints("path_variable", PER_VARIABLE, cleared=False)
path_place = SOLVER.ints("path_place", PER_VARIABLE, cleared=False)


def stamp_level(literal: int) -> int:
    """1 for the first literal of its level since `latest_stamp` changed. Level 0 does not count."""
    its_level = level_of[literal >> 1]
    is_new = int(level_stamp[its_level] != latest_stamp) & int(its_level != 0)
    level_stamp[its_level] = latest_stamp
    return is_new


def mark_variable(variable: int, kind: int) -> None:
    global marked_count
    seen[variable] = kind
    marked[marked_count] = variable
    marked_count += 1


def note_use(clause: int) -> None:
    global latest_stamp
    # A learnt clause that is used again may turn out to have a lower LBD.
    arena[clause - LAST_USE] = conflicts
    if arena[clause - LBD] > GLUE:
        latest_stamp += 1
        levels = 0
        for i in range(clause, clause + arena[clause - SIZE]):
            levels += stamp_level(arena[i])
        arena[clause - LBD] = min(arena[clause - LBD], levels)
        spend(5 * arena[clause - SIZE])


def resolve(conflict: int, is_real: bool) -> None:
    global learnt_size, marked_count, met_count
    # Resolve until one literal of the conflict's level is left.
    marked_count = 0
    learnt_size = 1
    unresolved = 0
    place = trail_size
    clause = conflict
    while True:
        if is_real:
            note_use(clause)
        for i in range(clause, clause + arena[clause - SIZE]):
            variable = arena[i] >> 1
            if seen[variable] == 0 and level_of[variable] > 0:
                mark_variable(variable, MET)
                is_open = int(level_of[variable] == level)
                unresolved += is_open
                learnt[learnt_size] = arena[i]
                learnt_size += 1 - is_open
        spend(25 + 5 * arena[clause - SIZE])
        place -= 1
        while seen[trail[place] >> 1] == 0:
            place -= 1
        unresolved -= 1
        if unresolved == 0:
            break
        clause = reason_of[trail[place] >> 1]
    learnt[0] = trail[place] ^ 1
    met_count = marked_count
    spend(2 * (trail_size - place))


def is_implied(root: int) -> bool:
    """Whether the other literals of the learnt clause imply this variable's, by its reasons."""
    depth = 0
    variable = root
    place = reason_of[root]
    implied = place != 0
    while implied:
        spend(10)
        if place == reason_of[variable] + arena[reason_of[variable] - SIZE]:
            if depth == 0:
                break
            mark_variable(variable, IMPLIED)
            depth -= 1
            variable = path_variable[depth]
            place = path_place[depth]
            continue
        cause = arena[place] >> 1
        place += 1
        if cause == variable or seen[cause] == MET or seen[cause] == IMPLIED:
            continue
        if level_of[cause] == 0:
            continue
        path_variable[depth] = variable
        path_place[depth] = place
        depth += 1
        variable = cause
        place = reason_of[cause]
        implied = seen[cause] == 0 and place != 0 and level_stamp[level_of[cause]] == latest_stamp
        spend(22)
    for j in range(1, depth):
        mark_variable(path_variable[j], NEEDED)
    return implied


def minimise() -> None:
    global learnt_size, learnt_lbd, latest_stamp
    # Drop the literals that the others imply. That leaves at least one of each level.
    latest_stamp += 1
    learnt_lbd = 0
    for i in range(learnt_size):
        learnt_lbd += stamp_level(learnt[i])
    size = 1
    for i in range(1, learnt_size):
        literal = learnt[i]
        learnt[size] = literal
        implied = is_implied(literal >> 1)
        size += int(not implied)
    spend(30 * learnt_size)
    learnt_size = size


def analyse(conflict: int, is_real: bool) -> None:
    """A conflict of a random walk is not real: it leaves the clauses as they are."""
    global jump_level, jump_length
    resolve(conflict, is_real)
    minimise()
    for i in range(marked_count):
        seen[marked[i]] = 0
    # The literal of the next highest level comes second, to be watched.
    jump_level = 0
    for i in range(1, learnt_size):
        literal = learnt[i]
        if level_of[literal >> 1] > jump_level:
            jump_level = level_of[literal >> 1]
            learnt[i] = learnt[1]
            learnt[1] = literal
    jump_length = level - jump_level

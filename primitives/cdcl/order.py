"""The heap that yields the unassigned variable with the highest branching score.

A score is computed at the first decision after its variable became unassigned, and then fades by
`decay` with each conflict. As in VSIDS, nothing is really decayed: later scores are scaled up.
"""

from primitives.cdcl.core import (
    DECAY,
    HUGE,
    PER_VARIABLE,
    RESCALE,
    SCORE,
    SOLVER,
    ask,
    branch_on,
    faded,
    is_free,
    level,
    level_start,
    rescaled,
    run_key,
    saved_value,
    shorten_trail,
    trail,
    trail_size,
    unassign,
    variables,
    within,
)
from primitives.search.draws import random_below
from primitives.state import spend
from primitives.subset import Floats, Int32s

# A change of score within this share is rounding, and not worth moving for.
ROUNDING = 1e-12
LEAST_DECAY = 0.5

# The heap starts at 1. A variable that is not in it has the place 0.
heap = SOLVER.ints("heap", PER_VARIABLE, cleared=False)
heap_size = SOLVER.integer("heap_size")
heap_place = SOLVER.ints("heap_place", PER_VARIABLE, cleared=False)
priority = SOLVER.floats("priority", PER_VARIABLE)
score_scale = SOLVER.real("score_scale")
scores_stale = SOLVER.integer("scores_stale")
outdated = SOLVER.ints("outdated", PER_VARIABLE, cleared=False)
outdated_count = SOLVER.integer("outdated_count")
is_outdated = SOLVER.ints("is_outdated", PER_VARIABLE, "Int8s")


def sift_up(heap: Int32s, heap_place: Int32s, priority: Floats, variable: int, place: int) -> int:
    """Settle the variable at `place` or above. Returns the work."""
    cost = 20
    while place > 1 and priority[heap[place >> 1]] < priority[variable]:
        heap[place] = heap[place >> 1]
        heap_place[heap[place]] = place
        place >>= 1
        cost += 10
    heap[place] = variable
    heap_place[variable] = place
    return cost


def sift_down(
    heap: Int32s, heap_place: Int32s, priority: Floats, variable: int, place: int, size: int
) -> int:
    """Settle the variable at `place` or below. Returns the work."""
    cost = 20
    while 2 * place <= size:
        child = 2 * place
        child += int(priority[heap[min(child + 1, size)]] > priority[heap[child]])
        if priority[heap[child]] <= priority[variable]:
            break
        heap[place] = heap[child]
        heap_place[heap[place]] = place
        place = child
        cost += 20
    heap[place] = variable
    heap_place[variable] = place
    return cost


def outdate(variable: int) -> None:
    global outdated_count
    outdated[outdated_count] = variable
    outdated_count += 1 - is_outdated[variable]
    is_outdated[variable] = 1


def rescore(variable: int) -> None:
    global heap_size
    fresh_score = within(ask(SCORE, variable), -HUGE, HUGE) * score_scale
    change = fresh_score - priority[variable]
    is_changed = abs(change) > ROUNDING * abs(fresh_score)
    if is_changed:
        priority[variable] = fresh_score
    place = heap_place[variable]
    if place == 0:
        heap_size += 1
        spend(sift_up(heap, heap_place, priority, variable, heap_size))
    elif is_changed and change > 0.0:
        spend(sift_up(heap, heap_place, priority, variable, place))
    elif is_changed:
        spend(sift_down(heap, heap_place, priority, variable, place, heap_size))


def empty_heap() -> None:
    global heap_size, scores_stale, score_scale
    # All scores are due afresh. The seed picks the variable that comes first among equals.
    heap_size = 0
    score_scale = 1.0
    first = random_below(run_key, 0, variables)
    for i in range(variables):
        variable = 1 + (first + i) % variables
        heap_place[variable] = 0
        outdate(variable)
    scores_stale = 0
    spend(15 * variables)


def fade_scores() -> None:
    global score_scale
    growth = 1.0 / within(ask(DECAY, 0), LEAST_DECAY, 1.0)
    score_scale *= growth
    if score_scale > RESCALE:
        score_scale /= RESCALE
        for i in range(variables + 1):
            priority[i] = rescaled(priority[i])
        spend(2 * variables)
    faded(growth)


def decide() -> None:
    global heap_size, outdated_count
    # Bring the heap up to date, and branch on the unassigned variable with the highest score.
    for i in range(outdated_count):
        variable = outdated[i]
        is_outdated[variable] = 0
        if is_free(variable):
            rescore(variable)
    spend(15 * outdated_count)
    outdated_count = 0
    while True:
        best = heap[1]
        heap_size -= 1
        spend(sift_down(heap, heap_place, priority, heap[heap_size + 1], 1, heap_size))
        heap_place[best] = 0
        if is_free(best):
            break
    branch_on(best)


def backtrack(target: int) -> None:
    if level > target:
        for i in range(trail_size - 1, level_start[target + 1] - 1, -1):
            literal = trail[i]
            variable = literal >> 1
            saved_value[variable] = 1 - (literal & 1)
            unassign(literal)
            outdate(variable)
        spend(8 * (trail_size - level_start[target + 1]))
        shorten_trail(target)

"""expSAT's exploration: episodes of random walks that look for conflicts near the assignment.

A walk takes its steps in the main loop, one a turn, so it shares propagation and analysis with
the search. It learns nothing and changes no saved value.
"""

from primitives.cdcl.analysis import GLUE, learnt_lbd
from primitives.cdcl.core import (
    HEIGHT,
    HUGE,
    PER_VARIABLE,
    PROBABILITY,
    WALK_COUNT,
    WALK_LENGTH,
    WALK_SCORE,
    SolverState,
    analysed,
    ask,
    branch_on,
    is_free,
    level,
    level_start,
    run_key,
    shorten_trail,
    trail,
    trail_size,
    unassign,
    variables,
    within,
)
from primitives.cdcl.history import LATEST, PROPERTIES, record_conflict
from primitives.cdcl.order import outdate
from primitives.cdcl.progress import PROGRESS, height
from primitives.search.draws import random_below, random_unit
from primitives.state import spend, uses

# The most walks of an episode, and the most steps of a walk.
MOST_WALKS = 100.0
# After this many draws of assigned variables, a step takes the next unassigned one.
MOST_DRAWS = 200

WALKS = SolverState("exploration")
draws = WALKS.integer("draws")
walks_left = WALKS.integer("walks_left")
walk_base = WALKS.integer("walk_base")
walk_length = WALKS.integer("walk_length")
# An episode has just ended, so a decision comes next.
has_explored = WALKS.integer("has_explored")
walk_total = WALKS.floats("walk_total", PER_VARIABLE)
walk_visits = WALKS.ints("walk_visits", PER_VARIABLE)
explored = WALKS.ints("explored", PER_VARIABLE, cleared=False)
explored_count = WALKS.integer("explored_count")
explored_stale = WALKS.integer("explored_stale")
# Since the latest restart.
walk_steps = WALKS.integer("walk_steps")
walk_conflicts = WALKS.integer("walk_conflicts")
walk_glues = WALKS.integer("walk_glues")
walk_lbd_total = WALKS.integer("walk_lbd_total")


def is_walking() -> bool:
    return uses(WALKS) and walks_left > 0


def consider_episode() -> None:
    global draws, walks_left, walk_base, walk_length, has_explored, explored_count
    # Before a decision, low in the search, an episode starts with some probability.
    draws += 1
    spend(15)
    probability = ask(PROBABILITY, 0)
    if has_explored == 0 and random_unit(run_key, draws) < probability:
        highest = ask(HEIGHT, 0)
        if height() <= highest:
            walks_left = int(within(ask(WALK_COUNT, 0), 1.0, MOST_WALKS))
            walk_length = int(within(ask(WALK_LENGTH, 0), 1.0, MOST_WALKS))
            walk_base = level
            for i in range(explored_count):
                variable = explored[i]
                walk_total[variable] = 0.0
                walk_visits[variable] = 0
                outdate(variable)
            explored_count = 0
    has_explored = 0


def take_random_step() -> None:
    global draws, walk_steps
    # A step of a walk: branch on a random unassigned variable.
    variable = 0
    attempts = 0
    while variable == 0 or not is_free(variable):
        draws += 1
        attempts += 1
        drawn = random_below(run_key, draws, variables)
        variable = 1 + (drawn if attempts <= MOST_DRAWS else variable % variables)
    spend(20 + 15 * attempts)
    walk_steps += 1
    branch_on(variable)


def end_walk(met_conflict: bool) -> None:
    global explored_count, walk_conflicts, walk_glues, walk_lbd_total
    # The walk is over. If it met a conflict, each of its steps earns a walk score.
    for i in range(walk_base + 1, level + 1):
        variable = trail[level_start[i]] >> 1
        explored[explored_count] = variable
        explored_count += int(walk_visits[variable] == 0)
        walk_visits[variable] += 1
        if met_conflict:
            if uses(LATEST):
                record_conflict(variable)
            walk_total[variable] += within(ask(WALK_SCORE, variable), -HUGE, HUGE)
    if met_conflict:
        walk_conflicts += 1
        walk_glues += int(learnt_lbd <= GLUE)
        walk_lbd_total += learnt_lbd
    for i in range(level_start[walk_base + 1], trail_size):
        unassign(trail[i])
    spend(40 + 2 * (trail_size - level_start[walk_base + 1]))
    shorten_trail(walk_base)


def end_episode() -> None:
    global explored_count, has_explored, explored_stale
    # Only the variables that earned something need be remembered.
    count = 0
    for i in range(explored_count):
        variable = explored[i]
        if walk_total[variable] == 0.0:
            walk_visits[variable] = 0
        else:
            explored[count] = variable
            count += 1
    explored_count = count
    has_explored = 1
    explored_stale = 1


def walk_on(met_conflict: bool) -> None:
    global walks_left
    if met_conflict or level - walk_base == walk_length:
        end_walk(met_conflict)
        walks_left -= 1
    if walks_left > 0:
        take_random_step()
    else:
        end_episode()


@WALKS.on(analysed)
def note_new_bump() -> None:
    global explored_stale
    explored_stale = 1


def outdate_explored() -> None:
    global explored_stale
    # Exploration scores do not fade: they are scaled by the present bump.
    if explored_stale:
        for i in range(explored_count):
            outdate(explored[i])
        spend(3 * explored_count)
        explored_stale = 0


def reset_walk_counts() -> None:
    global walk_steps, walk_conflicts, walk_glues, walk_lbd_total
    walk_steps = 0
    walk_conflicts = 0
    walk_glues = 0
    walk_lbd_total = 0


@PROPERTIES.primitive("exploration", cost=8, weight=2)
def exploration(variable: int) -> float:
    """The variable's mean walk score over the walks of the latest episode that branched on it.
    A walk without a conflict scores 0."""
    return walk_total[variable] / max(walk_visits[variable], 1)


@PROGRESS.primitive("walk_steps", weight=0.1)
def walk_step_count() -> int:
    """Random steps of walks since the latest restart."""
    return walk_steps


@PROGRESS.primitive("walk_conflicts", weight=0.1)
def walk_conflict_count() -> int:
    """Walks since the latest restart that met a conflict."""
    return walk_conflicts


@PROGRESS.primitive("walk_glues", weight=0.1)
def walk_glue_count() -> int:
    """Walks since the latest restart whose conflict had an LBD of at most 2."""
    return walk_glues


@PROGRESS.primitive("walk_lbd", cost=6, weight=0.1)
def walk_lbd() -> float:
    """The mean LBD of the conflicts of walks since the latest restart; 0 if there were none."""
    return walk_lbd_total / max(walk_conflicts, 1)

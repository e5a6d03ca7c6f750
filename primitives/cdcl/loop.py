"""The main loop. A tree only steers it: no answer of the tree can make a verdict wrong."""

from primitives.cdcl.analysis import (
    analyse,
    jump_level,
    learnt,
    learnt_lbd,
    learnt_size,
    marked,
    met_count,
)
from primitives.cdcl.clauses import (
    HEADER,
    arena,
    arena_end,
    close_clause,
    connect_watches,
    load_formula,
    propagate,
    reserve_watch,
    watch_clause,
    watches_stale,
)
from primitives.cdcl.core import (
    KEPT,
    NEEDS_ROOM,
    OUT_OF_STEPS,
    PHASE,
    POSTPONE,
    RESTART,
    SATISFIABLE,
    SEARCHING,
    SOLVER,
    UNSATISFIABLE,
    analysed,
    arena_room,
    ask,
    assign,
    began,
    conflicts,
    kept_states,  # noqa: F401 - assigned under `global`
    level,
    phase,
    restarted,
    run_key,  # noqa: F401 - assigned under `global`
    took_part,
    trail_size,
    variables,
    verdict,
    work,
)
from primitives.cdcl.exploration import (
    WALKS,
    consider_episode,
    is_walking,
    outdate_explored,
    reset_walk_counts,
    walk_on,
)
from primitives.cdcl.forgetting import clean, cleaning_is_due, schedule_reduction
from primitives.cdcl.order import backtrack, decide, empty_heap, fade_scores, scores_stale
from primitives.cdcl.progress import (
    LBDS,
    empty_window,
    restarted_at,  # noqa: F401 - assigned under `global`
    restarts,
)
from primitives.cdcl.proof import log_clause, log_is_full
from primitives.search.draws import random_bits
from primitives.state import spend, uses

next_phase = SOLVER.integer("next_phase")
wants_restart = SOLVER.integer("wants_restart")


def enter_phase() -> None:
    global phase, kept_states, scores_stale
    phase = next_phase
    kept_states = int(ask(KEPT, 0))
    scores_stale = 1


def start_run(seed: int) -> None:
    global run_key, kept_states, next_phase
    run_key = random_bits(seed, 1)
    kept_states = -1
    began()
    next_phase = int(ask(PHASE, 0))
    enter_phase()
    load_formula()
    spend(2000 + 10 * variables)


def plan_ahead() -> None:
    global restarted_at, wants_restart, next_phase
    # Restarts, changes of phase and reductions wait until propagation has come to rest.
    postponed = ask(POSTPONE, 0)
    if postponed != 0.0:
        restarted_at = conflicts
        if uses(LBDS):
            empty_window()
    wants_restart = int(ask(RESTART, 0))
    next_phase = int(ask(PHASE, 0))
    schedule_reduction()


def learn() -> None:
    # Update the variables that took part, jump back, and add the learnt clause.
    for i in range(met_count):
        variable = marked[i]
        took_part(variable)
    analysed()
    plan_ahead()
    fade_scores()
    backtrack(jump_level)
    log_clause(learnt, 0, learnt_size)
    clause = 0
    if learnt_size > 1:
        clause = arena_end + HEADER
        for i in range(learnt_size):
            arena[clause + i] = learnt[i]
            reserve_watch(learnt[i])
        close_clause(learnt_size, learnt_lbd, conflicts)
        watch_clause(clause)
    assign(learnt[0], clause)
    spend(200 + 8 * learnt_size)


def restart() -> None:
    global restarts, restarted_at, wants_restart
    # Restart.
    backtrack(0)
    restarted()
    if uses(WALKS):
        reset_walk_counts()
    restarts += 1
    restarted_at = conflicts
    wants_restart = 0
    if next_phase != phase:
        enter_phase()


def take_turn(step_limit: int) -> None:
    global verdict, conflicts
    if watches_stale:
        connect_watches()
    if scores_stale:
        empty_heap()
    conflict = propagate()
    if conflict != 0 and level > 0:
        analyse(conflict, not is_walking())
    if conflict == 0 and trail_size == variables:
        verdict = SATISFIABLE
    elif is_walking():
        walk_on(conflict != 0)
    elif conflict != 0 and conflicts >= step_limit:
        verdict = OUT_OF_STEPS
    elif conflict != 0:
        conflicts += 1
        if level == 0:
            verdict = UNSATISFIABLE
        else:
            learn()
    elif wants_restart != 0 or next_phase != phase:
        restart()
    elif cleaning_is_due():
        clean()
    else:
        if uses(WALKS):
            outdate_explored()
            consider_episode()
        if not is_walking():
            decide()
    spend(10)


def has_room() -> bool:
    return arena_end + HEADER + variables <= arena_room


def run_slice(step_limit: int, work_limit: int) -> int:
    """Where a slice ends changes nothing in the search."""
    while verdict == SEARCHING and work < work_limit and has_room() and not log_is_full():
        take_turn(step_limit)
    return NEEDS_ROOM if verdict == SEARCHING and not has_room() else verdict

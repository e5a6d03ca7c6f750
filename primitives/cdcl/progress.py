"""How the search as a whole is going: what restarts and phases are decided by."""

from primitives.cdcl.analysis import jump_length, learnt_lbd
from primitives.cdcl.core import (
    SOLVER,
    SolverState,
    analysed,
    began,
    conflicts,
    level,
    restarted,
    trail_size,
    variables,
    work,
)
from primitives.cdcl.forgetting import reductions
from primitives.state import Size
from primitives.table import Engine, Group, Type, number_in

PROGRESS = Group("CDCL: properties of the search", engine=Engine.CDCL)
LBD_WINDOW = 50
TRAIL_WINDOW = 5000
WORK_PER_SECOND = 2e9

restarts = SOLVER.integer("restarts")
restarted_at = SOLVER.integer("restarted_at")

LBDS = SolverState("mean LBDs")
lbd_total = LBDS.integer("lbd_total")
lbd_count = LBDS.integer("lbd_count")
lbd_window = LBDS.ints("lbd_window", Size(constant=LBD_WINDOW), cleared=False)
window_total = LBDS.integer("window_total")
window_count = LBDS.integer("window_count")

TRAILS = SolverState("mean trail")
trail_window = TRAILS.ints("trail_window", Size(constant=TRAIL_WINDOW), cleared=False)
trail_total = TRAILS.integer("trail_total")
trail_count = TRAILS.integer("trail_count")

LUBY = SolverState("Luby sequence")
luby_round = LUBY.integer("luby_round")
luby_term = LUBY.integer("luby_term")


@LBDS.on(analysed)
def record_lbd() -> None:
    global lbd_total, lbd_count, window_total, window_count
    lbd_total += learnt_lbd
    lbd_count += 1
    place = window_count % LBD_WINDOW
    window_total += learnt_lbd - (lbd_window[place] if window_count >= LBD_WINDOW else 0)
    lbd_window[place] = learnt_lbd
    window_count += 1


@LBDS.on(restarted)
def empty_window() -> None:
    global window_total, window_count
    window_total = 0
    window_count = 0


@TRAILS.on(analysed)
def record_trail() -> None:
    global trail_total, trail_count
    place = trail_count % TRAIL_WINDOW
    trail_total += trail_size - (trail_window[place] if trail_count >= TRAIL_WINDOW else 0)
    trail_window[place] = trail_size
    trail_count += 1


@LUBY.on(began)
def start_luby() -> None:
    global luby_round, luby_term
    luby_round = 1
    luby_term = 1


@LUBY.on(restarted)
def advance_luby() -> None:
    global luby_round, luby_term
    # Knuth's reluctant doubling.
    if luby_round & -luby_round == luby_term:
        luby_round += 1
        luby_term = 1
    else:
        luby_term *= 2


@PROGRESS.primitive("conflicts")
def conflict_count() -> int:
    """Conflicts so far: the steps of a CDCL run. Those of walks do not count."""
    return conflicts


@PROGRESS.primitive("clock", cost=6, weight=0.2)
def clock() -> float:
    """Work so far, in nominal seconds of 2 billion units. Unlike real time, it repeats exactly."""
    return work / WORK_PER_SECOND


@PROGRESS.primitive("restarts", weight=0.3)
def restart_count() -> int:
    """Restarts so far."""
    return restarts


@PROGRESS.primitive("reductions", weight=0.2)
def reduction_count() -> int:
    """How often learnt clauses have been deleted."""
    return reductions


@PROGRESS.primitive("since_restart")
def since_restart() -> int:
    """Conflicts since the latest restart or postponement."""
    return conflicts - restarted_at


@PROGRESS.primitive("luby", weight=0.5)
def luby() -> int:
    """The present term of 1, 1, 2, 1, 1, 2, 4, ..., which moves on at each restart."""
    return luby_term


@PROGRESS.primitive("level")
def decision_level() -> int:
    """The number of decisions in the assignment."""
    return level


@PROGRESS.primitive("jump", weight=0.5)
def jump() -> int:
    """How many levels the clause from the latest conflict jumps back."""
    return jump_length


@PROGRESS.primitive("height", cost=6)
def height() -> float:
    """The share of the variables that are assigned."""
    return trail_size / max(variables, 1)


@PROGRESS.primitive("mean_height", cost=8, weight=0.5)
def mean_height() -> float:
    """The mean height of the latest 5,000 conflicts."""
    return trail_total / max(min(trail_count, TRAIL_WINDOW) * variables, 1)


@PROGRESS.primitive("mean_lbd", cost=6)
def mean_lbd() -> float:
    """The mean LBD of all learnt clauses, as they were learnt."""
    return lbd_total / max(lbd_count, 1)


@PROGRESS.primitive("recent_lbd", cost=6)
def recent_lbd() -> float:
    """The mean LBD of the latest 50 learnt clauses; 0 until there have been 50 since the latest
    restart or postponement."""
    return window_total / LBD_WINDOW if window_count >= LBD_WINDOW else 0.0


PROGRESS.define(
    "glucose_restart",
    Type.CONDITION,
    {"margin": number_in(0.6, 1)},
    "margin * recent_lbd > mean_lbd",
    "Glucose's restart test: recent clauses are clearly worse than the mean.",
    weight=4,
)
PROGRESS.define(
    "luby_restart",
    Type.CONDITION,
    {"unit": number_in(1, 1000, log=True, integer=True)},
    "since_restart >= unit * luby",
    "Luby's restart test: the conflicts since a restart have reached `unit` times `luby`.",
    weight=4,
)

"""What the conflicts so far say about a variable. Hooks run in the order of this file."""

from primitives.cdcl.analysis import learnt, learnt_lbd, learnt_size
from primitives.cdcl.clauses import LBD, SIZE, arena
from primitives.cdcl.core import (
    BUMP,
    HUGE,
    PER_VARIABLE,
    RESCALE,
    STEP_SIZE,
    SolverState,
    analysed,
    ask,
    began,
    bound,
    conflicts,
    faded,
    is_free,
    level,
    level_of,
    reason_of,
    released,
    rescaled,
    run_key,
    saved_value,
    took_part,
    variables,
    within,
)
from primitives.search.draws import random_bits, random_unit
from primitives.state import spend
from primitives.table import Engine, Group

PROPERTIES = Group("CDCL: properties of a variable", engine=Engine.CDCL)

LATEST = SolverState("latest conflict")
latest_lbd = LATEST.ints("latest_lbd", PER_VARIABLE)
latest_distance = LATEST.ints("latest_distance", PER_VARIABLE)

ACTIVITY = SolverState("activity")
scaled_activity = ACTIVITY.floats("scaled_activity", PER_VARIABLE)
bump_size = ACTIVITY.real("bump_size")
bump_inverse = ACTIVITY.real("bump_inverse")

USES = SolverState("uses")
used_at = USES.ints("used_at", PER_VARIABLE, "Int64s")
use_count = USES.ints("use_count", PER_VARIABLE, "Int64s")

RATES = SolverState("learning rates")
# While a variable is unassigned its rate fades, so it is held times `rate_scale`.
rate = RATES.floats("rate", PER_VARIABLE)
rate_scale = RATES.real("rate_scale")
rate_inverse = RATES.real("rate_inverse")
step_size = RATES.real("step_size")
bound_at = RATES.ints("bound_at", PER_VARIABLE, "Int64s", cleared=False)
credit = RATES.ints("credit", PER_VARIABLE, "Int64s")
credited_at = RATES.ints("credited_at", PER_VARIABLE, "Int64s")


@LATEST.on(took_part)
def record_conflict(variable: int) -> None:
    latest_lbd[variable] = learnt_lbd
    latest_distance[variable] = level - level_of[variable]
    spend(3)


@ACTIVITY.on(began)
def start_activities() -> None:
    global bump_size, bump_inverse
    bump_size = 1.0
    bump_inverse = 1.0


@ACTIVITY.on(took_part)
def bump_activity(variable: int) -> None:
    scaled_activity[variable] += within(ask(BUMP, variable), -HUGE, HUGE) * bump_size
    spend(4)


@ACTIVITY.on(faded)
def fade_activities(growth: float) -> None:
    global bump_size, bump_inverse
    bump_size *= growth
    if bump_size > RESCALE:
        bump_size /= RESCALE
        for i in range(variables + 1):
            scaled_activity[i] = rescaled(scaled_activity[i])
        spend(2 * variables)
    bump_inverse = 1.0 / bump_size


@USES.on(took_part)
def record_use(variable: int) -> None:
    used_at[variable] = conflicts
    use_count[variable] += 1
    spend(3)


@RATES.on(began)
def start_rates() -> None:
    global rate_scale, rate_inverse
    rate_scale = 1.0
    rate_inverse = 1.0


@RATES.on(bound)
def open_interval(variable: int) -> None:
    rate[variable] *= rate_inverse
    bound_at[variable] = conflicts
    credit[variable] = 0


@RATES.on(took_part)
def give_credit(variable: int) -> None:
    credit[variable] += 1
    credited_at[variable] = conflicts


@RATES.on(analysed)
def credit_reasons() -> None:
    global step_size
    step_size = within(ask(STEP_SIZE, 0), 0.0, 1.0)
    # LRB also credits the reasons of the learnt clause's literals.
    for i in range(learnt_size):
        reason = reason_of[learnt[i] >> 1]
        if reason != 0:
            for j in range(reason, reason + arena[reason - SIZE]):
                variable = arena[j] >> 1
                credit[variable] += int(credited_at[variable] != conflicts)
                credited_at[variable] = conflicts
            spend(10 + 3 * arena[reason - SIZE])


@RATES.on(released)
def close_interval(variable: int) -> None:
    if conflicts > bound_at[variable]:
        reward = credit[variable] / (conflicts - bound_at[variable])
        rate[variable] += step_size * (reward - rate[variable])
    rate[variable] = rate[variable] * rate_scale if rate[variable] > 1.0 / HUGE else 0.0
    spend(8)


@RATES.on(faded)
def fade_rates(growth: float) -> None:
    global rate_scale, rate_inverse
    rate_scale *= growth
    if rate_scale > RESCALE:
        rate_scale /= RESCALE
        for i in range(variables + 1):
            if is_free(i):
                rate[i] = rescaled(rate[i])
        spend(4 * variables)
    rate_inverse = 1.0 / rate_scale


@PROPERTIES.primitive("activity", cost=2, weight=6)
def activity(variable: int) -> float:
    """VSIDS: the sum of the variable's bumps, each decayed once for every conflict since. Its
    unit is a bump of 1 made now."""
    return scaled_activity[variable] * bump_inverse


@PROPERTIES.primitive("learning_rate", cost=3, weight=4)
def learning_rate(variable: int) -> float:
    """LRB: a moving average of the share of conflicts that the variable took part in while it was
    assigned, their reason side included. It decays while the variable is unassigned."""
    return rate[variable] * (rate_inverse if is_free(variable) else 1.0)


@PROPERTIES.primitive("idle", cost=2, weight=2)
def idle(variable: int) -> int:
    """Conflicts since the variable last took part in one; in a bump, since the time before."""
    return conflicts - used_at[variable]


@PROPERTIES.primitive("uses", cost=2)
def times_used(variable: int) -> int:
    """How many conflicts the variable has taken part in."""
    return use_count[variable]


@PROPERTIES.primitive("lbd", cost=2, weight=2)
def lbd(variable: int) -> int:
    """The LBD (number of decision levels) of the clause from the variable's latest conflict, in
    the search or in a walk; 0 before the first."""
    return latest_lbd[variable]


@PROPERTIES.primitive("distance", cost=2, weight=2)
def distance(variable: int) -> int:
    """Decisions between the variable's assignment and its latest conflict, in the search or in
    a walk."""
    return latest_distance[variable]


@PROPERTIES.primitive("reason_lbd", cost=12, weight=0.5)
def reason_lbd(variable: int) -> int:
    """In a bump: the LBD of the learnt clause that implied the variable. Otherwise 0."""
    return 0 if is_free(variable) or reason_of[variable] == 0 else arena[reason_of[variable] - LBD]


@PROPERTIES.primitive("polarity", cost=2, weight=0.3)
def polarity(variable: int) -> int:
    """The saved value of the variable, which a decision gives it: 1 for true, 0 for false."""
    return saved_value[variable]


@PROPERTIES.primitive("jitter", cost=12, weight=0.3)
def jitter(variable: int) -> float:
    """Uniform in [0, 1), drawn anew for each variable and conflict."""
    return random_unit(random_bits(run_key, -1 - conflicts), variable)

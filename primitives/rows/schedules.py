"""More values that change as the search goes on: two reactive rates, and phases."""

from math import floor
from typing import Annotated

from primitives.rows.adaptive import ADAPTIVE, ONE_EACH, Phi, Theta
from primitives.rows.visits import draws_so_far
from primitives.rows.weights import lifts
from primitives.search.core import assigned, false_count, started, step, step_key
from primitives.search.draws import nth_salt, random_unit
from primitives.search.formula import clauses
from primitives.state import State, spend
from primitives.table import number_in

# Keeps a product such as 35 * 0.2 from being rounded down past a whole number.
SLACK = 1e-9
LARGEST_INDEX = float(2**40)

RATES = State("reactive rates")
first_false = RATES.integer("first_false")
rate_level = RATES.floats("rate_level", ONE_EACH, per_slot=True)
rate_step = RATES.ints("rate_step", ONE_EACH, "Int64s", per_slot=True)
# Counted from `first_false`, so that it is right while it is still 0.
rate_false = RATES.ints("rate_false", ONE_EACH, "Int64s", per_slot=True)
rate_lifts = RATES.ints("rate_lifts", ONE_EACH, "Int64s", per_slot=True)

PHASES = State("phases")
phases_done = PHASES.ints("phases_done", ONE_EACH, "Int64s", per_slot=True)
phase_began = PHASES.ints("phase_began", ONE_EACH, "Int64s", per_slot=True)
phase_length = PHASES.floats("phase_length", ONE_EACH, per_slot=True)

RUN_KEY = State("the run's random key")
run_key = RUN_KEY.integer("run_key")


@RATES.on(assigned)
def note_first_false() -> None:
    global first_false
    first_false = false_count if step == 0 else first_false


def react(slot: int, theta: float, on_stagnation: float, on_progress: float) -> None:
    spend(12)
    stagnates = step - rate_step[slot] > theta * clauses
    if stagnates or false_count - first_false < rate_false[slot]:
        rate_level[slot] = on_stagnation if stagnates else on_progress
        rate_step[slot] = step
        rate_false[slot] = false_count - first_false


def adapt_percentage(slot: int, phi: Phi, theta: Theta) -> None:
    if draws_so_far() != 0:
        level = rate_level[slot]
        raised = level + floor((100.0 - level) * phi + SLACK)
        react(slot, theta, raised, level - floor(level * phi * 0.5 + SLACK))


@ADAPTIVE.primitive("walk_noise", update=adapt_percentage, cost=5, weight=0.3)
def walk_noise(slot: int) -> float:
    """gNovelty+'s noise: as adaptive_noise, but it adapts only after steps that drew a clause,
    each change is rounded down to whole percent, and the first point of reference is the first
    assignment."""
    return rate_level[slot] / 100.0


def adapt_smoothing(slot: int, start: Annotated[float, number_in(0, 0.4)], theta: Theta) -> None:
    level = start if step == 1 else rate_level[slot]
    level = level if lifts == rate_lifts[slot] else 0.0
    rate_level[slot] = level
    rate_lifts[slot] = lifts
    react(slot, theta, 0.1 * level, level + 0.2 * (1.0 - level))


@ADAPTIVE.primitive("smoothing_rate", update=adapt_smoothing, weight=0.2)
def smoothing_rate(slot: int) -> float:
    """RSAPS's probability of smoothing: 0 during the first step, and then `start`. After each step
    it returns to 0 if lift_weights ran; then, by the tests of adaptive_noise, it falls to a tenth
    on stagnation, or moves a fifth of the way to 1 on progress. The first point of reference is
    the first assignment."""
    return rate_level[slot]


def advance_phase(
    slot: int,
    first: Annotated[float, number_in(10, 100_000, log=True, integer=True)],
    growth: Annotated[float, number_in(1, 2)],
) -> None:
    spend(4)
    steps = first if phases_done[slot] == 0 else phase_length[slot]
    if step - phase_began[slot] >= steps:
        phases_done[slot] += 1
        phase_began[slot] = step
        phase_length[slot] = steps * growth


@ADAPTIVE.primitive("phase", update=advance_phase, weight=0.1)
def phase_number(slot: int) -> int:
    """How many phases have ended. A phase ends with the step that makes it at least as long as its
    length, which is `first` for the first and `growth` times the previous length for the others."""
    return phases_done[slot]


@RUN_KEY.on(started)
def keep_run_key() -> None:
    global run_key
    run_key = step_key


@ADAPTIVE.primitive("held_rand", cost=12, weight=0.1)
def held_random_number(index: float, salt: int) -> float:
    """Uniform in [0, 1), drawn once a run for each index. The index is rounded down and kept within
    0 to 2^40, and NaN counts as 0."""
    return random_unit(run_key, nth_salt(salt, int(min(max(0.0, index), LARGEST_INDEX))))

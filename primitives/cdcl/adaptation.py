"""expSAT's hill climbing on its own parameters, one move at each restart."""

from math import floor
from typing import Annotated

from primitives.cdcl.core import KNOBS, MERIT, SolverState, ask, knobs, restarted, run_key
from primitives.cdcl.progress import PROGRESS
from primitives.search.draws import random_below, random_bits
from primitives.table import Scope, Slot, Type

# Decimal steps add up to a bound only within rounding.
SLACK = 1e-9

NOTCHES = SolverState("adapted values")
# How many steps up each `adapted` value has taken.
notches = NOTCHES.ints("notches", KNOBS + 1, "Int64s")

CLIMBING = SolverState("adaptation", requires=[NOTCHES])
periods = CLIMBING.integer("periods")
last_merit = CLIMBING.real("last_merit")
# The value that was raised last, counted from 1; 0 before the first.
raised_knob = CLIMBING.integer("raised_knob")


@CLIMBING.on(restarted)
def climb() -> None:
    global periods, last_merit, raised_knob
    # If the merit fell, undo the latest raise. Unless it rose, raise another value.
    merit = ask(MERIT, 0)
    periods += 1
    if periods >= 2 and knobs > 0 and merit <= last_merit:
        if merit < last_merit and raised_knob != 0:
            notches[raised_knob - 1] -= 1
        others = knobs - int(raised_knob != 0)
        offset = random_below(random_bits(run_key, 0), periods, others)
        raised_knob = 1 + (raised_knob + offset) % knobs
        notches[raised_knob - 1] += 1
    last_merit = merit


Constant = Annotated[float, Slot(Type.NUMBER, Scope.CONSTANT)]


@PROGRESS.primitive("adapted", cost=20, weight=0.05)
def adapted(slot: int, start: Constant, step: Constant, high: Constant) -> float:
    """A value that `adapt` raises by `step` at a time. Beyond `high` it returns to `start`.
    Uses with the same three constants are one value."""
    positions = max(1.0, floor((high - start) / (step if step != 0.0 else 1.0) + SLACK) + 1.0)
    return start + step * (notches[slot] - positions * floor(notches[slot] / positions))

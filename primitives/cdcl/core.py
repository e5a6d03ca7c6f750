"""The partial assignment, the questions that a tree answers, and the events of the search.

Variable v has the literals 2v (positive) and 2v + 1. State other than SOLVER is kept only
during the phases that read it.
"""

from dataclasses import dataclass
from typing import cast

from primitives.state import Event, Scalar, State, dimension, spend

VARIABLES = dimension("variables")
ROOM = dimension("arena_room")
KNOBS = dimension("knobs")
PER_VARIABLE = VARIABLES + 1
PER_LITERAL = 2 * PER_VARIABLE

SOLVER_STATES: list[State] = []


@dataclass(frozen=True, eq=False)
class Real(Scalar):
    """A scalar that holds a float."""


class SolverState(State):
    def __post_init__(self) -> None:
        super().__post_init__()
        SOLVER_STATES.append(self)

    def real(self, name: str) -> float:
        self.scalars.append(Real(self, name, True))
        return cast(float, self.scalars[-1])


# Filled in by the caller. `formula` holds DIMACS literals, each clause ended by 0.
GIVEN = State("solver input")
variables = GIVEN.integer("variables")
formula_size = GIVEN.integer("formula_size")
arena_room = GIVEN.integer("arena_room")
knobs = GIVEN.integer("knobs")
formula = GIVEN.ints("formula", dimension("formula_size"))

# What a slice of search returns. The last two are the exit codes of the SAT Competition.
SEARCHING, NEEDS_ROOM, OUT_OF_STEPS, SATISFIABLE, UNSATISFIABLE = 0, 1, 2, 10, 20

SOLVER = SolverState("solver")
conflicts = SOLVER.integer("conflicts")
work = SOLVER.integer("work")
propagations = SOLVER.integer("propagations")
verdict = SOLVER.integer("verdict")
run_key = SOLVER.integer("run_key")
phase = SOLVER.integer("phase")
# One bit for each of SOLVER_STATES that the phase reads.
kept_states = SOLVER.integer("kept_states")
level = SOLVER.integer("level")
trail_size = SOLVER.integer("trail_size")
propagated = SOLVER.integer("propagated")

# 1 for a true literal, -1 for a false one, 0 for an unassigned one.
truth = SOLVER.ints("truth", PER_LITERAL, "Int8s")
trail = SOLVER.ints("trail", PER_VARIABLE, cleared=False)
# Where on the trail the decision of each level stands.
level_start = SOLVER.ints("level_start", PER_VARIABLE, cleared=False)
level_of = SOLVER.ints("level_of", PER_VARIABLE, cleared=False)
# The clause that implied an assigned variable; 0 for a decision.
reason_of = SOLVER.ints("reason_of", PER_VARIABLE, cleared=False)
saved_value = SOLVER.ints("saved_value", PER_VARIABLE, "Int8s")

# Hooks take the arguments in the comments.
began = Event("began")  # (): once a run
bound = Event("bound")  # (variable): it has been assigned
released = Event("released")  # (variable): it has been unassigned
took_part = Event("took_part")  # (variable): the analysis of a conflict has met it
analysed = Event("analysed")  # (): after those, with the conflict's assignment still in place
faded = Event("faded")  # (growth): what happens from now on counts this much more
restarted = Event("restarted")  # ()

QUESTIONS = (
    "phase", "kept", "score", "bump", "decay", "restart", "postpone", "step_size", "interval",
    "core", "tier", "lbd_weight", "walks", "length", "height", "probability", "walk_score", "merit",
)  # fmt: skip
(
    PHASE, KEPT, SCORE, BUMP, DECAY, RESTART, POSTPONE, STEP_SIZE, INTERVAL,
    CORE_LBD, TIER_LBD, LBD_WEIGHT, WALK_COUNT, WALK_LENGTH, HEIGHT, PROBABILITY, WALK_SCORE, MERIT,
) = range(len(QUESTIONS))  # fmt: skip

# Scores, bumps and walk scores are cut off here, so that sums of them stay finite.
HUGE = 1e60
# A scale that passes this is divided by it, with all that it scales.
RESCALE = 2.0**200
NEGLIGIBLE = 1e-140


def ask(question: int, variable: int) -> float:
    """In kernel code: the value of the present phase's expression. It may be any float."""
    spend(0)
    raise NotImplementedError("kernel code is compiled, not called")


def within(value: float, low: float, high: float) -> float:
    """The nearest number of the range; its low end for NaN."""
    return min(high, max(low, value))


def rescaled(value: float) -> float:
    """Tiny values become 0, because processors are slow on denormal numbers."""
    return value / RESCALE if abs(value) > NEGLIGIBLE else 0.0


def is_free(variable: int) -> bool:
    return truth[2 * variable] == 0


def assign(literal: int, reason: int) -> None:
    global trail_size
    variable = literal >> 1
    truth[literal] = 1
    truth[literal ^ 1] = -1
    level_of[variable] = level
    reason_of[variable] = reason
    trail[trail_size] = literal
    trail_size += 1
    bound(variable)


def unassign(literal: int) -> None:
    truth[literal] = 0
    truth[literal ^ 1] = 0
    released(literal >> 1)


def branch_on(variable: int) -> None:
    global level
    # Open a level, and give the variable the value that it last had.
    level += 1
    level_start[level] = trail_size
    assign(2 * variable + 1 - saved_value[variable], 0)


def shorten_trail(target: int) -> None:
    global level, trail_size, propagated
    trail_size = level_start[target + 1]
    propagated = trail_size
    level = target

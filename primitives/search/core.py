"""The assignment, its false clauses, and the events at which other state is updated."""

from primitives.search.formula import CLAUSES, PER_CLAUSE, PER_VARIABLE
from primitives.state import Event, State, setting

CORE = State("assignment")
step = CORE.integer("step")
work = CORE.integer("work")
false_count = CORE.integer("false_count")
fewest_false = CORE.integer("fewest_false")
step_key = CORE.integer("step_key")
# How the next assignment is to be made, as a sum of these; 0 if none is due.
REDRAW, PROPAGATE = 1, 2
restart_due = CORE.integer("restart_due")
# The variable of the latest step; 0 after a null step.
last_flipped = CORE.integer("last_flipped")

# The assignment: each variable's false literal. Its low bit is the variable's value.
false_literal = CORE.ints("false_literal", PER_VARIABLE, cleared=False)
# A clause's count of true literals. If `packed`, the sum of its true variables lies above
# `count_bits`, which names the critical variable when there is just one.
cell = CORE.ints("cell", PER_CLAUSE, "Cells", cleared=False)
false_clauses = CORE.ints("false_clauses", CLAUSES + 1, cleared=False)
false_position = CORE.ints("false_position", PER_CLAUSE, cleared=False)

CRITICAL = State("critical variables", common=True)
packed = setting("packed")
count_bits = setting("count_bits")
count_mask = setting("count_mask")

# Hooks take the arguments in the comments.
started = Event("started")  # (): once a run, before there is an assignment
assigning = Event("assigning")  # (): a new assignment may still be changed
assigned = Event("assigned")  # (): after the first assignment and after each restart
satisfied = Event("satisfied")  # (clause, variable): the flip makes the clause true
falsified = Event("falsified")  # (clause, variable): the flip makes the clause false
# (clause, variable): the variable, perhaps the dummy, starts or stops being the only true one.
became_critical = Event("became_critical", needs=CRITICAL)
was_relieved = Event("was_relieved", needs=CRITICAL)
flipped = Event("flipped")  # (literal, gain): it is now true; `gain` fewer clauses are false
stepped = Event("stepped")  # (literal): after every step; 0 after a null step
drawn = Event("drawn")  # (clause): a filter has drawn this false clause


def true_count(clause: int) -> int:
    return cell[clause] & count_mask


def critical_variable(clause: int) -> int:
    """The only true variable of the clause, or the dummy. Needs CRITICAL."""
    return (cell[clause] >> count_bits) * (true_count(clause) == 1)

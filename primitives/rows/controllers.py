"""Controllers: which selector decides, and when actions run.

Rows without code or definition are control forms, which the planner turns into branches.
"""

from primitives.rows.weights import ACTIONS
from primitives.search.core import REDRAW, restart_due
from primitives.table import (
    CONDITION,
    PROBABILITY,
    SAME,
    Choice,
    Group,
    Scope,
    Slot,
    Type,
)

CONTROLLERS = Group("Controllers")
STEP = Slot(Type.CHOICE, Scope.INHERIT)
ACTION = Slot(Type.ACTION, Scope.INHERIT)

CONTROLLERS.define(
    "if",
    Type.SAME,
    {"test": CONDITION, "a": SAME, "b": SAME},
    None,
    "a if the test holds, else b. They may be of any one type.",
    engine=None,
    static=True,
    weight=2,
)
CONTROLLERS.define(
    "chance",
    Type.SAME,
    {"p": PROBABILITY, "a": SAME, "b": SAME},
    None,
    "a with probability p, else b, by one coin a step. They may be of any one type.",
    weight=3,
)
CONTROLLERS.define(
    "first_of",
    Type.CHOICE,
    {"a": STEP, "b": STEP},
    None,
    "a, or b if a is none. It takes any number of choices.",
    weight=4,
)
CONTROLLERS.define("do", Type.CHOICE, {"action": ACTION, "choice": STEP}, None, "Act, then choose.")
CONTROLLERS.define(
    "then",
    Type.CHOICE,
    {"choice": STEP, "action": ACTION},
    None,
    "Choose, then act before the flip.",
)
ACTIONS.define(
    "both",
    Type.ACTION,
    {"a": ACTION, "b": ACTION},
    None,
    "a, then b. It takes any number of actions.",
    weight=2,
)
ACTIONS.define(
    "when",
    Type.ACTION,
    {"test": Slot(Type.CONDITION), "action": ACTION},
    "if(test, action, nothing)",
    "Act if the test holds.",
)
CONTROLLERS.define(
    "_hole", Type.SAME, {"start": SAME}, "start", "The part of a template that may evolve.",
    engine=None,
)  # fmt: skip


@CONTROLLERS.primitive("none", cost=0, weight=0.1)
def no_variable() -> Choice:
    """No variable. If it is the algorithm's choice, the step is a null step."""
    return 0


@ACTIONS.primitive("nothing", cost=0)
def nothing() -> None:
    """Do nothing."""


@ACTIONS.primitive("restart", weight=0.3)
def restart() -> None:
    """Draw a new assignment once this step is done. Weights and history are kept."""
    global restart_due
    restart_due |= REDRAW

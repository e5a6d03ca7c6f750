"""The forms that make a solver. Each argument answers the question of its name (see core.py)."""

from primitives.cdcl import adaptation, exploration
from primitives.state import State
from primitives.table import EACH, PROBABILITY, Engine, Group, Slot, Type, number_in

SOLVERS = Group("CDCL: solvers", engine=Engine.CDCL)
_SOLVER = Slot(Type.SOLVER)
_TEST = Slot(Type.CONDITION)

# The answers of a solver that does not give its own.
DEFAULTS = {
    "postpone": "false",
    "step_size": "max(0.06, 0.4 - 0.000001 * conflicts)",
    "interval": "2000 + 600 * reductions",
    "core": "2",
    "tier": "0",
    "lbd_weight": "1000000",
    **dict.fromkeys(("walks", "length", "height", "probability", "walk_score", "merit"), "0"),
}
# What a form keeps, besides the state that its arguments read.
FORM_STATES: dict[str, State] = {"explore": exploration.WALKS, "adapt": adaptation.CLIMBING}

SOLVERS.define(
    "cdcl",
    Type.SOLVER,
    {"score": EACH, "bump": EACH, "decay": number_in(0.7, 0.999), "restart": _TEST},
    None,
    "Clause learning that branches on the unassigned variable with the highest score. At each "
    "conflict, the activity of the variables that took part grows by `bump`; activities and "
    "scores fade by `decay`; and the search restarts if `restart` holds.",
    weight=8,
)
SOLVERS.define(
    "switch",
    Type.SOLVER,
    {"test": _TEST, "a": _SOLVER, "b": _SOLVER},
    "if(test, a, b)",
    "Phases: a while the test holds, else b. It is tested at each conflict, and a change of phase "
    "is a restart. Phases share their clauses and saved values.",
)
SOLVERS.define(
    "postpone",
    Type.SOLVER,
    {"solver": _SOLVER, "postpone": _TEST},
    None,
    "At a conflict where the test holds, `recent_lbd` and `since_restart` start afresh.",
    weight=0.5,
)
SOLVERS.define(
    "reward",
    Type.SOLVER,
    {"solver": _SOLVER, "step_size": number_in(0.01, 1, log=True)},
    None,
    f"The weight of the newest reward in `learning_rate`; otherwise {DEFAULTS['step_size']}.",
    weight=0.3,
)
SOLVERS.define(
    "forget",
    Type.SOLVER,
    {
        "solver": _SOLVER,
        "interval": number_in(100, 30_000, log=True, integer=True),
        "core": number_in(0, 6, integer=True),
        "tier": number_in(0, 12, integer=True),
        "lbd_weight": number_in(1, 1_000_000, log=True, integer=True),
    },
    None,
    "Every `interval` conflicts, delete half of the learnt clauses: those with the highest "
    "lbd_weight * LBD + conflicts since their last use. Exempt are binary clauses, those with an "
    "LBD up to `core`, and those up to `tier` that were used in the latest 30,000 conflicts. "
    "Otherwise: {interval}, {core}, {tier} and {lbd_weight}.".format(**DEFAULTS),
)
SOLVERS.define(
    "explore",
    Type.SOLVER,
    {
        "solver": _SOLVER,
        "walks": number_in(1, 20, integer=True),
        "length": number_in(1, 20, integer=True),
        "height": PROBABILITY,
        "probability": number_in(0.001, 0.3, log=True),
        "walk_score": EACH,
    },
    None,
    "Before a decision at up to this height, with this probability, make `walks` random walks of "
    "at most `length` decisions (both from 1 to 100). A walk that meets a conflict gives each of "
    "its decision variables its `walk_score`, which `exploration` averages.",
)
SOLVERS.define(
    "adapt",
    Type.SOLVER,
    {"solver": _SOLVER, "merit": Slot(Type.NUMBER)},
    None,
    "At each restart, compare `merit` with that of the restart before. If it fell, undo the latest "
    "raise of an `adapted` value. Unless it rose, raise another one, chosen at random.",
    weight=0.1,
)

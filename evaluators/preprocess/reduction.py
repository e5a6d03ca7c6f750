"""What preprocessing leaves, and the plain kind: unit propagation and pure literals."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from evaluators.formula import Formula
from evaluators.preprocess.assignment import Assignment
from evaluators.preprocess.slices import Stop, Stopped


@dataclass(frozen=True, eq=False)
class Reduction:
    """`formula` is what remains to be solved. `fixed[v - 1]` is 1, -1, or 0 if v remains.

    `refuted`: unit propagation has shown the original to be unsatisfiable.
    `guessed`: some values are guesses, so the remainder may be unsatisfiable when the original
    is not.
    """

    formula: Formula
    fixed: NDArray[np.int8]
    note: str
    refuted: bool = False
    guessed: bool = False

    @classmethod
    def unchanged(cls, formula: Formula, note: str, *, refuted: bool = False) -> Reduction:
        return cls(formula, np.zeros(formula.variables, dtype=np.int8), note, refuted)

    @classmethod
    def under(cls, assignment: Assignment, method: str, *, guessed: bool = False) -> Reduction:
        rest, fixed = assignment.remainder(), assignment.truth[::2].copy()
        note = (
            f"{method} fixed {len(fixed) - rest.variables} of {len(fixed)} variables; "
            f"{rest.clause_count} clauses remain"
        )
        return cls(rest, fixed, note, guessed=guessed)

    def restore(self, values: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """The model of the original formula that extends a model of the remainder."""
        full = self.fixed > 0
        full[self.fixed == 0] = values
        return full


def propagate(formula: Formula, stop: Stop) -> Reduction:
    """Unit propagation and pure literals until neither applies. Satisfiability is preserved."""
    try:
        assignment = Assignment(formula, stop)
        if not assignment.settle():
            return Reduction.unchanged(formula, "unit propagation found a conflict", refuted=True)
        return Reduction.under(assignment, "unit propagation and pure literals")
    except Stopped:
        return Reduction.unchanged(formula, "preprocessing was stopped")

"""Keeping the satisfiable formulas of a stream, by a complete solver with a bounded effort."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from evaluators.formula import Formula
from primitives.errors import InputError

# The effort allowed for each formula that is kept. It is not in seconds, so that a seed repeats.
MAX_DRAWS = 300
MAX_PROPAGATIONS = 100_000_000
MAX_FILTERED_LITERALS = 5_000_000
_SLICE_CONFLICTS = 5_000


@dataclass(frozen=True, eq=False)
class Symmetric(Formula):
    """If it has a model, it has one with the `assumable` literals. They shorten a refutation."""

    assumable: tuple[int, ...] = ()


def only_satisfiable(formulas: Iterator[Formula]) -> Iterator[Formula]:
    """An undecided formula is an error: to skip it would leave only the easy ones."""
    refuted = spent = 0
    for formula in formulas:
        satisfiable, propagations = _decide(formula, MAX_PROPAGATIONS - spent)
        if satisfiable:
            refuted = spent = 0
            yield formula
            continue
        if satisfiable is None:
            raise InputError(
                f"the complete solver found no satisfiable instance in {MAX_PROPAGATIONS:,} "
                f"propagations ({refuted} unsatisfiable, 1 undecided); choose a smaller size, "
                "fewer constraints or a family that is always satisfiable"
            )
        refuted += 1
        spent += propagations
        if refuted == MAX_DRAWS:
            raise InputError(
                f"{refuted} instances in a row were unsatisfiable; choose fewer constraints"
            )


def _decide(formula: Formula, budget: int) -> tuple[bool | None, int]:
    """The answer, or None when the budget ran out, and the propagations that it took."""
    from pysat.solvers import Cadical195

    if len(formula.literals) > MAX_FILTERED_LITERALS:
        raise InputError(
            f"only formulas of up to {MAX_FILTERED_LITERALS:,} literals can be filtered for "
            f"satisfiability, and these have {len(formula.literals):,}"
        )
    answer, spent = None, 0
    # On the main thread PySAT takes over Ctrl-C and jumps out of the running solver. On another
    # it leaves signals to Python, which sees them at the end of the slice.
    with Cadical195(bootstrap_with=formula.clauses()) as solver, ThreadPoolExecutor(1) as thread:
        if isinstance(formula, Symmetric):
            solver.append_formula([[literal] for literal in formula.assumable])
        while answer is None and spent < budget:
            solver.conf_budget(_SLICE_CONFLICTS)
            answer = thread.submit(solver.solve_limited).result()
            spent = solver.accum_stats()["propagations"]
        if answer:
            values = np.isin(np.arange(1, formula.variables + 1), solver.get_model() or [])
            if not formula.is_model(values):
                raise RuntimeError("the complete solver returned a wrong model")
    return answer, spent

"""A CNF formula as it was given, and the check of a model against it."""

from __future__ import annotations

import array
import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from primitives.errors import InputError

MAX_VARIABLES = 100_000_000
MAX_LITERALS = 500_000_000
_CHECK_CHUNK = 1 << 22


@dataclass(frozen=True, eq=False)
class Formula:
    """`literals` holds the clauses in DIMACS order, each ended by 0, with nothing cleaned."""

    variables: int
    literals: NDArray[np.int32]
    name: str = "formula"

    @classmethod
    def from_clauses(
        cls, clauses: Iterable[Iterable[int]], variables: int | None = None, name: str = "formula"
    ) -> Formula:
        """From lists of non-zero integers, or from a PySAT `CNF`."""
        if hasattr(clauses, "soft") or getattr(clauses, "atmosts", None):
            raise InputError(f"{name}: weights and cardinality constraints are not plain CNF")
        literals = _flattened(getattr(clauses, "clauses", clauses), name)
        highest = max(int(literals.max(initial=0)), -int(literals.min(initial=0)))
        if variables is None:
            variables = max(highest, getattr(clauses, "nv", 0))
        if not isinstance(variables, int | np.integer) or variables < 0:
            raise InputError(f"{name}: {variables!r} is not a number of variables")
        if highest > variables:
            raise InputError(f"{name}: {variables} variables are declared but {highest} occurs")
        if variables > MAX_VARIABLES:
            raise InputError(f"{name}: {variables} variables are over the limit of {MAX_VARIABLES}")
        return cls(int(variables), literals, name)

    @cached_property
    def clause_count(self) -> int:
        return len(self.literals) - int(np.count_nonzero(self.literals))

    @cached_property
    def digest(self) -> str:
        """Equal for equal formulas, whatever the file's name, comments or compression."""
        hashed = hashlib.sha256(f"{self.variables} ".encode())
        hashed.update(np.ascontiguousarray(self.literals, dtype="<i4").data)
        return hashed.hexdigest()

    def clauses(self) -> Iterator[list[int]]:
        clause: list[int] = []
        for literal in self.literals.tolist():
            if literal:
                clause.append(literal)
            else:
                yield clause
                clause = []

    def is_model(self, values: NDArray[np.bool_]) -> bool:
        """Whether `values[v - 1]` satisfies every clause. Shares no code with any search."""
        # Indexed by the literal itself: negative ones count from the end.
        truth = np.concatenate(([False], values, ~values[::-1]))
        carried = False
        for begin in range(0, len(self.literals), _CHECK_CHUNK):
            chunk = self.literals[begin : begin + _CHECK_CHUNK]
            true = truth.take(chunk)
            true[0] |= carried
            ends = np.flatnonzero(chunk == 0)
            starts = np.concatenate(([0], ends + 1))
            satisfied = np.logical_or.reduceat(np.append(true, False), starts)
            if not satisfied[:-1].all():
                return False
            carried = bool(satisfied[-1])
        return True

    def __repr__(self) -> str:
        return f"<Formula {self.name}: {self.variables} variables, {self.clause_count} clauses>"


def _flattened(clauses: Iterable[Iterable[int]], name: str) -> NDArray[np.int32]:
    if isinstance(clauses, str | bytes) or not isinstance(clauses, Iterable):
        raise InputError(f"{name}: expected a list of clauses, not {type(clauses).__name__}")
    literals = array.array("i")
    for number, clause in enumerate(clauses, 1):
        try:
            members = list(clause)
            literals.extend(members)
        except TypeError:
            raise InputError(f"{name}: clause {number} is not a list of integers") from None
        except OverflowError:
            raise InputError(
                f"{name}: clause {number} has a variable over the limit of {MAX_VARIABLES}"
            ) from None
        if 0 in members:
            raise InputError(f"{name}: clause {number} holds 0, which is not a literal")
        literals.append(0)
        if len(literals) > MAX_LITERALS:
            raise InputError(
                f"{name}: over the limit of {MAX_LITERALS} literals and clauses together"
            )
    return np.array(literals, dtype=np.int32)

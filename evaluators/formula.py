"""A CNF formula as it was given, and the check of a model against it."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

MAX_VARIABLES = 100_000_000
MAX_LITERALS = 500_000_000
_CHECK_CHUNK = 1 << 22


@dataclass(frozen=True, eq=False)
class Formula:
    """`literals` holds the clauses in DIMACS order, each ended by 0, with nothing cleaned."""

    variables: int
    literals: NDArray[np.int32]
    name: str = "formula"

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

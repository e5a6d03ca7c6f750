"""Clauses laid out for preprocessing.

A literal is coded as 2(v - 1), plus 1 if it is negative, so `code ^ 1` is its opposite.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from evaluators.codegen.compiled import compiled
from evaluators.formula import Formula
from evaluators.preprocess.slices import Stop, slices
from primitives.subset import Int32s, Int64s, prefetch

# How many literals ahead a streaming loop asks for what it will need.
LOOKAHEAD = 32


@dataclass(frozen=True)
class Clauses:
    """Clause c is `codes[starts[c] : starts[c + 1]]`. `codes` has LOOKAHEAD spare entries."""

    variables: int
    codes: NDArray[np.int32]
    starts: NDArray[np.int32]

    @property
    def count(self) -> int:
        return len(self.starts) - 1

    @property
    def size(self) -> int:
        return int(self.starts[-1])


def cleaned(formula: Formula, stop: Stop) -> Clauses:
    """The clauses without tautologies and repeated literals."""
    literals = np.ascontiguousarray(formula.literals, dtype=np.int32)
    codes = np.zeros(len(literals) - formula.clause_count + LOOKAHEAD, dtype=np.int32)
    starts = np.zeros(formula.clause_count + 1, dtype=np.int32)
    seen_in = np.full(2 * formula.variables, -1, dtype=np.int32)
    cursor = np.zeros(2, dtype=np.int64)
    for begin, end in slices(formula.clause_count, len(literals), stop):
        compiled(_clean)(begin, end, literals, codes, starts, seen_in, cursor)
    return Clauses(formula.variables, codes, starts[: cursor[1] + 1])


def occurrences(clauses: Clauses, stop: Stop) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """`holders` and `firsts`: literal l is in the clauses `holders[firsts[l] : firsts[l + 1]]`."""
    firsts = np.zeros(2 * clauses.variables + 1, dtype=np.int32)
    for begin, end in slices(clauses.size, clauses.size, stop):
        compiled(_tally)(begin, end, clauses.codes, firsts)
    np.cumsum(firsts, out=firsts)
    holders = np.empty(clauses.size, dtype=np.int32)
    for begin, end in slices(clauses.count, clauses.size, stop):
        compiled(_distribute)(begin, end, clauses.codes, clauses.starts, firsts, holders)
    return holders, firsts


def _clean(
    begin: int,
    end: int,
    literals: Int32s,
    codes: Int32s,
    starts: Int32s,
    seen_in: Int32s,
    cursor: Int64s,
) -> None:
    read = cursor[0]
    kept = cursor[1]
    for clause in range(begin, end):
        size = starts[kept]
        tautology = False
        while literals[read] != 0:
            code = 2 * (abs(literals[read]) - 1) + int(literals[read] < 0)
            tautology |= seen_in[code ^ 1] == clause
            if seen_in[code] != clause:
                seen_in[code] = clause
                codes[size] = code
                size += 1
            read += 1
        read += 1
        if not tautology:
            kept += 1
            starts[kept] = size
    cursor[0] = read
    cursor[1] = kept


def _tally(begin: int, end: int, codes: Int32s, counts: Int32s) -> None:
    for place in range(begin, end):
        counts[codes[place]] += 1


def _distribute(
    begin: int, end: int, codes: Int32s, starts: Int32s, firsts: Int32s, holders: Int32s
) -> None:
    """Fill each list from its end, which leaves `firsts` at its start."""
    for clause in range(begin, end):
        for place in range(starts[clause], starts[clause + 1]):
            prefetch(firsts, codes[place + LOOKAHEAD])
            code = codes[place]
            firsts[code] -= 1
            holders[firsts[code]] = clause

"""From a formula as given to the arrays that kernels read, and the formula's shape."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluators.codegen.compiled import compiled
from evaluators.formula import Formula
from primitives.search.formula import FORMULA, block
from primitives.subset import Int8s, Int32s, Int64s, prefetch


@dataclass(frozen=True)
class Shape:
    """A class of formulas that share specialised kernels. All shapes take the same steps."""

    name: str
    help: str
    dense: bool
    wide: bool = False
    fixed_length: int = 0


SHAPES = (
    Shape("any", "any formula", dense=True, wide=True),
    Shape("sparse", "short clauses, short occurrence lists", dense=False),
    Shape("dense", "short clauses, long occurrence lists", dense=True),
    Shape("three", "3-SAT with short occurrence lists", dense=False, fixed_length=3),
)
ANY, SPARSE, DENSE, THREE = range(4)
# Up to here a clause's count fits in a byte, and with the sum of two variables in 32 bits.
NARROW_LENGTH = 100
NARROW_VARIABLES = 2**22 - 1
# Counting a clause's breaks on demand visits this many clauses where caching them starts to pay.
DENSE_VISITS = 48.0
AHEAD = 16

# The entries of `sizes`: the formula's dimensions, in their order, and then these.
DIMENSIONS = tuple(scalar.name for scalar in FORMULA.scalars)
N_VARIABLES, N_CLAUSES, N_LITERALS, N_LONGEST, N_MOST, SHAPE, HAS_EMPTY_CLAUSE, SIZES = range(8)


def copy_clauses(
    raw: Int32s,
    length: int,
    seen: Int8s,
    sizes: Int64s,
    clause_start: Int32s,
    clause_literals: Int32s,
) -> None:
    """Keep the clauses in order, without repeated literals and without tautologies."""
    clauses = 0
    end = 0
    is_tautology = False
    for i in range(length):
        if raw[i] != 0:
            literal = 2 * abs(raw[i]) + (raw[i] < 0)
            is_tautology |= seen[literal ^ 1] != 0
            clause_literals[end] = literal
            end += seen[literal] == 0
            seen[literal] = 1
            continue
        begin = clause_start[clauses]
        for j in range(begin, end):
            seen[clause_literals[j]] = 0
        if end == begin:
            sizes[HAS_EMPTY_CLAUSE] = 1
        elif is_tautology:
            end = begin
        else:
            sizes[N_LONGEST] = max(sizes[N_LONGEST], end - begin)
            clauses += 1
            clause_start[clauses] = end
        is_tautology = False
    sizes[N_CLAUSES] = clauses
    sizes[N_LITERALS] = end


def choose_shape(
    sizes: Int64s, clause_start: Int32s, clause_literals: Int32s, occurrence_count: Int32s
) -> int:
    if sizes[N_LONGEST] > NARROW_LENGTH or sizes[N_VARIABLES] > NARROW_VARIABLES:
        return ANY
    # A clause is false about as often as its literals are contradicted elsewhere.
    visits = 0.0
    squares = 0.0
    for clause in range(sizes[N_CLAUSES]):
        own = 0.0
        for i in range(clause_start[clause], clause_start[clause + 1]):
            own += occurrence_count[clause_literals[i] ^ 1]
        visits += own
        squares += own * own
    if squares > DENSE_VISITS * visits:
        return DENSE
    if sizes[N_LONGEST] == 3 and sizes[N_LITERALS] == 3 * sizes[N_CLAUSES]:
        return THREE
    return SPARSE


def lay_out(
    raw: Int32s,
    length: int,
    seen: Int8s,
    sizes: Int64s,
    clause_start: Int32s,
    clause_literals: Int32s,
    occurrence_count: Int32s,
    occurrence_start: Int32s,
    occurrences: Int32s,
) -> None:
    """Index the clauses of `raw`. All arrays start as zeros, except the count of variables."""
    copy_clauses(raw, length, seen, sizes, clause_start, clause_literals)
    for i in range(sizes[N_LITERALS]):
        occurrence_count[clause_literals[i]] += 1
    sizes[SHAPE] = choose_shape(sizes, clause_start, clause_literals, occurrence_count)
    # Pad each list to whole blocks with dummy clauses, and then fill it from its end.
    end = 0
    for literal in range(2 * sizes[N_VARIABLES] + 2):
        sizes[N_MOST] = max(sizes[N_MOST], occurrence_count[literal])
        end += occurrence_count[literal]
        occurrence_start[literal] = end
        while end & (block - 1) != 0:
            occurrences[end] = sizes[N_CLAUSES] + (end & (block - 1))
            end += 1
    occurrence_start[2 * sizes[N_VARIABLES] + 2] = end
    for clause in range(sizes[N_CLAUSES] - 1, -1, -1):
        for i in range(clause_start[clause], clause_start[clause + 1]):
            prefetch(occurrence_start, clause_literals[max(i - 2 * AHEAD, 0)])
            prefetch(occurrences, occurrence_start[clause_literals[max(i - AHEAD, 0)]])
            literal = clause_literals[i]
            occurrence_start[literal] -= 1
            occurrences[occurrence_start[literal]] = clause


def aligned_zeros(count: int, dtype: Any) -> NDArray[Any]:
    """Zeros that start on a cache line, so that no block of occurrences straddles two."""
    size = count * np.dtype(dtype).itemsize
    memory = np.zeros(size + 64, np.uint8)
    skip = -memory.ctypes.data % 64
    aligned: NDArray[Any] = memory[skip : skip + size].view(dtype)
    return aligned


class Layout:
    """A formula ready for local search."""

    def __init__(self, formula: Formula) -> None:
        raw = np.ascontiguousarray(formula.literals)
        bounds = {
            "variables": formula.variables,
            "clauses": formula.clause_count,
            "literals": len(raw) - formula.clause_count,
        }
        self.arrays = {a.name: aligned_zeros(a.size.at(bounds), np.int32) for a in FORMULA.arrays}
        sizes = np.zeros(SIZES, np.int64)
        sizes[N_VARIABLES] = formula.variables
        seen = np.zeros(2 * formula.variables + 2, np.int8)
        compiled(lay_out)(raw, len(raw), seen, sizes, *self.arrays.values())
        self.dimensions: dict[str, int] = dict(zip(DIMENSIONS, sizes.tolist(), strict=False))
        self.shape: Shape = SHAPES[int(sizes[SHAPE])]
        self.has_empty_clause = bool(sizes[HAS_EMPTY_CLAUSE])
        addresses = [array.ctypes.data for array in self.arrays.values()]
        self.words = np.array([*self.dimensions.values(), *addresses], np.int64)

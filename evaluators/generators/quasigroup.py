"""Quasigroup completion: fill the holes of a partial Latin square."""

import itertools
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from evaluators.formula import Formula
from evaluators.generators.limits import MAX_LISTED_LITERALS, check_size
from primitives.errors import InputError

HOLE = -1


def quasigroup(rng: np.random.Generator, order: int, holes: int | None = None) -> Formula:
    if holes is None:
        holes = min(round(1.6 * order**1.55), order**2)
    if holes > order**2:
        raise InputError(f"a square of order {order} has {order**2} cells, so not {holes} holes")
    return encode(partial_square(rng, order, holes))


def partial_square(rng: np.random.Generator, order: int, holes: int) -> NDArray[np.int64]:
    """A Latin rectangle always extends by a row, which is a matching of columns to symbols."""
    square = np.empty((order, order), dtype=np.int64)
    used = np.zeros((order, order), dtype=np.bool_)
    for row in rng.permutation(order):
        columns, symbols = linear_sum_assignment(np.where(used, np.inf, rng.random(used.shape)))
        square[row] = symbols
        used[columns, symbols] = True
    square.flat[rng.choice(order**2, holes, replace=False)] = HOLE
    return square


def candidates(square: NDArray[np.int64]) -> list[list[int]]:
    """The row, column and symbol of each variable: what the filled cells still allow."""
    holds = square[:, :, None] == np.arange(len(square))
    taken = holds.any(axis=1, keepdims=True) | holds.any(axis=0, keepdims=True)
    triples: list[list[int]] = np.argwhere((square == HOLE)[:, :, None] & ~taken).tolist()
    return triples


def encode(square: NDArray[np.int64]) -> Formula:
    """One symbol in each hole, and each missing symbol once in its row and once in its column."""
    triples = candidates(square)
    groups = defaultdict(list)
    for variable, (row, column, symbol) in enumerate(triples, 1):
        groups["cell", row, column].append(variable)
        groups["row", row, symbol].append(variable)
        groups["column", column, symbol].append(variable)
    sizes = map(len, groups.values())
    check_size(sum(n + 1 + 3 * n * (n - 1) // 2 for n in sizes), MAX_LISTED_LITERALS)
    clauses = []
    for group in groups.values():
        clauses.append(group)
        clauses += [[-first, -second] for first, second in itertools.combinations(group, 2)]
    return Formula.from_clauses(clauses, len(triples))

"""Random k-SAT: uniform, and with a hidden solution."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from evaluators.formula import Formula
from evaluators.generators.limits import check_size
from primitives.errors import InputError

_THRESHOLDS = {2: 1.0, 3: 4.26, 4: 9.931, 5: 21.117, 6: 43.37, 7: 87.79}
_CHUNK_LITERALS = 1 << 18

# From rows of variables, counted from 0, to whether each literal is positive.
Signs = Callable[[NDArray[np.int32]], NDArray[np.bool_]]


def threshold(k: int) -> float:
    """The ratio of clauses to variables at which random k-SAT turns unsatisfiable."""
    return _THRESHOLDS.get(k, 2.0**k * math.log(2) - (1 + math.log(2)) / 2)


def uniform(
    rng: np.random.Generator,
    variables: int,
    k: int,
    ratio: float | None = None,
    clauses: int | None = None,
) -> Formula:
    if ratio is not None and clauses is not None:
        raise InputError("give ratio or clauses, not both")
    if k > variables:
        raise InputError(f"clauses of {k} literals need at least {k} variables, not {variables}")
    if clauses is None:
        clauses = round(variables * (threshold(k) if ratio is None else ratio))
    return _formula(rng, variables, k, clauses, lambda rows: _coins(rng, rows.shape))


def hidden_solution(rng: np.random.Generator, variables: int, ratio: float, q: float) -> Formula:
    return around(rng, _coins(rng, (variables,)), round(variables * ratio), q)


def around(
    rng: np.random.Generator, solution: NDArray[np.bool_], clauses: int, q: float
) -> Formula:
    """A clause with t > 0 literals true under `solution` is drawn in proportion to q^t."""
    patterns = (np.arange(1, 8)[:, None] >> np.arange(3) & 1).astype(np.bool_)
    weights = q ** patterns.sum(axis=1)

    def signs(rows: NDArray[np.int32]) -> NDArray[np.bool_]:
        true = rng.choice(patterns, len(rows), p=weights / weights.sum())
        positive: NDArray[np.bool_] = true == solution[rows]
        return positive

    return _formula(rng, len(solution), 3, clauses, signs)


def _coins(rng: np.random.Generator, shape: tuple[int, ...]) -> NDArray[np.bool_]:
    return rng.integers(2, size=shape, dtype=np.bool_)


def _formula(
    rng: np.random.Generator, variables: int, k: int, clauses: int, signs: Signs
) -> Formula:
    check_size(clauses * (k + 1))
    table = np.zeros((clauses, k + 1), dtype=np.int32)
    step = _CHUNK_LITERALS // k
    for begin in range(0, clauses, step):
        rows = _subsets(rng, variables, k, min(step, clauses - begin))
        table[begin : begin + step, :k] = (rows + 1) * (2 * signs(rows).astype(np.int8) - 1)
    return Formula(variables, table.reshape(-1))


def _subsets(rng: np.random.Generator, variables: int, k: int, count: int) -> NDArray[np.int32]:
    """Floyd's sampling, in all rows at once. It never redraws, even if k is near `variables`."""
    columns = np.empty((k, count), dtype=np.int32)
    for place, top in enumerate(range(variables - k, variables)):
        drawn = rng.integers(top + 1, size=count, dtype=np.int32)
        columns[place] = np.where((columns[:place] == drawn).any(axis=0), top, drawn)
    return rng.permuted(columns.T, axis=1)

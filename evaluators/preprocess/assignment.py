"""A partial assignment that is closed under unit propagation and pure literals."""

import numpy as np
from numpy.typing import NDArray

from evaluators.codegen.compiled import compiled
from evaluators.formula import Formula
from evaluators.preprocess.clauses import cleaned, occurrences
from evaluators.preprocess.slices import SLICE, Stop, poll, slices
from primitives.subset import Int8s, Int32s, Int64s, prefetch

_DONE, _PAUSED, _CONFLICT = range(3)
_ASSIGNED, _PROPAGATED, _CHOSEN = range(3)
_SATISFIED = -1


class Assignment:
    """`truth[code]` is 1 for a true literal, -1 for a false one and 0 for a free one."""

    def __init__(self, formula: Formula, stop: Stop) -> None:
        self.name = formula.name
        self.stop = stop
        self.clauses = cleaned(formula, stop)
        self.truth = np.zeros(2 * formula.variables, dtype=np.int8)
        self._holders, self._firsts = occurrences(self.clauses, stop)
        # Literals not yet known false in each clause; unsatisfied clauses of each literal.
        self._open = np.diff(self.clauses.starts)
        self._needed = np.diff(self._firsts)
        self._trail = np.empty(formula.variables, dtype=np.int32)
        self._cursor = np.zeros(3, dtype=np.int64)

    @property
    def free_count(self) -> int:
        return self.clauses.variables - int(self._cursor[_ASSIGNED])

    def free_variables(self) -> NDArray[np.intp]:
        """Counted from 0."""
        return np.flatnonzero(self.truth[::2] == 0)

    def settle(self) -> bool:
        """Assign all that the formula's own units and pure literals give. False on a conflict."""
        units = self.clauses.codes[self.clauses.starts[:-1][self._open == 1]]
        pure = np.flatnonzero(self._needed == 0) ^ 1
        # `choose` passes over a unit that is already false, but then its clause is a conflict.
        return bool(self._open.all()) and self.choose(np.concatenate((units, pure)))

    def choose(self, codes: NDArray[np.integer]) -> bool:
        """In turn, make each literal true unless it has a value by then. False on a conflict."""
        choices = np.ascontiguousarray(codes, dtype=np.int32)
        self._cursor[_CHOSEN] = 0
        outcome = _PAUSED
        while outcome == _PAUSED:
            poll(self.stop)
            outcome = compiled(_propagate)(
                *(choices, len(choices), self.clauses.codes, self.clauses.starts),
                *(self._holders, self._firsts, self._open, self._needed),
                *(self.truth, self._trail, self._cursor, SLICE),
            )
        return outcome == _DONE

    def remainder(self) -> Formula:
        """The unsatisfied clauses over the free variables, which are numbered anew in order."""
        clauses = self.clauses
        numbers = np.cumsum(self.truth[::2] == 0, dtype=np.int32)
        # Each clause gains a closing 0, and a satisfied one counts -1 + 1.
        literals = np.empty(int(self._open.sum(dtype=np.int64)) + clauses.count, dtype=np.int32)
        size = 0
        for begin, end in slices(clauses.count, clauses.size, self.stop):
            size = compiled(_write_remainder)(
                *(begin, end, clauses.codes, clauses.starts, self._open),
                *(self.truth, numbers, literals, size),
            )
        return Formula(self.free_count, literals, self.name)


def _assign(code: int, truth: Int8s, trail: Int32s, cursor: Int64s) -> None:
    if truth[code] == 0:
        truth[code] = 1
        truth[code ^ 1] = -1
        trail[cursor[_ASSIGNED]] = code
        cursor[_ASSIGNED] += 1


def _propagate(
    choices: Int32s,
    choice_count: int,
    codes: Int32s,
    starts: Int32s,
    holders: Int32s,
    firsts: Int32s,
    open_count: Int32s,
    needed: Int32s,
    truth: Int8s,
    trail: Int32s,
    cursor: Int64s,
    budget: int,
) -> int:
    while budget > 0:
        budget -= 1
        if cursor[_PROPAGATED] == cursor[_ASSIGNED]:
            if cursor[_CHOSEN] == choice_count:
                return _DONE
            _assign(choices[cursor[_CHOSEN]], truth, trail, cursor)
            cursor[_CHOSEN] += 1
            continue
        code = trail[cursor[_PROPAGATED]]
        cursor[_PROPAGATED] += 1
        for entry in range(firsts[code & -2], firsts[(code | 1) + 1]):
            prefetch(open_count, holders[entry])
            prefetch(starts, holders[entry])
            budget -= 1
        for entry in range(firsts[code], firsts[code + 1]):
            clause = holders[entry]
            if open_count[clause] != _SATISFIED:
                open_count[clause] = _SATISFIED
                budget -= starts[clause + 1] - starts[clause]
                for place in range(starts[clause], starts[clause + 1]):
                    needed[codes[place]] -= 1
                    if needed[codes[place]] == 0:
                        _assign(codes[place] ^ 1, truth, trail, cursor)
        for entry in range(firsts[code ^ 1], firsts[(code ^ 1) + 1]):
            clause = holders[entry]
            if open_count[clause] != _SATISFIED:
                open_count[clause] -= 1
                if open_count[clause] == 0:
                    return _CONFLICT
                if open_count[clause] == 1:
                    budget -= starts[clause + 1] - starts[clause]
                    for place in range(starts[clause], starts[clause + 1]):
                        _assign(codes[place], truth, trail, cursor)
    return _PAUSED


def _write_remainder(
    begin: int,
    end: int,
    codes: Int32s,
    starts: Int32s,
    open_count: Int32s,
    truth: Int8s,
    numbers: Int32s,
    literals: Int32s,
    size: int,
) -> int:
    for clause in range(begin, end):
        if open_count[clause] != _SATISFIED:
            for place in range(starts[clause], starts[clause + 1]):
                code = codes[place]
                if truth[code] == 0:
                    literals[size] = numbers[code >> 1] * (1 - 2 * (code & 1))
                    size += 1
            literals[size] = 0
            size += 1
    return size

"""Boolean circuits with constant folding and structural hashing, and their clauses."""

import itertools
from collections import defaultdict
from collections.abc import Iterable

from evaluators.formula import Formula

# A signal is a node's number, and its negation the negative. Node 1 is the constant.
TRUE, FALSE = 1, -1

# The clauses of each gate: 1 stands for its output, and 2, 3, ... for its operands.
_CLAUSES = {
    "and": [[-1, 2], [-1, 3], [1, -2, -3]],
    "xor": [[-1, 2, 3], [-1, -2, -3], [1, -2, 3], [1, 2, -3]],
    "select": [[-1, -2, 3], [-1, 2, 4], [1, -2, -3], [1, 2, -4]],
    "majority": [[-1, 2, 3], [-1, 2, 4], [-1, 3, 4], [1, -2, -3], [1, -2, -4], [1, -3, -4]],
}


class Circuit:
    """The inputs become variables 1, 2, ... of the formula, in order."""

    def __init__(self, inputs: int) -> None:
        self.inputs = list(range(2, inputs + 2))
        self._gates: dict[tuple[str, tuple[int, ...]], int] = {}

    def both(self, a: int, b: int) -> int:
        if FALSE in (a, b) or a == -b:
            return FALSE
        if a in (TRUE, b):
            return b
        return a if b == TRUE else self._gate("and", *sorted((a, b)))

    def either(self, a: int, b: int) -> int:
        return -self.both(-a, -b)

    def differ(self, a: int, b: int) -> int:
        sign = 1 if a * b > 0 else -1
        a, b = sorted((abs(a), abs(b)))
        if a == b:
            return sign * FALSE
        return sign * (-b if a == TRUE else self._gate("xor", a, b))

    def select(self, test: int, then: int, otherwise: int) -> int:
        if test < 0:
            test, then, otherwise = -test, otherwise, then
        if test == TRUE or then == otherwise:
            return then
        if then == -otherwise:
            return self.differ(test, otherwise)
        if then < 0:
            return -self.select(test, -then, -otherwise)
        if then in (TRUE, test):
            return self.either(test, otherwise)
        if otherwise in (FALSE, test):
            return self.both(test, then)
        if otherwise in (TRUE, -test):
            return self.either(-test, then)
        return self._gate("select", test, then, otherwise)

    def majority(self, a: int, b: int, c: int) -> int:
        a, b, c = sorted((a, b, c), key=abs)
        if a < 0:
            return -self.majority(-a, -b, -c)
        if a == TRUE:
            return self.either(b, c)
        if abs(a) == abs(b):
            return a if a == b else c
        if abs(b) == abs(c):
            return b if b == c else a
        return self._gate("majority", a, b, c)

    def formula(self, required: Iterable[Iterable[int]]) -> Formula:
        """The clauses of signals in `required`, and those of the gates that they depend on."""
        clauses = [[TRUE], *map(list, required)]
        needed = {abs(signal) for clause in clauses for signal in clause}
        for (kind, operands), output in reversed(self._gates.items()):
            if output in needed:
                needed.update(map(abs, operands))
                pins = [0, output, *operands]
                clauses += [[pins[p] if p > 0 else -pins[-p] for p in c] for c in _CLAUSES[kind]]
        forced = _propagated(clauses)
        clauses = [[s for s in c if -s not in forced] for c in clauses if forced.isdisjoint(c)]
        # Forced inputs stay, as unit clauses, so that a model can be read as an input.
        clauses += [[s] for node in self.inputs for s in (node, -node) if s in forced]
        nodes = sorted({*self.inputs, *map(abs, itertools.chain.from_iterable(clauses))})
        literal = {sign * node: sign * n for n, node in enumerate(nodes, 1) for sign in (1, -1)}
        return Formula.from_clauses([[literal[s] for s in c] for c in clauses], len(nodes))

    def _gate(self, kind: str, *operands: int) -> int:
        return self._gates.setdefault((kind, operands), 2 + len(self.inputs) + len(self._gates))


def _propagated(clauses: list[list[int]]) -> set[int]:
    """The signals that unit propagation makes true. A conflict leaves a clause with none."""
    containing = defaultdict(list)
    for clause in clauses:
        for signal in clause:
            containing[signal].append(clause)
    forced: set[int] = set()
    pending = [clause for clause in reversed(clauses) if len(clause) == 1]
    while pending:
        possible = [signal for signal in pending.pop() if -signal not in forced]
        if len(possible) == 1 and possible[0] not in forced:
            forced.add(possible[0])
            pending += containing[-possible[0]]
    return forced

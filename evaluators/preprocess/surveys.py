"""Survey propagation (Braunstein, Mézard and Zecchina, 2005).

The survey η of a clause to one of its literals is the probability that the clause forces it.
Each place in a clause stores its *silence* 1 - η, and each literal the product of its silences.
An update then divides one factor out and needs no occurrence lists: a sweep streams through the
clauses, and its only scattered access is to a variable's two products, which lie side by side.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluators.codegen.compiled import compiled
from evaluators.preprocess.clauses import LOOKAHEAD, Clauses
from evaluators.preprocess.slices import Stop, slices
from primitives.subset import Floats, Int8s, Int32s, Int64s, prefetch

# A silence of exactly 0 could not be divided out again.
_LEAST_SILENCE = 1e-14
_TINY = 1e-300


class Sweep(NamedTuple):
    """Means over all surveys."""

    change: float
    survey: float


class Surveys:
    """The surveys of the clauses that a growing partial assignment leaves."""

    def __init__(self, clauses: Clauses, truth: NDArray[np.int8], seed: int, stop: Stop) -> None:
        self.clauses = Clauses(clauses.variables, clauses.codes.copy(), clauses.starts.copy())
        self.stop = stop
        self.silences = np.empty(clauses.size)
        self.products = np.empty(2 * clauses.variables)
        generator = np.random.default_rng(seed % 2**64)
        lengths = np.diff(clauses.starts)
        for begin, end in slices(clauses.count, clauses.size, stop):
            # Long clauses send weak surveys. Strong ones would underflow the products.
            sizes = lengths[begin:end]
            ceilings = np.repeat(0.5 ** np.clip(sizes - 3, 0, 60), sizes)
            surveys = ceilings * generator.random(len(ceilings))
            self.silences[clauses.starts[begin] : clauses.starts[end]] = 1 - surveys
        self._scratch = np.empty((2, int(lengths.max(initial=0))))
        self.restrict(truth)

    def restrict(self, truth: NDArray[np.int8]) -> None:
        """Drop satisfied clauses and false literals. Rebuilding the products ends their drift."""
        old = self.clauses
        cursor = np.zeros(2, dtype=np.int64)
        for begin, end in slices(old.count, old.size, self.stop):
            compiled(_compact)(begin, end, old.codes, old.starts, self.silences, truth, cursor)
        new = self.clauses = Clauses(old.variables, old.codes, old.starts[: cursor[1] + 1])
        self.products.fill(1.0)
        for begin, end in slices(new.size, new.size, self.stop):
            compiled(_multiply)(begin, end, new.codes, self.silences, self.products)

    def sweep(self) -> Sweep:
        """Update every clause once, each seeing the updates before it."""
        clauses = self.clauses
        sums = np.zeros(2)
        for begin, end in slices(clauses.count, clauses.size, self.stop):
            compiled(_update)(
                *(begin, end, clauses.codes, clauses.starts),
                *(self.silences, self.products, *self._scratch, sums),
            )
        return Sweep(*(sums / max(1, clauses.size)).tolist())

    def biases(self, variables: NDArray[np.intp]) -> NDArray[np.float64]:
        """P(frozen true) - P(frozen false), or NaN for a variable that is forced both ways."""
        positive, negative = self.products.reshape(-1, 2).take(variables, axis=0).T
        with np.errstate(invalid="ignore", divide="ignore"):
            return np.asarray((negative - positive) / (positive + negative - positive * negative))


def _compact(
    begin: int,
    end: int,
    codes: Int32s,
    starts: Int32s,
    silences: Floats,
    truth: Int8s,
    cursor: Int64s,
) -> None:
    read = cursor[0]
    kept = cursor[1]
    for clause in range(begin, end):
        size = starts[kept]
        following = starts[clause + 1]
        satisfied = False
        for place in range(read, following):
            prefetch(truth, codes[place + LOOKAHEAD])
            code = codes[place]
            codes[size] = code
            silences[size] = silences[place]
            size += int(truth[code] == 0)
            satisfied |= truth[code] > 0
        read = following
        if not satisfied:
            kept += 1
            starts[kept] = size
    cursor[0] = read
    cursor[1] = kept


def _multiply(begin: int, end: int, codes: Int32s, silences: Floats, products: Floats) -> None:
    for place in range(begin, end):
        prefetch(products, codes[place + LOOKAHEAD])
        products[codes[place]] *= silences[place]


def _update(
    begin: int,
    end: int,
    codes: Int32s,
    starts: Int32s,
    silences: Floats,
    products: Floats,
    forced: Floats,
    before: Floats,
    sums: Floats,
) -> None:
    change = 0.0
    total = 0.0
    for clause in range(begin, end):
        first = starts[clause]
        length = starts[clause + 1] - first
        running = 1.0
        for index in range(length):
            place = first + index
            prefetch(products, codes[place + LOOKAHEAD])
            same = products[codes[place]]
            opposite = products[codes[place] ^ 1]
            # The probability that the other clauses force this literal false. The clause's own
            # silence is a factor of `same`, and cancels.
            weight = max(same + opposite * (silences[place] - same), _TINY)
            forced[index] = min(max((1.0 - opposite) * same / weight, 0.0), 1.0)
            before[index] = running
            running *= forced[index]
        running = 1.0
        for index in range(length - 1, -1, -1):
            place = first + index
            survey = before[index] * running
            running *= forced[index]
            silence = max(1.0 - survey, _LEAST_SILENCE)
            change += abs(silence - silences[place])
            total += survey
            products[codes[place]] *= silence / silences[place]
            silences[place] = silence
    sums[0] += change
    sums[1] += total

"""Random well-typed trees. Unlike DEAP's generator, this one cannot run into a dead end."""

from __future__ import annotations

import itertools
import math
from random import Random

from populations.genetics.vocabulary import Context, Place, Vocabulary
from primitives.errors import InputError
from primitives.table import Row, Span, Type
from primitives.tree import Node, constant, node

_ANY_NUMBER = Span(0.1, 10, log=True)
_DIGITS = 3


def rounded(value: float, span: Span | None = None) -> float:
    """Few digits keep an algorithm readable, and more could not be told apart by racing."""
    if span is not None and span.integer:
        return float(round(value))
    return float(f"{value:.{_DIGITS}g}")


def random_value(span: Span | None, rng: Random) -> float:
    if span is None:
        return rng.choice((0, 1, 1, 2, 3)) if rng.random() < 0.4 else random_value(_ANY_NUMBER, rng)
    if span.log:
        return rounded(math.exp(rng.uniform(math.log(span.low), math.log(span.high))), span)
    # Small probabilities matter as much as middling ones.
    share = rng.random() ** rng.choice((1, 3))
    return rounded(span.low + share * (span.high - span.low), span)


class Grower:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        places = [Place(k, c) for k in Type if k is not Type.SAME for c in Context]
        # The least depth at which each type can be completed; a constant is always at hand.
        self._least = {p.deap_type: 0 if p.type is Type.NUMBER else math.inf for p in places}
        for _ in Type:
            for place in places:
                depths = [self._depth(row, place) for row in vocabulary.options(place)]
                self._least[place.deap_type] = min([self._least[place.deap_type], *depths])
        self._menus: dict[tuple[type, float], tuple[list[Row], list[float]]] = {}

    def _depth(self, row: Row, place: Place) -> float:
        return max((1 + self._least[place.below(slot).deap_type] for slot in row.slots), default=0)

    def can_grow(self, place: Place) -> bool:
        return self._least[place.deap_type] != math.inf

    def _menu(self, place: Place, depth: int) -> tuple[list[Row], list[float]]:
        key = (place.deap_type, max(depth, self._least[place.deap_type]))
        if key not in self._menus:
            rows = [r for r in self.vocabulary.options(place) if self._depth(r, place) <= key[1]]
            weights = [row.weight * _appeal(row, place) for row in rows]
            self._menus[key] = rows, list(itertools.accumulate(weights))
        return self._menus[key]

    def grow(self, place: Place, depth: int, rng: Random) -> Node:
        """A tree at most `depth` deep, or as shallow as the vocabulary allows."""
        if not self.can_grow(place):
            raise InputError(
                f"the chosen primitives cannot make a {place.type.value}; an algorithm needs a "
                "filter such as 'clause' and a selector such as 'argmax'"
            )
        rows, cumulative = self._menu(place, depth)
        if place.type is Type.NUMBER and (not rows or rng.random() < _constant_share(place)):
            return constant(random_value(place.span, rng))
        row = rng.choices(rows, cum_weights=cumulative)[0]
        return self.filled(row, place, depth, rng)

    def filled(
        self, row: Row, place: Place, depth: int, rng: Random, given: dict[int, Node] | None = None
    ) -> Node:
        """The row with the `given` arguments, and random ones for the rest."""
        args = [
            (given or {}).get(index) or self.grow(place.below(slot), depth - 1, rng)
            for index, slot in enumerate(row.slots)
        ]
        return node(row, args)

    def can_fill(self, row: Row, place: Place) -> bool:
        return self._depth(row, place) != math.inf


def _constant_share(place: Place) -> float:
    if place.span is not None:
        return 0.85
    if place.context is not Context.EACH:
        return 0.5
    is_key = place.slot is not None and (place.slot.ordinal or place.slot.proportional)
    return 0.0 if is_key else 0.25


def _appeal(row: Row, place: Place) -> float:
    """Where candidates are scored, values that are the same for all of them are seldom of use."""
    same_for_all = not row.per_candidate and row.engine is not None
    factor = 0.15 if place.context is Context.EACH and same_for_all else 1.0
    if place.type is Type.NUMBER and row.result is Type.CONDITION:
        factor *= 0.25
    if place.type is Type.FILTER and row.result is Type.SAME:
        factor *= 0.2
    return factor

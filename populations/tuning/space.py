"""The configurations of one algorithm."""

from __future__ import annotations

import functools
import graphlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from random import Random

from populations.genetics.constants import nudged
from populations.tuning.conditions import Comparison, declared_holds, mentioned
from populations.tuning.constants import tunable
from populations.tuning.pcs import Pcs
from primitives.algorithm import Algorithm
from primitives.errors import InputError
from primitives.parameters import Parameter
from primitives.simplify import simplify, without_holes
from primitives.table import Span
from primitives.tree import Node

Values = dict[str, float]

# Steps as shares of a range: to refine, to move, and to jump.
_STEPS = (0.05, 0.15, 0.15, 0.4)
# A range counts as this many neighbours.
_RANGE_BREADTH = 4


def _at(span: Span, share: float) -> float:
    if span.log:
        value = span.low * (span.high / span.low) ** share
    else:
        value = span.low + share * (span.high - span.low)
    if span.integer:
        return float(min(max(round(value), math.ceil(span.low)), math.floor(span.high)))
    # Three digits of the value or of the range, whichever is finer, keep it readable.
    unit = min(abs(value), span.high - span.low) or 1.0
    return min(max(round(value, 2 - math.floor(math.log10(unit))), span.low), span.high)


def _share(span: Span, value: float) -> float:
    if span.log:
        return math.log(value / span.low) / math.log(span.high / span.low)
    return (value - span.low) / (span.high - span.low)


def _moved(parameter: Parameter, value: float, rng: Random) -> float:
    span = parameter.span
    if span is None:
        return rng.choice([option for option in parameter.options if option != value])
    if rng.random() < 0.35:
        # Near the end of a range, as for a small probability, only steps by a factor are fine.
        return _at(span, _share(span, min(max(nudged(value, span, rng), span.low), span.high)))
    step = rng.gauss(0, rng.choice(_STEPS))
    moved = _at(span, min(max(_share(span, value) + step, 0), 1))
    beside = value + math.copysign(1, step)
    return beside if span.integer and moved == value and parameter.allows(beside) else moved


class Space:
    """`parameters` are those that may vary, parents first; `start` has a value for every one.

    An algorithm that declares none gets one for each constant. With a PCS file, its domains and
    defaults hold instead, its conditions hold as well, and what it leaves out is fixed.
    """

    def __init__(self, algorithm: Algorithm, pcs: Pcs | None = None) -> None:
        self.algorithm = tunable(algorithm)
        self._program = program = self.algorithm.program
        self.start: Values = self.algorithm.values
        self.parameters = dict(program.parameters)
        self._conditions: dict[str, list[list[Comparison]]] = {}
        self._forbidden: list[list[Comparison]] = []
        self._parents = {n: mentioned(program, p.condition) for n, p in self.parameters.items()}
        self._tree = functools.lru_cache(maxsize=256)(self._built)
        # This refuses a condition that reads more than parameters.
        program.active(self.start)
        if pcs is not None:
            try:
                self._adopt(pcs)
            except InputError as error:
                raise InputError(f"{pcs.name}: {error}") from None
        self._order = self._parents_first()
        self.parameters = {n: self.parameters[n] for n in self._order if n in self.parameters}
        if not self.allows(self.start):
            raise InputError("the starting values are a forbidden combination")
        if not self._movable(self.start):
            raise InputError(f"no parameter of {algorithm.name} is left to vary")

    def _adopt(self, pcs: Pcs) -> None:
        own = {name: self._program.parameter(name) for name in pcs.parameters}
        given, self.parameters = dict(self.algorithm.settings), {}
        for name, parameter in pcs.parameters.items():
            declared = own[name]
            if declared.name in self.parameters:
                raise InputError(f"'{declared.name}' is declared twice, under two of its names")
            self.parameters[declared.name] = _fitted(parameter, declared)
            self.start[declared.name] = parameter.checked(
                given.get(declared.name, parameter.default)
            )

        def renamed(term: list[Comparison]) -> list[Comparison]:
            return [replace(comparison, name=own[comparison.name].name) for comparison in term]

        self._conditions = {own[n].name: list(map(renamed, c)) for n, c in pcs.conditions.items()}
        self._forbidden = list(map(renamed, pcs.forbidden))

    def _parents_first(self) -> list[str]:
        graph = {
            name: parents + [c.name for term in self._conditions.get(name, []) for c in term]
            for name, parents in self._parents.items()
        }
        try:
            return list(graphlib.TopologicalSorter(graph).static_order())
        except graphlib.CycleError as error:
            raise InputError(f"the conditions form a cycle: {', '.join(error.args[1])}") from None

    def is_active(self, name: str, active: Mapping[str, float]) -> bool:
        """Given the values of the active parameters that come before it."""
        parents = {parent: active.get(parent, self.start[parent]) for parent in self._parents[name]}
        return declared_holds(self._program, name, parents) and any(
            all(comparison.holds(active) for comparison in term)
            for term in self._conditions.get(name, [[]])
        )

    def active(self, values: Mapping[str, float]) -> Values:
        """The values that matter. One that is missing is the starting value."""
        active: Values = {}
        for name in self.parameters:
            if self.is_active(name, active):
                active[name] = values.get(name, self.start[name])
        return {name: active[name] for name in self.start if name in active}

    def allows(self, values: Mapping[str, float]) -> bool:
        active = self.active(values)
        return all(self.parameters[name].allows(v) for name, v in active.items()) and not any(
            all(comparison.holds(active) for comparison in term) for term in self._forbidden
        )

    def _built(self, active: tuple[tuple[str, float], ...]) -> Node:
        return simplify(without_holes(self._program.tree({**self.start, **dict(active)})))

    def tree(self, values: Mapping[str, float]) -> Node:
        """The simplified tree, with inactive parameters at their starting values."""
        return self._tree(tuple(self.active(values).items()))

    def presets(self) -> list[Values]:
        """The algorithm's named configurations, as far as they lie in the space."""
        whole = ({**self._program.defaults, **preset} for preset in self._program.presets.values())
        fitting = (
            {n: v if self.parameters[n].allows(v) else self.start[n] for n, v in values.items()}
            for values in ({name: each[name] for name in self.parameters} for each in whole)
        )
        return [values for values in fitting if self.allows(values)]

    def sample(self, rng: Random) -> Values:
        """Uniform on each parameter's scale. It may be forbidden; see `allows`."""
        return {
            name: _at(p.span, rng.random()) if p.span else rng.choice(p.options)
            for name, p in self.parameters.items()
        }

    def _movable(self, values: Mapping[str, float]) -> dict[str, int]:
        """The active parameters that have other values, and how many neighbours each gives."""
        active = (self.parameters[name] for name in self.active(values))
        counts = {p.name: _RANGE_BREADTH if p.span else len(set(p.options)) - 1 for p in active}
        return {name: count for name, count in counts.items() if count}

    def breadth(self, values: Mapping[str, float]) -> int:
        return sum(self._movable(values).values())

    def neighbours(self, values: Mapping[str, float], rng: Random) -> Iterator[Values]:
        """Endless random changes of one active parameter. They may repeat, or be forbidden."""
        movable = self._movable(values)
        # A switch opens a whole branch of the space, so it counts for more than one option.
        names, weights = list(movable), [count**0.5 for count in movable.values()]
        while True:
            (name,) = rng.choices(names, weights)
            value = values.get(name, self.start[name])
            yield {**values, name: _moved(self.parameters[name], value, rng)}


def _fitted(parameter: Parameter, declared: Parameter) -> Parameter:
    """A range may be wider than the declared one, but a choice has no meaning between options."""
    span, name = parameter.span, declared.name
    values = parameter.options
    if declared.span is None:
        if span and (not span.integer or span.high - span.low >= len(declared.options)):
            raise InputError(f"'{name}' must be in {declared.domain}, not {parameter.domain}")
        values = tuple(map(float, range(int(span.low), int(span.high) + 1))) if span else values
        return Parameter(name, parameter.default, options=tuple(map(declared.checked, values)))
    if declared.span.integer and (not span.integer if span else any(v % 1 for v in values)):
        raise InputError(f"'{name}' takes whole numbers, not {parameter.domain}")
    return replace(parameter, name=name)

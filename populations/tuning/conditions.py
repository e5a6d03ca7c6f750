"""When a parameter matters: as its algorithm declares it, and in the form that PCS files use."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Mapping
from dataclasses import dataclass

from primitives.folding import value_of
from primitives.parameters import Parameter
from primitives.table import Type
from primitives.text.meaning import Elaborator
from primitives.text.program import Program
from primitives.text.source import Syntax, subtrees, tokens

_MOST_VALUES = 1000
_MOST_TERMS = 256

# A term gives the values that each of some parameters must have; a condition is any of its terms.
Term = dict[str, frozenset[float]]
_ALWAYS: list[Term] = [{}]


@dataclass(frozen=True)
class Comparison:
    """`relation` is one of `in`, `==`, `!=`, `<` and `>`."""

    name: str
    relation: str
    values: tuple[float, ...]

    def holds(self, active: Mapping[str, float]) -> bool:
        """Never for a parameter that is inactive itself."""
        if self.name not in active:
            return False
        value = active[self.name]
        if self.relation in "<>":
            return value < self.values[0] if self.relation == "<" else value > self.values[0]
        return (value in self.values) != (self.relation == "!=")


def mentioned(program: Program, syntax: Syntax | None) -> list[str]:
    """The parameters that a condition reads, directly or through definitions."""
    waiting = [str(tokens(call)[0]) for call in syntax.find_data("call")] if syntax else []
    names: set[str] = set()
    while waiting:
        if (name := waiting.pop()) not in names and name in program.definitions:
            waiting += program.definitions[name].outer_names
        names.add(name)
    return [name for name in program.parameters if name in names]


@functools.lru_cache(maxsize=20_000)
def _holds(program: Program, name: str, parents: tuple[tuple[str, float], ...]) -> bool:
    condition = program.parameters[name].condition
    return condition is None or _is_true(program, condition, dict(parents))


def declared_holds(program: Program, name: str, parents: Mapping[str, float]) -> bool:
    return _holds(program, name, tuple(parents.items()))


def _is_true(program: Program, syntax: Syntax, values: Mapping[str, float]) -> bool:
    elaborator = Elaborator(program.source, program.definitions, values)
    return bool(value_of(elaborator.tree(syntax, Type.CONDITION)))


def listed(parameter: Parameter) -> list[float]:
    """All its values, or none if they are too many."""
    span = parameter.span
    if span is None:
        return list(parameter.options)
    if not span.integer or span.high - span.low > _MOST_VALUES:
        return []
    values = range(int(span.low), int(span.high) + 1)
    return [float(value) for value in values if parameter.allows(value)]


def _both(first: Term, second: Term) -> Term:
    return {**first, **{name: first.get(name, kept) & kept for name, kept in second.items()}}


def _reduced(found: list[Term]) -> list[Term]:
    def covers(wide: Term, narrow: Term) -> bool:
        return all(name in narrow and narrow[name] <= kept for name, kept in wide.items())

    kept: list[Term] = []
    for term in found:
        if all(term.values()) and not any(covers(other, term) for other in kept):
            kept = [other for other in kept if not covers(term, other)] + [term]
    return kept if len(kept) <= _MOST_TERMS else _ALWAYS


def terms(program: Program, syntax: Syntax, wanted: bool = True) -> list[Term]:
    """A part that PCS cannot say counts as met: varying a parameter in vain does no harm."""
    word = str(next(iter(tokens(syntax)), ""))
    parts = subtrees(syntax)
    if syntax.data == "prefix" and word == "not":
        return terms(program, parts[0], not wanted)
    if syntax.data == "call" and word in program.definitions and not parts:
        return terms(program, program.definitions[word].body, wanted)
    if syntax.data == "infix" and word in ("and", "or"):
        first, second = (terms(program, part, wanted) for part in parts)
        if (word == "or") == wanted:
            return _reduced(first + second)
        return _reduced([_both(a, b) for a, b in itertools.product(first, second)])
    names = mentioned(program, syntax)
    if len(names) != 1 or not (values := listed(program.parameters[names[0]])):
        return _ALWAYS
    kept = frozenset(v for v in values if _is_true(program, syntax, {names[0]: v}) == wanted)
    return _ALWAYS if len(kept) == len(values) else _reduced([{names[0]: kept}])

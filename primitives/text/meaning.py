"""From syntax to a typed tree: names are resolved, definitions expanded and types checked."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from lark import Token

from primitives.errors import suggestion
from primitives.folding import value_of
from primitives.rows import ROWS
from primitives.table import Row, Scope, Type
from primitives.text.source import Source, Syntax, subtrees, tokens
from primitives.tree import (
    MAX_DEPTH,
    MAX_SIZE,
    Node,
    apply,
    constant,
    excess,
    misfit,
    node,
    rewritten,
)

SUGAR = {
    "mix(w1, a1, w2, a2, ...)": "One of the a's, with probability in proportion to its weight.",
    "case(k, a1, a2, ...)": "The k-th of the a's, counted from 1; the last if there is no such.",
    "x in {1, 2, ...}": "x is one of these numbers.",
    "?": "A hole in a template, which evolution fills. `?(x)` starts from x.",
}
_VARIADIC = {"first_of": 2, "both": 2, "mix": 4, "case": 3}
_MAX_EXPANSIONS = 3 * MAX_SIZE
_MAX_NESTING = 2 * MAX_DEPTH + 20


@dataclass(frozen=True)
class Definition:
    parameters: tuple[str, ...]
    body: Syntax

    @functools.cached_property
    def outer_names(self) -> frozenset[str]:
        used = (str(tokens(use)[0]) for use in self.body.find_data("call"))
        return frozenset(used) - frozenset(self.parameters)


@dataclass(frozen=True)
class _Wanted:
    """What the place asks for. Only a bare hole depends on it."""

    type: Type
    each: bool = False


def public_names() -> list[str]:
    names = [row.name for row in ROWS.values() if not row.internal and row.name[0].isalpha()]
    return [*names, *_VARIADIC]


def _operator(token: Token) -> str:
    return "^" if token == "**" else str(token)


def check_names(source: Source, syntax: Syntax, known: Mapping[str, int]) -> None:
    """Refuse unknown names and wrong argument counts, in branches that parameters cut off too."""
    for part in sorted(syntax.find_data("call"), key=lambda call: tokens(call)[0].start_pos or 0):
        name, count = tokens(part)[0], len(subtrees(part))
        if name in known:
            if known[name] != count:
                raise source.error(name, f"'{name}' takes {known[name]} arguments, not {count}")
        elif name in _VARIADIC:
            if count < _VARIADIC[name] or (name == "mix" and count % 2):
                pairs = " in pairs of weight and option" if name == "mix" else ""
                raise source.error(
                    name, f"'{name}' takes {_VARIADIC[name]} or more arguments{pairs}"
                )
        elif (name, count) not in ROWS or name.startswith("_"):
            forms = [row.usage for row in ROWS.values() if row.name == name and not row.internal]
            if forms:
                raise source.error(name, f"'{name}' is written {' or '.join(forms)}")
            hint = suggestion(name, [*known, *public_names()])
            raise source.error(name, f"unknown name '{name}'{hint}")


class Elaborator:
    """Builds the tree for given parameter values. A branch that they cut off is never built."""

    def __init__(
        self, source: Source, definitions: Mapping[str, Definition], values: Mapping[str, float]
    ) -> None:
        self.source = source
        self.definitions = definitions
        self.values = values
        self.expanded: dict[tuple[str, tuple[Node, ...]], Node] = {}
        self.whole: Syntax | None = None
        self.nesting = 0
        self.expansions = 0

    def tree(self, syntax: Syntax, wanted: Type = Type.CHOICE) -> Node:
        self.whole = syntax
        return self.build(syntax, {}, _Wanted(wanted))

    def hole_start(self, wanted: _Wanted) -> Node:
        bodies = [self.whole, *(definition.body for definition in self.definitions.values())]
        calls = (call for body in bodies if body for call in body.find_data("call"))
        if any(tokens(call)[0] == "cdcl" for call in calls):
            return _cdcl_hole_start(wanted)
        return _hole_start(wanted)

    def build(self, syntax: Syntax, bound: Mapping[str, Node], wanted: _Wanted) -> Node:
        self.nesting += 1
        self.expansions += 1
        if self.nesting > _MAX_NESTING:
            raise self.source.error(syntax, f"the program is nested more than {MAX_DEPTH} deep")
        if self.expansions > _MAX_EXPANSIONS:
            raise self.source.error(syntax, "the program's definitions expand too far")
        result = self._build(syntax, bound, wanted)
        self.nesting -= 1
        return result

    def _build(self, syntax: Syntax, bound: Mapping[str, Node], wanted: _Wanted) -> Node:
        parts = subtrees(syntax)
        if syntax.data == "number":
            return constant(self.source.number(syntax))
        if syntax.data == "hole":
            start = self.build(parts[0], bound, wanted) if parts else self.hole_start(wanted)
            return apply("_hole", start)
        if syntax.data == "member":
            subject = self.build(parts[0], bound, _Wanted(Type.NUMBER, wanted.each))
            options = [constant(self.source.number(part)) for part in parts[1:]]
            tests = [self.checked("==", [subject, option], parts) for option in options]
            return functools.reduce(lambda a, b: self.checked("or", [a, b], parts), tests)
        name = _operator(tokens(syntax)[0])
        if syntax.data == "call" and name in bound:
            return bound[name]
        if syntax.data == "call" and name in self.values:
            return constant(self.values[name])
        if syntax.data == "call" and name in self.definitions:
            loose = _Wanted(Type.NUMBER, each=True)
            args = tuple(self.build(part, bound, loose) for part in parts)
            if (name, args) not in self.expanded:
                definition = self.definitions[name]
                inner = dict(zip(definition.parameters, args, strict=True))
                self.expanded[name, args] = self.build(definition.body, inner, wanted)
            return self.expanded[name, args]

        def option(index: int) -> Node:
            return self.build(parts[index], bound, wanted)

        def number(index: int) -> Node:
            return self.build(parts[index], bound, _Wanted(Type.NUMBER, wanted.each))

        if name == "if":
            test = self.build(parts[0], bound, _Wanted(Type.CONDITION, wanted.each))
            decided = value_of(test) if test.type is Type.CONDITION else None
            if decided is not None:
                return option(1 if decided else 2)
            return self.checked("if", [test, option(1), option(2)], parts)
        if name == "case":
            return self.case(number(0), option, parts)
        if name == "mix":
            return self.mix([number(i) for i in range(0, len(parts), 2)], option, parts)
        if name in _VARIADIC:
            result = option(len(parts) - 1)
            for index in reversed(range(len(parts) - 1)):
                result = self.checked(name, [option(index), result], parts[index:])
            return result
        row = ROWS[name, len(parts)]
        args = tuple(
            self.build(part, bound, _asked(row, index, wanted)) for index, part in enumerate(parts)
        )
        if name == "-" and len(args) == 1 and args[0].is_constant:
            return constant(-args[0].value)
        return self.checked(name, args, parts)

    def case(self, key: Node, option: Callable[[int], Node], parts: list[Syntax]) -> Node:
        last, decided = len(parts) - 1, value_of(key)
        if decided is not None:
            return option(int(decided) if decided in range(1, last) else last)
        result = option(last)
        for index in reversed(range(1, last)):
            test = self.checked("==", [key, constant(index)], parts)
            result = self.checked("if", [test, option(index), result], [parts[0], *parts[index:]])
        return result

    def mix(self, weights: list[Node], option: Callable[[int], Node], parts: list[Syntax]) -> Node:
        live = [i for i, weight in enumerate(weights) if value_of(weight) != 0] or [0]
        result, total = option(2 * live[-1] + 1), weights[live[-1]]
        for index in reversed(live[:-1]):
            places = [parts[2 * index], parts[2 * index + 1], parts[-1]]
            total = self.folded(self.checked("+", [weights[index], total], places))
            share = self.folded(self.checked("/", [weights[index], total], places))
            result = self.checked("chance", [share, option(2 * index + 1), result], places)
        return result

    @staticmethod
    def folded(tree: Node) -> Node:
        value = value_of(tree)
        return tree if value is None else constant(value)

    def checked(self, name: str, args: Iterable[Node], places: list[Syntax]) -> Node:
        result = apply(name, *args)
        for index in range(len(result.args)):
            if problem := misfit(result, index):
                raise self.source.error(places[min(index, len(places) - 1)], problem)
        if problem := excess(result):
            raise self.source.error(places[0], problem)
        return result


def _asked(row: Row, index: int, parent: _Wanted) -> _Wanted:
    slot = row.slots[index]
    each = parent.each if slot.scope is Scope.INHERIT else slot.scope is Scope.EACH
    return _Wanted(parent.type if slot.type is Type.SAME else slot.type, each)


def _hole_start(wanted: _Wanted) -> Node:
    starts = {
        Type.NUMBER: apply("score") if wanted.each else constant(0.5),
        Type.CONDITION: apply("freebie") if wanted.each else apply("every", constant(2)),
        Type.FILTER: apply("clause"),
        Type.ACTION: apply("nothing"),
    }
    return starts.get(wanted.type, apply("uniform", apply("clause")))


def _cdcl_hole_start(wanted: _Wanted) -> Node:
    score, restart = apply("activity"), apply("glucose_restart", constant(0.8))
    starts = {Type.NUMBER: score if wanted.each else constant(0.9), Type.CONDITION: restart}
    return starts.get(wanted.type, apply("cdcl", score, constant(1), constant(0.95), restart))


def parse_expression(text: str, name: str = "expression") -> Node:
    """A tree of any type, from text without declarations."""
    source = Source(text, name)
    syntax = subtrees(source.parse("expression"))[0]
    check_names(source, syntax, {})
    return Elaborator(source, {}, {}).build(syntax, {}, _Wanted(Type.NUMBER, each=True))


@functools.cache
def _pattern(row: Row) -> tuple[Node, tuple[Node, ...]]:
    """A derived row's definition, over one placeholder for each argument."""
    assert row.definition is not None
    holders = tuple(node(Row(slot.name, slot.type, (), "", "", engine=None)) for slot in row.slots)
    bound = {holder.name: holder for holder in holders}

    class Trusting(Elaborator):
        # Definitions may use `_candidates` in ways that the rules for users' text forbid.
        def checked(self, name: str, args: Iterable[Node], places: list[Syntax]) -> Node:
            return apply(name, *args)

    source = Source(row.definition, row.name)
    syntax = subtrees(source.parse("expression"))[0]
    return expanded(Trusting(source, {}, {}).build(syntax, bound, _Wanted(row.result))), holders


def expanded(tree: Node) -> Node:
    """The same tree without derived rows."""

    def expand(part: Node) -> Node:
        if part.row.definition is None:
            return part
        pattern, holders = _pattern(part.row)
        filling = dict(zip(holders, part.args, strict=True))
        return rewritten(pattern, lambda inner: filling.get(inner, inner)) if filling else pattern

    return rewritten(tree, expand)

"""The primitive table as a DEAP typed primitive set, and trees as DEAP genomes.

A DEAP type is a type of the language together with a context, so that whatever fits a place by
its DEAP type is also allowed there.
"""

from __future__ import annotations

import enum
import functools
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from deap import gp

from primitives.errors import InputError, suggestion
from primitives.rows import ROWS
from primitives.table import Engine, Row, Scope, Slot, Span, Type
from primitives.tree import CONSTANT, Node, node


class Context(enum.Enum):
    STEP = "may act"
    WIDE = "search-wide"
    EACH = "for a candidate"
    SETTING = "without filters"
    CONSTANT = "constants only"


@dataclass(frozen=True)
class Place:
    """What may stand somewhere in a tree. `slot` is the argument that it fills, if any."""

    type: Type
    context: Context
    slot: Slot | None = None

    @property
    def span(self) -> Span | None:
        return self.slot.span if self.slot else None

    @property
    def deap_type(self) -> Any:
        return _deap_type(self.type, self.context)

    def below(self, slot: Slot) -> Place:
        kind = self.type if slot.type is Type.SAME else slot.type
        if slot.scope is Scope.INHERIT and Type.NUMBER.accepts(self.type):
            # Both arms of an `if` stand for the value that the place asks for.
            return Place(kind, self.context, self.slot if slot.type is Type.SAME else slot)
        if slot.scope is Scope.INHERIT and kind in (Type.CHOICE, Type.ACTION):
            return Place(kind, self.context, slot)
        if slot.scope is Scope.INHERIT or slot.scope is Scope.WIDE:
            narrow = self.context in (Context.SETTING, Context.CONSTANT)
            return Place(kind, self.context if narrow else Context.WIDE, slot)
        return Place(kind, Context[slot.scope.name], slot)

    def admits(self, row: Row) -> bool:
        if row.result is not Type.SAME and not self.type.accepts(row.result):
            return False
        if row.result is Type.SAME and self.type is Type.SOLVER:
            return False
        needs = {slot.type for slot in row.slots} | {row.result}
        if self.context is Context.CONSTANT:
            return False
        if self.context is Context.SETTING and needs & {Type.FILTER, Type.CHOICE}:
            return False
        if Type.ACTION in needs and self.context is not Context.STEP:
            return False
        return not row.per_candidate or self.context is Context.EACH

    def fits(self, tree: Node) -> bool:
        if self.context is Context.CONSTANT:
            return tree.is_constant
        return (
            self.type.accepts(tree.type)
            and (not tree.free or self.context is Context.EACH)
            and (not tree.acts or self.context is Context.STEP)
            and (not tree.looks or self.context is not Context.SETTING)
        )


@functools.cache
def _deap_type(kind: Type, context: Context) -> type:
    return type(f"{kind.value}_{context.name.lower()}", (), {})


def root_place(engine: Engine) -> Place:
    return Place(Type.CHOICE if engine is Engine.LOCAL else Type.SOLVER, Context.STEP)


def _known_names(names: Collection[str]) -> set[str]:
    known = {row.name for row in ROWS.values() if not row.internal}
    for name in names:
        if name not in known:
            raise InputError(f"unknown primitive '{name}'{suggestion(name, known)}")
    return set(names)


class Vocabulary:
    """The rows that evolution may draw: those in `only`, if it is given, and not in `without`."""

    def __init__(
        self, engine: Engine, only: Collection[str] = (), without: Collection[str] = ()
    ) -> None:
        self.engine = engine
        self.root = root_place(engine)
        wanted, unwanted = _known_names(only), _known_names(without)
        self.rows = [
            row
            for row in ROWS.values()
            if row.engine in (None, engine)
            and not row.internal
            and row.name not in unwanted
            and (not wanted or row.name in wanted)
        ]
        self.is_restricted = bool(wanted or unwanted)
        self._allowed = {*self.rows, CONSTANT}
        self.pset = gp.PrimitiveSetTyped("algorithm", [], self.root.deap_type)
        self._row_of: dict[str, Row] = {}
        for place in (Place(k, c) for k in Type if k is not Type.SAME for c in Context):
            for row in filter(place.admits, self.rows):
                name = f"{row.name}/{len(row.slots)} as {place.deap_type.__name__}"
                below = [place.below(slot).deap_type for slot in row.slots]
                self.pset.addPrimitive(row, below, place.deap_type, name)
                self._row_of[name] = row

    def options(self, place: Place) -> list[Row]:
        return [self._row_of[p.name] for p in self.pset.primitives[place.deap_type]]

    def allows(self, row: Row) -> bool:
        return row in self._allowed


class Gene(gp.Primitive):  # type: ignore[misc]
    """One node of a genome, with the subtree that it heads and its place.

    `reach` is the share of steps that get to it, as far as constant chances tell.
    """

    def __init__(self, subtree: Node, place: Place, evolves: bool, reach: float) -> None:
        self.name, self.arity, self.ret = subtree.name, len(subtree.args), place.deap_type
        self.node, self.place, self.evolves, self.reach = subtree, place, evolves, reach


def _genes(tree: Node, place: Place, evolves: bool, reach: float = 1.0) -> Iterator[Gene]:
    is_hole = tree.name == "_hole"
    yield Gene(tree, place, evolves and not is_hole, reach)
    shares = [1.0] * len(tree.args)
    if tree.name == "chance" and 0 < tree.args[0].value < 1:
        shares[1:] = tree.args[0].value, 1 - tree.args[0].value
    for slot, arg, share in zip(tree.row.slots, tree.args, shares, strict=True):
        below = place if is_hole else place.below(slot)
        yield from _genes(arg, below, evolves or is_hole, reach * share)


def genome(tree: Node, place: Place, *, evolves: bool = True) -> Any:
    """A DEAP PrimitiveTree. With `evolves` off, only the genes inside holes evolve."""
    return gp.PrimitiveTree(_genes(tree, place, evolves))


def spliced(genes: Any, index: int, subtree: Node) -> Node:
    """The tree with another subtree at one gene."""
    changed = gp.PrimitiveTree(genes)
    changed[changed.searchSubtree(index)] = genome(subtree, genes[index].place)
    stack: list[Node] = []
    for gene in reversed(changed):
        args = [stack.pop() for _ in range(gene.arity)]
        stack.append(node(gene.node.row, args, gene.node.value))
    return stack[0]

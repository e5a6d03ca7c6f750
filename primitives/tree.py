"""The typed tree. Equal trees are the same object, so comparing and hashing them is free."""

from __future__ import annotations

import functools
import weakref
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from primitives.errors import InputError
from primitives.rows import ROWS
from primitives.table import Engine, Row, Scope, Slot, Type

MAX_DEPTH = 60
MAX_SIZE = 20_000

CONSTANT = Row("constant", Type.NUMBER, (), "a number", "", static=True, engine=None)
Path = tuple[int, ...]

_NODES: weakref.WeakValueDictionary[Any, Node] = weakref.WeakValueDictionary()


class Node:
    """Build with `node`, `apply` or `constant`.

    free: it has a value only for a candidate, inside a selector or filter.
    acts: it contains an action.  looks: it contains a filter.
    """

    __slots__ = (
        "__weakref__", "acts", "args", "depth", "engine", "free", "looks", "row", "size", "type",
        "value",
    )  # fmt: skip

    def __init__(self, row: Row, args: tuple[Node, ...], value: float) -> None:
        self.row = row
        self.args = args
        self.value = value
        self.type: Type = row.result
        self.size: int = 1
        self.depth: int = 1
        self.free: bool = row.per_candidate
        self.engine: Engine | None = row.engine
        self.acts: bool = False
        self.looks: bool = False
        for slot, arg in zip(row.slots, args, strict=True):
            if slot.type is Type.SAME and self.type in (Type.SAME, Type.CONDITION):
                self.type = arg.type
            self.size += arg.size
            self.depth = max(self.depth, arg.depth + 1)
            self.free |= arg.free and slot.scope is not Scope.EACH
            self.engine = self.engine or arg.engine
            self.acts |= arg.acts
            self.looks |= arg.looks
        self.acts |= self.type is Type.ACTION
        self.looks |= self.type is Type.FILTER

    @property
    def name(self) -> str:
        return self.row.name

    @property
    def is_constant(self) -> bool:
        return self.row is CONSTANT

    def with_args(self, args: Sequence[Node]) -> Node:
        return node(self.row, args, self.value)

    def slot_type(self, slot: Slot) -> Type:
        return self.type if slot.type is Type.SAME else slot.type

    def __repr__(self) -> str:
        if self.is_constant:
            return repr(self.value)
        return f"{self.name}({', '.join(map(repr, self.args))})" if self.args else self.name


def node(row: Row, args: Sequence[Node] = (), value: float = 0.0) -> Node:
    key = (row, tuple(args), value)
    found = _NODES.get(key)
    if found is None:
        found = _NODES[key] = Node(*key)
    return found


def apply(name: str, *args: Node) -> Node:
    return node(ROWS[name, len(args)], args)


def constant(value: float) -> Node:
    # Adding zero turns -0.0 into 0.0, which it would otherwise be confused with.
    return node(CONSTANT, (), float(value) + 0.0)


def walk(root: Node, path: Path = ()) -> Iterator[tuple[Path, Node]]:
    """Every subtree with its place, in prefix order."""
    yield path, root
    for index, arg in enumerate(root.args):
        yield from walk(arg, (*path, index))


def distinct(root: Node) -> list[Node]:
    """Every different subtree, arguments first."""
    seen: dict[Node, None] = {}

    def visit(current: Node) -> None:
        if current not in seen:
            for arg in current.args:
                visit(arg)
            seen[current] = None

    visit(root)
    return list(seen)


def replaced(root: Node, path: Path, subtree: Node) -> Node:
    if not path:
        return subtree
    args = list(root.args)
    args[path[0]] = replaced(args[path[0]], path[1:], subtree)
    return root.with_args(args)


def rewritten(root: Node, rewrite: Callable[[Node], Node]) -> Node:
    """Apply `rewrite` from the leaves up, once for each different subtree."""
    done: dict[Node, Node] = {}
    for old in distinct(root):
        done[old] = rewrite(old.with_args([done[arg] for arg in old.args]))
    return done[root]


def scoring_expressions(root: Node) -> list[Node]:
    """The different expressions by which selectors rank or weigh candidates, in reading order."""
    found: dict[Node, None] = {}
    for _, part in walk(root):
        for slot, arg in zip(part.row.slots, part.args, strict=True):
            if (slot.ordinal or slot.proportional) and not arg.is_constant:
                found[arg] = None
    return list(found)


def substituted(root: Node, old: Node, new: Node) -> Node:
    """With `new` wherever `old` stands."""

    @functools.cache
    def visit(part: Node) -> Node:
        if part is old:
            return new
        return part.with_args([visit(arg) for arg in part.args]) if part.size > old.size else part

    return visit(root)


def _article(kind: Type) -> str:
    return f"{'an' if kind is Type.ACTION else 'a'} {kind.value}"


def _first(root: Node, wanted: Callable[[Node], bool]) -> str:
    """The name of the primitive that gives the tree a quality."""
    inner = next((arg for arg in root.args if wanted(arg)), None)
    return root.name if inner is None else _first(inner, wanted)


def misfit(parent: Node, index: int) -> str | None:
    """Why an argument may not stand where it does, if that is so."""
    slot, arg = parent.row.slots[index], parent.args[index]
    place = f"'{slot.name}' of {parent.row.usage}"
    if not parent.slot_type(slot).accepts(arg.type):
        return f"{place} must be {_article(parent.slot_type(slot))}, not {_article(arg.type)}"
    if arg.engine and parent.engine and arg.engine is not parent.engine:
        ours = parent.name if parent.row.engine else _first(parent, lambda n: n.engine is not None)
        theirs = _first(arg, lambda n: n.engine is arg.engine)
        return (
            f"'{theirs}' is a {arg.engine.value} primitive and '{ours}' a {parent.engine.value} "
            "one; the two kinds cannot be mixed"
        )
    inherits = slot.scope is Scope.INHERIT
    is_value = Type.NUMBER.accepts(parent.type)
    if arg.free and slot.scope is not Scope.EACH and not (inherits and is_value):
        advice = "use it in a selector or filter, or write of(CHOICE, ...)"
        if arg.engine is Engine.CDCL:
            advice = "use it in a score, a bump or a walk score"
        return (
            f"'{_first(arg, lambda n: n.free)}' belongs to a candidate, but {place} has none; "
            + advice
        )
    if arg.acts and not inherits:
        return f"{place} cannot contain an action; move the action outwards"
    if arg.engine and slot.scope is Scope.CONSTANT:
        return f"{place} must be a constant"
    if arg.looks and slot.scope is Scope.SETTING:
        return f"{place} is read after the flip, so it cannot contain a filter"
    return None


def excess(root: Node) -> str | None:
    if root.depth > MAX_DEPTH:
        return f"the program is nested more than {MAX_DEPTH} deep"
    if root.size > MAX_SIZE:
        return f"the program has more than {MAX_SIZE:,} nodes once its definitions are expanded"
    return None


def check(root: Node) -> Node:
    """Refuse a tree that is not a whole, well-typed algorithm within the limits."""
    problem = excess(root)
    if root.type not in (Type.CHOICE, Type.SOLVER):
        problem = (
            f"an algorithm must be a choice of variable, not {_article(root.type)}; "
            "for example argmax(clause, EXPRESSION)"
        )
    for part in [] if problem else distinct(root):
        for index in range(len(part.args)):
            problem = problem or misfit(part, index)
    if problem:
        raise InputError(problem)
    return root

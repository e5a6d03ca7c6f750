"""A tree as a list of instructions, shared by the generator and the interpreter.

An instruction inside a selector or filter stands for all of its candidates at once. Planning
shares equal subtrees, hoists what is constant during a run, and turns costly functions of one
small integer into look-up tables.
"""

from __future__ import annotations

import functools
import zlib
from dataclasses import dataclass, field

from evaluators.kernels import machine
from evaluators.kernels.layout import Shape
from primitives.code import states_read, with_dependencies
from primitives.errors import InputError
from primitives.search.core import CORE, CRITICAL
from primitives.search.draws import SALT_BITS
from primitives.search.formula import LONGEST, MOST, PER_VARIABLE
from primitives.state import Code, Size, State
from primitives.table import Row, Scope, Type
from primitives.text.meaning import expanded
from primitives.tree import Node

# The most entries that a filter can have.
CLAUSE_ROOM, VARIABLE_ROOM, TABLE_ROOM = LONGEST + 1, PER_VARIABLE + 1, 2 * MOST + 1
MAX_INSTRUCTIONS = 2**SALT_BITS - 1
_WORTH_A_TABLE = 4
_WORTH_A_BRANCH = 8


@dataclass(eq=False)
class Value:
    """`over` is the filter for whose candidates it varies; `room` bounds a filter's size."""

    type: Type
    over: Value | None = None
    room: Size = CLAUSE_ROOM
    constant: float | None = None
    uses: int = 0
    stored: bool = False


@dataclass(eq=False)
class Apply:
    """It costs `cost` for each candidate of `over`, or once."""

    row: Row
    result: Value
    args: list[Value]
    over: Value | None
    cost: int
    salt: int = 0
    slot: int = 0
    node: Node | None = None


@dataclass(eq=False)
class Branch:
    """`taken` runs if the test holds or, for a choice, if it is none. `bit` keeps its outcome."""

    test: Value
    taken: Block
    other: Block
    node: Node
    bit: int


Block = list[Apply | Branch]


@dataclass(eq=False)
class Plan:
    prologue: Block = field(default_factory=list)
    step: Block = field(default_factory=list)
    updates: Block = field(default_factory=list)
    choice: Value = field(default_factory=lambda: Value(Type.CHOICE))
    constants: dict[float, Value] = field(default_factory=dict)
    slots: int = 0
    needed: set[State] = field(default_factory=lambda: {CORE, machine.OUTCOMES})
    optional: set[State] = field(default_factory=set)

    def states(self, shape: Shape) -> tuple[State, ...]:
        """Caches pay where recounting is slow, or where their main cost is paid already."""
        needed = with_dependencies(self.needed)
        if shape.dense or CRITICAL in needed:
            return with_dependencies(self.needed | self.optional)
        return needed


def is_elementwise(row: Row) -> bool:
    """Whether the row gives one value for each candidate when its arguments do."""
    inherits = any(slot.scope is Scope.INHERIT for slot in row.slots)
    return Type.NUMBER.accepts(row.result) and (row.per_candidate or inherits)


@dataclass(frozen=True)
class _Traits:
    """`pure`: apart from `leaves`, which are small integers, it is constant during a run."""

    pure: bool
    leaves: frozenset[Node]
    cost: int


@functools.lru_cache(maxsize=20_000)
def _traits(node: Node) -> _Traits:
    if node.row.bounded:
        return _Traits(True, frozenset([node]), 0)
    parts = [_traits(arg) for arg in node.args]
    pure = node.row.static and Type.NUMBER.accepts(node.type) and all(p.pure for p in parts)
    leaves = frozenset().union(*(part.leaves for part in parts))
    varying = sum(part.cost for part in parts if part.leaves or not part.pure)
    return _Traits(pure, leaves, node.row.cost + varying)


class _Planner:
    def __init__(self) -> None:
        self.plan = Plan()
        self.block = self.plan.step
        self.known: dict[tuple[Node, Value | None], Value] = {}
        self.hoisted: dict[tuple[Node, Value | None], Value] = {}
        self.tables: dict[Node, Value] = {}
        self.salts: dict[Node, int] = {}
        self.used_salts: set[int] = set()
        self.slots: dict[tuple[Code, tuple[Node, ...]], int] = {}
        self.instructions = 0
        self.branches = 0

    def whole(self, tree: Node) -> Plan:
        self.value(tree, None, self.plan.choice)
        self.plan.choice.uses += 1
        self.block, self.known = self.plan.updates, {}
        # All settings are read before any update runs. Reading one may bring in further state.
        settings: list[list[Value]] = []
        while len(settings) < len(self.slots):
            _, args = list(self.slots)[len(settings)]
            settings.append([self.value(arg, None) for arg in args])
        for ((update, _), slot), values in zip(self.slots.items(), settings, strict=True):
            self.apply(machine.update_row(update), values).slot = slot
        self.plan.slots = len(self.slots)
        return self.plan

    def constant(self, value: float) -> Value:
        return self.plan.constants.setdefault(value, Value(Type.NUMBER, constant=value))

    def salt(self, node: Node) -> int:
        """From the primitive's name, so that a part without effect leaves the others' draws."""
        if node not in self.salts:
            salt = zlib.crc32(node.name.encode()) % MAX_INSTRUCTIONS + 1
            while salt in self.used_salts:
                salt = salt % MAX_INSTRUCTIONS + 1
            self.salts[node] = salt
            self.used_salts.add(salt)
        return self.salts[node]

    def apply(
        self, row: Row, args: list[Value], within: Value | None = None, into: Value | None = None
    ) -> Apply:
        self.instructions += 1
        if self.instructions > MAX_INSTRUCTIONS:
            raise InputError(f"the program needs more than {MAX_INSTRUCTIONS:,} instructions")
        result = into or Value(row.result)
        over = next((arg for arg in args if arg.type is Type.FILTER), None)
        if is_elementwise(row):
            varies = row.per_candidate or any(arg.over is within for arg in args)
            over = result.over = result.over or (within if varies else None)
        elif row.result is Type.FILTER and (over.room if over else _room(row)) is VARIABLE_ROOM:
            result.room = VARIABLE_ROOM
        for arg in args:
            arg.uses += 1
        assert row.code is not None
        self.plan.needed |= states_read(row.code)
        if row.view is not None:
            self.plan.needed.add(row.view.state)  # type: ignore[attr-defined]
        if row.cache is not None:
            many = over is not None and over.room is VARIABLE_ROOM
            (self.plan.needed if many else self.plan.optional).add(row.cache)
        cost = 0 if self.block is self.plan.prologue else row.cost
        instruction = Apply(row, result, args, over, cost)
        self.block.append(instruction)
        return instruction

    def value(self, node: Node, within: Value | None, into: Value | None = None) -> Value:
        """Plan `node` for the candidates of `within`. A choice may be asked for in `into`."""
        if node.is_constant:
            return self.constant(node.value)
        if node.name == "_candidates":
            assert within is not None
            return within
        key = (node, within if node.free else None)
        found = self.known.get(key)
        if found is not None:
            return self.apply(machine.COPY_CHOICE, [found], into=into).result if into else found
        traits = _traits(node)
        in_prologue = self.block is self.plan.prologue
        if traits.pure and not traits.leaves and not in_prologue:
            return self.hoist(node, None)
        worth_a_table = traits.pure and len(traits.leaves) == 1 and traits.cost >= _WORTH_A_TABLE
        if worth_a_table and node.type is Type.NUMBER and not in_prologue:
            result = self.looked_up(node, next(iter(traits.leaves)), within)
        elif node.row.code is None:
            result = self.control(node, within, into)
        else:
            result = self.primitive(node, within, into)
        if node.acts:
            self.known.clear()
        elif into is None:
            self.known[key] = result
        return result

    def hoist(self, node: Node, within: Value | None) -> Value:
        outer = self.block, self.known
        self.block, self.known = self.plan.prologue, self.hoisted
        result = self.value(node, within)
        self.block, self.known = outer
        return result

    def looked_up(self, node: Node, leaf: Node, within: Value | None) -> Value:
        signed = self.constant(float(leaf.row.bounded == "signed"))
        if node not in self.tables:
            outer, self.block = self.block, self.plan.prologue
            domain = self.apply(machine.TABLE_SIZE, [signed]).result
            domain.room = TABLE_ROOM
            self.hoisted[leaf, domain] = self.apply(machine.TABLE_ARGUMENT, [signed], domain).result
            self.block = outer
            self.tables[node] = self.hoist(node, domain)
            self.tables[node].stored = True
        args = [self.tables[node], signed, self.value(leaf, within)]
        return self.apply(machine.LOOK_UP, args, within).result

    def primitive(self, node: Node, within: Value | None, into: Value | None) -> Value:
        row = node.row
        args: list[Value] = []
        for slot, arg in zip(row.slots, node.args, strict=True):
            if slot.scope is not Scope.SETTING:
                args.append(self.value(arg, args[0] if slot.scope is Scope.EACH else within))
        instruction = self.apply(row, args, within, into)
        instruction.node = node
        if "salt" in row.context:
            instruction.salt = self.salt(node)
        if row.update is not None:
            instruction.slot = self.slots.setdefault((row.update, node.args), len(self.slots))
        return instruction.result

    def control(self, node: Node, within: Value | None, into: Value | None) -> Value:
        if node.name in ("do", "both"):
            self.value(node.args[0], within)
            return self.value(node.args[1], within, into)
        result = into or Value(node.type)
        if node.name == "then":
            self.value(node.args[0], within, result)
            self.value(node.args[1], within)
        elif node.name == "first_of":
            self.value(node.args[0], within, result)
            self.branch(result, self.arm(node.args[1], within, result), [], node)
        else:
            return self.either(node, within, result)
        return result

    def either(self, node: Node, within: Value | None, result: Value) -> Value:
        condition, a, b = node.args
        test = self.value(condition, within)
        if node.name == "chance":
            coin = self.apply(machine.COIN, [test])
            coin.salt, test = self.salt(node), coin.result
        if Type.NUMBER.accepts(node.type):
            costly = _traits(node).leaves or _traits(node).cost >= _WORTH_A_BRANCH
            if test.over is not None or not costly or self.block is self.plan.prologue:
                row = machine.SELECT if node.type is Type.NUMBER else machine.SELECT_CONDITION
                args = [test, self.value(a, within), self.value(b, within)]
                return self.apply(row, args, within).result
            result.over = within if node.free and self.varies(node) else None
        result.stored = True
        test.uses += 1
        self.branch(test, self.arm(a, within, result), self.arm(b, within, result), node)
        return result

    def branch(self, test: Value, taken: Block, other: Block, node: Node) -> None:
        self.block.append(Branch(test, taken, other, node, self.branches % machine.OUTCOME_BITS))
        self.branches += 1

    def varies(self, node: Node) -> bool:
        if node.row.per_candidate:
            return node.row.code is not None
        slots = zip(node.row.slots, node.args, strict=True)
        return any(s.scope is Scope.INHERIT and a.free and self.varies(a) for s, a in slots)

    def arm(self, node: Node, within: Value | None, result: Value) -> Block:
        outer = self.block, self.known
        arm: Block = []
        self.block, self.known = arm, dict(self.known)
        if result.type is Type.CHOICE:
            self.value(node, within, result)
        elif result.type is Type.ACTION:
            self.value(node, within)
        else:
            self.apply(_COPIES[result.type], [self.value(node, within)], within, result)
        self.block, self.known = outer
        return arm


_COPIES = {
    Type.NUMBER: machine.COPY_NUMBER,
    Type.CONDITION: machine.COPY_CONDITION,
    Type.FILTER: machine.COPY_FILTER,
}


def _room(row: Row) -> Size:
    """For a filter that is not made from another."""
    takes_few = row.returns == "clause" or bool(row.slots)
    return CLAUSE_ROOM if takes_few else VARIABLE_ROOM


def plan_for(tree: Node) -> Plan:
    return _Planner().whole(expanded(tree))
